import re

import pytest
from django.utils.html import strip_tags

from apps.actions.services import add_action
from apps.projects.details import let_raters_edit, set_method
from apps.projects.invitations import create_invitation, join
from apps.projects.seat_codes import code_of
from apps.rankings.runs import reveal_and_rank
from apps.ratings.agreed import Agreement, agree
from apps.ratings.rounds import open_round
from tests.helpers import client_of, finish_runs, make_cast, rate, small_study

COMMON = {"FM1": (4, 9, 9), "FM2": (8, 6, 4), "FM3": (5, 5, 6), "FM4": (5, 5, 5), "FM5": (5, 5, 4), "FM6": (9, 1, 1)}


@pytest.fixture
def cast(db):
    cast = make_cast(small_study(rows=8))
    rate(cast.guest, COMMON | {"FM7": (10, 1, 1)})
    rate(cast.rater, COMMON | {"FM7": (2, 1, 1)})
    set_method(cast.facilitator, "rpn")
    reveal_and_rank(cast.facilitator, 1)
    return cast


def read(cast, route="workspace:summary"):
    page = client_of(cast.guest).get(cast.url(route)).text
    return " ".join(strip_tags(page[page.index('<div id="summary"') :]).split())


def tabs_of(cast, member):
    return [tab["name"] for tab in client_of(member).get(cast.url("workspace:summary")).context["tabs"]]


def test_after_the_reveal_a_guest_reads_the_top_risks_their_differences_and_their_actions(cast):
    assert "being put in order" in read(cast, "ratings:rate")
    finish_runs()
    add_action(cast.facilitator, cast.project.failure_modes.get(key="FM1"), title="Fit a sensor", owner=cast.guest)
    add_action(cast.facilitator, cast.project.failure_modes.get(key="FM1"), title="Not theirs", owner=cast.rater)
    text = read(cast, "ratings:rate")
    actions, top, serious, differences = re.split("top risks|Also serious|Where you saw it differently", text)

    assert "Fit a sensor" in actions and "Not theirs" not in text
    assert re.findall(r"Failure (\d)", top) == list("12345")
    assert "One more risk has no place in the order" in top
    assert re.search("Failure 7 .*Somebody thinks that .*Failure 6 .*Its effect is very serious", serious)
    assert re.findall(r"Failure \d.*Noticeable", differences) == [
        "Failure 7 How bad is the effect? You: Catastrophic The team, on average: Noticeable"
    ]
    without_their_code = text.replace(f"QR code and enter your own code: {code_of(cast.guest)}", "")
    assert not re.search(r"\b[A-Z]{2,}|\d\.\d", without_their_code)


def test_the_order_is_by_the_projects_method_and_says_when_it_is_old(cast):
    finish_runs()
    set_method(cast.facilitator, "ap")
    assert re.findall(r"Failure (\d)", read(cast))[0] == "2"
    agree(cast.facilitator, [Agreement("FM7", "S", "3")])
    text = read(cast)
    assert "Some ratings have changed" in text and "Agreed: Minor" in text and "Somebody thinks" not in text


def test_the_teams_ratings_leave_the_summary_while_a_blind_round_is_open(cast):
    finish_runs()
    open_round(cast.facilitator)
    text = read(cast)
    assert "Failure 1" in text and "Severity" not in text and "You:" not in text


def test_a_guest_has_only_the_tabs_that_they_need(db):
    cast = make_cast(small_study())
    assert tabs_of(cast, cast.guest) == ["rate", "summary", "actions"]
    let_raters_edit(cast.facilitator, True)
    assert tabs_of(cast, cast.guest) == ["worksheet", "rate", "summary", "actions"]
    observer = join(create_invitation(cast.facilitator, role="observer"), "Auditor")
    assert tabs_of(cast, observer) == tabs_of(cast, cast.observer)
    assert "report" in tabs_of(cast, observer)

"""The ways in which a risk could fall or vanish unnoticed, one by one."""

import csv
import io

import pytest

from apps.actions.priority import without_actions
from apps.engine.ranking import rank
from apps.projects.models import Project
from apps.projects.team import remove_member, update_member
from apps.ratings.agreed import Agreement, agree
from apps.ratings.models import AgreedRating
from apps.ratings.rating_sheet import rating_sheet
from apps.ratings.rounds import open_round, open_round_of, reveal_round
from apps.ratings.study import current_fingerprint, current_study
from tests.api.clients import Api
from tests.helpers import client_of, make_cast, rate, small_study


def ranked(cast):
    return {row["id"]: row for row in rank(current_study(cast.project), "rpn")["ranking"]}


def reveal(cast):
    return Api(cast.facilitator).post(f"rounds/{open_round_of(cast.project).number}/reveal/", status=200)


def page(cast, route, **query):
    return client_of(cast.facilitator).get(cast.url(route), query).text


@pytest.fixture
def voted(cast):
    """Severity 10, 9 and 4 on FM1; close votes on FM2; votes far apart on FM3's occurrence."""
    for member, severity, other in ((cast.facilitator, 10, 4), (cast.rater, 9, 5), (cast.guest, 4, 5)):
        rate(member, {"FM1": (severity, 2, 2), "FM2": (other, 5, 5), "FM3": (5, severity, 5)})
    reveal_round(cast.facilitator, 1)
    return cast


@pytest.fixture
def imported(db):
    return make_cast(small_study(failure_modes=[{"id": "FM1", "name": "Leak", "agreed": {"S": 10, "O": 3, "D": 4}}]))


def test_an_agreed_severity_outlasts_a_round_in_which_only_detection_changes(voted):
    agree(voted.facilitator, [Agreement("FM1", "S", 10)])
    open_round(voted.facilitator, ["FM1"])
    for member in (voted.rater, voted.guest):
        rate(member, {"FM1": (None, None, 1)})
    assert reveal(voted)["gave_way"] == []
    assert (ranked(voted)["FM1"]["values"]["S"], ranked(voted)["FM1"]["high_severity"]) == (10, True)
    assert "FM1" in [entry.row.id for entry in without_actions(voted.project)]


def test_opening_a_round_changes_no_export_and_no_ranking(imported):
    api = Api(imported.facilitator)

    def everything():
        files = [api.call("GET", f"export/?format={kind}").content for kind in ("study", "csv")]
        return *files, api.get("agreed-ratings/"), current_fingerprint(imported.project)

    before = everything()
    api.post("rounds/")
    assert everything() == before
    assert next(csv.DictReader(io.StringIO(before[1].decode("utf-8-sig"))))["RPN"] == "120"


def test_a_tap_that_is_never_submitted_moves_nothing(imported):
    open_round(imported.facilitator)
    rate(imported.guest, {"FM1": (3, 9, None)}, submit=False)
    reveal(imported)
    assert ranked(imported)["FM1"]["score"] == 120


def test_the_reveal_lists_what_gave_way_and_what_stands(imported):
    open_round(imported.facilitator)
    rate(imported.guest, {"FM1": (9, 6, None)})
    outcome = reveal(imported)
    cell = {"failure_mode": "FM1", "effect": None}
    assert outcome["gave_way"] == [cell | {"factor": "O", "before": "3", "after": 6, "stands": False}]
    assert outcome["challenged"] == [cell | {"factor": "S", "before": "10", "after": 9, "stands": True}]
    assert ranked(imported)["FM1"]["values"] == {"S": 10, "O": 6, "D": 4}
    assert "1 agreed rating gave way" in page(imported, "ratings:discuss")
    api = Api(imported.facilitator)
    assert api.results("agreed-ratings/?standing=false", "factor") == ["O"]
    standing = AgreedRating.objects.standing(Project.objects.get()).filter(failure_mode__key="FM1")
    assert sorted(standing.values_list("factor", flat=True)) == ["D", "S"]
    assert [(topic["factor"], topic["reason"]) for topic in api.results("discuss-first/")] == [("S", "challenged")]
    assert imported.project.events.filter(code="decision_gave_way", before="3", after="6").exists()


def test_a_challenged_severity_is_settled_by_deciding_again(imported):
    open_round(imported.facilitator)
    rate(imported.guest, {"FM1": (3, None, None)})
    reveal(imported)
    assert "never falls by votes alone" in page(imported, "ratings:cell", failure_mode="FM1", factor="S")
    agree(imported.facilitator, [Agreement("FM1", "S", 10)])
    assert Api(imported.facilitator).results("discuss-first/") == []
    assert "stands against" not in page(imported, "ratings:discuss")


@pytest.mark.parametrize(
    "silence", [remove_member, lambda actor, member: update_member(actor, member, role="observer")]
)
def test_a_decision_stands_again_when_the_votes_that_replaced_it_no_longer_count(imported, silence):
    open_round(imported.facilitator)
    rate(imported.guest, {"FM1": (None, 1, None)})
    reveal(imported)
    silence(imported.facilitator, imported.guest)
    assert ranked(imported)["FM1"]["score"] == 120


def test_votes_older_than_a_decision_do_not_return_when_it_gives_way(voted):
    agree(voted.facilitator, [Agreement("FM3", "O", 5)])
    round_ = open_round(voted.facilitator, ["FM3"])
    [card] = rating_sheet(voted.rater, round_)["rows"]
    assert (set(card["earlier"]), card["decided"]) == ({"S", "D"}, {"O": True})
    rate(voted.guest, {"FM3": (None, 2, None)})
    reveal(voted)
    assert ranked(voted)["FM3"]["values"]["O"] == 2
    answers = Api(voted.facilitator).results("ratings/?failure_mode=FM3&factor=O")
    assert [(answer["term"], answer["counts"]) for answer in answers if answer["round"] == 2] == [("2", True)]
    assert [answer["counts"] for answer in answers if answer["round"] == 1] == [False] * 3


def test_a_round_on_some_factors_takes_no_others(imported):
    api = Api(imported.facilitator)
    assert api.refusal("POST", "rounds/", {"factors": ["X"]}) == (400, "factors[0]")
    assert api.refusal("POST", "rounds/", {"factors": []}) == (400, "factors")
    assert api.post("rounds/", {"factors": ["D"]})["factors"] == ["D"]
    assert api.get("rounds/2/progress/")["cells"] == 1
    body = {"ratings": [{"failure_mode": "FM1", "factor": "S", "term": 2}]}
    assert api.refusal("PATCH", "rounds/2/ballot/ratings/", body) == (400, "ratings[0].factor")


def test_a_decision_that_was_set_aside_for_a_round_returns_unless_it_is_voted_on(imported):
    api = Api(imported.facilitator)
    api.post("rounds/")
    api.post("agreed-ratings/set-aside/", status=204)
    rate(imported.guest, {"FM1": (6, None, None)})
    reveal(imported)
    assert ranked(imported)["FM1"]["values"] == {"S": 6, "O": 3, "D": 4}


def test_an_outvoted_high_severity_is_marked_in_the_lists_and_leads_the_discussion(voted):
    assert [id for id, row in ranked(voted).items() if row["severity_dissent"]] == ["FM1"]
    assert Api(voted.facilitator).results("discuss-first/")[0]["reason"] == "dissent"
    assert "FM1" in [entry.row.id for entry in without_actions(voted.project)]
    for route in ("ratings:discuss", "ratings:new_round", "ratings:accept_values", "actions:uncovered"):
        assert "parts/severity_marks.html" in [
            t.name for t in client_of(voted.facilitator).get(voted.url(route)).templates
        ]


def test_accepting_the_teams_values_skips_disputes_and_dissent_unless_they_are_ticked(voted):
    api = Api(voted.facilitator)
    preview = {(row["failure_mode"], row["factor"]): row for row in api.results("team-values/")}
    assert {cell: row["caution"] for cell, row in preview.items() if row["caution"]} == {
        ("FM1", "S"): "dissent",
        ("FM3", "O"): "disputed",
    }
    assert (round(preview["FM2", "S"]["value"], 2), preview["FM2", "S"]["term"]) == (4.64, "5")
    assert api.results("agreed-ratings/") == []
    done = api.post("team-values/", {"include": [{"failure_mode": "FM3", "factor": "O"}]}, 200)
    assert (len(done["accepted"]), [row["failure_mode"] for row in done["skipped"]]) == (8, ["FM1"])
    assert ranked(voted)["FM3"]["values"] == {"S": 5, "O": 7, "D": 5}
    assert len(api.get("study/")["failure_modes"][2]["ratings"]) == 3


def test_the_page_accepts_only_what_its_preview_showed(voted):
    client, url = client_of(voted.facilitator), voted.url("ratings:accept_values")
    shown = client.get(url).context["plain"]
    update_member(voted.facilitator, voted.facilitator, weight=50)
    assert "had changed since the preview" in client.post(url, {"plain": shown}, follow=True).text
    assert Api(voted.facilitator).results("agreed-ratings/?failure_mode=FM2", "factor") == ["D", "O"]


def test_a_rationale_goes_with_its_term_and_comes_back_with_it(imported):
    api = Api(imported.facilitator)

    def rationale_after(term, rationale=None):
        agree(imported.facilitator, [Agreement("FM1", "S", term, rationale)])
        return api.results("agreed-ratings/?factor=S", "rationale")

    assert rationale_after(9, "Burns") == ["Burns"]
    assert (rationale_after(None), rationale_after(9)) == ([], ["Burns"])
    assert (rationale_after(2), rationale_after(9)) == ([""], ["Burns"])
    url = imported.url("ratings:cell") + "?failure_mode=FM1&factor=S"
    client_of(imported.facilitator).post(url, {"term": "3", "rationale": "Burns"})
    assert api.results("agreed-ratings/?factor=S", "rationale") == [""]

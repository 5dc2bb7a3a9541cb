"""Adopting a re-rating: what changes, what is kept, and what the forms then show."""

import pytest

from apps.actions.models import Action
from apps.actions.services import rerate, update_action
from apps.actions.study import full_study_document
from apps.checks.findings import open_findings
from apps.engine.methods import METHODS
from apps.engine.ranking import rank
from apps.engine.study import group_values, parse_study
from apps.engine.study.first_ratings import as_first
from apps.exchange.exports import export_form
from apps.exchange.study_import import import_study
from apps.projects.errors import Conflict
from apps.ratings.agreed import Agreement, agree
from apps.spreadsheets.forms.entries import entries_of
from apps.spreadsheets.original.values import values_of
from apps.worksheet.adopting import adopt_rerating
from tests.api.clients import Api
from tests.helpers import client_of, make_cast, small_study
from tests.spreadsheets.files import read

LEAK = {"name": "Leak", "mode": "M1", "effect_ids": ["E1"]}
STUDY = small_study(
    members=[{"id": "a"}, {"id": "b"}],
    effects=[{"id": "E1", "name": "Shock", "agreed": "9"}],
    failure_modes=[
        LEAK
        | {"id": "A", "cause": "Seal worn", "ratings": {"a": {"O": "4"}, "b": {"O": "7"}}, "agreed": {"D": "6"}}
        | {"actions": [{"title": "Seal it", "status": "done"}], "after": {"O": "2", "D": "3"}},
        LEAK | {"id": "B", "cause": "Hose split", "agreed": {"O": "3", "D": "4"}},
    ],
)


@pytest.fixture
def cast(db):
    return make_cast(STUDY)


def row(cast):
    return cast.project.failure_modes.get(key="A")


def study_of(cast):
    return parse_study(full_study_document(cast.project))


def on_forms(study):
    return [(entry.before, entry.after) for entry in entries_of(study, gather_items=True)], values_of(study)["A"].texts


def test_the_rating_changes_while_every_method_and_form_can_still_show_the_first(cast):
    before = study_of(cast)
    adopt_rerating(cast.facilitator, row(cast))
    now = study_of(cast)
    assert group_values(now).round().tolist() == [[9, 2, 3], [9, 3, 4]]
    assert on_forms(now) == on_forms(before)
    for method in METHODS.keys() - {"fahp"}:
        assert rank(as_first(now), method)["ranking"] == rank(before, method)["ranking"]
    copy = import_study(cast.outsider, full_study_document(cast.project)).project
    assert on_forms(parse_study(full_study_document(copy))) == on_forms(before)


def test_a_second_adoption_keeps_the_very_first_rating(cast):
    adopt_rerating(cast.facilitator, row(cast))
    rerate(cast.facilitator, row(cast), {"D": "1"})
    adopt_rerating(cast.facilitator, row(cast))
    [form_row, _other] = read(export_form(cast.project, layout="aiag-4")).document["failure_modes"]
    assert (form_row["agreed"]["D"], form_row["after"]["D"], form_row["after"]["O"]) == ("6", "1", "2")


def test_a_shared_severity_is_adopted_only_when_asked_and_by_this_row_alone(cast):
    rerate(cast.facilitator, row(cast), {"S": "5"})
    api, path = Api(cast.facilitator), f"/projects/{cast.project.pk}/adoptions/"
    assert api.refusal("POST", path, {"failure_mode": "A"}) == (409, "own_severity")
    assert api.post(path, {"failure_mode": "A", "own_severity": True}, 200)["first"] == {"S": "9"}
    study = study_of(cast)
    assert group_values(study)[:, 0].round().tolist() == [5, 9]
    assert group_values(as_first(study))[:, 0].round().tolist() == [9, 9]
    assert "severity_lowered" in {finding.code for finding in open_findings(cast.project)}


def test_one_that_is_out_of_date_or_did_not_work_is_refused(cast):
    action = Action.objects.get()
    update_action(cast.facilitator, action, effectiveness="ineffective")
    with pytest.raises(Conflict, match="not to be effective"):
        adopt_rerating(cast.facilitator, row(cast))
    update_action(cast.facilitator, action, effectiveness="effective")
    agree(cast.facilitator, [Agreement("B", "S", "10")])
    with pytest.raises(Conflict, match="out of date"):
        adopt_rerating(cast.facilitator, row(cast))
    assert row(cast).first == {}


def test_the_page_adopts_only_what_it_showed_and_then_offers_both_rankings(cast):
    client, url = client_of(cast.facilitator), cast.url("structure:adopt", row(cast).pk)
    seen = client.get(url).context["seen"]
    rerate(cast.facilitator, row(cast), {"O": "1"})
    assert "just changed" in client.post(url, {"seen": seen}, follow=True).text
    page = client.post(url, {"seen": client.get(url).context["seen"]}, follow=True)
    assert [(entry["id"], entry["is_adopted"], entry["trend"]) for entry in page.context["rows"]] == [("A", True, -1)]
    assert cast.url("actions:ranking") in page.text
    for ratings, order in (("now", ["B", "A"]), ("first", ["A", "B"])):
        shown = client.get(cast.url("actions:ranking"), {"ratings": ratings, "method": "rpn"}).context["rows"]
        path = f"/projects/{cast.project.pk}/improvement/ranking/?method=rpn&ratings={ratings}"
        answered = Api(cast.facilitator).get(path)["ranking"]
        assert [entry["id"] for entry in shown] == [entry["id"] for entry in answered] == order

"""Checking that an action worked, changing many at once, and saying why none is needed."""

from datetime import date

import pytest
from django.utils import timezone

from apps.actions.models import Action
from apps.actions.priority import without_actions
from apps.actions.services import add_action
from apps.engine.study import parse_study
from apps.spreadsheets.forms import LAYOUTS, export_form
from tests.api.clients import Api
from tests.helpers import client_of, make_cast, small_study
from tests.spreadsheets.files import read
from tests.spreadsheets.studies import FOLLOWED_UP

ACTIONS = [{"title": f"Action {number}"} for number in range(60)] + [{"title": "Owned", "owner": "Supplier"}]
ROWS = [{"id": "A", "name": "Leak", "actions": ACTIONS}, {"id": "B", "name": "Fire", "agreed": {"S": "10"}}]


@pytest.fixture
def cast(db):
    return make_cast(small_study(failure_modes=ROWS))


def test_a_check_needs_a_done_action_and_a_facilitator_and_ends_when_the_action_is_reopened(cast):
    api, path = Api(cast.facilitator), f"/projects/{cast.project.pk}/actions/{Action.objects.first().pk}/"
    assert api.refusal("PATCH", path, {"effectiveness": "effective"}) == (400, "effectiveness")
    api.patch(path, {"status": "done", "owner": cast.rater.key})
    assert api.refusal("PATCH", path, {"effectiveness_note": "No result"}) == (400, "effectiveness")
    assert Api(cast.rater).call("PATCH", path, {"effectiveness": "effective"}).status_code == 403
    checked = api.patch(path, {"effectiveness": "ineffective", "effectiveness_note": "Leaks still"})
    assert (checked["checked_by"], checked["checked_on"]) == (cast.facilitator.name, str(timezone.localdate()))
    assert "Leaks still" in client_of(cast.observer).get(cast.url("actions:edit", checked["id"])).text
    assert "Leaks still" in client_of(cast.observer).get(cast.url("exchange:report")).text
    reopened = Api(cast.rater).patch(path, {"status": "open"})
    assert (reopened["effectiveness"], reopened["effectiveness_note"], reopened["checked_on"]) == ("", "", None)
    assert cast.project.events.filter(before="Leaks still").exists()


@pytest.mark.parametrize("layout", LAYOUTS)
def test_each_form_has_the_check_and_reading_it_mistakes_it_for_nothing_else(layout):
    [row] = read(export_form(parse_study(FOLLOWED_UP), layout)).document["failure_modes"]
    assert row["fields"] == {"Effectiveness": "Effective (Quality, 2030-04-02): No leak in 5,000"}


def test_a_note_under_one_of_the_new_keys_is_still_ignored():
    action = {"title": "Seal", "status": "done", "effectiveness": "high", "checked_by": "Me", "checked_on": "Friday"}
    study = parse_study(small_study(failure_modes=[{"id": "A", "name": "Leak", "first": True, "actions": [action]}]))
    assert (study.failure_modes[0].actions[0].checked_by, len(study.warnings)) == ("", 4)


def test_all_that_match_reaches_beyond_the_page_but_not_beyond_what_was_seen(cast):
    client, url = client_of(cast.facilitator), cast.url("actions:list") + "?show=unowned&edit=1"
    form = {"everything": "on", "owner": cast.rater.pk, "due": "2030-01-31"}
    seen = client.get(url).context["matching"]
    add_action(cast.facilitator, cast.project.failure_modes.get(key="A"), title="Late")
    refused = client.post(url, form | {"matching": seen})
    assert "list has changed" in refused.text
    assert "Changed 61 actions" in client.post(url, form | {"matching": refused.context["matching"]}, follow=True).text
    assert Action.objects.filter(owner=cast.rater, due=date(2030, 1, 31)).count() == 61
    assert Action.objects.get(title="Owned").owner_name == "Supplier"
    assert cast.project.events.filter(area="actions", after="rater").count() == 61


def test_only_the_ticked_actions_and_the_filled_fields_change(cast):
    owned = Action.objects.get(title="Owned")
    form = {"actions": [owned.pk], "status": "done", "completed": "2030-02-01"}
    client_of(cast.facilitator).post(cast.url("actions:list"), form)
    done = Action.objects.get(status="done")
    assert (done.pk, done.owner_name, done.completed) == (owned.pk, "Supplier", date(2030, 2, 1))


def test_the_api_changes_all_or_none(cast):
    api, path = Api(cast.facilitator), f"/projects/{cast.project.pk}/actions/bulk/"
    change = {"set": {"outside_owner": "Supplier"}}
    assert api.call("POST", path, change | {"ids": [Action.objects.first().pk, 0]}).status_code == 409
    assert api.call("POST", path, change | {"match": {"statsu": "done"}}).status_code == 400
    assert api.refusal("POST", path, change) == (400, "ids")
    assert api.post(path, change | {"match": {"unowned": False}}, 200) == {"matched": 1, "changed": []}
    assert len(api.post(path, change | {"match": {}}, 200)["changed"]) == 60


def test_an_action_that_did_not_work_leaves_its_row_in_need_of_one(cast):
    api = Api(cast.facilitator)
    action = api.post("actions/", {"failure_mode": "B", "title": "Sprinklers", "status": "done"})
    api.call("PUT", "reratings/B/", {"after": {"O": 1}})
    assert without_actions(cast.project) == []
    api.call("PATCH", f"actions/{action['id']}/", {"effectiveness": "ineffective"})
    assert api.get("figures/")["high_risks_without_action"] == 1
    assert "Not effective" in client_of(cast.facilitator).get(cast.url("actions:improvement")).text


def test_a_reason_for_no_action_takes_the_row_to_a_list_of_its_own(cast):
    client = client_of(cast.facilitator)
    assert [entry.row.id for entry in without_actions(cast.project)] == ["B"]
    client.post(cast.url("structure:no_action") + "?failure_mode=B", {"no_action_reason": "Sprinklers"})
    assert without_actions(cast.project) == []
    assert "Sprinklers" in client.get(cast.url("actions:uncovered"), {"show": "excused"}).text

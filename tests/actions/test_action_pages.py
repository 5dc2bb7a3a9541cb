from datetime import date, timedelta

import pytest
from django.utils import timezone

from apps.actions.models import Action
from apps.actions.services import add_action, delete_action, rerate, update_action
from apps.analysis.rows import delete_failure_mode
from apps.projects.errors import Conflict
from apps.projects.team import remove_member
from tests.helpers import client_of, make_cast, small_study

NEW = {"title": "Fit a guard", "kind": "detection", "status": "open"}


def add(cast, title="Fit a guard", key="FM1", **fields):
    return add_action(cast.facilitator, cast.project.failure_modes.get(key=key), title=title, **fields)


def as_opened(client, url):
    """What the browser would send if nothing were edited."""
    values = {field.name: field.value() or "" for field in client.get(url).context["form"]}
    return values | {f"initial-{name}": value for name, value in values.items()}


def listed(cast, who, **query):
    return [action.title for action in client_of(who).get(cast.url("actions:list"), query).context["page"]]


def test_a_double_click_adds_one_action_with_a_line_of_history(cast):
    client, fields = client_of(cast.facilitator), NEW | {"owner": cast.guest.pk, "due": "2031-02-03"}
    for _click in range(2):
        client.post(cast.url("actions:new") + "?failure_mode=FM2", fields)
    action = Action.objects.get()
    assert (action.failure_mode.key, action.kind, action.owner) == ("FM2", "detection", cast.guest)
    assert action.due == date(2031, 2, 3)
    assert cast.project.events.get(area="actions").after == "Fit a guard"


@pytest.mark.parametrize(
    ("wrong", "place"),
    [({"due": "31 February"}, "due"), ({"evidence": "x" * 10_001}, "evidence"), ({"owner": 0}, "owner")],
)
def test_a_refusal_names_the_field_and_keeps_what_was_typed(cast, wrong, place):
    response = client_of(cast.facilitator).post(cast.url("actions:new") + "?failure_mode=FM1", NEW | wrong)
    assert list(response.context["form"].errors) == [place]
    assert "Fit a guard" in response.text
    assert not Action.objects.exists()


def test_an_action_for_a_failure_mode_that_was_just_deleted_is_handed_back(cast):
    delete_failure_mode(cast.facilitator, cast.project.failure_modes.get(key="FM1"))
    response = client_of(cast.facilitator).post(cast.url("actions:new") + "?failure_mode=FM1", NEW)
    assert "Your action was not saved: “Fit a guard”" in response.text


def test_a_failure_mode_is_found_by_searching_all_pages(db):
    document = small_study(120)
    document["failure_modes"][-1] |= {"id": "A/7&x", "cause": "Worn SEAL lip"}
    cast = make_cast(document)
    client = client_of(cast.facilitator)
    assert len(client.get(cast.url("actions:new")).context["page"]) == 50
    found = client.get(cast.url("actions:new"), {"q": "lip seal"})
    assert [row.key for row in found.context["page"]] == ["A/7&x"]
    assert "?failure_mode=A%2F7%26x" in found.text


def test_the_list_can_show_my_actions_and_the_overdue_ones(cast):
    today = timezone.localdate()
    add(cast, "Done late", due=today - timedelta(days=9), status="done")
    add(cast, "Undated", owner=cast.rater)
    add(cast, "Due today", due=today)
    add(cast, "Late", due=today - timedelta(days=1), owner=cast.guest, status="in_progress")
    assert listed(cast, cast.observer) == ["Late", "Due today", "Undated", "Done late"]
    assert listed(cast, cast.rater, show="mine") == ["Undated"]
    assert listed(cast, cast.rater, show="overdue") == ["Late"]
    assert listed(cast, cast.rater, show="to_rerate") == ["Done late"]
    assert listed(cast, cast.rater, show="all", q="guest") == ["Late"]
    assert listed(cast, cast.rater, q="\0", show="nonsense") == []


def test_an_owner_reports_progress_and_changes_nothing_else(cast):
    action = add(cast, owner=cast.guest)
    fields = {"status": "done", "evidence": "Work order 12", "title": "Do nothing", "owner": cast.rater.pk}
    client_of(cast.guest).post(cast.url("actions:edit", action.pk), fields)
    action.refresh_from_db()
    assert (action.status, action.evidence) == ("done", "Work order 12")
    assert (action.title, action.owner) == ("Fit a guard", cast.guest)


def test_others_can_read_an_action_but_not_change_it(cast):
    action, client = add(cast, owner=cast.guest), client_of(cast.rater)
    assert "Fit a guard" in client.get(cast.url("actions:edit", action.pk)).text
    assert client.post(cast.url("actions:edit", action.pk), {"status": "done"}).status_code == 403
    assert client_of(cast.guest).post(cast.url("actions:delete", action.pk)).status_code == 403
    assert Action.objects.get().status == "open"


def test_an_action_is_not_reached_through_another_project(cast):
    action, other = add(cast), make_cast(small_study())
    assert client_of(other.facilitator).post(other.url("actions:delete", action.pk)).status_code == 404


def test_a_form_left_open_does_not_undo_progress_reported_since(cast):
    action, client = add(cast, owner=cast.guest, due=date(2031, 1, 1)), client_of(cast.facilitator)
    url = cast.url("actions:edit", action.pk)
    fields = as_opened(client, url)
    update_action(cast.guest, action, status="in_progress", evidence="Ordered")
    client.post(url, fields | {"title": "Fit two guards", "due": ""})
    action.refresh_from_db()
    assert (action.title, action.due, action.status, action.evidence) == (
        "Fit two guards",
        None,
        "in_progress",
        "Ordered",
    )


def test_an_owner_who_has_left_stays_on_record_through_an_edit(cast):
    action, client = add(cast, owner=cast.rater), client_of(cast.facilitator)
    remove_member(cast.facilitator, cast.rater)
    url = cast.url("actions:edit", action.pk)
    client.post(url, as_opened(client, url) | {"evidence": "Handed over"})
    action.refresh_from_db()
    assert (action.owner_name, action.evidence) == ("rater", "Handed over")


def test_completing_an_action_invites_the_facilitator_to_rate_again(cast):
    action, client = add(cast), client_of(cast.facilitator)
    url = cast.url("actions:edit", action.pk)
    response = client.post(url, as_opened(client, url) | {"status": "done"})
    assert response.url == cast.url("actions:rerate", action.failure_mode_id)
    assert response.url in client.get(cast.url("actions:list")).text


def test_a_deleted_action_stays_in_the_history_and_cannot_be_changed(cast):
    action = add(cast)
    client_of(cast.facilitator).post(cast.url("actions:delete", action.pk))
    assert cast.project.events.get(summary="Deleted an action").before == "Fit a guard"
    with pytest.raises(Conflict, match="just deleted"):
        delete_action(cast.facilitator, action)


def test_each_completed_action_asks_for_its_own_rerating(cast):
    row = cast.project.failure_modes.first()
    add_action(cast.facilitator, row, title="First", status="done")
    rerate(cast.facilitator, row, {"O": 2})
    second = add_action(cast.facilitator, row, title="Second", status="done")
    assert list(Action.objects.awaiting_rerating()) == [second]


def test_the_list_opens_on_mine_for_a_member_who_owns_an_action(cast):
    add(cast, "Theirs", owner=cast.rater)
    add(cast, "Led", owner=cast.facilitator)
    assert listed(cast, cast.rater) == ["Theirs"]
    for who, query in ((cast.rater, {"show": "all"}), (cast.facilitator, {}), (cast.guest, {})):
        assert listed(cast, who, **query) == ["Theirs", "Led"]


def test_the_list_can_keep_to_one_failure_mode(db):
    cast = make_cast(small_study(10))
    add(cast, "First")
    add(cast, "Tenth", key="FM10", owner=cast.rater)
    assert listed(cast, cast.rater, failure_mode="FM1") == ["First"]

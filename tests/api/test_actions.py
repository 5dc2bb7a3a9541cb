import pytest

from tests.api.clients import Api
from tests.helpers import rate


@pytest.fixture
def action(api, cast):
    """The path of an overdue action that the rater owns."""
    fields = {"failure_mode": "FM1", "title": "Fit a sleeve", "owner": cast.rater.key, "due": "2001-02-03"}
    return f"actions/{api.post('actions/', fields)['id']}/"


def test_actions_are_found_by_owner_lateness_and_failure_mode(api, cast, action):
    api.post("actions/", {"failure_mode": "FM2", "title": "Add a test", "kind": "detection", "outside_owner": "Lab"})
    for query in (f"owner={cast.rater.key}", "overdue=true", "failure_mode=FM1", "kind=prevention"):
        assert api.results(f"actions/?{query}") == [api.get(action)]
    assert api.results("actions/?overdue=false", "owner_name") == ["Lab"]
    assert api.results("failure-modes/?has_actions=false", "id") == ["FM3"]
    api.delete(action)
    assert api.results("failure-modes/?has_actions=true", "id") == ["FM2"]


def test_an_owner_reports_progress_and_changes_nothing_else(api, cast, action):
    owner = Api(cast.rater)
    done = owner.patch(action, {"status": "done", "evidence": "Report 7"})
    assert (done["status"], done["overdue"]) == ("done", False)
    assert owner.refusal("PATCH", action, {"due": "2999-01-01"}) == (403, "")
    handed_over = api.patch(action, {"outside_owner": "Supplier"})
    assert (handed_over["owner"], handed_over["owner_name"]) == (None, "Supplier")
    assert owner.refusal("PATCH", action, {"status": "open"}) == (403, "")


@pytest.mark.parametrize("fields", [{"failure_mode": "FM9"}, {"owner": "nobody"}, {"due": "soon"}, {"title": ""}])
def test_a_bad_action_is_refused_with_its_place(api, fields):
    assert api.refusal("POST", "actions/", {"failure_mode": "FM1", "title": "Fix", **fields}) == (400, *fields)


def test_a_rerating_shows_the_risk_before_and_after(api, cast):
    rate(cast.rater, {"FM1": (9, 6, 4)})
    api.post("rounds/1/reveal/", status=200)
    stored = {"after": {"O": "2"}, "out_of_date": False}
    assert api.put("reratings/FM1/", {"after": {"O": 2}}) == api.get("reratings/FM1/") == stored
    [row] = api.get("improvement/?method=rpn")["rows"]
    assert (row["before"]["score"], row["after"]["score"]) == pytest.approx((216, 72))
    assert api.refusal("PUT", "reratings/FM1/", {"after": {"O": 0}}) == (400, "after.O")
    api.put("reratings/FM1/", {"after": {}})
    assert api.get("improvement/")["rows"] == []

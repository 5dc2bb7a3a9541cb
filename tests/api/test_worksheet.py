import pytest

from tests.api.clients import Api, in_path


def order(api):
    return api.results("failure-modes/", "id")


@pytest.mark.parametrize("key", ["1.2 a", "a/b", "/a//b/", "FM1/move", "50%2F?#", "...", "泵-۱", "two\nlines"])
def test_any_id_can_stand_in_a_path(api, key):
    api.post("failure-modes/", {"id": key, "name": "Leak"})
    assert api.patch(f"failure-modes/{in_path(key)}/", {"cause": "Wear"})["id"] == key
    api.post(f"worksheet/{in_path(key)}/move/", {"after": None}, 204)
    assert order(api) == [key, "FM1", "FM2", "FM3"]
    api.post("members/", {"id": key, "name": "Member A"})
    assert api.get(f"members/{in_path(key)}/")["id"] == key


def test_many_rows_are_added_in_place_or_none_is(api):
    rows = [{"name": "Leak"}, {"id": "X", "name": "Crack", "item": "Hose"}]
    added = api.post("worksheet/", {"failure_modes": rows, "after": "FM1"})["failure_modes"]
    assert [row["id"] for row in added] == ["FM4", "X"]
    for bad, field in [({"name": ""}, "name"), ({"id": "X", "name": "Twin"}, "id"), ({"name": "a", "S": 9}, "S")]:
        body = {"failure_modes": [{"name": "Fine"}, bad]}
        assert api.refusal("POST", "worksheet/", body) == (400, f"failure_modes[1].{field}")
    assert api.refusal("POST", "worksheet/", {"failure_modes": rows[:1], "after": "FM9"}) == (400, "after")
    assert order(api) == ["FM1", "FM4", "X", "FM2", "FM3"]


def test_an_edit_that_says_what_it_saw_does_not_overwrite_someone_elses(api):
    api.patch("failure-modes/FM1/", {"name": "Theirs", "seen": {"name": "Failure 1"}})
    mine = {"name": "Mine", "effect": "Fire", "seen": {"name": "Failure 1"}}
    assert api.refusal("PATCH", "failure-modes/FM1/", mine) == (409, "name")
    row = api.get("failure-modes/FM1/")
    assert (row["name"], row["effect"]) == ("Theirs", "")
    assert api.patch("failure-modes/FM1/", {"name": "Mine"})["name"] == "Mine"


def test_many_rows_are_edited_or_none_is(api):
    first = {"id": "FM1", "item": "Pump"}
    for second, refusal in [
        ({"id": "FM9"}, (400, "failure_modes[1].id")),
        ({"id": "FM2", "name": " "}, (400, "failure_modes[1].name")),
        ({"id": "FM2", "item": "Hose", "seen": {"item": "Pipe"}}, (409, "failure_modes[1].item")),
    ]:
        assert api.refusal("PATCH", "worksheet/", {"failure_modes": [first, second]}) == refusal
    assert api.results("failure-modes/?item=Pump") == []
    edited = api.patch("worksheet/", {"failure_modes": [first, {"id": "FM3", "cause": "Pump stalls"}]})
    assert api.results("failure-modes/?search=pump") == edited["failure_modes"]


def test_a_row_is_duplicated_deleted_and_restored(api):
    assert api.post("worksheet/FM1/duplicate/")["name"] == "Failure 1"
    api.delete("failure-modes/FM2/")
    assert order(api) == ["FM1", "FM4", "FM3"]
    assert api.results("failure-modes/?state=deleted", "id") == ["FM2"]
    assert api.refusal("PATCH", "failure-modes/FM2/", {"name": "Gone"}) == (404, "")
    api.post("worksheet/FM2/restore/", status=200)
    assert order(api) == ["FM1", "FM4", "FM2", "FM3"]


def test_a_proposal_joins_the_worksheet_only_once_it_is_accepted(api, cast):
    proposal = Api(cast.rater).post("proposals/", {"name": "Seal hardens"})
    assert api.results("failure-modes/?state=proposed", "proposed_by") == [cast.rater.key]
    assert proposal["id"] not in order(api)
    assert api.post(f"proposals/{proposal['id']}/accept/", status=200)["state"] == "active"
    assert order(api)[-1] == proposal["id"]

import pytest

from apps.engine.study.mamdani_rules import PUBLISHED_RULES
from apps.projects.models import Project
from tests.api.clients import Api
from tests.helpers import example, finish_runs, small_study


def test_a_created_project_gives_its_study_back_and_says_what_it_ignored(cast):
    api, study = Api(cast.outsider), example("car-lamp")
    created = api.post("projects/", study | {"colour": "red"})
    assert len(created["warnings"]) == 1 and "colour" in created["warnings"][0]
    assert api.get(f"projects/{created['id']}/") | {"warnings": created["warnings"]} == created
    exported = api.get(f"projects/{created['id']}/study/")
    assert [row["ratings"] for row in exported["failure_modes"]] == [row["ratings"] for row in study["failure_modes"]]
    assert api.results(f"projects/{created['id']}/rounds/", "open") == [False]


def test_a_bad_study_names_its_place_and_saves_nothing(api):
    study = small_study(4, members=[{"id": "a"}])
    study["failure_modes"][3]["ratings"] = {"a": {"S": "11"}}
    assert api.refusal("POST", "/projects/", study) == (400, "failure_modes[3].ratings.a.S")
    assert Project.objects.count() == 1


def test_the_list_is_paged_filtered_and_only_ones_own(cast):
    api = Api(cast.outsider)
    for title in ("Pump", "Valve", "Pump seal"):
        api.post("projects/", small_study(title=title))
    first = api.get("projects/?page_size=2")
    second = api.client.get(first["next"]).json()
    assert (first["count"], second["next"]) == (3, None)
    assert [project["title"] for project in first["results"] + second["results"]] == ["Pump seal", "Valve", "Pump"]
    assert api.results("projects/?search=pump", "title") == ["Pump seal", "Pump"]
    assert api.refusal("GET", "projects/?page=9") == (404, "")
    assert api.refusal("GET", "projects/?role=owner") == (400, "role")


def test_a_change_touches_only_the_fields_that_it_names(api):
    change = {
        "description": "Rear axle",
        "kind": "design",
        "scale": "1-5",
        "anonymous": True,
        "factor_weights": {"S": 3, "O": 2, "D": 1},
        "mamdani_rules": PUBLISHED_RULES,
    }
    api.patch("", change)
    assert (change | {"title": "Brake line"}).items() <= api.get("").items()
    assert api.get("scale/")["top"] == 5
    cleared = api.patch("", {"factor_weights": None})
    assert (cleared["factor_weights"], cleared["mamdani_rules"]) == (None, PUBLISHED_RULES)


@pytest.mark.parametrize(
    ("change", "refusal"),
    [
        ({"scale": "1-3"}, (409, "")),
        ({"anonymous": True}, (409, "anonymous")),
        ({"anonymous": "no"}, (400, "anonymous")),
        ({"factor_weights": {"S": 0, "O": 1, "D": 1}}, (400, "factor_weights.S")),
        ({"mamdani_rules": [1]}, (400, "mamdani_rules")),
    ],
)
def test_a_refused_change_saves_none_of_its_fields(lamp, change, refusal):
    before = lamp.get("")
    assert lamp.refusal("PATCH", "", {"title": "Renamed", **change}) == refusal
    assert lamp.get("") == before


def test_a_copy_outlives_the_deleted_original(lamp):
    copy = lamp.post("copy/", {"title": "Next model", "keep_ratings": True})
    lamp.delete("")
    assert lamp.results("/projects/", "title") == ["Next model"]
    assert len(lamp.results(f"/projects/{copy['id']}/agreed-ratings/")) == 5 * 3


def test_an_example_arrives_with_its_runs_started(api):
    [condenser] = [listed for listed in api.results("/examples/") if listed["method"] == "fahp"]
    project = api.post(f"/examples/{condenser['id']}/copy/")
    finish_runs()
    assert len(api.get(f"/projects/{project['id']}/rankings/fahp/")["ranking"]) == 6
    assert api.refusal("POST", "/examples/nothing/copy/") == (404, "")


def test_a_preset_can_be_reworded_saved_used_and_deleted(api):
    [scale] = [preset | {"name": "Ours"} for preset in api.results("/scales/presets/") if preset["name"] == "1-5"]
    saved = api.post("/scales/saved/", {"scale": scale})
    assert api.results("/scales/saved/") == [{"id": saved["id"], "scale": scale}]
    api.patch("", {"scale": saved["scale"]})
    api.delete(f"/scales/saved/{saved['id']}/")
    assert (api.results("/scales/saved/"), api.get("scale/")) == ([], scale)
    assert api.refusal("POST", "/scales/saved/", {"scale": scale | {"top": 1}}) == (400, "scale.top")


def test_a_revision_keeps_the_past_and_the_history_says_who_changed_it(api):
    revision = api.post("revisions/", {"name": "Design review"})
    api.patch("failure-modes/FM2/", {"name": "Hose bursts"})
    assert api.results("revisions/") == [revision]
    assert api.get(f"revisions/{revision['id']}/study/")["failure_modes"][1]["name"] == "Failure 2"
    [change] = api.get(f"revisions/{revision['id']}/changes/")["changes"]
    [line] = api.results("history/?area=worksheet&subject=FM2")
    assert (change["before"], change["after"]) == (line["before"], line["after"]) == ("Failure 2", "Hose bursts")
    assert line["actor"] == "facilitator"
    assert api.results("history/?since=2999-01-01T00:00:00Z") == []

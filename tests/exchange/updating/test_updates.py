"""Update from a file, through the API."""

import json

import pytest

from apps.exchange.models import Exchange
from apps.exchange.updating import action_steps
from apps.projects.errors import Conflict
from tests.api.clients import Api
from tests.helpers import example, make_cast, rate

SHEET = """Item,Failure mode,Effect,S,Cause,O,D,Action,Owner,Status
Pump,Seal leaks,Oil on the floor,7,Seal worn,4,5,Harder seal,Design,Open
Pump,Seal leaks,Oil on the floor,7,Shaft scored,2,6,,,
Pump,Bearing seizes,Line stops,9,No grease,3,3,,,
Valve,Sticks shut,Line stops,9,Dirt in the seat,2,4,,,
"""
NEW_CAUSE = "Pump,Seal leaks,Oil on the floor,7,Fitted dry,5,5,Oil it,Assembly,Open\n"


def edited(*pairs, sheet=SHEET):
    for old, new in pairs:
        assert old in sheet
        sheet = sheet.replace(old, new)
    return sheet.encode()


def without(cause):
    return "".join(line for line in SHEET.splitlines(keepends=True) if cause not in line).encode()


def listed(answer, kind):
    return [(change["failure_mode"], change["field"], change["file"]) for change in answer[kind]]


def reasons(answer):
    return {conflict["id"]: conflict["reason"] for conflict in answer["conflicts"]}


@pytest.fixture
def site(imported):
    return imported(SHEET.encode())


@pytest.fixture
def linked(imported):
    return imported(SHEET.encode(), link="true")


def test_the_same_file_again_changes_nothing_and_undoes_nothing(site):
    site.decide("FM1", O="8")
    site.post("failure-modes/", {"name": "Cavitation"})
    site.delete("failure-modes/FM2/")
    before = site.rows()
    answer = site.send(SHEET.encode())
    assert [answer[kind] for kind in ("new", "changed", "gone", "conflicts")] == [[]] * 4
    assert (answer["revision"], site.rows()) == (None, before)


def test_ids_votes_and_actions_stay_though_rows_come_go_and_change(site):
    site.post("rounds/", {})
    rate(site.me, {"FM1": (7, 6, 5)})
    site.post("rounds/2/reveal/", status=200)
    before = site.rows()
    lines = edited(("Seal worn", "Lip seal worn"), ("No grease,3", "No grease,6")).decode().splitlines(keepends=True)
    newer = "".join([lines[0], NEW_CAUSE, lines[3], lines[1], lines[4]]).encode()

    preview = site.preview(newer)
    assert site.rows() == before
    assert listed(preview, "changed") == [("FM3", "rating_O", "6"), ("FM1", "cause", "Lip seal worn")]
    assert [change["failure_mode"] for change in preview["gone"] + preview["new"]] == ["FM2", None]

    answer = site.send(newer, version=preview["version"])
    rows = site.rows()
    assert rows["FM1"] == before["FM1"] | {"cause": "Lip seal worn"} and rows["FM1"]["ratings"]
    assert sorted(rows) == ["FM1", "FM3", "FM4", "FM5"]
    assert (rows["FM3"]["agreed"]["O"], rows["FM5"]["agreed"]) == ("6", {"S": "7", "O": "5", "D": "5"})
    assert [(action["title"], action["owner"]) for action in rows["FM5"]["actions"]] == [("Oil it", "Assembly")]
    assert site.get(f"revisions/{answer['revision']}/study/")["failure_modes"] == list(before.values())
    assert site.preview(newer)["unchanged"] == 4


def test_a_conflict_keeps_the_projects_value_and_comes_up_again_until_it_is_settled(site):
    site.decide("FM1", O="8")
    newer = edited(("Seal worn,4,5", "Seal worn,2,1"))
    [conflict] = site.send(newer)["conflicts"]
    assert [conflict[key] for key in ("exchanged", "project", "file", "outcome", "settled")] == [
        "4",
        "8",
        "2",
        "project",
        False,
    ]
    assert site.rows()["FM1"]["agreed"] == {"S": "7", "O": "8", "D": "1"}
    site.send(newer, choices={conflict["id"]: "file"})
    assert site.rows()["FM1"]["agreed"]["O"] == "2"


def test_a_conflict_that_was_settled_for_the_project_stays_settled(site):
    site.decide("FM1", O="8")
    newer = edited(("Seal worn,4", "Seal worn,2"))
    site.send(newer, conflicts="project")
    assert site.preview(newer)["conflicts"] == []


@pytest.mark.parametrize("choices", [{"FM9:cause": "file"}, {"FM1:rating_O": "theirs"}, ["file"]])
def test_a_choice_that_fits_no_conflict_is_refused(site, choices):
    site.decide("FM1", O="8")
    refusal = site.send(edited(("Seal worn,4", "Seal worn,2")), choices=choices, status=400)
    assert refusal["error"]["place"].startswith("choices")


def test_a_project_that_changed_since_the_preview_is_noticed(site):
    newer = edited(("Seal worn,4", "Seal worn,2"))
    version = site.preview(newer)["version"]
    site.decide("FM4", O="8")
    assert site.send(newer, version=version, status=409)["error"]["place"] == "version"


def test_an_update_that_fails_half_way_leaves_nothing(site, monkeypatch):
    def refuse(*_arguments):
        raise Conflict("No room.")

    monkeypatch.setattr(action_steps, "apply", refuse)
    before = site.rows(), site.results("history/"), Exchange.objects.count()
    site.send(edited(("Seal worn,4", "Seal is worn,2")) + NEW_CAUSE.encode(), status=409)
    assert (site.rows(), site.results("history/"), Exchange.objects.count()) == before
    assert site.results("revisions/") == []


@pytest.mark.parametrize(
    ("choice", "causes"),
    [
        (None, {"FM3": "No grease", "FM5": "Old grease"}),
        ("same", {"FM3": "Old grease"}),
        ("replace", {"FM5": "Old grease"}),
    ],
)
def test_a_doubtful_match_is_only_made_on_request(site, choice, causes):
    answer = site.send(edited(("No grease", "Old grease")), conflicts="file", choices=choice and {"FM3:match": choice})
    assert reasons(answer) == {"FM3:match": "match"}
    assert {id: row["cause"] for id, row in site.rows().items() if row["name"] == "Bearing seizes"} == causes


def test_what_would_lose_the_teams_work_is_a_conflict(site):
    site.decide("FM2", O="9")
    site.delete("failure-modes/FM4/")
    changes = (("Harder seal,Design,Open", ",,"), ("No grease,3", "No grease,?"), ("seat,2", "seat,7"))
    newer = edited(*changes, sheet=without("Shaft scored").decode())
    before = site.rows()
    assert reasons(site.send(newer)) == {
        "FM1:action:0": "action_gone",
        "FM2:row": "worked_on",
        "FM3:rating_O": "blank",
        "FM4:row": "deleted",
    }
    assert site.rows() == before
    site.send(newer, conflicts="file")
    rows = site.rows()
    assert (sorted(rows), rows["FM4"]["agreed"]["O"]) == (["FM1", "FM3", "FM4"], "7")
    assert "actions" not in rows["FM1"] and "O" not in rows["FM3"]["agreed"]


def test_a_file_with_a_few_of_the_rows_or_columns_deletes_nothing_unasked(site):
    before = site.rows()
    answer = site.send(b"Failure mode,Cause,S,O,D\nSeal leaks,Seal worn,7,4,2\n")
    assert set(reasons(answer).values()) == {"many_gone"}
    before["FM1"]["agreed"]["D"] = "2"
    assert site.rows() == before


def test_a_shared_effect_changes_whole_if_the_file_changes_it_on_all_its_rows(linked):
    effects = linked.rows()["FM3"]["effect_ids"]
    answer = linked.send(edited(("Line stops,9", "The line stops,8")))
    rows = linked.rows()
    assert [(rows[id]["effect_ids"], rows[id]["agreed"]["S"]) for id in ("FM3", "FM4")] == [(effects, "8")] * 2
    assert rows["FM4"]["effect"] == "The line stops"
    assert [change["lowers_high_severity"] for change in answer["changed"]] == [False, True] * 2


def test_a_shared_effect_is_split_if_the_file_changes_it_on_one_row(linked):
    linked.send(edited(("shut,Line stops,9", "shut,Line stops,5")))
    assert [row["agreed"]["S"] for row in linked.rows().values()] == ["7", "7", "9", "5"]


def test_a_new_cause_joins_its_failure_mode_which_stays_one_when_it_is_reworded(linked):
    linked.send(edited(("Seal leaks", "Shaft seal leaks"), sheet=SHEET + NEW_CAUSE))
    causes = [row for row in linked.rows().values() if row["name"] == "Shaft seal leaks"]
    assert len(causes) == 3
    assert len({(row["mode"], *row["effect_ids"]) for row in causes}) == 1


def test_an_actions_progress_comes_in_and_the_action_keeps_its_id(site):
    [before] = site.results("actions/")
    site.send(edited(("Design,Open", "Purchasing,Completed")))
    [after] = site.results("actions/")
    assert (after["id"], after["status"], site.rows()["FM1"]["actions"][0]["owner"]) == (
        before["id"],
        "done",
        "Purchasing",
    )


def test_a_rerating_goes_out_of_date_with_its_ratings_unless_the_file_renews_it(imported):
    sheet = "Failure mode,S,O,D,Action,New S,New O,New D\nLeak,9,4,6,Seal,9,2,3\nCrack,8,5,6,Rib,8,2,3\n"
    site = imported(sheet.encode())
    site.send(edited(("9,4,6", "9,7,6"), ("8,5,6,Rib,8,2", "8,7,6,Rib,8,4"), sheet=sheet))
    assert [(row["after"]["O"], "after_outdated" in row) for row in site.rows().values()] == [("2", True), ("4", False)]


def test_corrections_of_the_import_hold_for_a_newer_file_with_another_column(imported):
    site = imported(b"Failure mode,S,O,Chance\nLeak,9,4,2\nCrack,8,5,3\n", columns="3:rating_D", backwards="D")
    answer = site.preview(b"No.,Failure mode,S,O,Chance\n1,Leak,5,4,2\n2,Crack,4,5,1\n")
    assert listed(answer, "changed") == [("FM1", "rating_S", "5"), ("FM2", "rating_S", "4"), ("FM2", "rating_D", "10")]


def test_a_study_file_brings_its_header_columns_and_classes(site):
    study = site.get("study/") | {"header": {"customer": "Example Stores"}, "classes": ["YC"]}
    study["failure_modes"][0] |= {"class": "YC", "fields": {"Remarks": "Seen at the audit"}}
    site.send(json.dumps(study).encode())
    now = site.get("study/")
    assert now["header"] == study["header"]
    assert now["failure_modes"] == study["failure_modes"]


def test_a_study_on_another_scale_is_refused(site):
    study = {**site.get("study/"), "scale": "1-5", "failure_modes": [{"id": "FM1", "name": "Seal leaks"}]}
    assert site.send(json.dumps(study).encode(), status=400)["error"]["place"] == "scale"


def test_without_an_exchanged_version_every_difference_is_a_conflict(db):
    study = example("car-lamp")
    api = Api(make_cast(study).facilitator)
    study["failure_modes"][0]["name"] += " again"
    answer = api.post("update/", study, status=200)
    assert (list(reasons(answer).values()), answer["changed"], answer["revision"]) == (["unknown"], [], None)

import pytest

from apps.actions.services import add_action, rerate, update_action
from apps.analysis.rows import add_failure_modes, delete_failure_mode
from apps.engine.errors import InputError
from apps.exchange.copying import copy_project
from apps.exchange.revisions import changes_since, create_revision
from apps.exchange.views.history import AREAS
from apps.projects.details import set_factor_weights
from apps.projects.models import Project
from apps.projects.team import remove_member, update_member
from apps.rankings.runs import start_run
from apps.ratings.agreed import Agreement, agree
from apps.ratings.rounds import reveal_round
from apps.ratings.study import study_document
from apps.worksheet.editing import Edit, edit_cells
from tests.helpers import client_of, example, finish_runs, make_cast, rate, small_study


@pytest.fixture
def rated(cast):
    rate(cast.rater, {"FM1": (4, 5, 5), "FM2": (3, 3, 3)})
    rate(cast.guest, {"FM1": (8, 5, 5), "FM2": (3, 3, 3)})
    reveal_round(cast.facilitator, 1)
    return cast


def test_the_history_is_paged_filtered_and_searched(cast):
    add_failure_modes(cast.facilitator, [{"name": f"Crack {number}"} for number in range(60)])
    edit_cells(cast.facilitator, [Edit("FM1", "cause", "<b>Worn</b> seal")])
    update_member(cast.facilitator, cast.rater, group="Seal shop")
    client = client_of(cast.observer)

    def found(**query):
        return [event.subject for event in client.get(cast.url("exchange:history"), query).context["page"]]

    assert (len(found(area="worksheet")), len(found(area="worksheet", page=2))) == (50, 11)
    assert found(q="seal") == ["rater", "FM1"]
    assert found(q="SEAL facilitator", area="team") == ["rater"]
    assert "&lt;b&gt;Worn" in client.get(cast.url("exchange:history")).text


def test_a_revision_is_compared_with_the_present_in_every_area(rated):
    me, rows = rated.facilitator, list(rated.project.failure_modes.all())
    action = add_action(me, rows[0], title="Guard")
    revision = create_revision(me, "Rev. A")
    edit_cells(me, [Edit("FM1", "cause", "Wear")])
    delete_failure_mode(me, rows[2])
    add_failure_modes(me, [{"name": "New", "item": "Pump"}])
    agree(me, [Agreement("FM2", "O", 10), Agreement("FM2", "S", 10, "Injury")])
    rerate(me, rows[0], {"O": 2})
    remove_member(me, rated.observer)
    set_factor_weights(me, {"S": 2, "O": 1, "D": 1})
    update_action(me, action, status="done")

    since = changes_since(revision)
    assert [tuple(change.values()) for change in since["changes"]] == [
        ("worksheet", "FM1", "changed", "Cause", "", "Wear"),
        ("worksheet", "FM3", "removed", "Failure mode", "Failure 3", ""),
        ("worksheet", "FM4", "added", "Failure mode", "", "New"),
        ("ratings", "FM1", "changed", "Occurrence after the actions", "", "2"),
        ("ratings", "FM2", "changed", "Severity", "3", "10 (agreed)"),
        ("ratings", "FM2", "changed", "Occurrence", "3", "10 (agreed)"),
        ("ratings", "FM2", "changed", "Severity: rationale", "", "Injury"),
        ("team", "observer", "removed", "Name", "observer", ""),
        ("scale", "", "changed", "Factor weights", "", "D 1, O 1, S 2"),
        ("scale", "", "changed", "Whose weights count", "", "facilitator"),
        ("actions", "FM1: Guard", "changed", "Status", "Open", "Done"),
    ]
    assert [(move["id"], move["before"], move["after"]) for move in since["ranks"]["rpn"]] == [
        ("FM2", 2, 1),
        ("FM1", 1, 2),
    ]
    page = client_of(rated.guest).get(rated.url("exchange:changes", revision.pk), {"area": "ranks"})
    assert "Moved up" in page.text


def test_other_options_alone_move_no_rank(db):
    cast = make_cast(example("fishing-vessel"))
    revision = create_revision(cast.facilitator, "Rev. A")
    start_run(cast.facilitator, "dea", {"weight_ratio": 1})
    finish_runs()
    assert (
        create_revision(cast.facilitator, "Rev. B").snapshot["rankings"]["dea"]["ranks"]
        != (revision.snapshot["rankings"]["dea"]["ranks"])
    )
    assert changes_since(revision, ["dea"]) == {"changes": [], "ranks": {"dea": []}}


def test_a_revision_shows_each_area_as_it_was(rated):
    add_action(rated.facilitator, rated.project.failure_modes.first(), title="Guard")
    revision = create_revision(rated.facilitator, "Rev. A")
    edit_cells(rated.facilitator, [Edit("FM1", "name", "Renamed")])
    client, url = client_of(rated.observer), rated.url("exchange:revision", revision.pk)
    assert {area: client.get(url, {"area": area}).context["page"][0] for area in AREAS.keys() - {"structure"}} == {
        "worksheet": ["FM1", "Failure 1"],
        "ratings": ["FM1", "5.66", "5", "5"],
        "team": ["facilitator", "Facilitator", "1"],
        "scale": ["Scale", "1-10"],
        "actions": ["FM1", "Guard", "Prevention", "Open"],
        "project": ["Title", "Brake line"],
        "ranks": ["1", "FM1", "Failure 1"],
    }
    assert (
        client.get(rated.url("exchange:revision_file", revision.pk)).json()["failure_modes"][0]["name"] == "Failure 1"
    )


def test_a_revision_made_in_a_blind_round_holds_nothing_blind(cast):
    before = create_revision(cast.facilitator, "Before")
    rate(cast.rater, {"FM1": (9, 8, 7)})
    during = create_revision(cast.facilitator, "During")
    assert (during.document_json, during.snapshot_json) == (before.document_json, before.snapshot_json)
    assert changes_since(before)["changes"] == []
    reveal_round(cast.facilitator, 1)
    assert [change["after"] for change in changes_since(during)["changes"]] == ["9", "8", "7"]


def test_a_double_click_makes_one_revision_but_a_name_is_not_reused(cast):
    client, url = client_of(cast.facilitator), cast.url("exchange:new_revision")
    assert [client.post(url, {"name": "Rev. A"}).status_code for _click in range(2)] == [302, 302]
    edit_cells(cast.facilitator, [Edit("FM1", "cause", "Wear")])
    assert "An earlier revision has this name" in client.post(url, {"name": "Rev. A"}).text
    assert cast.project.revisions.count() == 1


def test_a_copy_has_the_worksheet_scale_and_weights_but_no_team_or_ratings(db):
    cast = make_cast(example("seven-modes") | {"factor_weights": {"S": 2, "O": 1, "D": 1}})
    for _click in range(2):
        client_of(cast.observer).post(cast.url("exchange:copy"), {"title": "Next model"})
    copy = Project.objects.get(title="Next model")
    original, copied = study_document(cast.project), study_document(copy)
    assert (copied["scale"], copied["factor_weights"]) == ("fuzzy-terms", {"S": 2, "O": 1, "D": 1})
    assert copied["failure_modes"] == [{"id": row["id"], "name": row["name"]} for row in original["failure_modes"]]
    assert list(copy.members.values_list("name", "role")) == [("observer", "facilitator")]
    assert copy.rounds.get().is_open


def test_a_copy_can_start_from_the_nearest_terms_and_says_where_it_rounded(rated):
    first, _second, third = study_document(copy_project(rated.rater, "Next", keep_ratings=True).project)[
        "failure_modes"
    ]
    assert first["agreed"] == {"S": "6", "O": "5", "D": "5"}
    assert (list(first["rationale"]), "5.66" in first["rationale"]["S"]) == (["S"], True)
    assert "agreed" not in third


def test_a_copy_takes_no_blind_rating_and_needs_an_account(cast):
    rate(cast.rater, {"FM1": (9, 8, 7)})
    copy = copy_project(cast.facilitator, "Next", keep_ratings=True).project
    assert study_document(copy)["failure_modes"] == small_study()["failure_modes"]
    with pytest.raises(InputError, match="account"):
        copy_project(cast.guest, "Mine")

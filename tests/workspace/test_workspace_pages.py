import pytest
from django.urls import reverse

from apps.engine.examples import EXAMPLES
from apps.engine.scales import PRESETS
from apps.projects.models import Project
from apps.projects.saved_scales import save_scale
from apps.rankings.runs import latest_runs, reveal_and_rank
from apps.ratings.agreed import Agreement, agree
from apps.ratings.setup import change_scale
from tests.helpers import client_of, finish_runs, rate


def save_cells(cast, **body):
    return client_of(cast.facilitator).post(cast.url("workspace:save_cells"), body, content_type="application/json")


@pytest.mark.parametrize("slug", EXAMPLES)
def test_an_example_opens_once_with_its_papers_method_ranked(cast, slug):
    client = client_of(cast.outsider)
    for _ in range(2):
        client.post(reverse("workspace:open_example", args=[slug]))
    finish_runs()
    assert latest_runs(Project.objects.get(example=slug))[EXAMPLES[slug].method].result["ranking"]


def test_a_new_project_takes_a_saved_scale_and_is_ready_to_rate(cast):
    saved = save_scale(cast.outsider, PRESETS["1-4"].to_object() | {"name": "Ward scale"})
    form = {"title": "Ward", "kind": "other", "scale": f"saved:{saved.pk}"}
    client_of(cast.outsider).post(reverse("workspace:new_project"), form)
    project = Project.objects.get(title="Ward")
    assert (project.scale.name, project.scale.top) == ("Ward scale", 4)
    assert project.rounds.get().is_open


def test_the_overview_names_the_one_next_step(cast):
    def next_step(member):
        return client_of(member).get(cast.url("workspace:overview")).context["next_step"].title

    assert (next_step(cast.facilitator), next_step(cast.guest)) == ("Open the board", "Rate")
    rate(cast.guest, {"FM1": (2, 2, 2)})
    rate(cast.rater, {"FM1": (8, 2, 2)})
    reveal_and_rank(cast.facilitator, 1)
    finish_runs()
    assert (next_step(cast.facilitator), next_step(cast.guest)) == ("Discuss", "See the results")
    agree(cast.facilitator, [Agreement("FM1", "S", "8")])
    assert next_step(cast.facilitator) == "Update the ranking"


def test_factor_weights_are_all_or_none(cast):
    client, url = client_of(cast.facilitator), cast.url("workspace:settings")
    weights = {"part": "weights", "factor_weights.S": 2, "factor_weights.O": 1}
    assert "Missing: D" in client.post(url, weights).text
    client.post(url, {**weights, "factor_weights.D": 1})
    assert cast.project.factor_weights == {"S": 2, "O": 1, "D": 1}
    client.post(url, {"part": "weights"})
    assert cast.project.factor_weights is None


def test_a_new_row_sent_twice_is_added_once_with_its_ratings_agreed(cast):
    rows = {"draft": {"name": "Leak", "rating:S": "9", "rating:O": "3", "rating:D": "4"}}
    for _ in range(2):
        answer = save_cells(cast, rows=rows).json()
    assert (answer["added"], answer["rows"][0]["rpn"]) == ({"draft": "FM4"}, 108)


def test_a_page_opened_on_another_scale_saves_nothing(cast):
    opened_on = cast.project.scale_signature
    change_scale(cast.facilitator, "1-5")
    edit = {"key": "FM1", "field": "rating:S", "text": "5", "seen": ""}
    assert save_cells(cast, edits=[edit], scale=opened_on).status_code == 409


def test_a_block_with_an_unknown_rating_saves_nothing(cast):
    assert save_cells(cast, rows={"draft": {"name": "Leak", "rating:S": "11"}}).status_code == 400
    assert cast.project.failure_modes.count() == 3


def test_a_rating_that_someone_else_changed_is_not_overwritten(cast):
    agree(cast.facilitator, [Agreement("FM1", "S", "8")])
    answer = save_cells(cast, edits=[{"key": "FM1", "field": "rating:S", "text": "3", "seen": ""}]).json()
    assert answer["clashes"][0]["current"] == answer["rows"][0]["cells"]["rating:S"] == "8"

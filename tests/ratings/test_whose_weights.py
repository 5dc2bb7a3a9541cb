import pytest

from apps.engine.ranking import rank
from apps.projects.details import set_factor_weights, set_weights_from
from apps.rankings.runs import is_stale, start_run
from apps.ratings.study import current_study
from tests.api.clients import Api
from tests.helpers import client_of, make_cast, small_study

TYPED = {"S": 8, "O": 1, "D": 1}
VIEWS = {
    "importance": {"S": "L", "O": "VH", "D": "VH"},
    "comparisons": [["S", "O", "1/3"], ["S", "D", "1/3"], ["O", "D", 1]],
}


def with_views(**fields):
    row = {"id": "FM1", "name": "Leak", "ratings": {"a": {"S": 9, "O": 2, "D": 2}}}
    return make_cast(small_study(members=[{"id": "a", **VIEWS}], failure_modes=[row], **fields))


def sources(cast):
    study = current_study(cast.project)
    return [rank(study, method)["working"]["factor_weights_source"] for method in ("fwgm", "dlowg", "fahp")]


def test_typed_weights_count_in_every_method_until_the_project_says_otherwise(db):
    cast = with_views()
    api = Api(cast.facilitator)
    assert api.patch("", {"factor_weights": TYPED})["weights_from"] == "facilitator"
    assert sources(cast) == ["facilitator"] * 3
    assert api.get("study/")["weights_from"] == "facilitator"
    api.patch("", {"weights_from": "team"})
    assert sources(cast) == ["importance", "comparisons", "comparisons"]


def test_a_file_that_does_not_say_ranks_as_before_until_weights_are_typed(db):
    cast = with_views(factor_weights=TYPED)
    client, url = client_of(cast.facilitator), cast.url("workspace:settings")
    form = {"part": "weights", "weights_from": "each_method", **{f"factor_weights.{c}": w for c, w in TYPED.items()}}
    client.post(url, form)
    assert sources(cast) == ["importance", "facilitator", "comparisons"]
    client.post(url, form | {"factor_weights.S": 7})
    assert sources(cast) == ["facilitator"] * 3


@pytest.mark.parametrize(
    "change", [lambda me: set_factor_weights(me, TYPED | {"S": 1}), lambda me: set_weights_from(me, "team")]
)
def test_a_run_goes_stale_when_the_factor_weights_or_their_source_change(db, change):
    cast = with_views(factor_weights=TYPED, weights_from="facilitator")
    run = start_run(cast.facilitator, "dlowg")
    assert not is_stale(run, cast.project)
    change(cast.facilitator)
    assert is_stale(run, cast.project)

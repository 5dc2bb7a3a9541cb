import pytest

from apps.actions.models import Rerating
from apps.actions.services import rerate
from apps.engine.methods import METHODS
from apps.rankings.runs import is_stale, start_run
from tests.helpers import client_of, finish_runs, make_cast, small_study


@pytest.fixture
def cast(db):
    """The two members differ on severity and detection of FM1, whose team values are 6, 5 and 4."""
    document = small_study(members=[{"id": "a"}, {"id": "b"}])
    document["failure_modes"][0]["ratings"] = {"a": {"S": 4, "O": 5, "D": 2}, "b": {"S": 9, "O": 5, "D": 8}}
    document["failure_modes"][1]["ratings"] = {"a": {"S": 5, "O": 4, "D": 3}, "b": {"S": 6, "O": 4, "D": 3}}
    return make_cast(document)


def send(cast, key, **fields):
    row = cast.project.failure_modes.get(key=key)
    return client_of(cast.facilitator).post(cast.url("actions:rerate", row.pk), fields)


def effects(cast, method="rpn"):
    return client_of(cast.observer).get(cast.url("actions:improvement"), {"method": method}).context["rows"]


def test_the_form_starts_from_the_current_ratings_in_words(cast):
    row = cast.project.failure_modes.get(key="FM2")
    response = client_of(cast.facilitator).get(cast.url("actions:rerate", row.pk))
    label = cast.project.scale.factor("S").term(5).label
    assert f"value is 5.48, nearest to “<bdi>{label}</bdi>”" in response.text
    assert response.text.count('value="" checked') == 3


def test_before_and_after_stand_side_by_side(cast):
    send(cast, "FM1", factor_0="", factor_1="1", factor_2="")
    [row] = effects(cast)
    assert (row["before"]["score"], row["after"]["score"], row["change"]) == (120, 24, "Down 80.0%")
    assert (row["before"]["rank"], row["after"]["rank"]) == (1, 2)
    assert [factor["changed"] for factor in row["factors"]] == [False, True, False]


def test_factors_left_as_they_are_shift_no_score_under_any_method(cast):
    send(cast, "FM2", factor_0="", factor_1="4", factor_2="")
    assert {key: effects(cast, key)[0]["change"] for key in METHODS} == dict.fromkeys(METHODS, "Unchanged")


def test_leaving_every_factor_removes_the_rerating(cast):
    send(cast, "FM1", factor_1="1")
    send(cast, "FM1", factor_1="")
    assert not Rerating.objects.exists()
    assert cast.project.events.first().before == "O 1"


def test_an_unknown_term_is_refused(cast):
    assert list(send(cast, "FM1", factor_0="2", factor_1="11").context["form"].errors) == ["factor_1"]
    assert not Rerating.objects.exists()


def test_an_unrated_failure_mode_gets_no_invented_score(cast):
    send(cast, "FM3", factor_1="2")
    [row] = effects(cast)
    assert (row["before"]["score"], row["after"]["score"], row["change"]) == (None, None, "Not fully rated")


def test_the_options_are_those_of_the_latest_run_which_stays_current(cast):
    run = start_run(cast.facilitator, "rpn", {"aggregation": "scores"})
    finish_runs()
    rerate(cast.facilitator, cast.project.failure_modes.get(key="FM1"), {"O": 1})
    assert effects(cast)[0]["before"]["score"] == (4 * 5 * 2 + 9 * 5 * 8) / 2
    assert not is_stale(run, cast.project)


def test_the_chart_of_action_priority_shows_classes(cast):
    send(cast, "FM1", factor_1="10")
    svg = client_of(cast.guest).get(cast.url("actions:improvement_chart"), {"method": "ap"}).text
    for text in ("FM1 Failure 1", "Before", "After", "Action Priority", "H"):
        assert f">{text}<" in svg

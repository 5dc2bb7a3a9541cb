"""What must hold for every method, on generated studies."""

import random

import pytest

from apps.engine.discussion import discuss_first
from apps.engine.explain import explain
from apps.engine.improvement import before_and_after
from apps.engine.methods import available_methods, get_method
from apps.engine.ranking import check_options, rank
from apps.engine.scales import PRESETS
from apps.engine.stability import trust
from apps.engine.study import parse_study

from .studies import RUNS, assert_plain_json, column, custom_scale, document, random_document, row, scores, study

every_run = pytest.mark.parametrize(("method", "options"), RUNS, ids=str)
SEEDS = range(6)


@every_run
def test_the_order_of_members_and_rows_does_not_matter(method, options):
    for seed in SEEDS:
        given = random_document(seed)
        first = rank(parse_study(given), method, options)
        random.Random(seed).shuffle(given["members"])
        random.Random(seed).shuffle(given["failure_modes"])
        second = rank(parse_study(given), method, options)
        assert column(second, "score") == pytest.approx(column(first, "score"), rel=1e-10)
        assert column(second, "rank") == column(first, "rank")


@every_run
def test_the_order_of_the_factors_does_not_matter(method, options):
    given = random_document(1, scale=custom_scale("S", "O", "D"))
    shuffled = given | {"scale": custom_scale("O", "D", "S")}
    assert scores(parse_study(shuffled), method, **options) == pytest.approx(
        scores(parse_study(given), method, **options), rel=1e-10
    )


@every_run
def test_a_unanimous_team_equals_one_member_and_equals_agreed_ratings(method, options):
    generator = random.Random(0)
    ratings = {f"F{index}": [generator.randint(1, 10) for _ in "SOD"] for index in range(30)}
    members = [{"id": "a", "weight": 0.3}, {"id": "b", "weight": 7}, {"id": "c"}]
    team = study(*(row(id, a=terms, b=terms, c=terms) for id, terms in ratings.items()), members=members)
    alone = study(*(row(id, a=terms) for id, terms in ratings.items()))
    agreed = study(*(row(id, agreed=terms) for id, terms in ratings.items()))
    assert scores(team, method, **options) == pytest.approx(scores(alone, method, **options), rel=1e-10)
    assert scores(agreed, method, **options) == pytest.approx(scores(alone, method, **options), rel=1e-10)


@every_run
@pytest.mark.parametrize("factor", [1e-300, 5e307])
def test_only_the_ratios_of_member_weights_matter(method, options, factor):
    given = random_document(2)
    before = scores(parse_study(given), method, **options)
    for member in given["members"]:
        member["weight"] *= factor
    assert scores(parse_study(given), method, **options) == pytest.approx(before, rel=1e-10)


@every_run
def test_an_idle_member_and_an_unrated_row_change_nothing(method, options):
    given = random_document(3)
    before = scores(parse_study(given), method, **options)
    given["members"].insert(0, {"id": "idle", "weight": 50})
    given["failure_modes"].insert(0, row("half", m0=(10, 10, None)))
    assert scores(parse_study(given), method, **options) == pytest.approx(before, rel=1e-10)


@every_run
def test_the_bare_scores_are_those_of_the_result(method, options):
    given, declared = parse_study(random_document(4)), get_method(method)
    panel = declared.panel(given)
    bare = declared.score(panel, check_options(given, method, options))
    assert {f"F{index}": score for index, score in zip(panel.rows, bare, strict=True)} == scores(
        given, method, **options
    )


EXTREME_MEMBERS = [{"id": "a", "weight": 1.7e308}, {"id": "b", "weight": 1.7e308}, {"id": "c", "weight": 5e-324}]
DEGENERATE = {
    "no rows": document(),
    "nothing rated": document(row("A"), members=[{"id": "a"}]),
    "one row": document(row("A", a=(3, 4, 5), b=(6, 4, 1), after=(1, None, None))),
    "identical rows": document(*(row(id, agreed=(5, 5, 5)) for id in "ABC")),
    "collinear rows": document(*(row(f"F{n}", a=(n, 2 * n, 3 * n)) for n in (1, 2, 3))),
    "ends of the scale": document(row("A", a=(1, 1, 1), b=(1, 1, 1)), row("B", a=(10, 10, 10), b=(1, 1, 1))),
    "extreme member weights": document(
        row("A", a=(2, 3, 4), b=(5, 6, 7), c=(9, 9, 9)), row("B", c=(4, 4, 4)), members=EXTREME_MEMBERS
    ),
    "extreme factor weights": document(row("A", a=(2, 3, 4)), factor_weights={"S": 1e308, "O": 1e308, "D": 1e-300}),
    "nothing is important": document(
        row("A", a=(2, 5, 9)), members=[{"id": "a", "importance": dict.fromkeys("SOD", "VL")}]
    ),
    "two factors": random_document(0, scale=custom_scale("S", "O", top=2)),
    "six factors, none of them severity": random_document(0, scale=custom_scale(*"ABCEFG", top=20)),
} | {f"scale {name}": random_document(0, scale=name) for name in PRESETS}


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("name", DEGENERATE)
def test_every_answer_is_plain_finite_json_on_a_degenerate_study(name):
    given = parse_study(DEGENERATE[name])
    keys = [method.key for method in available_methods(given.scale)]
    for key in keys:
        result = rank(given, key)
        assert len(result["ranking"]) + len(result["unrated"]) == len(given.failure_modes)
        assert all(entry["score"] > 0 for entry in result["ranking"])
        explained = [explain(given, key, None, mode.id) for mode in given.failure_modes[:2]]
        assert_plain_json([result, explained, discuss_first(given, key), before_and_after(given, key)])
    assert_plain_json(trust(given, dict.fromkeys(keys), draws=10))

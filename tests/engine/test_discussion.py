import pytest

from apps.engine.discussion import discuss_first, topics
from apps.engine.methods.dea import simplex
from apps.engine.ranking import rank
from apps.engine.study import parse_study
from benchmarks.studies import varied_study

from .studies import RUNS, column, custom_scale, random_document, row, study


def assert_equal_to_agreeing_and_ranking_again(given, method, options, every=1):
    topics = discuss_first(given, method, options)
    assert len(topics) > 5
    ids = [mode.id for mode in given.failure_modes]
    for topic in topics[::every]:
        for end in ("lowest", "highest"):
            altered = given.with_rows(list(range(len(ids))))
            term = given.scale.factor(topic["factor"]).index(topic[end])
            altered.agreed[ids.index(topic["id"]), given.scale.index(topic["factor"])] = term
            assert column(rank(altered, method, options), "rank")[topic["id"]] == topic[f"rank_if_{end}"], topic


@pytest.mark.parametrize(("method", "options"), RUNS, ids=str)
def test_the_ranks_are_those_of_agreeing_and_ranking_again(monkeypatch, method, options):
    monkeypatch.setattr(topics, "RATINGS_AT_ONCE", 200)
    assert_equal_to_agreeing_and_ranking_again(parse_study(random_document(5, rows=10, gaps=0.4)), method, options)


@pytest.mark.parametrize(
    "given",
    [
        varied_study(60, 3),
        random_document(1, rows=25, members=2, scale="1-3", gaps=0),
        random_document(2, rows=12, members=2, scale=custom_scale(*"SODAB")),
    ],
    ids=["varied", "many ties", "five factors"],
)
@pytest.mark.parametrize("perturbation", [0, 0.1])
def test_dea_stays_exact_where_a_rating_moves_the_frontier(given, perturbation):
    assert_equal_to_agreeing_and_ranking_again(parse_study(given), "dea", {"perturbation": perturbation})


@pytest.mark.parametrize(("name", "value"), [("MAX_STEPS", 0), ("FIRST_CONSTRAINTS", 7)])
def test_dea_stays_exact_by_the_solver_s_other_ways(monkeypatch, name, value):
    given = parse_study(varied_study(4, 2))
    expected = discuss_first(given, "dea")
    monkeypatch.setattr(simplex, name, value)
    assert discuss_first(given, "dea") == expected


def test_a_lone_row_cannot_move_under_dea():
    assert [topic["rank_if_lowest"] for topic in discuss_first(study(row("A", a=(1, 2, 3), b=(4, 2, 3))), "dea")] == [1]


def test_an_outvoted_high_severity_leads_and_then_the_cell_that_moves_a_rank_most():
    given = study(
        row("wide but harmless", a=(1, 1, 1), b=(1, 1, 9)),
        row("decisive", a=(5, 4, 5), b=(5, 6, 5)),
        row("agreed", agreed=(5, None, None), a=(1, 5, 5), b=(9, 5, 5)),
        row("unanimous", a=(6, 4, 5), b=(6, 4, 5)),
        row("unrated", a=(1, 5, None), b=(9, 5, None)),
    )
    assert [tuple(topic.values()) for topic in discuss_first(given, "rpn")] == [
        ("unrated", None, "S", "dissent", "1", "9", None, None, 0),
        ("decisive", None, "O", "", "4", "6", 3, 1, 2),
        ("wide but harmless", None, "D", "", "1", "9", 4, 4, 0),
    ]

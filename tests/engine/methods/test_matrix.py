import pytest

from apps.engine.explain import explain
from apps.engine.methods.matrix import default_zones
from apps.engine.ranking import rank
from apps.engine.scales import PRESETS
from apps.engine.study.matrix_zones import ZONES
from tests.engine.studies import column, custom_scale, row, study

A, R, U = ZONES


@pytest.mark.parametrize("scale", PRESETS.values(), ids=list(PRESETS))
def test_the_default_zones_never_fall_as_a_rating_worsens_nor_accept_a_high_severity(scale):
    levels = [[ZONES.index(zone) for zone in line] for line in default_zones(scale)]

    assert all(list(line) == sorted(line) for line in [*levels, *zip(*levels, strict=True)])
    assert (levels[0][0], levels[-1][0], levels[-1][-1]) == (0, 1, 2)
    for term, line in zip(scale.severity.terms, levels, strict=True):
        assert min(line) > 0 or not scale.is_high_severity(term.value)


def test_a_high_severity_is_not_rounded_down_into_an_acceptable_cell():
    given = study(row("between", a=(9, 1, 1), b=(8, 1, 1), c=(8, 1, 1)), row("eight", a=(8, 1, 1)))
    result = rank(given, "matrix")

    assert column(result, "label") == {"between": "Review", "eight": "Acceptable"}
    assert result["ranking"][0]["details"] == {"zone": "review", "rounded": {"S": 9, "O": 1}}
    assert "The matrix takes no account of Detection." in result["notes"]


def test_painted_zones_rank_a_two_factor_study_and_the_result_says_when_they_accept_a_high_severity():
    rows = [row("severe", agreed=(3, 1, None)), row("frequent", agreed=(1, 3, None)), row("mid", agreed=(2, 2, None))]
    given = study(*rows, scale=custom_scale("O", "S", top=3), matrix_zones=[[A, A, U], [A, R, U], [A, U, U]])
    result = rank(given, "matrix")

    assert column(result, "score") == {"frequent": 3, "mid": 2, "severe": 1}
    assert result["working"]["counts"] == {"Unacceptable": 1, "Review": 1, "Acceptable": 1}
    assert result["notes"][-1] == "The project's zones call 1 failure mode of high severity acceptable."
    assert explain(given, "matrix", None, "frequent")["summary"][1:] == [
        "It is looked up at severity 1 and occurrence 3.",
        "That cell is unacceptable.",
    ]

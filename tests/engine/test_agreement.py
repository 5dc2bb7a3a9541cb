import numpy as np
import pytest
from scipy import stats

from apps.engine.discussion.agreement import disagreement, kendalls_w
from apps.engine.study import parse_study

from .studies import assert_plain_json, random_document, row, study


def test_disagreement_is_the_range_of_the_members_own_ratings():
    cells = disagreement(study(row("A", agreed=(5, 5, 5), a=(2, 4, None), b=(8, None, None), c=(3, None, None))))
    assert cells == {
        "A": {
            "S": {"lowest": "2", "highest": "8", "count": 3, "spread": 6 / 9},
            "O": {"lowest": "4", "highest": "4", "count": 1, "spread": 0},
            "D": {"lowest": None, "highest": None, "count": 0, "spread": 0},
        }
    }
    assert_plain_json(cells)


def test_a_study_without_members_has_no_disagreement_and_no_w():
    given = study(row("A", agreed=(5, 5, 5)))
    assert disagreement(given)["A"]["S"]["count"] == 0
    assert kendalls_w(given) == {"S": None, "O": None, "D": None}


@pytest.mark.parametrize("scale", ["1-3", "1-10"])
def test_w_is_friedmans_tie_corrected_statistic_rescaled(scale):
    given = parse_study(random_document(0, rows=12, members=5, scale=scale, gaps=0))
    friedman = [stats.friedmanchisquare(*given.ratings[:, :, factor]).statistic for factor in range(3)]
    assert list(kendalls_w(given).values()) == pytest.approx(np.array(friedman) / (5 * 11))


def test_w_on_three_rows_worked_out_step_by_step():
    # S: rank sums 3, 3 and 6 lie 6 in squares from their mean, and 12 × 6 / (2² × 24) is 0.75.
    # O: opposite orders. D: nobody tells the rows apart.
    given = study(
        row("A", a=(1, 1, 5), b=(2, 3, 4)), row("B", a=(2, 2, 5), b=(1, 2, 4)), row("C", a=(3, 3, 5), b=(3, 1, 4))
    )
    assert kendalls_w(given) == {"S": 0.75, "O": 0, "D": None}


def test_gaps_and_idle_members_do_not_lower_w():
    rows = [row(f"F{n}", a=(n, n, n), b=(n if n > 5 else None, 11 - n, None), idle=(None,) * 3) for n in range(1, 11)]
    assert kendalls_w(study(*rows)) == {"S": 1, "O": 0, "D": None}

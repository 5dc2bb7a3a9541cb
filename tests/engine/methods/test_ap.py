from itertools import product

from apps.engine.explain import explain
from apps.engine.ranking import rank

from ..studies import column, row, study


def test_the_thousand_combinations_give_the_known_counts():
    rows = [row(str(terms), agreed=terms) for terms in product(range(1, 11), repeat=3)]
    assert rank(study(*rows), "ap")["working"]["counts"] == {"H": 318, "M": 214, "L": 468}


def test_a_value_exactly_halfway_rounds_up():
    # Occurrence H is 7.5, which as 8 makes this High; as 7 it would be Medium.
    result = rank(study(row("A", a=("L", "H", "AU"), b=("L", "H", "AU")), scale="fuzzy-terms"), "ap")
    assert column(result, "details") == {"A": {"rounded": {"S": 5, "O": 8, "D": 10}}}
    assert column(result, "label") == {"A": "H"}


def test_a_severe_failure_is_flagged_even_when_its_priority_is_low():
    (entry,) = rank(study(row("A", agreed=(10, 1, 10))), "ap")["ranking"]
    assert (entry["label"], entry["score"], entry["high_severity"]) == ("L", 1, True)


def test_the_explanation_shows_the_table_cell_and_the_risk_matrix():
    given = study(row("A", agreed=(9, 3, 5)), row("B", agreed=(9, 3, 1)), row("C", agreed=(1, 2, 1)))
    explained = explain(given, "ap", None, "A")
    assert explained["summary"][-1] == "For severity 9–10, occurrence 2–3 and detection 5–6, the table gives Medium."
    matrix = explained["working"]["risk_matrix"]
    assert (explained["working"]["cell"], matrix["cell"]) == ([0, 3, 1], [8, 2])
    assert (matrix["counts"][8][2], matrix["counts"][0][1], sum(map(sum, matrix["counts"]))) == (2, 1, 3)

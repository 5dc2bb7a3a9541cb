import random

import pytest

from apps.engine.methods import METHODS
from apps.engine.pareto import GROUPINGS, Measure, pareto
from apps.engine.ranking import rank
from apps.engine.study import parse_study

from .studies import column, custom_scale, random_document, row, study


def bars(given, method, by, footing="rpn", level=None):
    result = rank(given, method)
    return pareto(Measure.of(result, footing).amounts(result["ranking"]), given, by, level)


def scores_by_name(*arguments):
    return {bar["name"]: bar["score"] for bar in bars(*arguments)}


def test_rows_are_gathered_by_their_text_whatever_its_case_and_those_without_one_are_kept():
    given = study(
        row("A", agreed=(5, 4, 1)) | {"item": "Line › Capper", "cause": "Chuck worn"},
        row("B", agreed=(5, 3, 1)) | {"item": "Line > capper", "cause": "chuck  worn"},
        row("C", agreed=(5, 5, 1)) | {"item": "Line › Filler"},
    )

    assert scores_by_name(given, "rpn", "cause") == {"Chuck worn": 35, "": 25}
    assert scores_by_name(given, "rpn", "item", "rpn", 1) == {"Line": 60}
    first, second = bars(given, "rpn", "item")
    assert (first["name"], first["failure_modes"]) == ("Line › Capper", ["A", "B"])
    assert (first["cumulative_share"], second["cumulative_share"]) == (pytest.approx(35 / 60), 1)


def test_one_name_under_two_items_is_two_failure_modes():
    places = {"A": "Gear", "B": "Gear", "C": "Shaft"}
    given = study(*(row(id, agreed=(2, 2, 2)) | {"name": "Wear", "item": item} for id, item in places.items()))

    assert scores_by_name(given, "rpn", "mode") == {"Gear: Wear": 16, "Shaft: Wear": 8}


def test_a_row_with_two_effects_counts_once_under_the_one_that_governs_it():
    effects = [{"id": "E1", "name": "Scrap", "agreed": 4}, {"id": "E2", "name": "Recall", "agreed": 9}]
    both = row("A", agreed=(None, 2, 1)) | {"effect_ids": ["E1", "E2"]}
    mild = row("B", agreed=(None, 3, 1)) | {"effect_ids": ["E1"]}

    assert scores_by_name(study(both, mild, effects=effects), "rpn", "effect") == {"Recall": 18, "Scrap": 12}


@pytest.mark.parametrize("codes", ["SOD", "SO"])
def test_a_geometric_mean_on_the_footing_of_rpn_gives_the_rpn_of_agreed_ratings(codes):
    terms = (8, 2, 4 if "D" in codes else None)
    given = study(row("A", agreed=terms), scale=custom_scale(*codes))

    assert bars(given, "dlowg", "row")[0]["score"] == pytest.approx(column(rank(given, "rpn"), "score")["A"])
    assert bars(given, "dlowg", "row", "score")[0]["score"] == pytest.approx(4)


def test_classes_are_counted_and_never_added_up():
    ratings = {"A": (9, 9, 9), "B": (1, 1, 1), "C": (1, 1, 1), "D": (1, 1, 1), "E": (1, 1, 1)}
    rows = [row(id, agreed=terms) | {"item": "Pump" if id == "A" else "Label"} for id, terms in ratings.items()]

    assert list(scores_by_name(study(*rows), "ap", "item").items()) == [("Pump", 1), ("Label", 0)]


@pytest.mark.parametrize("method", METHODS)
def test_every_grouping_holds_each_ranked_row_once_and_ends_at_the_whole(method):
    document = random_document(4, rows=20)
    generator = random.Random(4)
    for entry in document["failure_modes"]:
        entry |= {key: generator.choice(["One", "one", "Two", "Three"]) for key in ("name", "item", "effect", "cause")}
    given = parse_study(document)
    ranked = sorted(column(rank(given, method), "rank"))
    total = sum(bar["score"] for bar in bars(given, method, "row"))

    for by in GROUPINGS:
        found = bars(given, method, by)
        scores = [bar["score"] for bar in found]
        assert sorted(id for bar in found for id in bar["failure_modes"]) == ranked
        assert scores == pytest.approx(sorted(scores, reverse=True))
        assert (sum(scores), found[-1]["cumulative_share"]) == pytest.approx((total, 1))

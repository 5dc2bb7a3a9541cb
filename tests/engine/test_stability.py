from itertools import permutations

import numpy as np
import pytest

from apps.engine.errors import InputError
from apps.engine.methods import METHODS
from apps.engine.ranking import rank
from apps.engine.stability import dominance, trust
from apps.engine.study import parse_study

from .studies import assert_plain_json, case, random_document, row, study

# A is first unless both draws are member b, which happens one time in four.
SPLIT = (row("A", a=(10, 5, 5), b=(4, 5, 5)), row("B", a=(5, 5, 5), b=(5, 5, 5)), row("C", a=(1, 1, 1), b=(2, 1, 1)))


def examined(given, method="rpn", options=None, **settings):
    return trust(given, {method: options}, **{"draws": 10} | settings)["methods"][method]


def test_resampling_two_members_gives_the_chances_worked_out_above():
    given = study(*SPLIT, members=[{"id": "a"}, {"id": "idle"}, {"id": "b"}])
    rows = examined(given, draws=1000, top=1, resampling="members")["rows"]
    assert [(entry["id"], entry["low"], entry["median"], entry["high"]) for entry in rows] == [
        ("A", 1, 1, 2),
        ("B", 1, 2, 2),
        ("C", 3, 3, 3),
    ]
    assert [entry["top_chance"] for entry in rows] == pytest.approx([0.75, 0.25, 0], abs=0.04)


def test_an_outcome_rarer_than_one_in_twenty_lies_outside_the_interval():
    # B is first only when all three draws are member c: one time in 27.
    given = study(row("A", a=(10, 5, 5), b=(10, 5, 5), c=(4, 5, 5)), row("B", agreed=(5, 5, 5)))
    first, second = examined(given, draws=2000, top=1, resampling="members")["rows"]
    assert (first["high"], second["low"]) == (1, 2)
    assert second["top_chance"] == pytest.approx(1 / 27, abs=0.012)


@pytest.mark.parametrize(
    "rows",
    [
        (row("A", a=(1, 1, 1)), row("B", a=(10, 10, 10)), row("C", a=(1, 1, 1))),
        (
            row("A", agreed=(1, 1, 1), a=(5, 5, 5), b=(6, 6, 6)),
            row("B", agreed=(10, 10, 10)),
            row("C", agreed=(1, 1, 1)),
        ),
    ],
    ids=["one member", "all agreed"],
)
def test_a_single_voice_has_its_ratings_moved_by_one_term(rows):
    report = trust(study(*rows), {"rpn": None}, draws=1000, top=2)
    assert report["resampling"] == "terms"
    assert "single voice" in report["notes"][0]
    # At the foot of the scale a rating rises one time in three, so A and C each raise 0 to 3 of theirs with
    # chances of 8, 12, 6 and 1 in 27. They tie in 245 of 729 draws, and each leads in half of the rest.
    chance = (1 + 245 / 729) / 2
    assert [entry["top_chance"] for entry in report["methods"]["rpn"]["rows"]] == pytest.approx(
        [1, chance, chance], abs=0.04
    )


def test_the_same_seed_gives_the_same_report_whatever_other_methods_run():
    given = case("seven-modes")
    report = trust(given, dict.fromkeys(METHODS), draws=20, seed=7)
    assert report["methods"]["dea"] == examined(given, "dea", draws=20, seed=7)
    assert report["methods"]["dea"] != examined(given, "dea", draws=20, seed=8)
    assert_plain_json(report)


def test_a_row_whose_rater_was_not_drawn_keeps_its_place_and_a_note_says_so():
    entry = examined(study(row("A", a=(9, 9, 9)), row("B", b=(2, 2, 2))), draws=50, resampling="members")
    assert [(interval["low"], interval["high"]) for interval in entry["rows"]] == [(1, 1), (2, 2)]
    assert "none of the raters of 2 failure modes" in entry["notes"][0]


def test_the_summary_names_the_rows_that_stay_in_the_top():
    report = trust(study(*SPLIT), {"rpn": None, "fwgm": None}, draws=20, top=2)
    assert report["summary"][0] == "A and B stay in the top 2 in at least 90% of the draws under every method."


def test_influence_shows_who_decides_the_top():
    influence = examined(study(*SPLIT, row("D", a=(1, 1, 1))), top=1)["influence"]
    assert influence == {
        "a": {"name": "a", "entered": ["B"], "left": ["A"], "unrated": 1, "largest_move": 1},
        "b": {"name": "b", "entered": [], "left": [], "unrated": 0, "largest_move": 0},
    }


def test_the_audit_finds_the_published_mamdani_tables_inversion():
    given = study(row("mild", agreed=(5, 5, 5)), row("grave", agreed=(8, 5, 5)))
    report = trust(given, {"mamdani": {"rules": "published"}, "rpn": None}, draws=10)
    (pair,) = report["methods"]["mamdani"]["dominance"]["pairs"]
    assert (pair["worse"]["id"], pair["worse"]["rank"], pair["milder"]["id"]) == ("grave", 2, "mild")
    assert report["summary"][1].startswith("Under Mamdani (1 pair), a failure mode ranks below")
    assert examined(given, "mamdani")["dominance"] == {"count": 0, "pairs": []}


def test_the_audit_in_slices_equals_trying_every_pair(monkeypatch):
    monkeypatch.setattr(dominance, "PAIRS_AT_ONCE", 1000)
    given, options = parse_study(random_document(0, rows=150, members=1, gaps=0)), {"rules": "published"}
    gaps = [
        a["rank"] - b["rank"]
        for a, b in permutations(rank(given, "mamdani", options)["ranking"], 2)
        if a["rank"] > b["rank"] and a["values"] != b["values"] and all(a["values"][f] >= b["values"][f] for f in "SOD")
    ]
    audit = examined(given, "mamdani", options)["dominance"]
    assert audit["count"] == len(gaps) > dominance.MAX_PAIRS
    widest = [pair["worse"]["rank"] - pair["milder"]["rank"] for pair in audit["pairs"]]
    assert widest == sorted(gaps, reverse=True)[: dominance.MAX_PAIRS]


def test_progress_rises_to_one_and_can_cancel():
    fractions = []
    trust(case("car-lamp"), {"rpn": None, "dlowg": None}, draws=10, progress=fractions.append)
    assert (fractions[-1], np.diff(fractions).min() >= 0, np.diff(fractions).max() < 0.05) == (1, True, True)

    def cancel(fraction):
        raise TimeoutError

    with pytest.raises(TimeoutError):
        trust(case("car-lamp"), {"rpn": None}, progress=cancel)


@pytest.mark.parametrize("setting", [{"draws": 0}, {"draws": 10**6}, {"seed": -1}, {"top": 0}])
def test_a_setting_out_of_range_is_named(setting):
    with pytest.raises(InputError) as caught:
        trust(case("car-lamp"), {"rpn": None}, **setting)
    assert [caught.value.place] == list(setting)


def test_rows_that_no_draw_can_change_are_marked_and_never_called_firm():
    agreed = row("Agreed", a=(1, 1, 1), b=(2, 2, 2)) | {"agreed": {"S": 10, "O": 10, "D": 10}}
    given = study(agreed, row("Alone", a=(9, 9, 9)), *SPLIT)
    report = trust(given, {"rpn": None}, draws=20, top=4)
    tested = {entry["id"]: entry["tested"] for entry in report["methods"]["rpn"]["rows"]}
    assert tested == {"Agreed": False, "Alone": False, "A": True, "B": True, "C": True}
    assert report["summary"][0].startswith("Only 3 of the 5 ranked failure modes could be tested.")
    assert report["summary"][1].startswith("A and B stay in the top 4")


def test_raters_who_share_no_cell_leave_nothing_to_test():
    report = trust(study(row("A", a=(9, 9, 9)), row("B", b=(2, 2, 2))), {"rpn": None}, draws=10)
    assert report["summary"][0].startswith("None of the 2 ranked failure modes could be tested")
    assert "stay" not in " ".join(report["summary"])

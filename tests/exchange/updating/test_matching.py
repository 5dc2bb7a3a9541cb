"""Rows are matched by their texts. One row's votes never go to another on a guess."""

import random

import pytest

from apps.exchange.updating.matching import match_rows
from apps.exchange.updating.version import Version
from apps.spreadsheets.original.values import RowValues

KEYS = ["item", "name", "cause", "detection_controls", "rating_O"]
OTHERS = [("Valve", "Sticks open", "Dirt in the seat", "", "2"), ("Fan", "Stalls", "Dust", "", "3")]


def rows(prefix, lines):
    ids = [f"{prefix}{number}" for number in range(1, len(lines) + 1)]
    return {id: RowValues(id, dict(zip(KEYS, line, strict=True))) for id, line in zip(ids, lines, strict=True)}


def matched(ours, theirs, written_ids=None):
    known = {id: [row] for id, row in rows("FM", ours).items()}
    return match_rows(Version(rows("new", theirs), keys=KEYS, written_ids=written_ids or {}), known, {})


@pytest.mark.parametrize(
    ("line", "verdict"),
    [
        (("Pump", "Seal leaks", "Left bearing is worn", "", "9"), "sure"),
        (("Pump", "Seal leeks", "left  BEARING worn", "", "9"), "sure"),
        (("Pump", "Oil escapes", "Left bearing worn", "Yearly check", "4"), "sure"),
        (("Feed unit", "Seal leaks", "Left bearing worn", "Yearly check", "4"), "sure"),
        (("Pump", "Seal leaks", "Right bearing worn", "Yearly check", "4"), "doubtful"),
        (("Pump", "Seal leaks", "Left bearing not worn", "", "4"), "doubtful"),
        (("Pump 2", "Seal leaks", "Left bearing worn", "", "5"), "doubtful"),
        (("Valve", "Seal leaks", "Left bearing worn", "Yearly check", "4"), "doubtful"),
        (("Pump", "Seal leaks", "Gasket missing", "", "7"), None),
        (("Motor", "Overheats", "Vents blocked", "", "4"), None),
    ],
)
def test_a_changed_row_is_the_same_only_if_its_texts_bear_that_out(line, verdict):
    matches = matched([("Pump", "Seal leaks", "Left bearing worn", "Yearly check", "4"), *OTHERS], [*OTHERS, line])
    found = {kind: pairs.get("new3") for kind, pairs in vars(matches).items() if "new3" in pairs}
    assert found == ({verdict: "FM1"} if verdict else {})


def test_of_two_twins_the_one_that_is_left_is_not_guessed():
    twins = [("Pump", "Leak", "Worn", "", "4"), ("Pump", "Leak", "Worn", "", "5")]
    matches = matched(twins, [("Pump", "Leak", "Worn", "", "6")])
    assert (matches.sure, len(matches.doubtful)) == ({}, 1)


def test_running_numbers_that_have_moved_are_no_evidence():
    ours = [("Pump", "Leak", "Seal worn", "", "4"), *OTHERS]
    theirs = [("Pump", "Leak", "Gasket missing", "", "7"), OTHERS[1]]
    assert matched(ours, theirs, {"new1": "FM1", "new2": "FM3"}).sure == {"new1": "FM1", "new2": "FM3"}
    assert matched(ours, theirs, {"new1": "FM1", "new2": "FM2"}).sure == {"new2": "FM3"}


@pytest.mark.parametrize("seed", range(8))
def test_shuffled_rows_find_their_own_and_a_look_alike_never_takes_the_place_of_one_that_is_gone(seed):
    chance = random.Random(seed)
    lines = [(f"Step {n % 3}", "Leak", f"Bolt {n} loose", "Check", str(chance.randint(1, 3))) for n in range(30)]
    kept = chance.sample(lines[:20], 15) + lines[20:]
    chance.shuffle(kept)
    expected = {f"new{at + 1}": f"FM{lines.index(line) + 1}" for at, line in enumerate(kept) if line in lines[:20]}
    assert matched(lines[:20], kept).sure == expected

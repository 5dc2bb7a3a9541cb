import pytest

from apps.engine.improvement import before_and_after

from .studies import row, scores, study


def test_new_ratings_overlay_the_old_and_ranks_are_among_all_rows():
    given = study(
        row("small", agreed=(2, 2, 2), after=(None, None, 1)),
        row("untouched", agreed=(5, 5, 5)),
        row("mended", agreed=(9, None, None), a=(1, 8, 2), b=(1, 8, 8), after=(None, 1, None)),
    )
    mended, small = before_and_after(given, "rpn")["rows"]
    assert mended["before"] == {"score": 288, "rank": 1, "label": "", "values": {"S": 9, "O": 8, "D": 4}}
    assert mended["after"] == {"score": 36, "rank": 2, "label": "", "values": {"S": 9, "O": 1, "D": 4}}
    assert (small["id"], small["before"]["rank"], small["after"]["rank"]) == ("small", 3, 3)
    mended = before_and_after(given, "ap")["rows"][0]
    assert (mended["before"]["label"], mended["after"]["label"]) == ("H", "L")
    assert given.agreed[2].tolist() == [8, -1, -1]


def test_dea_judges_before_and_after_in_one_set():
    report = before_and_after(study(row("A", agreed=(8, 8, 8), after=(8, 1, 2)), row("B", agreed=(4, 5, 6))), "dea")
    together = scores(study(row("A", agreed=(8, 8, 8)), row("B", agreed=(4, 5, 6)), row("A2", agreed=(8, 1, 2))), "dea")
    (entry,) = report["rows"]
    assert [entry["before"]["score"], entry["after"]["score"]] == pytest.approx([together["A"], together["A2"]])
    assert "one comparison set" in report["notes"][-1]


def test_a_side_that_lacks_a_rating_has_no_score():
    (entry,) = before_and_after(study(row("A", agreed=(5, 5, None), after=(None, None, 2))), "rpn")["rows"]
    assert entry["before"] == {"score": None, "rank": None, "label": "", "values": {"S": 5, "O": 5, "D": None}}
    assert entry["after"]["score"] == 50

import pytest

from apps.ratings.cells import CellIndex
from apps.worksheet.causes import add_cause, add_effect_to, add_linked
from apps.worksheet.entering import enter_rows
from apps.worksheet.shared_editing import SharedEdit, edit_shared
from tests.helpers import rate, small_study
from tests.worksheet.studies import bottling, column, facilitator_of, refused, severities, study_of


@pytest.fixture
def me(db):
    return facilitator_of(bottling())


@pytest.fixture
def beginner(db):
    return facilitator_of(small_study(0))


def test_two_effects_and_three_causes_take_eight_answers_and_a_further_mode_none_for_severity(beginner):
    enter_rows(beginner, [{"name": "Cap loose", "effect": "Leak", "cause": "A"}, {"cause": "B"}])
    add_effect_to(beginner, "FM1", name="Recall")
    add_cause(beginner, "FM2", {"cause": "C"})
    assert len(CellIndex(beginner.project).rows_served) == 8

    enter_rows(beginner, [{"name": "Cap missing", "effect": "leak", "cause": "D"}])
    add_effect_to(beginner, "FM4", name="Recall")
    assert len(CellIndex(beginner.project).rows_served) == 10


def test_blanks_continue_the_row_above_until_an_entry_says_something_else(me):
    entries = [{"cause": "Guide bent"}, {"name": "Cap loose"}, {"function": "Seal", "name": "Leaks"}]
    entries.append({"item": "Line › Packing", "name": "Box open"})
    rows = enter_rows(me, entries, after=me.project.failure_modes.get(key="FM2"))

    assert [(row.step, row.item, row.function, row.name) for row in rows] == [
        ("30", "Line › Capping", "Close the bottle", "Cap cross-threaded"),
        ("30", "Line › Capping", "Close the bottle", "Cap loose"),
        ("30", "Line › Capping", "Seal", "Leaks"),
        ("", "Line › Packing", "", "Box open"),
    ]
    assert list(severities(me).items())[2:4] == [("FM6", 9), ("FM7", None)]
    assert column(me, "mode")["FM6"] == "M1"


def test_complete_rows_continue_nothing(me):
    [row] = enter_rows(me, [{"name": "Box open"}], continuing=False)
    assert (row.item, row.effect) == ("", "")


def test_a_row_that_continues_nothing_needs_a_name(me):
    with refused(me, "rows[1].name", "none above"):
        enter_rows(me, [{"cause": "Glue cold"}, {"item": "Pallet", "cause": "Wet"}], place="rows")


def test_a_pasted_row_with_another_severity_stays_apart(me):
    effect = {"name": "Cap loose", "effect": "Bottles scrapped"}
    enter_rows(me, [{**effect, "agreed": {"S": 6, "O": 2}}, {**effect, "agreed": {"S": 8}}, {"agreed": {"S": 8}}])

    assert list(severities(me).values())[5:] == [6, 8, 8]
    assert list(column(me, "effect_ids").values())[5:] == [("E2",), ("E3",), ("E2", "E3")]
    assert severities(me)["FM3"] == 6


def test_a_continued_cause_keeps_a_lower_severity_that_was_pasted_with_it(me):
    [row] = enter_rows(me, [{"cause": "Bent", "agreed": {"S": 2}}], after=me.project.failure_modes.get(key="FM3"))
    assert (severities(me)[row.key], severities(me)["FM3"]) == (2, 6)


def test_a_copied_cell_of_several_effects_links_to_each(me):
    [row] = enter_rows(me, [{"name": "Cap loose", "effect": "Drink spoils; Bottles scrapped"}])
    assert row.effect_ids == ["E1", "E2"]


def test_a_new_cause_shares_an_effect_that_was_the_rows_own_with_its_votes(me):
    row = add_cause(me, "FM5", {"cause": "Glue cold"})
    study = study_of(me)
    assert study.ratings[5, :, 0].tolist() == study.ratings[4, :, 0].tolist() == [8, 3]
    assert column(me, "mode")["FM5"] == row.mode != ""


def test_blind_votes_keep_a_row_from_taking_an_existing_effects_severity(beginner):
    enter_rows(beginner, [{"name": "Loose", "effect": "Leak", "agreed": {"S": 3}}, {"name": "Cracked"}])
    rate(beginner, {"FM2": (9, None, None)}, submit=False)
    edit_shared(beginner, [SharedEdit("FM2", "effect", "Leak")])
    assert column(beginner, "effect_ids") == {"FM1": ("E1",), "FM2": ("E2",)}
    assert beginner.project.effects.get(key="E2").ratings.get().term == "9"


def test_a_picked_effect_joins_the_rows_own_and_the_worse_one_governs(me):
    add_effect_to(me, "FM4", effect="E1")
    assert (column(me, "effect")["FM4"], severities(me)["FM4"]) == ("Cap scratched; Drink spoils", 9)


@pytest.mark.parametrize(
    ("entry", "place"),
    [
        ({"name": "Loose", "effect_ids": ["E1", "E9"]}, "rows[1].effect_ids[1]"),
        ({"name": "Loose", "effect_ids": ["E1"], "effect": "Something else"}, "rows[1].effect"),
        ({"mode": "M1", "name": "Another name"}, "rows[1].name"),
        ({"mode": "M9"}, "rows[1].mode"),
    ],
)
def test_a_row_that_contradicts_what_it_shares_is_refused_with_the_rest(me, entry, place):
    with refused(me, place):
        add_linked(me, [{"mode": "M1"}, entry], place="rows")


def test_a_paste_makes_one_query_for_each_new_effect_and_few_besides(me, django_assert_max_num_queries):
    entries = [{"name": f"Mode {n // 3}", "effect": f"Effect {n % 20}", "agreed": {"S": 5, "O": 2}} for n in range(200)]
    with django_assert_max_num_queries(90):
        enter_rows(me, entries)
    assert list(severities(me).values())[5:] == [5] * 200

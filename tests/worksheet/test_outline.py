import pytest

from apps.worksheet import outline_editing as editing
from apps.worksheet.entering import enter_rows
from apps.worksheet.outline import outline, walk
from tests.helpers import small_study
from tests.worksheet.studies import bottling, column, facilitator_of, refused


@pytest.fixture
def me(db):
    return facilitator_of(bottling())


def names(me):
    return [node.name for node in walk(outline(me.project))]


def test_each_node_counts_what_lies_under_it(me):
    figures = [(n.name, n.rows, n.modes, n.priority, n.unrated, n.dissent) for n in walk(outline(me.project))]
    assert figures == [
        ("Line", 5, 4, "H", 2, 1),
        ("Capping", 4, 3, "H", 2, 0),
        ("Close the bottle", 3, 2, "H", 2, 0),
        ("Chuck", 1, 1, "L", 0, 0),
        ("Grip", 1, 1, "L", 0, 0),
        ("Labelling", 1, 1, "L", 0, 1),
    ]


def test_a_scale_without_action_priority_shows_the_highest_product(db):
    terms = [{"code": str(value), "value": value} for value in range(1, 6)]
    scale = {"top": 5, "factors": [{"code": code, "terms": terms} for code in "SO"]}
    rows = [{"id": f"FM{o}", "item": "Pump", "name": "Leaks", "agreed": {"S": 4, "O": o}} for o in (3, 2)]
    [pump] = outline(facilitator_of(small_study(failure_modes=rows, scale=scale)).project)
    assert (pump.priority, pump.rpn) == ("", 12)


def test_added_nodes_come_last_and_lend_their_texts_to_new_rows(me):
    editing.add_item(me, "Packing", "Line", 50)
    editing.add_function(me, "Close the box", "Line › Packing", "Two strips of tape")
    assert names(me)[-3:] == ["Labelling", "Packing", "Close the box"]

    [row] = enter_rows(me, [{"item": "Line › Packing", "function": "Close the box", "name": "Box open"}])
    assert (row.step, row.requirement) == ("50", "Two strips of tape")


def test_a_step_number_is_set_in_the_items_own_rows_only(me):
    editing.describe(me, "Line › Capping", "", "35")
    assert list(column(me, "step").values()) == ["35", "35", "35", "", ""]


def test_rows_follow_a_moved_item_in_name_and_in_order(me):
    editing.move(me, "Line › Labelling", "", "Line", before="Capping")
    assert list(column(me, "item")) == ["FM5", "FM1", "FM2", "FM3", "FM4"]

    editing.move(me, "Line › Capping › Chuck", "", "Line › Labelling")
    assert list(column(me, "item").items())[1] == ("FM4", "Line › Labelling › Chuck")
    assert names(me) == ["Line", "Labelling", "Chuck", "Grip", "Capping", "Close the bottle"]


def test_a_moved_function_takes_the_step_number_of_its_new_item(me):
    editing.move(me, "Line › Capping › Chuck", "Grip", "Line › Capping")
    assert (column(me, "item")["FM4"], column(me, "step")["FM4"]) == ("Line › Capping", "30")


def test_two_items_become_one_only_when_that_is_asked_for(me):
    with refused(me, "name", "already"):
        editing.rename(me, "Line › Labelling", "", "Capping")
    editing.rename(me, "Line › Labelling", "", "Capping", merge=True)
    assert column(me, "item")["FM5"] == "Line › Capping"


def test_a_cycle_and_an_eleventh_level_are_refused(me):
    deep = editing.add_item(me, " › ".join("abcdefghi")).item
    with refused(me, "parent", "part of itself"):
        editing.move(me, "Line", "", "Line › Capping › Chuck")
    with refused(me, "parent", "11 levels"):
        editing.move(me, "Line › Capping", "", deep)
    with refused(me, "name", "11 levels"):
        editing.add_item(me, "j › k", deep)
    with refused(me, "parent", "no item"):
        editing.add_item(me, "Lid", "Nowhere")

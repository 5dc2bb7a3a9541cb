import pytest

from apps.analysis.rows import delete_failure_mode, restore_failure_mode
from apps.ratings.agreed import Agreement, agree
from apps.worksheet import form_setup, outline_editing
from apps.worksheet.deleting import delete, undo
from apps.worksheet.losses import Fall, Target, preview
from apps.worksheet.outline import outline, walk
from tests.worksheet.studies import bottling, column, document_of, facilitator_of, refused, severities


@pytest.fixture
def me(db):
    return facilitator_of(bottling(outline=[{"item": "Line"}, {"item": "Line › Capping", "step": "30"}]))


@pytest.mark.parametrize(
    "target",
    [
        Target("rows", ["FM1", "FM5"]),
        Target("mode", ["FM2"]),
        Target("item", item="Line › Capping"),
        Target("function", item="Line › Capping", function="Close the bottle"),
        Target("effect", effect="E1"),
        Target("effect", ["FM3"]),
        Target("effect", ["FM1"], effect="E2", whole_mode=True),
        Target("column", name="Gauge"),
        Target("class", name="CC"),
    ],
    ids=lambda target: target.kind,
)
def test_an_undo_brings_back_all_that_a_deletion_took(me, target):
    before = document_of(me)
    number = delete(me, target).number
    assert document_of(me) != before
    undo(me, number)
    assert document_of(me) == before


def test_an_item_says_what_it_takes_along(me):
    assert preview(me.project, Target("item", item="Line › Capping")).sentences == [
        "It takes along: 1 sub-item, 2 functions, 3 failure modes, 4 rows with their ratings, 1 action."
    ]


def test_an_effect_says_which_severities_would_fall_and_they_then_do(me):
    assert preview(me.project, Target("effect", effect="E2")).falls == [Fall("FM3", 6, None)]
    loss = preview(me.project, Target("effect", effect="E1"))
    assert loss.sentences == ["2 rows lose it.", "The severity of FM1, FM2 falls from 9 to 6."]
    delete(me, Target("effect", effect="E1"))
    assert severities(me)["FM1"] == 6


def test_a_rows_own_effect_goes_and_comes_back_with_its_votes(me):
    number = delete(me, Target("effect", ["FM5"])).number
    assert severities(me)["FM5"] is None
    undo(me, number)
    assert (column(me, "effect")["FM5"], severities(me)["FM5"]) == ("Complaint", 6)


def test_an_undo_does_not_lower_a_severity_that_was_given_since(me):
    number = delete(me, Target("effect", ["FM3"])).number
    agree(me, [Agreement("FM3", "S", 10)])
    undo(me, number)
    assert severities(me)["FM3"] == 10


def test_a_deleted_row_comes_back_without_what_was_deleted_meanwhile(me):
    row = me.project.failure_modes.get(key="FM2")
    delete_failure_mode(me, row)
    for target in (Target("effect", effect="E1"), Target("column", name="Gauge"), Target("class", name="CC")):
        delete(me, target)
    restore_failure_mode(me, row)
    restored = document_of(me)["failure_modes"][1]
    assert restored["effect_ids"] == ["E2"]
    assert not restored.keys() & {"class", "fields"}


def test_a_deleted_item_comes_back_under_its_renamed_parent(me):
    number = delete(me, Target("item", item="Line › Capping")).number
    outline_editing.rename(me, "Line", "", "Line 2")
    undo(me, number)
    assert {node.item.split(" › ")[0] for node in walk(outline(me.project))} == {"Line 2"}


def test_the_item_stays_when_its_last_function_goes(me):
    delete(me, Target("function", item="Line › Capping › Chuck", function="Grip"))
    assert "Chuck" in [node.name for node in walk(outline(me.project))]


def test_an_undo_does_not_overwrite_a_new_column_of_the_same_name(me):
    number = delete(me, Target("column", name="Gauge")).number
    form_setup.add_column(me, {"name": "Gauge", "kind": "date"})
    with refused(me, "", "Rename"):
        undo(me, number)


def test_nothing_is_deleted_if_one_row_is_unknown(me):
    with refused(me, "rows[1]"):
        delete(me, Target("rows", ["FM1", "FM9"]))

import pytest

from apps.analysis.rows import delete_failure_mode, restore_failure_mode
from apps.worksheet.outline_editing import add_item
from apps.worksheet.shared_editing import SharedEdit, edit_shared
from apps.worksheet.sharing import reach
from tests.worksheet.studies import bottling, column, document_of, facilitator_of, refused, severities, study_of


@pytest.fixture
def me(db):
    return facilitator_of(bottling())


def edit(me, *arguments, **options):
    return edit_shared(me, [SharedEdit(*arguments, **options)])


@pytest.mark.parametrize(
    ("field", "effect", "everywhere"),
    [
        ("item", None, ["FM1", "FM2", "FM3", "FM4"]),
        ("step", None, ["FM1", "FM2", "FM3"]),
        ("function", None, ["FM1", "FM2", "FM3"]),
        ("requirement", None, ["FM1", "FM2", "FM3"]),
        ("name", None, ["FM1", "FM2"]),
        ("effect", "E2", ["FM1", "FM2", "FM3"]),
        ("higher_function", "E1", ["FM1", "FM2"]),
        ("cause", None, ["FM1"]),
    ],
)
def test_an_edit_changes_the_rows_that_it_announced_and_no_severity(me, field, effect, everywhere):
    before, rated = column(me, field), severities(me)
    assert reach(me.project, "FM1", field, effect).all == everywhere

    edited = edit(me, "FM1", field, "New", effect=effect)

    assert [key for key, text in column(me, field).items() if text != before[key]] == everywhere
    assert sorted(edited.rows) == everywhere
    assert severities(me) == rated


def test_a_renamed_item_takes_its_sub_items_the_outline_and_references_along(me):
    add_item(me, "Packing", "Line")
    edit(me, "FM4", "item", "Line › Capping › Head")
    edit(me, "FM5", "item", "Line", scope="mode")
    edit(me, "FM5", "item", "Line 2")

    study = study_of(me)
    assert column(me, "item")["FM4"] == "Line 2 › Capping › Head"
    assert {"item": "Line 2 › Packing"} in study.outline
    assert (study.failure_modes[0].lower_item, study.failure_modes[0].higher_item) == ("Head", "Line 2")


def test_a_renamed_function_is_renamed_where_a_cause_refers_to_it(me):
    edit(me, "FM1", "lower_function", "Grip")
    edit(me, "FM4", "function", "Hold the cap")
    assert column(me, "lower_function")["FM1"] == "Hold the cap"


def test_a_narrower_scope_moves_the_failure_mode_or_the_row_alone(me):
    edit(me, "FM1", "item", "Line › Sealing", scope="mode")
    assert list(column(me, "item").values())[:3] == ["Line › Sealing", "Line › Sealing", "Line › Capping"]

    edit(me, "FM2", "name", "Cap loose", scope="row")
    assert column(me, "name")["FM1"] == "Cap cross-threaded"
    assert column(me, "mode")["FM2"] != "M1"

    edit(me, "FM2", "name", "Cap cross-threaded")
    assert column(me, "mode")["FM2"] == "M1"


def test_a_moved_failure_mode_takes_the_step_number_of_its_new_item(me):
    edit(me, "FM5", "item", "Line › Capping", scope="mode")
    assert column(me, "step")["FM5"] == "30"


def test_an_effect_that_is_reworded_in_one_row_keeps_its_severity_there(me):
    edit(me, "FM3", "effect", "Line stops", scope="row")
    assert column(me, "effect")["FM1"] == "Drink spoils; Bottles scrapped"
    assert study_of(me).failure_modes[2].rationale == {"S": "A whole pallet"}

    edit(me, "FM3", "effect", "bottles scrapped")
    assert column(me, "effect_ids")["FM3"] == ("E2",)
    assert len(study_of(me).effects) == 2


def test_a_typed_effect_does_not_link_to_one_with_another_severity(me):
    rated = severities(me)
    edit(me, "FM4", "effect", "Drink spoils")
    assert column(me, "effect_ids")["FM4"] == ("E3",)
    assert severities(me) == rated


def test_a_cleared_effect_leaves_its_severity_and_its_other_rows(me):
    edit(me, "FM3", "effect", "")
    assert (column(me, "effect")["FM3"], severities(me)["FM3"]) == ("", 6)
    assert column(me, "effect_ids")["FM1"] == ("E1", "E2")


def test_an_edit_that_started_from_an_older_text_is_handed_back(me):
    edit(me, "FM2", "name", "Cap askew")
    [clash] = edit(me, "FM1", "name", "Cap loose", "Cap cross-threaded").clashes
    assert clash.current == column(me, "name")["FM1"] == "Cap askew"
    assert me.project.events.filter(after="Cap loose").exists()


def test_replacing_a_word_in_every_row_does_not_clash_with_itself(me):
    items = column(me, "item")
    edits = [SharedEdit(key, "item", item.replace("Capping", "Closing"), item) for key, item in items.items()]
    assert edit_shared(me, edits).clashes == []
    assert column(me, "item") == {key: item.replace("Capping", "Closing") for key, item in items.items()}


def test_a_deleted_cause_comes_back_in_step_with_its_failure_mode(me):
    row = me.project.failure_modes.get(key="FM2")
    delete_failure_mode(me, row)
    edit(me, "FM1", "name", "Cap askew")
    edit(me, "FM1", "effect", "Drink goes flat", effect="E1")
    restore_failure_mode(me, row)

    first, second = document_of(me)["failure_modes"][:2]
    assert [second[key] for key in ("mode", "name", "effect")] == ["M1", "Cap askew", first["effect"]]


def test_edits_that_cannot_be_made_name_their_place_and_save_nothing(me):
    with refused(me, "item", "11 levels"):
        edit(me, "FM1", "item", " › ".join("abcdefghij"))
    with refused(me, "effect", "several effects"):
        edit(me, "FM1", "effect", "One text")
    with refused(me, "FM2.name", "shares the text with FM1"):
        edit_shared(me, [SharedEdit("FM1", "name", "One"), SharedEdit("FM2", "name", "Another")])
    with refused(me, "FM4.item", "shares the text with FM5"):
        edit_shared(me, [SharedEdit("FM5", "item", "Line › Capping › Chuck"), SharedEdit("FM4", "item", "Other")])
    with refused(me, "class", "classes"):
        edit_shared(me, [SharedEdit("FM1", "name", "One"), SharedEdit("FM1", "class", "XX")])

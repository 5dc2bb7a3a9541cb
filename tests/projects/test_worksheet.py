import pytest

from apps.analysis import rows as worksheet
from apps.engine.errors import InputError
from apps.worksheet.editing import Edit, edit_cells


def keys(cast):
    return [row.key for row in cast.project.failure_modes.active()]


def row(cast, key):
    return cast.project.failure_modes.get(key=key)


def test_a_repeated_id_names_its_place_and_adds_nothing(cast):
    entries = [{"name": "Fine"}, {"id": "FM2", "name": "Twin"}]
    with pytest.raises(InputError) as refusal:
        worksheet.add_failure_modes(cast.facilitator, entries, place="failure_modes")
    assert refusal.value.place == "failure_modes[1].id"
    assert keys(cast) == ["FM1", "FM2", "FM3"]


def test_a_deleted_rows_id_is_not_reused_and_it_comes_back_in_its_place(cast):
    worksheet.delete_failure_mode(cast.facilitator, row(cast, "FM3"))
    worksheet.add_failure_modes(cast.facilitator, [{"name": "New"}])
    worksheet.restore_failure_mode(cast.facilitator, row(cast, "FM3"))
    assert keys(cast) == ["FM1", "FM2", "FM3", "FM4"]


def test_rows_move_and_copies_go_below_their_source(cast):
    worksheet.move_failure_mode(cast.facilitator, row(cast, "FM3"), None)
    worksheet.move_failure_mode(cast.facilitator, row(cast, "FM1"), row(cast, "FM2"))
    copy = worksheet.duplicate_failure_mode(cast.facilitator, row(cast, "FM3"))
    assert keys(cast) == ["FM3", "FM4", "FM2", "FM1"]
    assert copy.name == "Failure 3"


def test_the_second_editor_of_a_cell_is_told_and_neither_text_is_lost(cast):
    edit_cells(cast.facilitator, [Edit("FM1", "cause", "Wear", seen="")])
    edits = [Edit("FM1", "cause", "Heat", seen=""), Edit("FM1", "effect", "Leak", seen="")]
    [clash] = edit_cells(cast.facilitator, edits)

    assert (clash.edit.text, clash.current) == ("Heat", "Wear")
    assert (row(cast, "FM1").cause, row(cast, "FM1").effect) == ("Wear", "Leak")
    assert cast.project.events.filter(after="Heat").exists()


def test_one_bad_edit_saves_none(cast):
    with pytest.raises(InputError) as refusal:
        edit_cells(cast.facilitator, [Edit("FM1", "cause", "Wear"), Edit("FM2", "name", " ")])
    assert refusal.value.place == "FM2.name"
    assert row(cast, "FM1").cause == ""


def test_a_proposal_sent_twice_waits_once_and_outside_the_worksheet(cast):
    for _ in range(2):
        worksheet.propose_failure_mode(cast.guest, {"name": "Valve sticks"})
    assert cast.project.failure_modes.proposed().count() == 1
    assert keys(cast) == ["FM1", "FM2", "FM3"]


@pytest.mark.parametrize("key", [".", ".."])
def test_an_id_that_would_turn_its_address_into_the_projects_is_refused(cast, key):
    with pytest.raises(InputError, match="folder"):
        worksheet.add_failure_modes(cast.facilitator, [{"id": key, "name": "Leak"}])

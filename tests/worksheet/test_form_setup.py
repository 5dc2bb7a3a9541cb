import pytest

from apps.analysis.rows import delete_failure_mode, restore_failure_mode
from apps.worksheet import form_setup
from tests.worksheet.studies import bottling, column, facilitator_of, refused, study_of


@pytest.fixture
def me(db):
    return facilitator_of(bottling())


def test_the_header_keeps_the_teams_own_fields_after_the_forms(me):
    form_setup.set_header(me, {"Shift": "Night", "Customer": "Example Stores", "number": ""})
    assert list(study_of(me).header.items()) == [("customer", "Example Stores"), ("Shift", "Night")]


def test_a_renamed_class_or_column_keeps_its_rows(me):
    form_setup.rename_class(me, "CC", "▽")
    form_setup.change_column(me, "Gauge", {"name": "Gap", "kind": "number"})
    row = study_of(me).failure_modes[1]
    assert (row.special_class, row.fields) == ("▽", {"Gap": "0.50"})


def test_a_column_does_not_become_a_kind_that_a_value_does_not_fit(me):
    with refused(me, "FM2.fields.Gauge", "0.50"):
        form_setup.change_column(me, "Gauge", {"kind": "choice", "choices": ["Go", "No go"]})


def test_a_deleted_rows_value_that_no_longer_fits_stays_in_the_history(me):
    row = me.project.failure_modes.get(key="FM2")
    delete_failure_mode(me, row)
    form_setup.change_column(me, "Gauge", {"kind": "date"})
    restore_failure_mode(me, row)
    assert column(me, "fields")["FM2"] == {}
    assert me.project.events.filter(subject="FM2", before="0.50").exists()


def test_columns_can_be_put_in_order(me):
    form_setup.add_column(me, {"name": "Remarks"})
    form_setup.move_column(me, "Remarks", 0)
    assert [own.name for own in study_of(me).columns] == ["Remarks", "Gauge"]


def test_a_repeated_name_and_a_hundred_and_first_column_are_refused(db):
    me = facilitator_of(bottling(columns=[{"name": f"Column {number}"} for number in range(99)]))
    with refused(me, "name", "at most 100"):
        form_setup.add_column(me, {"name": "One more"})
    with refused(me, "name", "already"):
        form_setup.change_column(me, "Column 1", {"name": "gauge"})
    with refused(me, "name", "already"):
        form_setup.add_class(me, "sc")

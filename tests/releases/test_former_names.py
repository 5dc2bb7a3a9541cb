from importlib import import_module

import pytest

from apps.analysis.models import FailureMode
from apps.analysis.rows import add_failure_modes
from apps.former_names import MOVED
from apps.worksheet.editing import edit_cells


@pytest.mark.parametrize("former", MOVED)
def test_a_module_that_has_moved_answers_to_its_former_name(former):
    assert import_module(former) is import_module(MOVED[former])


def test_so_do_the_modules_of_a_moved_package_and_the_moved_model():
    assert import_module("apps.spreadsheets.worksheet.reader").__name__ == "apps.spreadsheets.recognition.reader"
    assert import_module("apps.projects.models").FailureMode is FailureMode


def test_a_module_that_was_split_has_the_names_of_its_parts():
    worksheet = import_module("apps.projects.worksheet")
    assert (worksheet.edit_cells, worksheet.add_failure_modes) == (edit_cells, add_failure_modes)

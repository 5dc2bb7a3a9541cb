"""Files read the same in every language, and a translated form comes back as the English one does."""

import io
import json
from datetime import date
from functools import cache
from pathlib import Path

import openpyxl
import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse
from django.utils import translation

from apps.engine import language
from apps.engine.errors import InputError
from apps.engine.language import shown
from apps.engine.study import parse_study
from apps.exchange.exports import export_form as project_form
from apps.exchange.updating.preview import preview_update, read_newer_file
from apps.exchange.uploads import import_reading
from apps.languages import LANGUAGES
from apps.spreadsheets import glossary
from apps.spreadsheets.forms import LAYOUTS, export_form
from apps.spreadsheets.forms.control_plan import control_plan_form
from apps.spreadsheets.forms.head import Edition
from apps.spreadsheets.reading import Choices, read_file
from tests.helpers import client_of, make_cast, small_study
from tests.languages.pseudo import made_up_german, wide
from tests.spreadsheets.studies import BOTTLING, FOLLOWED_UP

FILES = Path(__file__).parents[1] / "spreadsheets"
STATUSES = ("open", "in_progress", "done", "dropped")
BUSY_ROW = {
    "id": "Busy",
    "name": "Drip",
    "agreed": {"S": "7", "O": "2", "D": "3"},
    "actions": [{"title": f"Step {index}", "status": status} for index, status in enumerate(STATUSES)],
}
CHECKED_ROW = FOLLOWED_UP["failure_modes"][0] | {"id": "Checked"}
STUDY = BOTTLING | {"failure_modes": [*BOTTLING["failure_modes"], CHECKED_ROW, BUSY_ROW]}
DAY = date(2030, 1, 31)

each_layout = pytest.mark.parametrize("layout", LAYOUTS)
quickly = pytest.mark.usefixtures("workbooks_read_in_this_process")


@pytest.fixture
def german():
    with made_up_german(), translation.override("de"):
        yield


def form_of(layout, document=STUDY):
    return export_form(parse_study(document), layout, day=DAY)


def read(data):
    return read_file(data, choices=Choices(link=True)).document


@cache
def english_reading(layout):
    with translation.override("en"):
        return read(form_of(layout))


@quickly
@pytest.mark.parametrize("path", sorted(FILES.glob("worksheets/[!.]*")), ids=lambda path: path.name)
def test_a_worksheet_gives_the_same_document_in_any_language(german, path):
    reading = read_file(path.read_bytes())
    with translation.override("en"):
        english = read_file(path.read_bytes())

    assert json.dumps(reading.document) == json.dumps(english.document)
    assert reading.warnings == english.warnings
    assert all(shown(warning.message) != warning.message for warning in reading.warnings)
    assert shown(reading.layout.scale_reason).startswith(wide("The ratings were read on"))


def test_an_error_of_the_child_process_is_in_the_readers_language(german):
    with pytest.raises(InputError) as raised:
        read_file(b"<html><table><tr><td>" + b"<div>" * 5000)

    assert str(raised.value).startswith(wide("file: The page is nested too deeply"))


def test_a_stored_warning_is_in_the_language_of_whoever_reads_the_history(db, german):
    reading = read_file(b"Failure mode,Severity,Occurrence,Detection\nLeak,7,3,4\nCrack,19,2,5\n")
    project = import_reading(make_cast(small_study()).facilitator.user, reading, "pump.csv").project
    event = project.events.get(subject="Row 3")

    assert event.shown["subject"] == wide("Row 3")
    assert wide("“19” is not on the 1-10 scale.") in event.text
    with translation.override("en"):
        assert event.text == event.summary
        assert event.summary.startswith("Import warning: Severity “19” is not on the 1-10 scale.")


@quickly
@each_layout
@pytest.mark.parametrize("code", [code for code, _name in LANGUAGES])
def test_a_form_in_any_language_reads_as_the_english_one(code, layout):
    with translation.override(code):
        form = form_of(layout)

    assert read(form) == english_reading(layout)
    assert bool(openpyxl.load_workbook(io.BytesIO(form)).active.sheet_view.rightToLeft) == (code == "fa")


@quickly
@each_layout
def test_a_form_comes_back_even_if_every_text_has_the_same_translation(monkeypatch, layout):
    expected = english_reading(layout)
    monkeypatch.setattr(language.Translatable, "localised", lambda _text: "Leak")

    assert read(form_of(layout)) == expected


@quickly
def test_a_translated_form_comes_back_with_a_customers_edits(german):
    workbook = openpyxl.load_workbook(io.BytesIO(form_of("aiag-4")))
    sheet = workbook.active
    cells = {cell.value: cell for row in sheet for cell in row}
    status = cells[wide("Not implemented")]
    status.value = wide("Completed")
    sheet.cell(cells["Busy"].row, cells[f"{wide('Severity')} (S)"].column, 9)
    stream = io.BytesIO()
    workbook.save(stream)

    [row] = [row for row in read(stream.getvalue())["failure_modes"] if row["id"] == "Busy"]

    assert workbook[glossary.SHEET].sheet_state == "hidden"
    assert row["agreed"] == {"S": "9", "O": "2", "D": "3"}
    assert [action["status"] for action in row["actions"]] == ["open", "in_progress", "done", "done"]


def test_the_control_plan_is_in_the_readers_language(german):
    form = control_plan_form(parse_study(STUDY), Edition("", DAY, has_blank_fields=True))
    texts = {cell for row in openpyxl.load_workbook(io.BytesIO(form)).active.values for cell in row}

    assert set(map(wide, ("Control plan", "Form revision:", "Draft", "Characteristics", "Machine or tool"))) <= texts


@quickly
def test_a_blank_field_does_not_take_the_legend_below_it(german):
    undecided = json.loads(
        (FILES.parents[1] / "apps/engine/examples/seven-modes.study.json").read_text(encoding="utf-8")
    )

    assert "header" not in read(form_of("aiag-4", undecided))


@quickly
def test_an_update_from_a_form_in_another_language_changes_nothing(db, german):
    project = make_cast(STUDY).project
    form = project_form(project, layout="aiag-vda")

    with translation.override("en"):
        assert preview_update(project, read_newer_file(project, form, "form.xlsx", {}), {}).comparison.changes == []


def test_the_import_preview_is_in_the_readers_language(cast, german):
    client = client_of(cast.facilitator)
    file = SimpleUploadedFile("pump.csv", b"Failure mode,Severity,Occurrence\nLeak,7,3\nCrack,19,2\n")

    page = client.post(reverse("exchange:import"), {"file": file}, follow=True, headers={"Accept-Language": "de"}).text

    for text in ("is not on the", "The ratings were read on", "Severity after the actions", "Action owner"):
        assert wide(text) in page and text not in page

from apps.spreadsheets.original.effects import EffectWriter
from apps.spreadsheets.reading import Choices
from tests.spreadsheets.files import xlsx_file
from tests.spreadsheets.original.workbooks import filled, notes, shown

ROWS = [
    ["Item", "Failure mode", "Effect", "S", "Cause", "O", "D"],
    ["Label", "Skewed", "Poor appearance", 3, "Roller dirty", 6, 2],
]


def add_a_worse_effect(rows, document):
    document["effects"] = [
        {"id": "E1", "name": "Poor appearance", "agreed": "3"},
        {"id": "E2", "name": "Barcode unreadable", "agreed": "7"},
    ]
    rows[0]["effect_ids"] = ["E1", "E2"]
    del rows[0]["effect"]
    del rows[0]["agreed"]["S"]


def test_an_effect_keeps_its_severity_when_a_worse_one_joins_its_cell():
    sheet = shown(filled(xlsx_file(ROWS), add_a_worse_effect).data)
    assert sheet["C2"].value == "Poor appearance (3)\nBarcode unreadable (7)"
    assert sheet["D2"].value == 7


def test_reading_back_finds_an_effect_that_was_written_with_a_wrong_severity(monkeypatch):
    def notes_given():
        return notes(filled(xlsx_file(ROWS), add_a_worse_effect, Choices(link=True)))

    assert "check" not in notes_given()
    monkeypatch.setattr(EffectWriter, "_bracket", lambda self, effect: " (7)")
    assert "check" in notes_given()

"""Three invented files, made to look as real ones do."""

from pathlib import Path

from tests.spreadsheets.files import left_out, modes, ratings, read, said

FOLDER = Path(__file__).with_name("worksheets")


def sample(name):
    return read((FOLDER / name).read_bytes())


def test_a_process_form_loses_its_guidance_and_names_its_faults():
    reading = sample("made-process-form.xlsx")
    assert ratings(reading) == [
        ("Seal pinched", "9 3 4"),
        ("Seal pinched", "9 2 4"),
        ("Screw loose", "4 5 6"),
        ("Latch stiff", "3 6 2"),
        ("Hinge cracked", "- 2 5"),
    ]
    assert left_out(reading) == [7, 11, 22]
    assert "4 × 5 × 6 = 120" in said(reading, 10)
    assert "Severity is a date" in said(reading, 15)
    assert (reading.layout.sheet, reading.layout.header_rows, reading.document["kind"]) == ("PFMEA ", [5, 6], "process")


def test_a_french_workbook_gives_the_filled_sheet_and_the_left_hand_ratings():
    reading = sample("made-amdec.xlsx")
    assert ratings(reading) == [("Bande déchirée", "4 2 1"), ("Bande décentrée", "2 3 2"), ("Surchauffe", "4 2 3")]
    assert modes(reading)[0]["after"] == {"S": "4", "O": "1", "D": "1"}
    assert modes(reading)[1]["item"] == "Convoyeur"
    assert (reading.layout.sheet, reading.layout.scale, left_out(reading)) == ("Ligne 2", "1-4", [])


def test_a_german_csv_is_read_in_its_code_page_with_its_decimal_comma():
    reading = sample("made-german.csv")
    assert ratings(reading) == [("Maß zu groß", "7 4 3"), ("Fläche rau", "8 2 5")]
    assert modes(reading)[1]["effect"] == "Öl tritt aus; Kunde reklamiert"
    assert "Windows-1252" in said(reading)

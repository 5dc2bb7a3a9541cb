import pytest

from tests.spreadsheets.files import HEADER, RATINGS, ROWS, left_out, modes, ratings, read, said, xls_file, xlsx_file

FULL_HEADER = "Item,Failure mode,Cause,S,O,D,RPN"
GOOD_ROWS = "Pump,Leak,Worn seal,7,3,4,84\nValve,Crack,Frost damage,9,2,5,90"


def test_blank_means_as_above_for_texts_but_never_for_a_rating():
    reading = read(
        "Item,Function,Failure mode,Cause,S,O,D\nPump,Move oil,Leak,Wear,7,3,4\n,,,Dirt,,2,5\n,,ditto,Age,7,1,1"
    )
    assert {(mode["item"], mode["function"], mode["name"]) for mode in modes(reading)} == {("Pump", "Move oil", "Leak")}
    assert ratings(reading)[1] == ("Leak", "- 2 5")
    assert "no rating for severity" in said(reading, 3)


def test_a_new_item_does_not_inherit_the_last_ones_parts():
    reading = read("System,Component,Failure mode\nPump,Seal,Leak\n,Shaft,Bent\nFrame,,Rust")
    assert [mode["item"] for mode in modes(reading)] == ["Pump › Seal", "Pump › Shaft", "Frame"]


def test_padding_and_invisible_characters_go_but_persian_spelling_stays():
    reading = read([HEADER, ["  Seal\u200b\r\n leaks\u00a0", " 7\u200e", 3, 4], ["می\u200cشکند", 1, 1, 1]])
    assert ratings(reading) == [("Seal leaks", "7 3 4"), ("می\u200cشکند", "1 1 1")]


def test_blank_rows_change_nothing_not_even_the_ids():
    assert read([[], ROWS[0], ["", " "], ROWS[1], [], [], ROWS[2]]).document == read(ROWS).document


def test_missing_and_repeated_ids_are_made_unique():
    reading = read("ID,Failure mode\nFM2,Leak\n,Crack\nFM2,Dent\nX,Rust")
    assert [mode["id"] for mode in modes(reading)] == ["FM2", "FM2-2", "FM2-3", "X"]
    assert "is used above" in said(reading, 4)


def test_a_merge_gives_its_rating_to_each_cause_and_a_merge_for_height_gives_one_row():
    def finish(sheet):
        sheet.write_merge(1, 2, 0, 0, "Leak")
        sheet.write_merge(1, 2, 2, 2, 7)
        for column, value in enumerate(["Crack", "Frost", 9, 2, 5]):
            sheet.write_merge(3, 5, column, column, value)

    rows = [["Failure mode", "Cause", "S", "O", "D", "Action"], ["", "Wear", "", 3, 4], ["", "Dirt", "", 1, 2]]
    reading = read(xls_file([*rows, [""] * 5 + ["Insulate"], [""] * 5 + ["Drain"]], finish))
    assert ratings(reading) == [("Leak", "7 3 4"), ("Leak", "7 1 2"), ("Crack", "9 2 5")]
    assert [action["title"] for action in modes(reading)[2]["actions"]] == ["Insulate", "Drain"]


def test_unused_rows_of_a_form_are_passed_over_in_silence():
    reading = read("No.,Failure mode,S,O,D,RPN\n1,Leak,7,3,4,84\n2,,,,,0\n3,,0,0,0,0\n4,,#N/A,,,#VALUE!")
    assert ratings(reading) == RATINGS[:1]
    assert [warning for warning in reading.warnings if warning.row] == []


@pytest.mark.parametrize(
    "row",
    [
        "What is the part?,What can go wrong?,Why?,10,10,10,1000",
        "Enter the part,Describe the failure,List the causes,10,10,10,1000",
        "Part,The way it fails,Its origin,1 to 10,1 to 10,1 to 10,",
        "1,2,3,4,5,6,7",
        "FINAL ASSEMBLY,,,,,,",
    ],
)
def test_a_row_of_guidance_is_left_out(row):
    reading = read(f"{FULL_HEADER}\n{row}\n{GOOD_ROWS}")
    assert (ratings(reading), left_out(reading)) == (RATINGS, [2])


def test_a_true_worst_case_in_the_first_row_stays():
    assert ratings(read(f"{FULL_HEADER}\nBrake,No braking,Hose bursts,10,10,10,1000")) == [("No braking", "10 10 10")]


@pytest.mark.parametrize(
    "row", [FULL_HEADER.upper(), "Prepared by:,,,Approved by:", ",Average,,8,2,4,87", ",S = severity,,,,,"]
)
def test_a_repeated_header_a_signature_a_total_and_a_note_are_left_out(row):
    reading = read(f"{FULL_HEADER}\n{GOOD_ROWS}\n{row}\n{GOOD_ROWS}")
    assert (ratings(reading), left_out(reading)) == (RATINGS * 2, [4])


def test_a_heading_merged_across_the_sheet_is_no_failure_mode():
    reading = read(xlsx_file([HEADER, [], *ROWS[1:]], finish=lambda _, sheet: sheet.merge_range("A2:D2", "Housing")))
    assert (ratings(reading), left_out(reading)) == (RATINGS, [2])


def test_rows_under_a_header_in_another_order_are_not_read_by_the_first():
    reading = read(f"{FULL_HEADER}\n{GOOD_ROWS}\nItem,Failure mode,Cause,D,O,S,RPN\nHose,Burst,Old rubber,1,2,9,18")
    assert (ratings(reading), left_out(reading)) == (RATINGS, [4, 5])


@pytest.mark.parametrize("padded", [False, True])
@pytest.mark.parametrize(
    ("header", "row"),
    [
        (FULL_HEADER, "Hose,Burst,Age, heat,8,2,3,48"),
        (FULL_HEADER, "Hose,Burst,Gap of 1,5,8,2,3,48"),
        (FULL_HEADER, "Hose,Burst,2,2,1,4"),
        (FULL_HEADER, "Hose,Burst,Age,,8,2,3,48"),
        ("Item,Failure mode,Cause,S,O,D", "Hose,Burst,Gap of 1,5,8,2,3"),
        ("Item,Failure mode,Cause,S,O,D", "Hose,Burst,8,2,3"),
    ],
)
def test_a_shifted_row_is_named_and_left_out(header, row, padded):
    width = header.count(",") + 1
    rows = [header.split(","), *(line.split(",")[:width] for line in GOOD_ROWS.split("\n")), row.split(",")]
    reading = read([cells + [""] * (9 - len(cells)) * padded for cells in rows])
    assert (ratings(reading), left_out(reading)) == (RATINGS, [4])
    assert "shifted" in said(reading, 4)


def test_a_number_as_a_cause_is_no_shift_when_the_rpn_fits():
    assert ratings(read(f"{FULL_HEADER}\n{GOOD_ROWS}\nServer,No page,404,2,2,2,8"))[2] == ("No page", "2 2 2")


def test_an_error_code_as_a_cause_is_no_shift():
    assert len(ratings(read("Failure mode,Cause,S,O,D\nNo page,404,7,3,4\nCrash,Null pointer,5,5,5"))) == 2


def test_a_legend_below_the_table_gives_the_scale_and_no_failure_modes():
    reading = read("Item,Failure mode,S,O,D\nPump,Leak,3,2,1\n\nSeverity,Meaning\n1,Minor\n2,Moderate\n3,Major")
    assert (ratings(reading), left_out(reading), reading.layout.scale) == ([("Leak", "3 2 1")], [4, 5, 6, 7], "1-3")


@pytest.mark.parametrize("rpn", [48, 0])
def test_a_wrong_rpn_is_named_and_the_ratings_count(rpn):
    reading = read(f"{FULL_HEADER}\nPump,Leak,Worn seal,7,3,4,{rpn}")
    assert ratings(reading) == RATINGS[:1]
    assert str(reading.warnings[-1]) == f"Row 2: The RPN is given as “{rpn}”, but 7 × 3 × 4 = 84. The ratings count."


@pytest.mark.parametrize(
    ("cell", "cause"),
    [
        ("10.4", "“10.4” is not on"),
        ("15", "“15” is not on the 1-10 scale"),
        ("0", "“0” is not on"),
        ("-7", "“-7” is not on"),
        ("N/A", "“N/A” is not on"),
        ("7-8", "“7-8” is not on"),
        ("7\n8", "“7 8” is not on"),
        ("High", "“High” is not on"),
        ("2030-02-10", "is a date"),
        ("7-Aug", "is a date"),
    ],
)
def test_a_cell_that_is_no_rating_is_named_and_stays_unrated(cell, cause):
    reading = read([*ROWS, ["Dent", cell, 2, 2]])
    assert ratings(reading) == [*RATINGS, ("Dent", "- 2 2")]
    assert cause in said(reading, 4)


@pytest.mark.parametrize("cell", ["7", "7.0", "7,00", "07", "'7", "７", "7 - High", "High (7)", "Major", "7.0E+00"])
def test_a_rating_may_be_written_in_many_ways(cell):
    assert ratings(read([HEADER, ["Leak", cell, 3, 4], ROWS[2]])) == RATINGS


@pytest.mark.parametrize("text", ["Failure mode,Cause\nLeak,Wear", "Failure mode,S,O,D\nLeak,,,"])
def test_a_sheet_with_no_ratings_comes_in_unrated(text):
    reading = read(text)
    assert ratings(reading) == [("Leak", "- - -")]
    assert "every failure mode is unrated" in said(reading)


def test_an_overlong_text_is_cut_and_named():
    assert "cut to 10,000 characters" in said(read([HEADER, ["x" * 10_001, 1, 1, 1]]), 2)


def test_a_failure_mode_that_passes_to_a_new_item_is_kept_with_a_warning():
    reading = read("Item,Failure mode,Cause,S,O,D\nPump,Leak,Wear,7,3,4\n,,Dirt,7,2,2\nFan,,Dust,5,3,3\n,,Ice,5,1,1")
    assert [mode["name"] for mode in modes(reading)] == ["Leak"] * 4
    assert [warning.row for warning in reading.warnings if warning.row] == [4]
    assert "“Fan” names no failure mode, so it got “Leak”" in said(reading, 4)


@pytest.mark.parametrize("word", ["Elaboró", "Revisó", "Aprobó", "Aprovou", "Vérifié par", "Geprüft von", "核准"])
def test_a_signature_line_is_left_out_in_each_language(word):
    reading = read(f"Item,Failure mode,Cause,S,O,D\nPump,Leak,Wear,7,3,4\n{word}: Member A,,Member B,,,")
    assert (len(modes(reading)), left_out(reading)) == (1, [3])

from tests.spreadsheets.files import xlsx_file

HEADER = ["ID", "Failure mode", "S", "O", "D", "Reason for no action"]


def sheet(*rows):
    return xlsx_file([HEADER, *([id, f"Leak {id}", 9, occurrence, 4, reason] for id, occurrence, reason in rows)])


def test_a_reason_from_a_newer_file_is_for_its_ratings_and_one_left_as_it_was_lapses(imported):
    site = imported(sheet(("A", 2, "Rare"), ("B", 2, "Rare")), "line.xlsx")
    site.send(sheet(("A", 6, "Rare"), ("B", 6, "The customer accepts it"), ("C", 5, "Guarded")), name="newer.xlsx")
    grounds = {id: row["given_for"]["no_action_reason"]["O"] for id, row in site.rows().items()}
    assert grounds == {"A": "2", "B": "6", "C": "5"}
    assert [finding["failure_mode"] for finding in site.get("checks/?code=no_action")["results"]] == ["A"]

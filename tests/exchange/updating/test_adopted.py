"""A team's own file has the first rating on its left, also after a re-rating is adopted."""

import io

import openpyxl

from tests.spreadsheets.files import xlsx_file

HEADER = ["ID", "Failure mode", "S", "O", "D", "RPN", "Action", "Status", "New S", "New O", "New D", "New RPN"]


def sheet(first, after):
    return xlsx_file([HEADER, ["A", "Leak", 7, first, 4, 28 * first, "Seal it", "Done", 7, after, 4, 28 * after]])


def test_the_file_goes_back_as_it_came_and_its_edits_reach_the_side_on_which_they_were_made(imported):
    site = imported(sheet(6, 2), "line.xlsx")
    site.post("adoptions/", {"failure_mode": "A"}, 200)
    handed_back = openpyxl.load_workbook(io.BytesIO(site.export("original"))).active
    cells = [cell.value for cell in handed_back[2]]
    assert (cells[2:6], cells[8:12]) == ([7, 6, 4, 168], [7, 2, 4, 56])
    site.send(sheet(5, 2), name="newer.xlsx")
    row = site.rows()["A"]
    assert (row["first"], row["agreed"]["O"]) == ({"O": "5"}, "2")
    site.send(sheet(5, 1), name="newest.xlsx")
    row = site.rows()["A"]
    assert (row["first"], row["agreed"]["O"], row["after"]["O"]) == ({"O": "5"}, "2", "1")

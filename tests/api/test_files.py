import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from apps.projects.models import Project
from tests.api.clients import error_of
from tests.spreadsheets.files import ROWS, xlsx_file

SHEET = b"Failure mode,Severity,Occurrence,Detection\nHose cracks,9,3,4\nSeal leaks,5,often?,2\nPipe rusts,2,8,7\n"


def upload(api, content, path="/import/", **fields):
    return api.client.post(api.url(path), {"file": SimpleUploadedFile("Brakes.csv", content), **fields})


def agreed(api, response):
    assert response.status_code == 201, response.content
    return [row.get("agreed") for row in api.get(f"/projects/{response.json()['id']}/study/")["failure_modes"]]


@pytest.mark.parametrize("content_type", ["text/csv", "application/x-www-form-urlencoded"])
def test_a_file_imports_alike_from_a_form_and_as_the_whole_body(api, content_type):
    from_form = upload(api, SHEET)
    from_body = api.client.post(api.url("/import/?title=Brakes"), SHEET, content_type)
    assert agreed(api, from_form) == agreed(api, from_body)
    assert agreed(api, from_body)[0] == {"S": "9", "O": "3", "D": "4"}
    for response in (from_form, from_body):
        assert response.json()["title"] == "Brakes"
        assert [warning for warning in response.json()["warnings"] if warning.startswith("Row 3:")]


def test_corrections_overrule_the_guesses(api):
    response = upload(api, SHEET, columns="1:rating_O, 2:rating_S", scale="1-10", backwards="D", header_row=1)
    assert agreed(api, response)[0] == {"S": "3", "O": "9", "D": "7"}


@pytest.mark.parametrize(("correction", "backwards"), [("", ["D"]), ("none", [])])
def test_only_the_word_none_overrules_the_guess_that_a_factor_runs_backwards(api, correction, backwards):
    sheet = SHEET.replace(b"Detection", b"Detection (1 = cannot be detected; 10 = certain)")
    assert upload(api, sheet, "/import/preview/", backwards=correction).json()["layout"]["backwards"] == backwards


def test_a_preview_shows_the_reading_and_stores_nothing(api):
    preview = upload(api, SHEET, "/import/preview/").json()
    assert [column["role"] for column in preview["layout"]["columns"]] == ["name", "rating_S", "rating_O", "rating_D"]
    assert (len(preview["study"]["failure_modes"]), preview["problem"]) == (3, None)
    assert 3 in [warning["row"] for warning in preview["warnings"]]
    assert Project.objects.count() == 1


def test_a_preview_of_a_sheet_without_failure_modes_still_shows_its_columns(api):
    blank_form = SHEET.splitlines()[0]
    preview = upload(api, blank_form, "/import/preview/").json()
    assert preview["study"] is None and len(preview["layout"]["columns"]) == 4
    assert error_of(upload(api, blank_form))["message"] in preview["problem"]


@pytest.mark.parametrize(
    "fields",
    [{"columns": "name"}, {"scale": "{"}, {"scale": "1-99"}, {"backward": "D"}, {"backwards": "X"}, {"file": "a"}],
)
def test_a_bad_correction_is_refused_with_its_place(api, fields):
    response = upload(api, SHEET, **fields)
    assert (response.status_code, error_of(response)["place"]) == (400, *fields)


def test_an_import_without_a_file_says_so(api):
    assert api.refusal("POST", "/import/") == (400, "file")


@pytest.mark.parametrize("format", ["study", "xlsx"])
def test_an_export_imports_again_with_the_same_ratings(lamp, format):
    exported = lamp.call("GET", f"export/?format={format}")
    assert exported["Content-Disposition"].startswith("attachment")
    again = upload(lamp, exported.content).json()
    assert lamp.get(f"/projects/{again['id']}/study/")["failure_modes"] == lamp.get("study/")["failure_modes"]


def test_the_worksheet_exports_as_csv(api):
    lines = api.call("GET", "export/?format=csv").content.decode("utf-8-sig").splitlines()
    assert [line.split(",")[0] for line in lines[1:]] == ["FM1", "FM2", "FM3"]


def test_other_sheets_come_in_as_asked(api):
    data = xlsx_file(sheets={"Pump": ROWS, "Valve": [ROWS[0], ["Stuck", 1, 2, 3]]})
    preview = upload(api, data, "/import/preview/", other_sheets='{"valve": "part"}').json()
    assert (preview["layout"]["other_sheets"], len(preview["study"]["failure_modes"])) == ({"Valve": "part"}, 3)
    assert upload(api, data, other_sheets="merge").status_code == 400

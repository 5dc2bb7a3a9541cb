import csv
import io
import zipfile
from pathlib import Path

import openpyxl
import orjson
import pytest

from apps.actions.services import add_action
from apps.engine.examples import EXAMPLES
from apps.engine.methods import available_methods
from apps.engine.ranking import rank
from apps.engine.study import parse_study
from apps.exchange.exports import export_study, export_worksheet_csv, export_xlsx
from apps.exchange.uploads import import_reading
from apps.projects.downloads import attachment
from apps.rankings.runs import start_run
from apps.ratings.agreed import Agreement, agree
from apps.ratings.study import current_study
from apps.spreadsheets.reading import read_file
from tests.helpers import client_of, example, finish_runs, make_cast, rate, small_study


def custom_study():
    terms = [{"code": code, "value": value} for code, value in (("low", 1), ("mid", 2.5), ("high", 7))]
    scale = {"name": "Cost and time", "top": 7, "factors": [{"code": code, "terms": terms} for code in "CT"]}
    document = small_study(scale=scale, members=[{"id": "a", "weight": 1 / 3}, {"id": "b"}])
    for row, term in zip(document["failure_modes"], terms, strict=True):
        row["ratings"] = {"a": {"C": term["code"], "T": "mid"}, "b": {"C": "high", "T": term["code"]}}
    return document


STUDIES = {slug: example(slug) for slug in EXAMPLES} | {
    "unfinished": orjson.loads((Path(__file__).parent.parent / "cases" / "unfinished.study.json").read_bytes()),
    "custom scale": custom_study(),
    "anonymous": example("condenser") | {"anonymous": True},
}


def rankings(study):
    return {
        (method.key, row["id"], measure): row[measure]
        for method in available_methods(study.scale)
        for row in rank(study, method.key)["ranking"]
        for measure in ("rank", "score")
    }


def workbook_of(project):
    return openpyxl.load_workbook(io.BytesIO(export_xlsx(project)))


def table(sheet):
    rows = list(sheet.values)
    top = next(index for index, row in enumerate(rows) if row[0] == "ID")
    return [dict(zip(rows[top], row, strict=True)) for row in rows[top + 1 :]]


@pytest.mark.parametrize("name", STUDIES)
def test_exporting_and_importing_again_gives_the_same_rankings(db, name):
    cast, expected = make_cast(STUDIES[name]), rankings(parse_study(STUDIES[name]))
    assert expected
    for export in (export_study, export_xlsx):
        reading = read_file(export(cast.project))
        again = import_reading(cast.outsider, reading, "export").project
        assert rankings(current_study(again)) == pytest.approx(expected, rel=1e-9)
        assert (reading.warnings, again.anonymous) == ([], name == "anonymous")


def test_the_workbook_ranks_the_exported_study_with_the_latest_options(db):
    cast = make_cast(STUDIES["unfinished"])
    start_run(cast.facilitator, "rpn", {"aggregation": "scores"})
    finish_runs()
    agree(cast.facilitator, [Agreement("FM1", "O", "VH")])
    expected = rank(current_study(cast.project), "rpn", {"aggregation": "scores"})["ranking"]
    workbook = workbook_of(cast.project)
    *ranked, unrated = table(workbook["Rank RPN"])
    assert [(row["ID"], row["Score"]) for row in ranked] == [(row["id"], round(row["score"], 4)) for row in expected]
    assert (unrated["ID"], unrated["Rank"], unrated["Note"]) == ("FM9", None, "Unrated")
    assert {row["ID"]: row["RPN"] for row in table(workbook["Rank by method"])}[expected[0]["id"]] == 1
    bars = workbook["Rank Pareto"]._charts[0].series[0]
    assert bars.val.numRef.f == "'Rank Pareto'!$B$4:$B$11"
    assert workbook["Rank Pareto"]["B4"].value == ranked[0]["Score"]


def test_the_rank_sheets_show_what_was_looked_up_and_a_disputed_severity(db):
    votes = {"a": {"S": 10, "O": 3, "D": 5}, "b": {"S": 4, "O": 4, "D": 5}}
    rows = [{"id": "FM1", "name": "Leak", "ratings": votes}]
    workbook = workbook_of(make_cast(small_study(members=[{"id": "a"}, {"id": "b"}], failure_modes=rows)).project)
    assert [table(workbook[name])[0]["Occurrence"] for name in ("Rank AP", "Rank RPN")] == [3, 3.46]
    for name in ("Rank AP", "Rank FWGM", "Rank by method"):
        assert "High severity vote" in table(workbook[name])[0]["Note"]
    assert "High severity vote: FM1" in workbook["Rank Pareto"]["A2"].value


def test_the_workbook_has_only_the_methods_that_fit(db):
    names = workbook_of(make_cast(custom_study()).project).sheetnames
    assert "Rank FWGM" in names
    assert not {"Rank AP", "Rank Mamdani"} & set(names)


@pytest.mark.parametrize("text", ["=1+1", "{=SUM(A1)}", "@SUM(A1)"])
def test_no_text_becomes_a_formula(db, text):
    row = {"id": text, "name": text, "agreed": {"S": 1, "O": 2, "D": 3}, "actions": [{"title": text, "owner": text}]}
    project = make_cast(small_study(title=text, failure_modes=[row])).project
    with zipfile.ZipFile(io.BytesIO(export_xlsx(project))) as archive:
        sheets = [archive.read(name) for name in archive.namelist() if name.startswith("xl/worksheets/sheet")]
    assert sheets
    assert not any(b"<f>" in sheet or b"<f " in sheet for sheet in sheets)
    cells = list(csv.reader(io.StringIO(export_worksheet_csv(project).decode("utf-8-sig"))))[1]
    assert [cell.removeprefix("'") for cell in cells if text in cell] == [text] * 4
    assert not any(cell.startswith(("=", "@")) for cell in cells)


def test_the_csv_can_be_imported_with_its_agreed_ratings_and_actions(db):
    row = {
        "id": "A1",
        "name": "软管开裂",
        "cause": "One,\n“two”",
        "agreed": {"S": "9", "O": "3", "D": "4"},
        "after": {"O": "1"},
    }
    cast = make_cast(small_study(failure_modes=[row]))
    for kind in ("prevention", "detection"):
        add_action(cast.facilitator, cast.project.failure_modes.get(), title=kind, kind=kind, status="in_progress")
    [again] = parse_study(read_file(export_worksheet_csv(cast.project)).document).failure_modes
    assert (again.id, again.name, again.after) == ("A1", "软管开裂", {"O": "1"})
    assert again.actions == parse_study(orjson.loads(export_study(cast.project))).failure_modes[0].actions


def test_no_export_holds_a_blind_rating(cast):
    def exported():
        sheets = {sheet.title: list(sheet.values) for sheet in workbook_of(cast.project)}
        return export_study(cast.project), export_worksheet_csv(cast.project), sheets

    before = exported()
    rate(cast.rater, {"FM1": (9, 8, 7)})
    assert exported() == before


def test_in_an_anonymous_project_only_the_facilitator_exports_ratings_and_without_names(db):
    document = small_study(anonymous=True, members=[{"id": "a", "name": "Member A", "group": "Quality"}])
    document["failure_modes"][0]["ratings"] = {"a": {"S": 9}}
    cast = make_cast(document)
    rater = client_of(cast.rater)
    statuses = [
        rater.get(cast.url(f"exchange:{name}")).status_code for name in ("workbook", "study_file", "worksheet_csv")
    ]
    assert statuses == [403, 403, 200]
    assert cast.url("exchange:workbook") not in rater.get(cast.url("exchange:export")).text
    members = client_of(cast.facilitator).get(cast.url("exchange:study_file")).json()["members"]
    assert members == [{"id": "V1", "name": "Voice 1", "weight": 1, "group": "Group 1"}]


@pytest.mark.parametrize(
    ("filename", "header"),
    [
        ('Rev. "B"\r\nX: ../y.csv', 'filename="Rev. B X .. y.csv"'),
        ("泵\u202e.csv", "filename*=utf-8''%E6%B3%B5.csv"),
        ("???.csv", 'filename="Riskroom.csv"'),
        ("x" * 200 + ".xlsx", f'filename="{"x" * 60}.xlsx"'),
    ],
)
def test_any_title_makes_a_safe_file_name(filename, header):
    assert attachment(b"", filename, "text/csv")["Content-Disposition"] == f"attachment; {header}"

"""The result sheets of the exported workbook. The import skips them, because their names start with "Rank"."""

from collections.abc import Iterator, Mapping
from typing import Any

from xlsxwriter import Workbook
from xlsxwriter.chart import Chart

from apps.engine.methods import METHODS
from apps.engine.methods.base import Options
from apps.engine.ranking import ENGINE_VERSION, rank
from apps.engine.study import Study
from apps.rankings.scoring import say_options
from apps.spreadsheets.workbook.names import RESULT_SHEETS_PREFIX
from apps.spreadsheets.workbook.table_writer import A4, INK, MUTED, Heading, TableWriter
from apps.spreadsheets.workbook.writing import ID, NAME

Result = dict[str, Any]

PARETO_SHEET = f"{RESULT_SHEETS_PREFIX} Pareto"
PARETO_BARS = 25
# A method's chart, with its figures beside it, takes this many rows and one printed page.
PARETO_BLOCK = 30
PARETO_HEADINGS = ("ID", "Score", "Cumulative %", "80% mark")
LINE_COLOUR = "#C2410C"
DECIMALS = 4


def write_ranking_sheets(workbook: Workbook, study: Study, options: Mapping[str, Options]) -> None:
    writer = TableWriter(workbook)
    ranks, leaders = {}, {}
    # One result at a time: with their working, all of a large study's would take much memory.
    for key in options:
        result = rank(study, key, options[key])
        _write_ranking(writer, study, result)
        ranks[key] = {row["id"]: row["rank"] for row in result["ranking"]}
        # Action Priority's scores only stand for three classes, so shares of their sum mean nothing.
        if result["ranking"] and key != "ap":
            leaders[key] = result["ranking"][:PARETO_BARS]
    _write_side_by_side(writer, study, ranks)
    if leaders:
        _write_pareto(writer, leaders, {key: len(ranks[key]) for key in leaders})


def _write_ranking(writer: TableWriter, study: Study, result: Result) -> None:
    method = METHODS[result["method"]]
    headings = [
        ID,
        Heading(NAME.text, 60),
        Heading("Rank", 9, is_number=True),
        Heading("Score", 13, is_number=True),
        Heading("Class or term", 20),
        Heading("Cumulative %", 14, is_number=True),
        *(Heading(factor.name, 13, is_number=True) for factor in study.scale.factors),
        Heading("Note", 16),
    ]
    options = say_options(method.key, result["options"]) or "none"
    notes = [
        f"Computed at export by engine {ENGINE_VERSION}. Options: {options}.",
        method.citation,
        *result["notes"],
    ]
    name = f"{RESULT_SHEETS_PREFIX} {method.name}"
    writer.add_sheet(name, method.title, notes, headings, _ranking_rows(study, result))


def _ranking_rows(study: Study, result: Result) -> Iterator[list[Any]]:
    for row in result["ranking"]:
        share = None if result["method"] == "ap" else _percent(row)
        values = [round(value, 2) for value in row["values"].values()]
        note = "High severity" if row["high_severity"] else ""
        yield [row["id"], row["name"], row["rank"], round(row["score"], DECIMALS), row["label"], share, *values, note]
    unrated = set(result["unrated"])
    for mode in study.failure_modes:
        if mode.id in unrated:
            yield [mode.id, mode.name, *[None] * (4 + len(study.scale.factors)), "Unrated"]


def _write_side_by_side(writer: TableWriter, study: Study, ranks: dict[str, dict[str, int]]) -> None:
    headings = [ID, Heading(NAME.text, 60), *(Heading(METHODS[key].name, 12, is_number=True) for key in ranks)]
    rows = ([mode.id, mode.name, *(ranked.get(mode.id) for ranked in ranks.values())] for mode in study.failure_modes)
    note = "Rank 1 is the highest risk. Tied failure modes share a rank."
    writer.add_sheet(f"{RESULT_SHEETS_PREFIX} by method", "Ranks side by side", [note], headings, rows)


def _write_pareto(writer: TableWriter, leaders: dict[str, list[Result]], totals: dict[str, int]) -> None:
    sheet = writer.workbook.add_worksheet(PARETO_SHEET)
    sheet.hide_gridlines(2)
    sheet.set_column(0, len(PARETO_HEADINGS) - 1, 14)
    for block, (key, rows) in enumerate(leaders.items()):
        top = block * PARETO_BLOCK
        sheet.write_string(top, 0, f"Pareto chart: {METHODS[key].title}", writer.title)
        sheet.set_row(top, 26)
        sheet.write_string(top + 1, 0, f"The {len(rows)} highest of {totals[key]:,} ranked failure modes.", writer.note)
        sheet.write_row(top + 2, 0, PARETO_HEADINGS, writer.headings[True])
        for line, row in enumerate(rows, top + 3):
            sheet.write_row(line, 0, [row["id"], round(row["score"], DECIMALS), _percent(row), 80], writer.number)
        chart = _pareto_chart(writer.workbook, METHODS[key].name, top + 2, len(rows))
        sheet.insert_chart(top + 2, len(PARETO_HEADINGS), chart, {"x_offset": 16, "description": "Pareto chart"})
    sheet.set_landscape()
    sheet.set_paper(A4)
    sheet.fit_to_pages(1, 0)
    sheet.set_h_pagebreaks([block * PARETO_BLOCK for block in range(1, len(leaders))])


def _pareto_chart(workbook: Workbook, method_name: str, heading_row: int, count: int) -> Chart:
    first, last = heading_row + 1, heading_row + count

    def series(column: int) -> dict[str, Any]:
        return {
            "name": [PARETO_SHEET, heading_row, column],
            "categories": [PARETO_SHEET, first, 0, last, 0],
            "values": [PARETO_SHEET, first, column, last, column],
        }

    bars, lines = workbook.add_chart({"type": "column"}), workbook.add_chart({"type": "line"})
    bars.add_series(series(1) | {"fill": {"color": INK}, "gap": 40})
    lines.add_series(series(2) | {"y2_axis": True, "line": {"color": LINE_COLOUR, "width": 2}})
    lines.add_series(series(3) | {"y2_axis": True, "line": {"color": MUTED, "width": 1, "dash_type": "dash"}})
    lines.set_y2_axis({"name": "Cumulative share (%)", "min": 0, "max": 100, "major_unit": 20})
    bars.combine(lines)
    bars.set_title({"none": True})
    bars.set_x_axis({"name": "Failure mode"})
    bars.set_y_axis({"name": f"{method_name} score", "min": 0, "major_gridlines": {"visible": False}})
    bars.set_legend({"position": "bottom"})
    bars.set_size({"width": 800, "height": 500})
    return bars


def _percent(row: Result) -> float:
    return round(100 * row["cumulative_share"], 1)

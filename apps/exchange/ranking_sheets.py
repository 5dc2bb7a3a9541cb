"""The result sheets of the exported workbook. The import skips them, because their names start with "Rank"."""

from collections.abc import Mapping, Sequence
from typing import Any

from xlsxwriter import Workbook
from xlsxwriter.chart import Chart

from apps.engine.methods import METHODS
from apps.engine.methods.base import Options
from apps.engine.ranking import ENGINE_VERSION, rank
from apps.engine.results import RankedRow, Result
from apps.engine.study import FailureMode, Study
from apps.engine.study.severity import dissenting_ids
from apps.rankings.scoring import say_options
from apps.spreadsheets.recognition.cells import listed
from apps.spreadsheets.workbook.names import RESULT_SHEETS_PREFIX
from apps.spreadsheets.workbook.summary import severity_notes
from apps.spreadsheets.workbook.table_writer import A4, INK, MUTED, Filled, Heading, TableWriter, if_used
from apps.spreadsheets.workbook.writing import ID, NAME

PARETO_SHEET = f"{RESULT_SHEETS_PREFIX} Pareto"
PARETO_BARS = 25
# A method's chart, with its figures beside it, takes this many rows and one printed page.
PARETO_BLOCK = 30
PARETO_HEADINGS = ("ID", "Score", "Cumulative %", "80% mark")
LINE_COLOUR = "#C2410C"
DECIMALS = 4
NOTE = Heading("Note", 36)


def write_ranking_sheets(workbook: Workbook, study: Study, options: Mapping[str, Options]) -> None:
    writer = TableWriter(workbook)
    ranks, leaders = {}, {}
    notes = dict(zip((row.id for row in study.failure_modes), severity_notes(study), strict=True))
    # One result at a time: with their working, all of a large study's would take much memory.
    for key in options:
        result = rank(study, key, options[key])
        _write_ranking(writer, study, result, notes)
        ranks[key] = {row["id"]: row["rank"] for row in result["ranking"]}
        if result["ranking"] and _has_shares(result):
            leaders[key] = result["ranking"][:PARETO_BARS]
    _write_side_by_side(writer, study, ranks, notes)
    if leaders:
        _write_pareto(writer, leaders, {key: len(ranks[key]) for key in leaders}, dissenting_ids(study))


def _has_shares(result: Result) -> bool:
    """Scores that only stand for classes have no sum to take shares of."""
    return not METHODS[result["method"]].classes


def _write_ranking(writer: TableWriter, study: Study, result: Result, row_notes: dict[str, str]) -> None:
    method = METHODS[result["method"]]
    by_id = {row.id: row for row in study.failure_modes}
    ranking = result["ranking"]
    rows = [by_id[id] for id in (*(row["id"] for row in ranking), *result["unrated"])]

    def figures(text: str, width: int, cells: list[Any]) -> Filled:
        return Heading(text, width, is_number=True), cells + [None] * len(result["unrated"])

    columns = [
        *_naming_columns(rows),
        figures("Rank", 9, [row["rank"] for row in ranking]),
        figures("Score", 13, [round(row["score"], DECIMALS) for row in ranking]),
        figures("Class or term", 20, [row["label"] for row in ranking]),
        figures("Cumulative %", 14, [_percent(row) if _has_shares(result) else None for row in ranking]),
    ]
    for factor in study.scale.factors:
        columns.append(figures(factor.name, 13, [_rating(row, factor.code) for row in ranking]))
    states = ["High severity" if row["high_severity"] else "" for row in ranking] + ["Unrated"] * len(result["unrated"])
    remarks = [". ".join(filter(None, (state, row_notes[row.id]))) for state, row in zip(states, rows, strict=True)]
    columns.append((NOTE, remarks))
    options = say_options(method.key, result["options"]) or "none"
    notes = [f"Computed at export by engine {ENGINE_VERSION}. Options: {options}.", method.citation, *result["notes"]]
    if any("rounded" in row["details"] for row in ranking):
        notes.append("A rating that the method looks up is shown as it was looked up: the team's value, rounded.")
    writer.add_columns(f"{RESULT_SHEETS_PREFIX} {method.name}", method.title, notes, columns)


def _rating(row: RankedRow, code: str) -> float:
    """What the method read: one that looks up a table has rounded the team's value first."""
    return round(row["details"].get("rounded", {}).get(code, row["values"][code]), 2)


def _naming_columns(rows: Sequence[FailureMode]) -> list[Filled]:
    """Rows of one failure mode have one name, and differ by their causes."""
    names = [row.name for row in rows]
    causes = [row.cause for row in rows] if len(set(names)) < len(names) else []
    return [(ID, [row.id for row in rows]), (Heading(NAME.text, 60), names), *if_used(Heading("Cause", 40), causes)]


def _write_side_by_side(
    writer: TableWriter, study: Study, ranks: dict[str, dict[str, int]], row_notes: dict[str, str]
) -> None:
    rows = study.failure_modes
    columns = _naming_columns(rows)
    for key, ranked in ranks.items():
        columns.append((Heading(METHODS[key].name, 12, is_number=True), [ranked.get(row.id) for row in rows]))
    columns += if_used(NOTE, list(row_notes.values()))
    note = "Rank 1 is the highest risk. Tied failure modes share a rank."
    writer.add_columns(f"{RESULT_SHEETS_PREFIX} by method", "Ranks side by side", [note], columns)


def _write_pareto(
    writer: TableWriter, leaders: Mapping[str, Sequence[RankedRow]], totals: dict[str, int], disputed: set[str]
) -> None:
    sheet = writer.workbook.add_worksheet(PARETO_SHEET)
    sheet.hide_gridlines(2)
    sheet.set_column(0, len(PARETO_HEADINGS) - 1, 14)
    for block, (key, rows) in enumerate(leaders.items()):
        top = block * PARETO_BLOCK
        sheet.write_string(top, 0, f"Pareto chart: {METHODS[key].title}", writer.title)
        sheet.set_row(top, 26)
        note = f"The {len(rows)} highest of {totals[key]:,} ranked failure modes."
        if ids := [row["id"] for row in rows if row["id"] in disputed]:
            note += f" High severity vote: {listed(ids, PARETO_BARS)}."
        sheet.write_string(top + 1, 0, note, writer.note)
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


def _percent(row: RankedRow) -> float:
    return round(100 * row["cumulative_share"], 1)

"""The full workbook beside bare XlsxWriter, and the customer's form. Run `python -m benchmarks.downloads`."""

import gc
import io
import statistics
import time
from collections.abc import Iterator
from typing import Any

from python_calamine import CalamineWorkbook
from xlsxwriter import Workbook

from .measuring import duration, print_table, timed
from .scenes import MEMBERS, Scene, read_options, served

WORKBOOK_AIM, WORKBOOK_ROWS = 1.3, 10_000
FORM_AIM, FORM_ROWS = 0.5, 1000
REPEATS, POLL_SECONDS = 5, 0.5

Cells = list[tuple[int, int, Any]]


def built_by_the_worker(scene: Scene) -> None:
    answer = scene.post(f"{scene.pages}export/workbook/")
    while "<progress" in answer.text:
        time.sleep(POLL_SECONDS)
        answer = scene.get(f"{scene.pages}export/workbook/")
    assert "data-start-download" in answer.text, answer.text


def cells_of(data: bytes) -> list[Cells]:
    workbook = CalamineWorkbook.from_filelike(io.BytesIO(data))
    sheets = (workbook.get_sheet_by_name(name).to_python(skip_empty_area=False) for name in workbook.sheet_names)
    return [
        [(line, column, value) for line, row in enumerate(rows) for column, value in enumerate(row) if value != ""]
        for rows in sheets
    ]


def write_bare(sheets: list[Cells]) -> None:
    """The same values, with no formats, heights or charts."""
    with Workbook(io.BytesIO(), {"in_memory": True}) as workbook:
        for cells in sheets:
            sheet = workbook.add_worksheet()
            writers = {str: sheet.write_string, float: sheet.write_number}
            for line, column, value in cells:
                writers.get(type(value), sheet.write)(line, column, value)


def form_after_a_change(scene: Scene) -> float:
    scene.change()
    return timed(lambda: scene.get(f"{scene.pages}export/form.xlsx"), 1)[0]


def lines_for(scene: Scene, rows: int) -> Iterator[list[str]]:
    scene.get(f"{scene.pages}export/")
    scene.change()
    building = timed(lambda: built_by_the_worker(scene), 1)[0]
    fetching, answer = timed(lambda: scene.get(f"{scene.pages}export/workbook.xlsx"), 1)
    sheets = cells_of(answer.content)
    # As in the worker's process.
    gc.disable()
    bare = timed(lambda: write_bare(sheets), 1)[0]
    gc.enable()
    aim = f"{WORKBOOK_AIM}×" if rows == WORKBOOK_ROWS else ""
    yield [f"Full workbook, {rows:,} × {MEMBERS}, from the click until the worker has built it", duration(building), ""]
    yield [f"Bare XlsxWriter on its {sum(map(len, sheets)):,} cells", duration(bare), ""]
    yield ["The ratio of the two", f"{building / bare:.2f}×", aim]
    yield ["Downloading the kept workbook", duration(fetching), ""]
    if rows == FORM_ROWS:
        form = statistics.median(form_after_a_change(scene) for _ in range(REPEATS))
        yield [f"The customer's form, {rows:,} rows, after a change", duration(form), duration(FORM_AIM)]


def main() -> None:
    options = read_options(__doc__)
    print("## Downloads\n", flush=True)
    lines: list[list[str]] = []
    for rows in options.rows:
        with served(rows, options.keep) as scene:
            lines += lines_for(scene, rows)
    print_table(["Step", "Time", "Aim"], lines)


if __name__ == "__main__":
    main()

"""A script that reads an Excel workbook from standard input and prints its sheets as JSON.

Calamine sizes its memory from numbers in the file, and on a damaged one it can abort the interpreter or loop for
ever. In a process of its own, with capped memory, that costs an error message and not the server.
"""

import contextlib
import io
import json
import sys
from typing import Any

from python_calamine import CalamineWorkbook, PasswordError, SheetTypeEnum, SheetVisibleEnum


def cell_text(value: object) -> str:
    if isinstance(value, float) and value.is_integer():
        return str(int(value))
    return str(value)


def read(data: bytes, skipped: list[str], max_cells: int, max_characters: int) -> dict[str, Any]:
    workbook = CalamineWorkbook.from_filelike(io.BytesIO(data))
    sheets = []
    cells = characters = 0
    for about in workbook.sheets_metadata:
        if about.typ != SheetTypeEnum.WorkSheet or about.name in skipped:
            continue
        sheet = workbook.get_sheet_by_name(about.name)
        bottom, right = sheet.end or (-1, -1)
        cells += (bottom + 1) * (right + 1)
        if cells > max_cells:
            return {"fault": "cells"}
        rows = [[cell_text(value) for value in row] for row in sheet.to_python(skip_empty_area=False)]
        characters += sum(sum(map(len, row)) for row in rows)
        if characters > max_characters:
            return {"fault": "characters"}
        merges = [[*first, *last] for first, last in sheet.merged_cell_ranges or []]
        hidden = about.visible != SheetVisibleEnum.Visible
        sheets.append({"name": about.name, "rows": rows, "merges": merges, "hidden": hidden})
    return {"sheets": sheets}


def cap_memory(size: int) -> None:
    # Windows has no such module, and macOS may refuse the limit.
    with contextlib.suppress(ImportError, ValueError, OSError):
        import resource

        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        resource.setrlimit(resource.RLIMIT_AS, (size, size))


def main() -> None:
    request = json.loads(sys.stdin.buffer.readline())
    cap_memory(request.pop("max_memory"))
    try:
        answer = read(sys.stdin.buffer.read(), **request)
    except PasswordError:
        answer = {"fault": "password"}
    sys.stdout.buffer.write(json.dumps(answer, ensure_ascii=False).encode())


if __name__ == "__main__":
    main()

"""The cells of an xlsx or xls workbook, read by calamine in a process of its own."""

import json
import subprocess
import sys
from pathlib import Path

from apps.engine.errors import InputError
from apps.spreadsheets import limits
from apps.spreadsheets.formats.sheet import (
    Merge,
    Sheet,
    check_extent,
    check_sheet_count,
    damaged,
    too_many_cells,
    too_many_rows,
    too_much_text,
)

SCRIPT = Path(__file__).with_name("calamine_process.py")


def password_protected() -> InputError:
    return InputError("file", "The workbook is protected by a password. Save a copy without one.")


def read_cells(data: bytes, skipped: list[str]) -> list[Sheet]:
    request = {
        "skipped": skipped,
        "max_cells": limits.MAX_CELLS,
        "max_characters": limits.MAX_CHARACTERS,
        "max_memory": limits.MAX_WORKBOOK_MEMORY_BYTES,
    }
    try:
        process = subprocess.run(
            [sys.executable, "-P", str(SCRIPT)],
            input=json.dumps(request).encode() + b"\n" + data,
            capture_output=True,
            timeout=limits.MAX_WORKBOOK_SECONDS,
            check=True,
        )
    except subprocess.SubprocessError:
        raise damaged("workbook is too large once unpacked, or it") from None
    answer = json.loads(process.stdout)
    if "fault" in answer:
        raise {"cells": too_many_cells, "characters": too_much_text, "password": password_protected}[answer["fault"]]()
    check_sheet_count(len(answer["sheets"]))
    return [_checked_sheet(**sheet) for sheet in answer["sheets"]]


def _checked_sheet(name: str, rows: list[list[str]], merges: list[list[int]], hidden: bool) -> Sheet:
    if sum(map(any, rows)) > limits.MAX_FILLED_ROWS:
        raise too_many_rows(name)
    check_extent(name, len(rows), max(map(len, rows), default=0))
    return Sheet(name, rows, [Merge(*corners) for corners in merges], hidden)

"""Has a file parsed by a child process, and checks what comes back."""

import json
import subprocess
from typing import Any, Literal

from apps.engine.errors import InputError
from apps.engine.recipes import with_recipe
from apps.spreadsheets import limits
from apps.spreadsheets.child_processes import output_of
from apps.spreadsheets.formats import child
from apps.spreadsheets.formats.sheet import Merge, Sheet, check_extent, check_sheet_count, damaged, too_many_rows

Parser = Literal["excel", "word", "web", "markdown"]


def read_in_child(parser: Parser, data: bytes, **options: object) -> list[Sheet]:
    request = {"parser": parser, "options": options, "max_memory": limits.MAX_WORKBOOK_MEMORY_BYTES}
    given = json.dumps(request).encode() + b"\n" + data
    try:
        output = output_of(child.__name__, given=given, seconds=limits.MAX_WORKBOOK_SECONDS)
    except subprocess.SubprocessError:
        raise damaged("large workbook" if parser == "excel" else "large document") from None
    answer = json.loads(output)
    if "fault" in answer:
        raise InputError(*(with_recipe(*part) for part in answer["fault"]))
    check_sheet_count(len(answer["sheets"]))
    return [_checked_sheet(sheet) for sheet in answer["sheets"]]


def _checked_sheet(given: dict[str, Any]) -> Sheet:
    name, rows = given["name"], given["rows"]
    if sum(map(any, rows)) > limits.MAX_FILLED_ROWS:
        raise too_many_rows(name)
    check_extent(name, len(rows), max(map(len, rows), default=0))
    given["merges"] = [Merge(*corners) for corners in given["merges"]]
    given["hidden_columns"] = set(given["hidden_columns"])
    return Sheet(**given)

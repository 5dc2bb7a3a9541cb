"""Getting a study: from a file, from a dictionary, or from the bundled examples."""

import os
import warnings
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

from apps.engine.errors import InputError
from apps.engine.examples import EXAMPLES
from apps.engine.study import Study, parse_study
from apps.spreadsheets.layout import JOINED, PART
from apps.spreadsheets.limits import MAX_FILE_BYTES
from apps.spreadsheets.reading import Choices, read_file


class ReadingWarning(UserWarning):
    """A row was left out, or something had to be guessed."""


def read(
    path: str | os.PathLike[str],
    *,
    sheet: str | None = None,
    part: Iterable[str] = (),
    join: Iterable[str] = (),
    header_row: int | None = None,
    scale: str | dict[str, Any] | None = None,
    backwards: Iterable[str] | None = None,
) -> Study:
    """A study file, a spreadsheet or a document's table. The keywords correct a guess, as the commands' flags do."""
    choices = Choices(
        sheet=sheet,
        header_row=header_row,
        scale=scale,
        backwards=None if backwards is None else set(_names(backwards)),
        other_sheets=dict.fromkeys(_names(part), PART) | dict.fromkeys(_names(join), JOINED),
    )
    with Path(path).open("rb") as file:
        # One byte past the limit is enough for the reader to refuse the file.
        data = file.read(MAX_FILE_BYTES + 1)
    reading = read_file(data, os.fspath(path), choices)
    _warn(reading.warnings)
    return parse_study(reading.document)


def from_dict(document: Mapping[str, Any]) -> Study:
    """`document` has the keys of a study file, of which `format`, `version` and `title` may be left out."""
    study = parse_study({"format": "riskroom-study", "version": 1, "title": "FMEA", **document})
    _warn(study.warnings)
    return study


def example(name: str = "kettle") -> Study:
    if name not in EXAMPLES:
        raise InputError("name", f"There is no such example. Choose from: {', '.join(EXAMPLES)}.")
    return parse_study(EXAMPLES[name].document())


def _names(given: Iterable[str]) -> list[str]:
    return [given] if isinstance(given, str) else list(given)


def _warn(doubts: Iterable[object]) -> None:
    for doubt in doubts:
        warnings.warn(str(doubt), ReadingWarning, stacklevel=3)

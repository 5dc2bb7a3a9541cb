"""`riskroom rank`, `compare`, `trust` and `lint`, which work on a file and need no server, database or Django."""

import argparse
import json
import os
import sys
from collections.abc import Mapping
from datetime import date
from pathlib import Path
from typing import Any, NamedTuple

import riskroom
from apps.engine.checks import run_checks
from apps.engine.checks.documents import finding_document
from apps.engine.errors import InputError
from apps.engine.ranking import rank
from apps.engine.scales import PRESETS, parse_scale
from apps.engine.study import Study, parse_study
from apps.spreadsheets.csv_output import ranking_csv
from apps.spreadsheets.layout import JOINED, PART
from apps.spreadsheets.limits import MAX_FILE_BYTES
from apps.spreadsheets.reading import Choices, read_file
from apps.spreadsheets.study_json import load_json
from apps.spreadsheets.terminal import UNSAFE, comparison_table, findings_text, intervals_table, ranking_table, safe
from fmea_site.file_arguments import HAS_FINDINGS, NOT_BACKWARDS, build_parser

BAD_INPUT = 1


class Output(NamedTuple):
    text: str
    status: int = 0


def main(argv: list[str]) -> int:
    """`argv[0]` names the command. Returns the exit status: 1 for bad input, 2 for bad usage, 3 for findings."""
    try:
        arguments = build_parser().parse_args(argv)
    except SystemExit as stop:
        return int(stop.code or 0)
    try:
        output = COMMANDS[arguments.command](_read_study(arguments), arguments)
    except InputError as error:
        print(f"riskroom {arguments.command}: error: {safe(error)}", file=sys.stderr)
        return BAD_INPUT
    try:
        _write(output.text)
    except BrokenPipeError:
        # A reader such as `head` has had enough. Python would complain again when it flushes at exit.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    return output.status


def _rank(study: Study, arguments: argparse.Namespace) -> Output:
    options = dict(arguments.option)
    if len(options) < len(arguments.option):
        raise InputError("--option", "An option is given twice.")
    result = rank(study, arguments.method, options)
    if arguments.format == "json":
        return Output(_json(result))
    if arguments.format == "csv":
        rows = [row | {"id": safe(row["id"]), "name": safe(row["name"])} for row in result["ranking"]]
        return Output(ranking_csv({"ranking": rows, "unrated": map(safe, result["unrated"])}, bom=False).decode())
    return Output(ranking_table(result))


def _compare(study: Study, arguments: argparse.Namespace) -> Output:
    comparison = riskroom.compare(study, top=arguments.top)
    return Output(_json(comparison) if arguments.format == "json" else comparison_table(comparison, _notes(comparison)))


def _notes(comparison: riskroom.MethodComparison) -> list[str]:
    notes = [*comparison["notes"]]
    notes += [f"{key} is left out: {reason}" for key, reason in comparison["unavailable"].items()]
    if comparison["unrated"]:
        notes.append(f"Unrated: {', '.join(comparison['unrated'])}")
    return notes


def _trust(study: Study, arguments: argparse.Namespace) -> Output:
    stability = riskroom.trust(
        study, arguments.method, draws=arguments.draws, top=arguments.top, seed=arguments.seed, basis=arguments.basis
    )
    return Output(_json(stability) if arguments.format == "json" else intervals_table(stability))


def _lint(study: Study, arguments: argparse.Namespace) -> Output:
    findings = run_checks(study, arguments.date or date.today())
    found = [finding for finding in findings.open if finding.code not in arguments.ignore]
    status = HAS_FINDINGS if found else 0
    if arguments.format == "json":
        lists = {"findings": found, "waived": findings.waived}
        return Output(_json({key: list(map(finding_document, listed)) for key, listed in lists.items()}), status)
    return Output(findings_text(found, len(findings.waived), len(findings.open) - len(found)), status)


COMMANDS = {"rank": _rank, "compare": _compare, "trust": _trust, "lint": _lint}


def _read_study(arguments: argparse.Namespace) -> Study:
    choices = Choices(
        sheet=arguments.sheet,
        header_row=arguments.header_row,
        scale=_scale(arguments.scale),
        backwards=_backwards(arguments.backwards),
        other_sheets=dict.fromkeys(arguments.part, PART) | dict.fromkeys(arguments.join, JOINED),
    )
    reading = read_file(_read_bytes(arguments.file), arguments.file, choices)
    for warning in reading.warnings:
        print(f"warning: {safe(warning)}", file=sys.stderr)
    return parse_study(reading.document)


def _read_bytes(path: str) -> bytes:
    """One byte past the limit is enough for the reader to refuse the file."""
    if path == "-":
        return sys.stdin.buffer.read(MAX_FILE_BYTES + 1)
    try:
        with Path(path).open("rb") as file:
            return file.read(MAX_FILE_BYTES + 1)
    except OSError as error:
        raise InputError(path, f"The file cannot be read: {error.strerror}.") from None


def _scale(name: str | None) -> str | dict[str, Any] | None:
    if name is None or name.casefold() in PRESETS:
        return name and name.casefold()
    if not os.path.exists(name):  # noqa: PTH110 - Path.exists raises for a name that is too long.
        raise InputError("--scale", f'"{name}" is neither a file nor one of {", ".join(PRESETS)}.')
    try:
        document = load_json(_read_bytes(name))
        is_study = isinstance(document, dict) and "failure_modes" in document
        return parse_scale(document.get("scale") if isinstance(document, dict) and is_study else document).to_document()
    except InputError as error:
        raise InputError("--scale", str(error)) from None


def _backwards(given: list[str] | None) -> set[str] | None:
    if given is None:
        return None
    return {code.strip() for codes in given for code in codes.split(",") if code.casefold() != NOT_BACKWARDS}


def _json(document: Mapping[str, Any]) -> str:
    text = json.dumps(document, ensure_ascii=False, indent=2, allow_nan=False)
    return UNSAFE.sub(lambda char: char[0] if char[0] == "\n" else f"\\u{ord(char[0]):04x}", text) + "\n"


def _write(text: str) -> None:
    """Always UTF-8: a console's legacy code page cannot hold every script."""
    sys.stdout.flush()
    sys.stdout.buffer.write(text.encode())
    sys.stdout.buffer.flush()

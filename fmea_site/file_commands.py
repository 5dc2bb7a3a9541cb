"""`riskroom rank`, `compare` and `lint`, which work on a file and need no server, database or Django."""

import argparse
import json
import os
import re
import sys
import textwrap
from collections.abc import Mapping
from datetime import date
from pathlib import Path
from typing import Any, NamedTuple

from apps.engine.checks import CHECKS, run_checks
from apps.engine.checks.documents import finding_document
from apps.engine.comparison import compare
from apps.engine.errors import InputError
from apps.engine.methods import METHODS, available_methods
from apps.engine.ranking import rank
from apps.engine.scales import PRESETS, parse_scale
from apps.engine.study import Study, parse_study
from apps.engine.study.titles import row_titles
from apps.spreadsheets.csv_output import ranking_csv
from apps.spreadsheets.layout import ALL_SHEETS, JOINED, PART
from apps.spreadsheets.limits import MAX_FILE_BYTES
from apps.spreadsheets.reading import Choices, read_file
from apps.spreadsheets.study_json import load_json
from apps.spreadsheets.terminal import UNSAFE, comparison_table, findings_text, ranking_table, safe

BAD_INPUT = 1
HAS_FINDINGS = 3
HELP_WIDTH = 100
NOT_BACKWARDS = "none"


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
        output = arguments.run(_read_study(arguments), arguments)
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
    results = {method.key: rank(study, method.key, {}) for method in available_methods(study.scale)}
    comparison = compare(results, arguments.top, row_titles(study))
    unavailable = {key: method.unavailable(study.scale) for key, method in METHODS.items() if key not in results}
    unrated = results["rpn"]["unrated"]
    if arguments.format == "json":
        return Output(_json({**comparison, "unavailable": unavailable, "unrated": unrated}))
    methods_by_note: dict[str, list[str]] = {}
    for key, result in results.items():
        for note in result["notes"]:
            methods_by_note.setdefault(note, []).append(key)
    notes = [f"{', '.join(keys)}: {note}" for note, keys in methods_by_note.items()]
    notes += [f"{key} is left out: {reason}" for key, reason in unavailable.items()]
    return Output(comparison_table(comparison, notes + [f"Unrated: {', '.join(unrated)}"] * bool(unrated)))


def _lint(study: Study, arguments: argparse.Namespace) -> Output:
    findings = run_checks(study, arguments.date or date.today())
    found = [finding for finding in findings.open if finding.code not in arguments.ignore]
    status = HAS_FINDINGS if found else 0
    if arguments.format == "json":
        lists = {"findings": found, "waived": findings.waived}
        return Output(_json({key: list(map(finding_document, listed)) for key, listed in lists.items()}), status)
    return Output(findings_text(found, len(findings.waived), len(findings.open) - len(found)), status)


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


def build_parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="riskroom")
    commands = parser.add_subparsers(dest="command", required=True)
    ranking = commands.add_parser(
        "rank",
        description="Rank the failure modes of a study file or a spreadsheet.",
        epilog=_methods_help(),
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    ranking.set_defaults(run=_rank)
    ranking.add_argument("--method", default="rpn", metavar="M", help=f"{', '.join(METHODS)} (default: rpn)")
    ranking.add_argument(
        "--option", action="append", default=[], type=_option, metavar="K=V", help="an option of the method; repeatable"
    )
    ranking.add_argument("--format", choices=("table", "json", "csv"), default="table")
    comparing = commands.add_parser(
        "compare", description=f"Compare every method that fits the file's scale, out of {', '.join(METHODS)}."
    )
    comparing.set_defaults(run=_compare)
    comparing.add_argument("--top", type=_count, metavar="K", help="how many of the highest risks to compare")
    comparing.add_argument("--format", choices=("table", "json"), default="table")
    for command in (ranking, comparing, _add_lint(commands)):
        _add_file_arguments(command)
    return parser


def _add_lint(commands: Any) -> argparse.ArgumentParser:
    lint = commands.add_parser(
        "lint",
        description=f"List what an auditor would find. The exit status is {HAS_FINDINGS} if there are findings.",
        epilog="\n".join(["checks:", *(f"  {code:<27}{check.title()}" for code, check in CHECKS.items())]),
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    lint.set_defaults(run=_lint)
    lint.add_argument("--format", choices=("text", "json"), default="text")
    lint.add_argument(
        "--ignore", action="append", default=[], choices=CHECKS, metavar="CODE", help="a check to leave out; repeatable"
    )
    lint.add_argument("--date", type=_day, metavar="YYYY-MM-DD", help="the day to judge due dates by (default: today)")
    return lint


def _add_file_arguments(command: argparse.ArgumentParser) -> None:
    command.add_argument(
        "file",
        metavar="FILE",
        help="study file, xlsx, xlsm, xls, ods, CSV, TSV, docx, HTML or Markdown; - for standard input",
    )
    group = command.add_argument_group("corrections for spreadsheets")
    group.add_argument("--sheet", metavar="NAME", help="the sheet, or a document's table, to read")
    for flag, use in (("--part", "whose rows come in too"), ("--join", "to join by failure mode")):
        explanation = f"another sheet {use}; repeatable; {ALL_SHEETS} for all"
        group.add_argument(flag, action="append", default=[], metavar="NAME", help=explanation)
    group.add_argument("--header-row", type=_count, metavar="N", help="a row of the header")
    group.add_argument("--scale", help=f"{', '.join(PRESETS)}, or a JSON file with a scale or a study")
    group.add_argument(
        "--backwards",
        action="append",
        metavar="FACTOR",
        help=f"a factor whose lowest rating is the worst, such as D; repeatable; {NOT_BACKWARDS} overrules the guess",
    )


def _option(text: str) -> tuple[str, str]:
    name, _, value = text.partition("=")
    if not name.strip() or not value.strip():
        raise argparse.ArgumentTypeError(f"write it as NAME=VALUE, such as levels=21, not {text!r}")
    return name.strip(), value.strip()


def _count(text: str) -> int:
    if not re.fullmatch(r"[1-9][0-9]{0,8}", text):
        raise argparse.ArgumentTypeError(f"expected a whole number from 1, not {text!r}")
    return int(text)


def _day(text: str) -> date:
    try:
        return date.fromisoformat(text)
    except ValueError:
        raise argparse.ArgumentTypeError(f"expected a date such as 2030-01-31, not {text!r}") from None


def _methods_help() -> str:
    lines = ["methods and their options:"]
    for key, method in METHODS.items():
        lines.append(
            textwrap.fill(f"  {key:<9}{method.title}. {method.summary}", HELP_WIDTH, subsequent_indent=" " * 11)
        )
        for option in method.options:
            values = "|".join(option.choices) or option.kind.upper()
            text = f"{option.name}={values} (default: {option.default}). {option.help}"
            lines.append(textwrap.fill(text, HELP_WIDTH, initial_indent=" " * 13, subsequent_indent=" " * 15))
    return "\n".join(lines)

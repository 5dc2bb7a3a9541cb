"""The arguments of the commands that work on a file."""

import argparse
import re
import textwrap
from datetime import date
from typing import Any

from apps.engine.checks import CHECKS
from apps.engine.methods import METHODS
from apps.engine.scales import PRESETS
from apps.engine.stability import BASES
from apps.spreadsheets.layout import ALL_SHEETS

HAS_FINDINGS = 3
HELP_WIDTH = 100
NOT_BACKWARDS = "none"


def build_parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="riskroom")
    commands = parser.add_subparsers(dest="command", required=True)
    ranking = commands.add_parser(
        "rank",
        description="Rank the failure modes of a study file or a spreadsheet.",
        epilog=_methods_help(),
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    ranking.add_argument("--method", default="rpn", metavar="M", help=f"{', '.join(METHODS)} (default: rpn)")
    ranking.add_argument(
        "--option", action="append", default=[], type=_option, metavar="K=V", help="an option of the method; repeatable"
    )
    ranking.add_argument("--format", choices=("table", "json", "csv"), default="table")
    comparing = commands.add_parser(
        "compare", description=f"Compare every method that fits the file's scale, out of {', '.join(METHODS)}."
    )
    comparing.add_argument("--top", type=_count, metavar="K", help="how many of the highest risks to compare")
    comparing.add_argument("--format", choices=("table", "json"), default="table")
    for command in (ranking, comparing, _add_trust(commands), _add_lint(commands)):
        _add_file_arguments(command)
    return parser


def _add_trust(commands: Any) -> argparse.ArgumentParser:
    trust = commands.add_parser("trust", description="Say how far each rank could move with another such team.")
    trust.add_argument("--method", action="append", metavar="M", help="repeatable (default: all that fit the scale)")
    trust.add_argument("--draws", type=_count, default=200, metavar="N", help="teams to simulate (default: 200)")
    trust.add_argument("--seed", type=int, default=0, metavar="N", help="the same seed gives the same draws")
    trust.add_argument("--top", type=_count, metavar="K", help="how many of the highest risks count as the top")
    trust.add_argument("--basis", choices=BASES, default=BASES[0], help="rank the decisions, or the votes behind them")
    trust.add_argument("--format", choices=("table", "json"), default="table")
    return trust


def _add_lint(commands: Any) -> argparse.ArgumentParser:
    lint = commands.add_parser(
        "lint",
        description=f"List what an auditor would find. The exit status is {HAS_FINDINGS} if there are findings.",
        epilog="\n".join(["checks:", *(f"  {code:<27}{check.title()}" for code, check in CHECKS.items())]),
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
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

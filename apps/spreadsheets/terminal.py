"""Rankings, comparisons and findings as text for a terminal."""

import re
import unicodedata
from collections.abc import Mapping, Sequence
from typing import Any

from apps.engine.checks import CHECKS, by_check
from apps.engine.checks.base import Finding
from apps.engine.figures import rating_figure
from apps.engine.methods import get_method

# Control characters could move the cursor or retitle the window, and direction overrides could reorder the numbers.
UNSAFE = re.compile("[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff]")
LONGEST_NAME = 60


def safe(text: object) -> str:
    return UNSAFE.sub(" ", str(text))


def ranking_table(result: Mapping[str, Any]) -> str:
    rows = result["ranking"]
    factors = list(rows[0]["values"]) if rows else []
    has_classes = bool(get_method(result["method"]).classes)
    lines = [
        [
            row["rank"],
            row["label"] if has_classes else f"{row['score']:.4f}".rstrip("0").rstrip("."),
            f"{row['cumulative_share']:.0%}",
            *map(rating_figure, (row["values"] | row["details"].get("rounded", {})).values()),
            "!" if row["high_severity"] else "?" if row.get("severity_dissent") else "",
            row["id"],
            _shortened(row["name"]),
        ]
        for row in rows
    ]
    notes = list(result["notes"])
    if any(row.get("severity_dissent") for row in rows):
        notes.append("? marks a vote for a high severity, where the team's value is not high.")
    if any(row["high_severity"] for row in rows):
        notes.insert(0, "! marks a severity in the top two tenths of the scale.")
    if result["unrated"]:
        notes.append(f"Unrated: {', '.join(result['unrated'])}")
    table = _table(["Rank", "Score", "Cumulative", *factors, "", "ID", "Failure mode"], lines, range(3 + len(factors)))
    return _paragraphs(table, notes)


def comparison_table(comparison: Mapping[str, Any], notes: Sequence[str]) -> str:
    methods, ranks = comparison["methods"], comparison["ranks"]
    lines = [
        [
            row.get("rank", "-"),
            *(ranks[method].get(row["id"], "-") for method in methods),
            row["id"],
            _shortened(row["name"]),
        ]
        for row in [*comparison["consensus"], *comparison["partial"]]
    ]
    taus = [
        [method, *("-" if tau is None else f"{tau:.2f}" for tau in map(comparison["kendall_tau"][method].get, methods))]
        for method in methods
    ]
    return _paragraphs(
        _table(["Consensus", *methods, "ID", "Failure mode"], lines, range(len(methods) + 1)),
        _table(["Kendall's tau", *methods], taus, range(1, len(methods) + 1)),
        [*comparison["summary"], *notes],
    )


def findings_text(findings: list[Finding], waived: int, ignored: int) -> str:
    blocks = [
        [f"{code}: {CHECKS[code].title()} ({len(group):,})", *map(_finding_line, group)]
        for code, group in by_check(findings).items()
    ]
    total = f"{len(findings):,} finding{'s' * (len(findings) > 1)}" if findings else "No findings"
    others = [f"{count:,} {state}" for count, state in ((waived, "waived"), (ignored, "ignored")) if count]
    return _paragraphs(*blocks, [", ".join([total, *others]) + "."])


def _finding_line(finding: Finding) -> str:
    lapsed = f'Its waiver was given for "{finding.lapsed.facts}", not "{finding.facts}".' if finding.lapsed else ""
    return "  " + "  ".join(filter(None, [finding.effect or finding.failure_mode, finding.message, lapsed]))


def intervals_table(stability: Mapping[str, Any]) -> str:
    header = ["Rank", "Interval", f"In top {stability['top']}", "ID", "Failure mode"]
    blocks = []
    for key, method in stability["methods"].items():
        lines = [[row["rank"], *_interval(row), row["id"], _shortened(row["name"])] for row in method["rows"]]
        blocks.append([get_method(key).name, *_table(header, lines, range(3)), *method["notes"]])
    return _paragraphs(*blocks, [*stability["summary"], *stability["notes"]])


def _interval(row: Mapping[str, Any]) -> list[str]:
    if not row["tested"]:
        return ["untested", ""]
    return [f"{row['low']} to {row['high']}", f"{row['top_chance']:.0%}"]


def _paragraphs(*blocks: Sequence[str]) -> str:
    return "\n\n".join("\n".join(map(safe, block)) for block in blocks if block) + "\n"


def _shortened(name: str) -> str:
    return name if len(name) <= LONGEST_NAME else f"{name[: LONGEST_NAME - 1]}…"


def _table(header: list[str], rows: list[list[Any]], right_aligned: range) -> list[str]:
    cells = [[safe(cell) for cell in row] for row in [header, *rows]]
    widths = [max(map(_width, column)) for column in zip(*cells, strict=True)]
    lines = []
    for row in cells:
        padding = [" " * (width - _width(cell)) for cell, width in zip(row, widths, strict=True)]
        padded = [padding[at] + cell if at in right_aligned else cell + padding[at] for at, cell in enumerate(row)]
        lines.append("  ".join(padded).rstrip())
    return lines


def _width(text: str) -> int:
    if text.isascii():
        return len(text)
    return sum(2 if unicodedata.east_asian_width(char) in "WF" else not unicodedata.combining(char) for char in text)

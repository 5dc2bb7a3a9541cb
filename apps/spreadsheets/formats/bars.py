"""Markdown tables as people type them, with lines of unequal length."""

import re
from itertools import takewhile

from apps.spreadsheets.formats.sheet import check_extent

# The line under a table's header, such as |---|:-:|.
MARKDOWN_RULE = re.compile(r"^(?=[^|\n]*+\|)[ \t>|:]*+-[-|: \t]*+\r?$", re.MULTILINE)
BAR = re.compile(r"(?<!\\)\|")
INDENT = re.compile(r"[ \t>]*")


def with_even_tables(text: str) -> str:
    """Markdown drops the cells past a header's last, and the whole table if its rule has another length."""
    lines = text.replace("\r\n", "\n").split("\n")
    end = 0
    for place, line in enumerate(lines):
        if place <= end or not MARKDOWN_RULE.fullmatch(line) or not BAR.search(lines[place - 1]):
            continue
        body = list(takewhile(BAR.search, (lines[at] for at in range(place + 1, len(lines)))))
        end = place + len(body)
        header = _cells(lines[place - 1])
        width = max(len(cells) for cells in [header, *map(_cells, body)])
        check_extent("", len(body), width)
        indent = INDENT.findall(line)[0]
        lines[place - 1] = f"{indent}|{'|'.join(header + [' '] * (width - len(header)))}|"
        lines[place] = f"{indent}|{'---|' * width}"
    return "\n".join(lines)


def _cells(line: str) -> list[str]:
    cells = BAR.split(line.lstrip(" \t>").rstrip().removeprefix("|"))
    return cells if cells[-1] else cells[:-1]

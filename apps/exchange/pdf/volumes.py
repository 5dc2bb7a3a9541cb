"""Cuts a long report into volumes that are typeset one by one, since Typst needs over 100 kB for a row of a table."""

from collections.abc import Iterator
from typing import Any

from apps.exchange.pdf.blocks import Block

ROWS_IN_A_VOLUME = 2500
# Binding takes time too, so it is kept for what would need about a gigabyte.
FEWEST_VOLUMES = 3


def is_long(parts: list[Block]) -> bool:
    return sum(_rows(block) for part in parts for block in part["blocks"]) > FEWEST_VOLUMES * ROWS_IN_A_VOLUME


def volumes_of(part: Block) -> Iterator[Block]:
    blocks: list[Block] = []
    rows = 0
    for block in part["blocks"]:
        for piece in _pieces(block) if _rows(block) else [block]:
            blocks.append(piece)
            rows += _rows(piece)
            if rows >= ROWS_IN_A_VOLUME:
                yield part | {"blocks": blocks}
                blocks, rows = [], 0
    if blocks:
        yield part | {"blocks": blocks}


def _rows(block: Block) -> int:
    return len(block.get("rows", ()))


def _pieces(table: Block) -> Iterator[Block]:
    """A table is cut only where no cell reaches across, and goes on under the title that it had."""
    rows: list[Any] = []
    title, reach = None, 0
    for number, row in enumerate(table["rows"]):
        if len(rows) >= ROWS_IN_A_VOLUME and number >= reach and not rows[-1]["is_title"]:
            yield table | {"rows": rows}
            rows = [title] if title and table["repeats_titles"] and not row["is_title"] else []
        rows.append(row)
        title = row if row["is_title"] else title
        reach = max([reach, *(number + cell.rows for cell in row["cells"])])
    yield table | {"rows": rows}

"""How a spreadsheet shows a number whose format pads or labels it, as in 1.10 and FM-010."""

import re
from collections.abc import Callable

from apps.spreadsheets.formats.sheet import Sheet

BUILT_IN = {2: "0.00", 9: "0%", 10: "0.00%"}
LITERAL = r'(?:"[^"]*"|\\.|[-+/() :_%]|[A-Z](?<![DEHMSY]))*'
PADDED = re.compile(rf"(?P<before>{LITERAL})#*(?P<whole>0+)(?:\.(?P<fraction>0+))?(?P<after>{LITERAL})")
LONGEST_FORMAT = 60

Show = Callable[[float], str | None]


def padding_styles(used: list[int], codes: dict[int, str]) -> dict[int, Show]:
    """By the style's index. `used` has each style's number format, and `codes` the workbook's own formats."""
    shows = {format_id: _number_format(code) for format_id, code in (BUILT_IN | codes).items()}
    return {style: show for style, format_id in enumerate(used) if (show := shows.get(format_id))}


def _number_format(code: str) -> Show | None:
    """None for a format that adds nothing, or that is too intricate to follow."""
    positive = code.partition(";")[0]
    match = PADDED.fullmatch(positive) if positive != "0" and len(positive) <= LONGEST_FORMAT else None
    if not match:
        return None
    decimals = len(match["fraction"] or "")
    width = len(match["whole"]) + decimals + bool(decimals)
    factor = 100 if match["after"].strip() == "%" else 1

    def show(value: float) -> str | None:
        """None if digits would be lost."""
        digits = f"{value * factor:0{width}.{decimals}f}"
        if value < 0 or abs(float(digits) - value * factor) > 1e-9:
            return None
        return f"{_plain(match['before'])}{digits}{_plain(match['after'])}".strip()

    return show


def note_shown(sheet: Sheet, formats: dict[tuple[int, int], Show]) -> None:
    for (row, column), show in formats.items():
        text = sheet.cell(row, column) if 0 <= row < len(sheet.rows) else ""
        if re.fullmatch(r"[0-9]{1,15}(\.[0-9]+)?", text) and (shown := show(float(text))):
            sheet.shown[row, column] = shown


def _plain(literal: str) -> str:
    return re.sub(r'"([^"]*)"|\\(.)|_.', lambda match: match[1] or match[2] or "", literal)

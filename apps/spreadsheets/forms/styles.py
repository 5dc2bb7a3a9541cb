"""How the form's cells look."""

from typing import Any

from xlsxwriter import Workbook
from xlsxwriter.format import Format

from apps.engine.language import current_language
from apps.spreadsheets.forms.entries import DISPUTED, Figure
from apps.spreadsheets.workbook.table_writer import INK, MUTED

# Most systems have it, or a font of the same measures.
FONT = {"font_name": "Arial", "font_size": 10}
RIGHT_TO_LEFT = {"fa"}
RULE, LABEL_FILL, UNDECIDED_FILL, DISPUTED_FILL = "#8792A2", "#E8EDF4", "#FFF3C4", "#FBD5D0"


class Styles:
    def __init__(self, workbook: Workbook) -> None:
        self.workbook = workbook
        self.is_right_to_left = current_language() in RIGHT_TO_LEFT
        start = "right" if self.is_right_to_left else "left"
        # The default font is the unit of the columns' widths.
        workbook.formats[0].set_font_name(FONT["font_name"])
        workbook.formats[0].set_font_size(FONT["font_size"])
        self.cell: dict[str, Any] = FONT | {"align": start, "valign": "top", "border": 1, "border_color": RULE}
        heading = {"bold": True, "align": "center", "valign": "vcenter", "text_wrap": True}
        self.text = self._add(text_wrap=True)
        self.centred = self._add(align="center", text_wrap=True)
        self.date = self._add(num_format="yyyy-mm-dd")
        self.label = self._add(bold=True, bg_color=LABEL_FILL, text_wrap=True)
        self.group = self._add(**heading, font_color="white", bg_color=INK, border_color="white")
        self.heading = self._add(**heading, bg_color=LABEL_FILL)
        self.upright_heading = self._add(**heading, bg_color=LABEL_FILL, rotation=90)
        self.title = self._add(border=0, bold=True, font_size=18, font_color=INK, valign="vcenter")
        self.kind = self._add(border=0, bold=True, font_size=12, font_color=MUTED)
        self.plain = self._add(border=0)
        self.note = self._add(border=0, font_color=MUTED, text_wrap=True, valign="vcenter")
        self._figures: dict[tuple[str, str], Format] = {}

    def _add(self, **properties: Any) -> Format:
        return self.workbook.add_format(self.cell | properties)

    def figure(self, figure: Figure) -> Format:
        """A mark is part of the cell's format, so the number can still be sorted and reckoned with."""
        if not figure.mark:
            return self.centred
        pattern = "@" if isinstance(figure.value, str) else "0.0########" if figure.value % 1 else "0"
        if (pattern, figure.mark) not in self._figures:
            fill = DISPUTED_FILL if DISPUTED in figure.mark else UNDECIDED_FILL
            style = self._add(align="center", italic=True, bg_color=fill, num_format=f'{pattern}"{figure.mark}"')
            self._figures[pattern, figure.mark] = style
        return self._figures[pattern, figure.mark]

"""XlsxWriter's worksheet, in which text stays text, and with its innermost loops made quicker."""

from collections import defaultdict
from collections.abc import Callable
from typing import Any

from xlsxwriter.utility import xl_col_to_name
from xlsxwriter.worksheet import CellNumberTuple, CellStringTuple, Worksheet


class TextWorksheet(Worksheet):
    """Closes the two ways in which XlsxWriter still interprets text: "{=…}" as a formula and "<r>…</r>" as XML."""

    def __init__(self, on_step: Callable[[], None]) -> None:
        super().__init__()
        self.on_step = on_step
        on_step()
        self.add_write_handler(str, _write_text)
        self._letters: list[str] = []
        self._endings: dict[int, dict[int, str]] = defaultdict(dict)

    def cell_at(self, row: int, column: int) -> Any:
        return self.table[row].get(column)

    def place_cells(self, row: int, cells: dict[int, Any]) -> None:
        """Fills a row with cells that `cell_at` gave, on any sheet of the workbook. Its header must be as wide."""
        self._check_dimensions(row, 0)
        self.table[row].update(cells)
        self.str_table.count += sum([type(cell) is CellStringTuple for cell in cells.values()])

    def _write_string(self, row: int, col: int, string: str, cell_format: Any = None) -> int:
        if string.startswith("<r>") and string.endswith("</r>"):
            string += " "
        return super()._write_string(row, col, string, cell_format)

    def _assemble_xml_file(self) -> None:
        self._letters = [xl_col_to_name(column) for column in range((self.dim_colmax or 0) + 1)]
        super()._assemble_xml_file()
        self._endings.clear()
        self.on_step()

    def _calculate_spans(self) -> None:
        """They are an optional hint, for which every cell would be visited once more."""

    def _write_cell(self, row: int, col: int, cell: Any) -> None:
        """The library's own works everything out anew for a cell that its column has had before."""
        has_row_format = row in self.row_info and self.row_info[row].row_format
        ending = None if has_row_format else self._endings[col].get(id(cell)) or self._ending(col, cell)
        if ending:
            self.fh.write(f'<c r="{self._letters[col]}{row + 1}"{ending}')
        else:
            super()._write_cell(row, col, cell)

    def _ending(self, col: int, cell: Any) -> str | None:
        """What follows the address, for a number or a text."""
        if type(cell) is CellNumberTuple:
            content = f"><v>{cell.number:.16G}</v></c>"
        elif type(cell) is CellStringTuple:
            content = f' t="s"><v>{cell.string}</v></c>'
        else:
            return None
        style = cell.format or (col in self.col_info and self.col_info[col].column_format)
        ending = self._endings[col][id(cell)] = f' s="{style._get_xf_index()}"{content}' if style else content
        return ending


def _write_text(sheet: Worksheet, row: int, column: int, text: str, *style: Any) -> int:
    return sheet.write_string(row, column, text, *style) if text else sheet.write_blank(row, column, None, *style)

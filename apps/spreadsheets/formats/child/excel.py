"""The cells of an xlsx or xls workbook, read by calamine."""

import io

from python_calamine import CalamineWorkbook, PasswordError, SheetTypeEnum, SheetVisibleEnum

from apps.spreadsheets import limits
from apps.spreadsheets.formats.sheet import Merge, Sheet, password_protected, too_many_cells, too_much_text


def read(data: bytes, skipped: list[str]) -> list[Sheet]:
    try:
        workbook = CalamineWorkbook.from_filelike(io.BytesIO(data))
    except PasswordError:
        raise password_protected() from None
    sheets = []
    cells = characters = 0
    for about in workbook.sheets_metadata:
        if about.typ != SheetTypeEnum.WorkSheet or about.name in skipped:
            continue
        sheet = workbook.get_sheet_by_name(about.name)
        bottom, right = sheet.end or (-1, -1)
        cells += (bottom + 1) * (right + 1)
        if cells > limits.MAX_CELLS:
            raise too_many_cells()
        rows = [[_cell_text(value) for value in row] for row in sheet.to_python(skip_empty_area=False)]
        characters += sum(sum(map(len, row)) for row in rows)
        if characters > limits.MAX_CHARACTERS:
            raise too_much_text()
        merges = [Merge(*first, *last) for first, last in sheet.merged_cell_ranges or []]
        sheets.append(Sheet(about.name, rows, merges, hidden=about.visible != SheetVisibleEnum.Visible))
    return sheets


def _cell_text(value: object) -> str:
    if not isinstance(value, float):
        return str(value)
    # A spreadsheet shows 15 digits, so that 1.1 + 0.1 is 1.2.
    return str(int(value)) if value.is_integer() else f"{value:.15g}"

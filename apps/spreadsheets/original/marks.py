"""A file that came back from its owner may still bear the marks of ratings that have been decided since."""

from apps.spreadsheets.original.editor.package import Element
from apps.spreadsheets.original.wishes import Wishes


def remove_old_marks(wishes: Wishes) -> None:
    """From every rating. Those that are still undecided are marked anew."""
    workbook = wishes.workbook
    marked = []
    plain: dict[tuple[str, int], Element] = {}
    for cell, formulas in wishes.formulas.items():
        element = workbook.find(cell)
        if formulas != "guarded" or element is None:
            continue
        if workbook.styles.is_marked(element):
            marked.append(cell)
        else:
            plain.setdefault((cell.sheet, cell.column), element)
    for cell in marked:
        element = workbook.sheet(cell.sheet).cell(cell.row, cell.column)
        workbook.styles.unmark(element, plain.get((cell.sheet, cell.column)))

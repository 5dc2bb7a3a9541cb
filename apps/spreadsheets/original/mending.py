"""A second pass over a file that was filled in.

A change can alter how its neighbours read: a blank below a new text now repeats it. Those rows get their own values.
"""

from apps.engine.scales import Scale
from apps.engine.study import parse_study
from apps.spreadsheets.original.checking import ReadBack
from apps.spreadsheets.original.editor.calculation import Calculator
from apps.spreadsheets.original.editor.workbook import Workbook
from apps.spreadsheets.original.granting import Granter
from apps.spreadsheets.original.notes import Notes
from apps.spreadsheets.original.places import every_place, formulas_in
from apps.spreadsheets.original.ratings import Notation
from apps.spreadsheets.original.rows import RowWriter
from apps.spreadsheets.original.values import values_of
from apps.spreadsheets.original.wishes import Wishes


def mend(found: ReadBack, scale: Scale, notes: Notes) -> bytes:
    if found.reading is None or found.reading.sources is None:
        return found.data
    sources, read = found.reading.sources, parse_study(found.reading.document)
    workbook = Workbook(found.data)
    calculator, wishes = Calculator(workbook), Wishes(workbook)
    for source in sources.rows.values():
        for key, place in every_place(source):
            wishes.register(place, formulas_in(key))
    notation = Notation(sources, read.scale, scale)
    writer = RowWriter(wishes, sources, notation, values_of(read), notes)
    for row in found.misread:
        if row.source:
            writer.write(row.source, row.old, row.new)
    Granter(wishes, calculator, notes).grant()
    return workbook.package.to_bytes()

"""A team's workbook with much in it that can break, and ways to change its study and look at the result."""

import io
import struct
import zipfile
import zlib

import openpyxl
import xlsxwriter

from apps.engine.study import parse_study
from apps.spreadsheets.original.filling import fill_in
from apps.spreadsheets.reading import read_file

HEADER = ["Item", "Failure mode", "Effect", "S", "Cause", "O", "D", "RPN", "Action", "Owner", "Due date", "Status"]
# The first two causes share item, mode, effect and severity. They stand in rows 5 to 8.
ROWS = [
    ["Pump", "Seal leaks", "Oil on the floor", 7, "Seal worn", 4, 5],
    ["Pump", "Seal leaks", "Oil on the floor", 7, "Shaft scored", 2, 6],
    ["Pump", "Bearing seizes", "Line stops", 8, "No grease", 3, 3],
    ["Valve", "Sticks open", "Tank overflows", 9, "Dirt in the seat", 2, 4],
]
SHEET = "xl/worksheets/sheet1.xml"


def png():
    def chunk(kind, body):
        return struct.pack(">I", len(body)) + kind + body + struct.pack(">I", zlib.crc32(kind + body))

    pixels = b"".join(b"\0" + bytes([20, 90 + 3 * line, 200]) * 90 for line in range(36))
    head = chunk(b"IHDR", struct.pack(">IIBBBBB", 90, 36, 8, 2, 0, 0, 0))
    return b"\x89PNG\r\n\x1a\n" + head + chunk(b"IDAT", zlib.compress(pixels)) + chunk(b"IEND", b"")


def pump_form(finish=lambda workbook, sheet: None):
    stream = io.BytesIO()
    with xlsxwriter.Workbook(stream, {"in_memory": True}) as workbook:
        sheet = workbook.add_worksheet("Pump FMEA")
        box = workbook.add_format({"border": 1, "text_wrap": True, "valign": "top"})
        day = workbook.add_format({"border": 1, "num_format": "dd.mm.yyyy", "valign": "top"})
        sheet.insert_image("A1", "logo.png", {"image_data": io.BytesIO(png())})
        sheet.write("C1", "Design FMEA", workbook.add_format({"bold": True, "font_size": 16}))
        sheet.write_row("A4", HEADER, workbook.add_format({"bold": True, "border": 1, "bg_color": "#DDE6F3"}))
        for area in ("A5:A7", "B5:B6", "C5:C6", "D5:D6"):
            sheet.merge_range(area, "", box)
        for number, row in enumerate(ROWS, 5):
            shared = {6: 4, 7: 1}.get(number, 0)
            sheet.write_row(number - 1, shared, row[shared:] + [""] * 5, box)
            severity = 5 if number == 6 else number
            sheet.write_formula(f"H{number}", f"=D{severity}*F{number}*G{number}", box, row[3] * row[5] * row[6])
            sheet.write_blank(f"K{number}", None, day)
        sheet.write("G10", "Total")
        sheet.write_formula("H10", "=SUM(H5:H8)", None, 368)
        sheet.write_comment("E8", "Seen in the field")
        red = workbook.add_format({"font_color": "#B00020", "bold": True})
        sheet.conditional_format("H5:H8", {"type": "formula", "criteria": "=$H5>100", "format": red})
        sheet.data_validation("F5:G8", {"validate": "integer", "criteria": "between", "minimum": 1, "maximum": 10})
        chart = workbook.add_chart({"type": "bar"})
        chart.add_series({"categories": "='Pump FMEA'!$E$5:$E$8", "values": "='Pump FMEA'!$H$5:$H$8", "name": "RPN"})
        sheet.insert_chart("A12", chart)
        for columns, width in (("A:C", 15), ("D:D", 4), ("E:E", 17), ("F:H", 6), ("I:I", 20), ("J:L", 12)):
            sheet.set_column(columns, width)
        sheet.set_landscape()
        sheet.fit_to_pages(1, 1)
        workbook.define_name("Risks", "='Pump FMEA'!$H$5:$H$8")
        summary = workbook.add_worksheet("Summary")
        summary.write_column("A1", ["Highest", "Valve", "Verdict"])
        summary.write_formula("B1", "=MAX(Risks)", None, 140)
        summary.write_formula("B2", "='Pump FMEA'!H8", None, 72)
        summary.write_formula("B3", '=IF(B1>150,"Act now","Watch")', None, "Watch")
        workbook.add_worksheet("Contacts").write("A1", "Quality engineer")
        finish(workbook, sheet)
    return stream.getvalue()


def parts(data):
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def packed(contents):
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w") as archive:
        for name, content in contents.items():
            archive.writestr(name, content)
    return stream.getvalue()


def with_part(data, name, change):
    contents = parts(data)
    return packed(contents | {name: change(contents.get(name, b""))})


def with_macros(data):
    kind = b"http://schemas.microsoft.com/office/2006/relationships/vbaProject"
    link = b'<Relationship Id="rId99" Target="vbaProject.bin" Type="%s"/></Relationships>' % kind
    ending = b'<Default Extension="bin" ContentType="application/vnd.ms-office.vbaProject"/></Types>'

    def declare(xml):
        plain = b"openxmlformats-officedocument.spreadsheetml.sheet.main"
        return xml.replace(b"</Types>", ending).replace(plain, b"ms-excel.sheet.macroEnabled.main")

    data = with_part(data, "[Content_Types].xml", declare)
    data = with_part(data, "xl/_rels/workbook.xml.rels", lambda xml: xml.replace(b"</Relationships>", link))
    return with_part(data, "xl/vbaProject.bin", lambda _nothing: b"\xd0\xcf\x11\xe0 macros")


def changed_parts(before, after):
    old, new = parts(before), parts(after)
    return {name for name in old | new if old.get(name) != new.get(name)}


def shown(data, sheet=0):
    """As a reader that does not calculate sees it."""
    return openpyxl.load_workbook(io.BytesIO(data), data_only=True).worksheets[sheet]


def written(data, sheet=0):
    return openpyxl.load_workbook(io.BytesIO(data)).worksheets[sheet]


def merges(sheet):
    return sorted(map(str, sheet.merged_cells.ranges))


def filled(data, change, choices=None):
    """`change` is given the study file's rows, and the whole file."""
    document = read_file(data, choices=choices).document
    change(document["failure_modes"], document)
    return fill_in(data, parse_study(document), choices)


def notes(result):
    return {note.code: note.places for note in result.notes}

"""The sheet of waived findings."""

from apps.engine.errors import InputError
from apps.engine.fields import Ignored
from apps.engine.study import Study
from apps.engine.study.documents import WaiverDocument
from apps.engine.study.waivers import parse_waivers
from apps.spreadsheets.recognition.dates import find_date
from apps.spreadsheets.workbook import names
from apps.spreadsheets.workbook.table_reader import TableReader
from apps.spreadsheets.workbook.table_writer import Heading, TableWriter

HEADINGS = {
    "code": Heading("Check", 26),
    "failure_mode": Heading("Row ID", 10),
    "effect": Heading("Effect ID", 10),
    "subject": Heading("Subject", 24),
    "facts": Heading("Facts", 24),
    "reason": Heading("Reason", 60),
    "by": Heading("Waived by", 20),
    "date": Heading("Date", 12, is_number=True),
}


def write_waivers(writer: TableWriter, study: Study) -> None:
    rows = ([getattr(waiver, key) for key in HEADINGS] for waiver in study.waivers)
    note = "Findings of the checks that the team accepts. A waiver holds only while its facts do."
    writer.add_sheet(names.WAIVERS, "Waivers", [note], list(HEADINGS.values()), rows)


def read_waivers(table: TableReader) -> list[WaiverDocument]:
    columns = {key: table.column(heading.text) for key, heading in HEADINGS.items()}
    waivers = []
    for record in table.records:
        given = {key: record[column] for key, column in columns.items()}
        if found := find_date(given["date"]):
            given["date"] = found.date.isoformat()
        try:
            waivers += [waiver.to_document() for waiver in parse_waivers([given], Ignored())]
        except InputError as error:
            column = columns.get(error.place.rpartition(".")[2])
            raise InputError(table.place(record, column), error.message) from None
    return waivers

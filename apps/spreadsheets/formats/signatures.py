"""Tells the formats apart by content, since a file's name is often wrong."""

import re

from apps.engine.errors import InputError
from apps.spreadsheets.formats import ods, xlsx
from apps.spreadsheets.formats.archive import Archive
from apps.spreadsheets.formats.sheet import Sheet, SheetFilter
from apps.spreadsheets.formats.xls import read_xls
from apps.spreadsheets.text import Decoded, decode_with_doubt

ZIP = b"PK\x03\x04"
COMPOUND_FILE = b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1"
OTHER_SIGNATURES = {
    b"%PDF-": "a PDF document",
    b"\x89PNG": "a picture",
    b"\xff\xd8\xff": "a picture",
    b"GIF8": "a picture",
    b"\x1f\x8b": "a compressed archive",
    b"{\\rtf": "a text document",
}
OTHER_ARCHIVES = {
    "xl/workbook.bin": "a binary Excel workbook (xlsb)",
    "word/document.xml": "a Word document",
    "Index/Document.iwa": "an Apple Numbers or Pages document",
}
MARKUP = re.compile(r"\s*<(\?xml|!doctype|html|table|meta|head|body)", re.IGNORECASE)
BINARY = re.compile(r"[\x00-\x08\x0e-\x19]")


def is_workbook(data: bytes) -> bool:
    return data.startswith((ZIP, COMPOUND_FILE))


def read_workbook(data: bytes, wanted: SheetFilter) -> list[Sheet]:
    if data.startswith(COMPOUND_FILE):
        return read_xls(data)
    archive = Archive(data)
    if xlsx.WORKBOOK in archive:
        return xlsx.read_xlsx(data, archive, wanted)
    if ods.CONTENT in archive:
        return ods.read_ods(archive)
    raise _unsupported(next((kind for part, kind in OTHER_ARCHIVES.items() if part in archive), "a zip archive"))


def decode_text(data: bytes) -> Decoded:
    for signature, kind in OTHER_SIGNATURES.items():
        if data.startswith(signature):
            raise _unsupported(kind)
    decoded = decode_with_doubt(data)
    start = decoded.text[:4096]
    if not decoded.text.strip():
        raise InputError("file", "The file is empty.")
    if len(BINARY.findall(start)) > len(start) / 50:
        raise _unsupported("neither text nor a workbook")
    if MARKUP.match(start):
        raise _unsupported("a web page or XML")
    return decoded


def _unsupported(kind: str) -> InputError:
    return InputError(
        "file",
        f"This is {kind}. Riskroom reads xlsx, xlsm, xls, ods, CSV, TSV and study files: save it as one of them.",
    )

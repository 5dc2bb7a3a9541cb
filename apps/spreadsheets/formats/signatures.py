"""Tells the formats apart by content, since a file's name is often wrong."""

import re

from apps.engine.errors import InputError
from apps.engine.language import Translatable
from apps.engine.recipes import phrase
from apps.spreadsheets.formats import ods, xlsx
from apps.spreadsheets.formats.archive import Archive
from apps.spreadsheets.formats.bars import MARKDOWN_RULE
from apps.spreadsheets.formats.isolation import read_in_child
from apps.spreadsheets.formats.sheet import FILE, Sheet, SheetFilter
from apps.spreadsheets.formats.xls import read_xls
from apps.spreadsheets.text import Decoded, decode_with_doubt

ZIP = b"PK\x03\x04"
COMPOUND_FILE = b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1"
OTHER_SIGNATURES = {
    b"%PDF-": Translatable("a PDF document"),
    b"\x89PNG": Translatable("a picture"),
    b"\xff\xd8\xff": Translatable("a picture"),
    b"GIF8": Translatable("a picture"),
    b"\x1f\x8b": Translatable("a compressed archive"),
    b"{\\rtf": Translatable("a text document"),
}
OTHER_ARCHIVES = {
    "xl/workbook.bin": Translatable("a binary Excel workbook (xlsb)"),
    "Index/Document.iwa": Translatable("an Apple Numbers or Pages document"),
}
WORD_PARTS = ("word/document.xml", "word/document2.xml")
MARKUP = re.compile(r"\s*<(\?xml|!doctype|html|table|meta|head|body)", re.IGNORECASE)
HTML_ROW = re.compile(r"^[ \t]*<[a-z!/].*?<t[dh][\s>]|^[ \t]*<t[dh][\s>]", re.IGNORECASE | re.MULTILINE)
BINARY = re.compile(r"[\x00-\x08\x0e-\x19]")


def is_workbook(data: bytes) -> bool:
    return data.startswith((ZIP, COMPOUND_FILE))


def read_document(data: bytes) -> list[Sheet] | None:
    """The tables of a Word document, or None for any other file."""
    if not data.startswith(ZIP):
        return None
    archive = Archive(data)
    part = next((part for part in WORD_PARTS if part in archive), None)
    return None if part is None else read_in_child("word", archive.read(part))


def read_marked_up(text: str) -> list[Sheet] | None:
    """The tables of a web page or a Markdown file, or None for any other text."""
    text = text if "\n" in text else text.replace("\r", "\n")
    if MARKUP.match(text):
        return read_in_child("web", text.encode())
    if _has_mark(text, MARKDOWN_RULE):
        return read_in_child("markdown", text.encode())
    if _has_mark(text, HTML_ROW):
        return read_in_child("web" if text.lstrip().startswith("<") else "markdown", text.encode())
    return None


def _has_mark(text: str, mark: re.Pattern[str]) -> bool:
    """Not inside a quoted cell of CSV."""
    found = mark.search(text)
    if found is None:
        return False
    *closed, _last = text[: found.start()].split('"')
    return len(closed) % 2 == 0 or not closed[-1].endswith((",", ";", "\t"))


def read_workbook(data: bytes, wanted: SheetFilter) -> list[Sheet]:
    if data.startswith(COMPOUND_FILE):
        return read_xls(data)
    archive = Archive(data)
    if xlsx.WORKBOOK in archive:
        return xlsx.read_xlsx(data, archive, wanted)
    if ods.CONTENT in archive:
        return ods.read_ods(archive)
    raise _unsupported(
        next((kind for part, kind in OTHER_ARCHIVES.items() if part in archive), Translatable("a zip archive"))
    )


def decode_text(data: bytes) -> Decoded:
    for signature, kind in OTHER_SIGNATURES.items():
        if data.startswith(signature):
            raise _unsupported(kind)
    decoded = decode_with_doubt(data)
    start = decoded.text[:4096]
    if not decoded.text.strip():
        raise InputError(FILE, Translatable("The file is empty."))
    if len(BINARY.findall(start)) > len(start) / 50:
        raise _unsupported(Translatable("neither text nor a workbook"))
    return decoded


def _unsupported(kind: str) -> InputError:
    return InputError(
        FILE,
        phrase(
            "This is %(kind)s. Riskroom reads xlsx, xlsm, xls, ods, CSV, TSV, docx, HTML, Markdown and study "
            "files: save it as one of them.",
            kind=kind,
        ),
    )

"""Bytes to text, in whichever encoding they were saved."""

import codecs
from dataclasses import dataclass

from apps.engine.errors import InputError
from apps.engine.recipes import phrase
from apps.spreadsheets.code_pages import code_page_name, declared_code_page, guess_code_page

# UTF-32 comes first: its little-endian mark begins with UTF-16's.
BYTE_ORDER_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF8: "utf-8",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
SAMPLE_BYTES = 200_000


@dataclass(frozen=True)
class Decoded:
    text: str
    doubt: str = ""
    """What to tell the user when the encoding had to be guessed."""


def decode(data: bytes) -> str:
    return decode_with_doubt(data).text


def decode_with_doubt(data: bytes) -> Decoded:
    marked = next((name for mark, name in BYTE_ORDER_MARKS.items() if data.startswith(mark)), None)
    encoding = marked or _wide_encoding(data) or "utf-8"
    try:
        return Decoded(data.decode(encoding).lstrip("\ufeff"))
    except UnicodeDecodeError as error:
        if marked or encoding != "utf-8" or _is_mostly_utf8(data):
            line = data[: error.start].decode(encoding, "replace").count("\n") + 1
            raise InputError(
                phrase("line %(line)s", line=line),
                phrase(
                    "The file is %(encoding)s text, but is damaged here. Save it again as UTF-8.",
                    encoding=encoding.upper(),
                ),
            ) from None
    if declared := declared_code_page(data):
        return Decoded(data.decode(declared, "replace"))
    code_page = guess_code_page(data)
    return Decoded(
        data.decode(code_page, "replace"),
        phrase(
            "The file does not name its encoding and was read as %(code_page)s. If letters look wrong, save it "
            "as UTF-8.",
            code_page=code_page_name(code_page),
        ),
    )


def _wide_encoding(data: bytes) -> str | None:
    """UTF-16 without a mark shows in the zero byte of each separator, digit and line break."""
    sample = data[:SAMPLE_BYTES]
    even, odd = sample[0::2].count(0), sample[1::2].count(0)
    if len(data) % 2 or max(even, odd) <= max(len(sample) / 50, 3 * min(even, odd)):
        return None
    return "utf-16-le" if odd > even else "utf-16-be"


def _is_mostly_utf8(data: bytes) -> bool:
    text = data[:SAMPLE_BYTES].decode("utf-8", "replace")
    broken = text.count("\ufffd")
    whole = len(text) - len(text.encode("ascii", "ignore")) - broken
    return whole > 4 * broken

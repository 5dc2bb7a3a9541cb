"""Bytes to text, in whichever encoding they were saved."""

import codecs
import re
from dataclasses import dataclass

from apps.engine.errors import InputError

# UTF-32 comes first: its little-endian mark begins with UTF-16's.
BYTE_ORDER_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF8: "utf-8",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
CODE_PAGES = {
    "cp1252": "Windows-1252 (Western European)",
    "mac_roman": "Mac Roman (Western European)",
    "cp850": "DOS 850 (Western European)",
    "gb18030": "GB18030 (Chinese)",
    "cp1256": "Windows-1256 (Persian, Arabic)",
}
OTHER_CODE_PAGES = ["gb18030", "big5", "cp932", "cp949", "cp1251", "cp1253", "cp1255", "cp1256", "cp874"]
WESTERN_LETTERS = set("äöüßéèêàâçîôûùœáíóúñãõÄÖÜÉÈÀÇÁÍÓÚÑÃÕÊ°µ±×–’“”«»€")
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
                f"line {line}", f"The file is {encoding.upper()} text, but is damaged here. Save it again as UTF-8."
            ) from None
    code_page = _guess_code_page(data[:SAMPLE_BYTES] if not data[:SAMPLE_BYTES].isascii() else data)
    return Decoded(
        data.decode(code_page, "replace"),
        f"The file does not name its encoding and was read as {CODE_PAGES.get(code_page, code_page)}. "
        "If letters look wrong, save it as UTF-8.",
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


def _guess_code_page(data: bytes) -> str:
    """Statistical detectors misjudge short tables, so the shape of the non-ASCII runs decides the common cases."""
    runs = re.findall(rb"[\x80-\xff]+", data[:SAMPLE_BYTES]) or [bytes(byte for byte in data if byte > 127)[:2]]
    high = b"".join(runs)
    in_long_runs = sum(len(run) for run in runs if len(run) > 2) / len(high)
    touches_letters = re.search(rb"[A-Za-z][\x80-\xff]|[\x80-\xff][A-Za-z]", data)
    if (in_long_runs > 0.3 or not touches_letters) and _is_chinese(data[:SAMPLE_BYTES]):
        return "gb18030"
    if in_long_runs <= 0.3:
        return max(("cp1252", "mac_roman", "cp850"), key=lambda name: _western_letters(high.decode(name, "replace")))
    if len(re.findall("[\u0600-\u06ff\u200c]", high.decode("cp1256"))) > 0.93 * len(high):
        return "cp1256"

    from charset_normalizer import from_bytes  # Slow to import and seldom needed.

    foreign_words = re.findall(rb"[\x80-\xff][\x40-\xff]*", data[:SAMPLE_BYTES])
    best = from_bytes(b" ".join(foreign_words), cp_isolation=OTHER_CODE_PAGES).best()
    return best.encoding if best else "cp1252"


def _western_letters(text: str) -> int:
    return sum(letter in WESTERN_LETTERS for letter in text)


def _is_chinese(data: bytes) -> bool:
    try:
        text = codecs.getincrementaldecoder("gb18030")().decode(data)
    except UnicodeDecodeError:
        return False
    foreign = re.sub(r"[\x00-\x7f]+", "", text)
    everyday_characters = len(foreign.encode("gb2312", "ignore")) / 2
    return everyday_characters > 0.85 * len(foreign)

"""Tells legacy code pages apart by which of them gives a language's usual letters.

Statistical detectors misjudge short tables, whose few foreign words stand among English headers and numbers.
"""

import codecs
import re
from itertools import islice

from apps.spreadsheets.languages import WRITINGS, Everyday, Writing

NAMES = {
    "cp1252": "Windows-1252 (Western European)",
    "mac_roman": "Mac Roman (Western European)",
    "cp850": "DOS 850 (Western European)",
    "cp1250": "Windows-1250 (Central European)",
    "iso8859_2": "ISO 8859-2 (Central European)",
    "cp852": "DOS 852 (Central European)",
    "cp1254": "Windows-1254 (Turkish)",
    "cp857": "DOS 857 (Turkish)",
    "cp1251": "Windows-1251 (Cyrillic)",
    "koi8_r": "KOI8-R (Russian)",
    "cp866": "DOS 866 (Russian)",
    "cp1253": "Windows-1253 (Greek)",
    "cp1255": "Windows-1255 (Hebrew)",
    "cp1256": "Windows-1256 (Persian, Arabic)",
    "cp874": "Windows-874 (Thai)",
    "gb18030": "GB18030 (Chinese)",
    "cp950": "Big5 (Chinese)",
    "cp932": "Shift JIS (Japanese)",
    "euc_jp": "EUC-JP (Japanese)",
    "cp949": "Windows-949 (Korean)",
}
# Browsers read these as their supersets.
WIDER = {"gb2312": "gb18030", "gbk": "gb18030", "big5": "cp950", "shift_jis": "cp932", "euc_kr": "cp949"}
DECLARATION = re.compile(rb"<meta[^<>]*charset=[\"']?([\w-]{1,20})", re.IGNORECASE)
USUAL = "cp1252"
# What a character says for a language. Signs belong to any, and the letters of its neighbours are no surprise.
FREQUENT, SIGN, EVERYDAY, RARE, NEIGHBOURS = 1.0, 0.8, 0.75, 0.3, 0.25
SLIGHT_DOUBT = 0.1
SIGNS = set("°µ±×–—’‘“”„«»€£§²³½Ø…•›№\u00a0\u200c\u3000、。，：；（）・～℃")
LATIN_END = "\u0250"
# A word in a Latin alphabet seldom has more accented letters in a row.
LONGEST_ACCENTED_RUN = 4
FOREIGN_WORD = re.compile(rb"(?<![A-Za-z])[A-Za-z]{0,40}+[\x80-\xff][\x40-\xff]{0,200}")
FOREIGN_RUN = re.compile(r"([A-Za-z]?)([^\x00-\x7f]+)(?=([A-Za-z]?))")
SPACED_WORDS = re.compile(rb"[\x80-\xff] [\x80-\xff]")
SAMPLED_WORDS = 300


def guess_code_page(data: bytes) -> str:
    sample = b" ".join(word[0] for word in islice(FOREIGN_WORD.finditer(data), SAMPLED_WORDS))
    has_spaces = bool(SPACED_WORDS.search(data))
    fits = {USUAL: NEIGHBOURS}
    for writing in WRITINGS:
        for place, code_page in enumerate(writing["code_pages"]):
            # A language's less usual code pages must fit clearly better, and so must one that writes no spaces.
            doubts = bool(place) / 2 + (has_spaces and not writing.get("spaces", True))
            fit = _fit(sample.decode(code_page, "replace"), writing) - SLIGHT_DOUBT * doubts
            fits[code_page] = max(fit, fits.get(code_page, 0))
    return max(fits, key=fits.__getitem__)


def declared_code_page(data: bytes) -> str | None:
    """The one that a web page names, unless that is Latin-1, which programs write by default."""
    declared = DECLARATION.search(data[:2000])
    try:
        name = codecs.lookup(declared[1].decode()).name if declared else ""
    except LookupError:
        return None
    name = WIDER.get(name, name.replace("-", "_"))
    return name if name in NAMES and name != USUAL else None


def code_page_name(code_page: str) -> str:
    return NAMES.get(code_page, code_page)


def _fit(text: str, writing: Writing) -> float:
    is_latin = max(writing["frequent"]) < LATIN_END
    worths = []
    for before, run, after in FOREIGN_RUN.findall(text):
        is_misplaced = len(run) > LONGEST_ACCENTED_RUN if is_latin else len(run) < 3 and bool(before or after)
        for previous, character in zip((before or " ") + run, run, strict=False):
            if character in SIGNS:
                worths.append(SIGN)
            elif is_misplaced or (character.isupper() and previous.islower()):
                worths.append(0)
            else:
                worths.append(_worth(character, writing, is_latin))
    return sum(worths) / max(len(worths), 1)


def _worth(character: str, writing: Writing, is_latin: bool) -> float:
    if character in writing["frequent"]:
        return FREQUENT
    if character.lower() in writing["frequent"]:
        return FREQUENT - 0.1
    if character.lower() in writing.get("rare", ""):
        return RARE
    if "everyday" in writing and _is_everyday(character, writing["everyday"]):
        return EVERYDAY
    return NEIGHBOURS if is_latin and character.isalpha() else 0


def _is_everyday(character: str, everyday: Everyday) -> bool:
    lowest, highest = everyday["first_bytes"]
    return lowest <= character.encode(everyday["code_page"], "replace")[0] <= highest

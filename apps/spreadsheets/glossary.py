"""A translated form carries its English on a hidden sheet, and is read by that.

So it reads as the English form does, whatever words a catalogue has chosen, now or in a later release.
"""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import replace

from apps.engine.language import Localisable, shown
from apps.spreadsheets.formats.sheet import Sheet
from apps.spreadsheets.recognition.cells import clean

SHEET = "Riskroom glossary"
# Where on the form a text stands. A team's own text may be the same word, but stands elsewhere.
LINE, LABEL, GROUP, HEADING = "line", "label", "group", "heading"
SEARCHED_ROWS = 200

Words = dict[str, str]


def under(heading: str) -> str:
    return f"under {clean(heading)}"


class Glossary:
    def __init__(self) -> None:
        self.english: dict[str, Words] = defaultdict(dict)

    def reserve(self, area: str, texts: Iterable[str]) -> None:
        """The team's own texts stay as they are, so ours give way to them."""
        self.english[area] |= {clean(text): str(text) for text in texts if not isinstance(text, Localisable)}

    def say(self, area: str, text: str) -> str:
        """In the reader's language. Of two texts that it would make alike, the second also shows its English."""
        if not isinstance(text, Localisable):
            return text
        said = shown(text)
        while self.english[area].setdefault(clean(said), str(text)) != text:
            said = f"{said} ({text})"
        return said

    def rows(self) -> list[tuple[str, str, str]]:
        """Empty for a form that is English."""
        rows = [(area, said, english) for area, words in self.english.items() for said, english in words.items()]
        return rows if any(said != clean(english) for _area, said, english in rows) else []


def in_english_words(sheets: list[Sheet]) -> list[Sheet]:
    """Without the glossary, and with its English in place of its translations."""
    glossary = next((sheet for sheet in sheets if sheet.name == SHEET), None)
    if glossary is None:
        return sheets
    english: dict[str, Words] = defaultdict(dict)
    for row in range(len(glossary.rows)):
        area, said, original = (glossary.cell(row, column) for column in range(3))
        if said:
            english[area][clean(said)] = original
    return [_translated_back(sheet, english) for sheet in sheets if sheet is not glossary]


def _translated_back(sheet: Sheet, english: dict[str, Words]) -> Sheet:
    known = [len(english[HEADING].keys() & map(clean, row)) for row in sheet.rows[:SEARCHED_ROWS]]
    if not known or max(known) < min(2, len(english[HEADING])):
        return sheet
    top = known.index(max(known))
    rows = [_head_row(row, english) for row in sheet.rows[:top]]
    if top:
        rows[0] = sheet.rows[0]  # the team's title
    if top > 1 and english[GROUP]:
        rows[-1] = _put_back(rows[-1], english[GROUP])
    rows.append(_put_back(sheet.rows[top], english[HEADING]))
    rows += map(list, sheet.rows[top + 1 :])
    for column, heading in enumerate(sheet.rows[top]):
        if words := english.get(under(heading)):
            for row in rows[top + 1 :]:
                row[column : column + 1] = _put_back(row[column : column + 1], words)
    return replace(sheet, rows=rows)


def _head_row(cells: list[str], english: dict[str, Words]) -> list[str]:
    is_one_text = sum(map(bool, cells)) == 1
    return _put_back(cells, english[LABEL] | (english[LINE] if is_one_text else {}))


def _put_back(cells: list[str], words: Words) -> list[str]:
    return [words.get(clean(cell), cell) for cell in cells]

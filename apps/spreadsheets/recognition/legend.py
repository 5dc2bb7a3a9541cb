"""What a file itself says about its scale: in headers, in notes and in legends."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from apps.spreadsheets.recognition.cells import clean, number, quoted, squash
from apps.spreadsheets.recognition.meanings import meaning
from apps.spreadsheets.recognition.rating_words import HIGH, LETTER_STEPS, LOW, ROMAN_STEPS, opening_level
from apps.spreadsheets.recognition.vocabulary import DETECTABILITY, entries

RANGE = re.compile(
    r"(?<![\d.,/-])[1۱] ?(?:[-–—~～]|\.{2,3}|…|to|bis|à|a|al|até|至|到|تا) ?(\d{1,2})(?![\d/-]|[.,]\d)", re.IGNORECASE
)
ENTRY = re.compile(
    r"(?<![\w.,-])(\d{1,2}|[A-Ja-j]) ?(?:[=:：]|\bis\b|\bist\b| [-–] ) ?(?=([^\d]{1,60}))", re.IGNORECASE
)
LOWER_IS_WORSE = re.compile(r"\b(?:lower|low|smaller)(?: \w+)? (?:is|are|means?|=) (?:worse|worst)", re.IGNORECASE)
FIRST_STEPS = {"1", "۱", "a", "i"}
MAX_NOTE_CELLS = 5_000
CHANCES_OF_DETECTION = [squash(entry) for entry in entries(DETECTABILITY)]


@dataclass
class Legend:
    tops: dict[int, str] = field(default_factory=dict)
    """Each highest rating that the file mentions, and where."""
    header_tops: dict[int, str] = field(default_factory=dict)
    first_is_worst: dict[str, tuple[bool, str]] = field(default_factory=dict)
    """By factor: whether 1, A or I is the worst rating, and the words that say so."""
    low_detection: str = ""
    """The words that call detection 1 "low", which may mean a low chance or a low risk."""


def read_legend(headers: dict[str, str], grids: list[list[list[str]]]) -> Legend:
    """`headers` are those of the rating columns, by factor. `grids` are the blocks of cells around the table."""
    legend = Legend()
    for factor, header in headers.items():
        for top in _tops(header):
            legend.header_tops.setdefault(top, f"the header {quoted(header)}")
        _read_direction(legend, header, factor)
        if factor == "D":
            _read_detection_header(legend, header)
    budget = MAX_NOTE_CELLS
    for grid in grids:
        grid = [[clean(cell[:400]) for cell in row] for row in grid if any(row)]
        budget -= sum(sum(map(bool, row)) for row in grid)
        if budget < 0:
            break
        for text in (cell for row in grid for cell in row if len(cell) > 6):
            _read_note(legend, text)
        _read_ladders(legend, grid)
    return legend


def _tops(text: str) -> list[int]:
    tops = [int(top) for top in RANGE.findall(text)]
    steps = [int(step) for step, _ in ENTRY.findall(text) if step.isdecimal()]
    if len(steps) > 1 and min(steps) == 1:
        tops.append(max(steps))
    return [top for top in tops if 3 <= top <= 10]


def _read_note(legend: Legend, text: str) -> None:
    tops = _tops(text)
    if tops and (meaning(text).factor or meaning(text).has("scale")):
        legend.tops.setdefault(max(tops), f"the note {quoted(text, 60)}")
    _read_direction(legend, text, "")


def _read_direction(legend: Legend, text: str, factor: str) -> None:
    for entry in ENTRY.finditer(text):
        if entry[1].casefold() in FIRST_STEPS:
            for named in [factor] if factor else _factors_named(text[: entry.start()]):
                _judge_first_step(legend, named, entry[2], quoted(text, 60))
    if match := LOWER_IS_WORSE.search(text):
        for named in [factor] if factor else _factors_named(text[: match.start()]):
            _judge_first_step(legend, named, "worst", quoted(text, 60))


def _read_detection_header(legend: Legend, header: str) -> None:
    """Low detectability is the worst, low non-detection is the best, and low detection may be either."""
    steps = ENTRY.findall(header)
    if len(steps) == 1 and steps[0][0].isdecimal() and int(steps[0][0]) > 2 and _amount(steps[0][1]) >= HIGH:
        legend.low_detection = quoted(header, 60)
    if meaning(header).has("missed", "risk"):
        legend.low_detection = ""
    elif legend.low_detection and any(chance in squash(header) for chance in CHANCES_OF_DETECTION):
        legend.first_is_worst.setdefault("D", (True, legend.low_detection))


def _amount(text: str) -> int:
    """The level of an opening such as "very low", or 0 if there is none or it measures the risk."""
    is_amount = opening_level("D", text, with_amounts=False) is None and not meaning(text).has("risk")
    return (opening_level("D", text, with_amounts=True) or 0) if is_amount else 0


def _factors_named(text: str) -> list[str]:
    """The factors of the last clause that names any, or "" if none does."""
    for clause in reversed(re.split(r"[;.)\d]", text)):
        named = meaning(clause)
        if named.factor:
            return [code for code in "SOD" if named.has(code) or code == named.factor]
        if named.lettered in ("S", "O", "D") and len(clause.strip(" :(")) == 1:
            return [named.lettered]
    return [""]


def _judge_first_step(legend: Legend, factor: str, text: str, source: str) -> None:
    """Whether high detection is good or bad is not clear, and neither is "certain" where no factor is named."""
    if factor == "D" and 0 < _amount(text) <= LOW:
        legend.low_detection = legend.low_detection or source
    levels = {code: opening_level(code, text, with_amounts=factor in ("S", "O")) for code in factor or "SOD"}
    verdicts = {code: level >= HIGH for code, level in levels.items() if level is not None}
    if len(set(verdicts.values())) == 1:
        for code, is_worst in verdicts.items():
            legend.first_is_worst.setdefault(code, (is_worst, source))


def _read_ladders(legend: Legend, grid: list[list[str]]) -> None:
    for column, rows in _ladders(grid):
        first, above = grid[rows[0]], grid[max(min(rows) - 2, 0) : min(rows)]
        for beside in range(max(column - 1, 0), min(column + 4, len(first))):
            if beside == column or not first[beside] or number(first[beside]) is not None:
                continue
            headings = [_cell(line, place) for place in (beside, column) for line in reversed(above)]
            factor = next((meaning(text).factor for text in headings if meaning(text).factor), "")
            if factor or any(opening_level(code, first[beside], with_amounts=True) for code in "SOD"):
                legend.tops.setdefault(len(rows), f"the legend with {len(rows)} steps")
                source = f"the legend's {quoted(f'{first[column]} {first[beside]}')}"
                _judge_first_step(legend, factor if factor in ("S", "O", "D") else "", first[beside], source)


def _ladders(grid: list[list[str]]) -> Iterator[tuple[int, list[int]]]:
    """Each run of 1, 2, 3… (or A, B, C…) down or up a column: the column, and the rows from the first step on."""
    for start, cells in enumerate(grid):
        for column in (column for column, cell in enumerate(cells) if cell.casefold() in FIRST_STEPS):
            for direction in (1, -1):
                rows = [start]
                while (
                    0 <= (row := rows[-1] + direction) < len(grid) and _step(_cell(grid[row], column)) == len(rows) + 1
                ):
                    rows.append(row)
                if 3 <= len(rows) <= 10:
                    yield column, rows


def _step(text: str) -> float | None:
    return number(text) or ROMAN_STEPS.get(text.casefold()) or LETTER_STEPS.get(text.casefold())


def _cell(row: list[str], column: int) -> str:
    return row[column] if column < len(row) else ""

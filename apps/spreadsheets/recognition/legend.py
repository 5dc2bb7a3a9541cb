"""What a file itself says about its scale: in headers, in notes and in legends."""

import re
from dataclasses import dataclass, field

from apps.engine.recipes import phrase
from apps.spreadsheets.recognition.cells import clean, number, quoted
from apps.spreadsheets.recognition.criteria import Criteria, criteria_in_text, criteria_on_ladders
from apps.spreadsheets.recognition.ladders import Grid, Ladder, cell_at, find_ladders
from apps.spreadsheets.recognition.meanings import meaning
from apps.spreadsheets.recognition.rating_words import HIGH, LOW, opening_level
from apps.spreadsheets.recognition.vocabulary import phrases, squash

RANGE = re.compile(
    r"(?<![\d.,/-])[1۱] ?(?:[-–—~～]|\.{2,3}|…|to|bis|à|a|al|até|至|到|تا) ?(\d{1,2})(?![\d/-]|[.,]\d)", re.IGNORECASE
)
ENTRY = re.compile(
    r"(?<![\w.,-])(\d{1,2}|[A-Ja-j]) ?(?:[=:：]|\bis\b|\bist\b| [-–] ) ?(?=([^\d]{1,60}))", re.IGNORECASE
)
LOWER_IS_WORSE = re.compile(r"\b(?:lower|low|smaller)(?: \w+)? (?:is|are|means?|=) (?:worse|worst)", re.IGNORECASE)
FIRST_STEPS = {"1", "۱", "a", "i"}
MAX_NOTE_CELLS = 5_000
CHANCES_OF_DETECTION = phrases("detectability")


@dataclass
class Legend:
    tops: dict[int, str] = field(default_factory=dict)
    """Each highest rating that the file mentions, and where."""
    header_tops: dict[int, str] = field(default_factory=dict)
    first_is_worst: dict[str, tuple[bool, str]] = field(default_factory=dict)
    """By factor: whether 1, A or I is the worst rating, and the words that say so."""
    low_detection: str = ""
    """The words that call detection 1 "low", which may mean a low chance or a low risk."""
    criteria: dict[str, Criteria] = field(default_factory=dict)
    scale_name: str = ""
    """The scale that one of Riskroom's own forms names."""


def read_legend(headers: dict[str, str], grids: list[tuple[str, Grid]]) -> Legend:
    """From the rating columns' headers, by factor, and the blocks of cells around the table, with their titles."""
    legend = Legend()
    for factor, header in headers.items():
        for top in _tops(header):
            legend.header_tops.setdefault(top, phrase("the header %(header)s", header=quoted(header)))
        _read_direction(legend, header, factor)
        if criteria := criteria_in_text(header):
            legend.criteria[factor] = criteria
        if factor == "D":
            _read_detection_header(legend, header)
    budget = MAX_NOTE_CELLS
    for title, grid in grids:
        grid = [[clean(cell[:2000]) for cell in row] for row in grid if any(row)]
        budget -= sum(sum(map(bool, row)) for row in grid)
        if budget < 0:
            break
        for text in (cell for row in grid for cell in row if len(cell) > 6):
            _read_note(legend, text[:400])
        ladders = find_ladders(grid)
        for ladder in ladders:
            _read_ladder(legend, grid, ladder, title)
        legend.criteria = criteria_on_ladders(grid, ladders, title) | legend.criteria
    return legend


def _tops(text: str) -> list[int]:
    tops = [int(top) for top in RANGE.findall(text)]
    steps = [int(step) for step, _ in ENTRY.findall(text) if step.isdecimal()]
    if (len(steps) > 1 and min(steps) == 1) or len(set(steps)) > 2:
        tops.append(max(steps))
    return [top for top in tops if 3 <= top <= 10]


def _read_note(legend: Legend, text: str) -> None:
    tops = _tops(text)
    if tops and (meaning(text).factor or meaning(text).has("scale")):
        legend.tops.setdefault(max(tops), phrase("the note %(value)s", value=quoted(text, 60)))
    _read_direction(legend, text, "")
    named = _factors_named(re.split(r"\d", text)[0])
    if len(named) == 1 and sum(map(meaning(text).has, "SOD")) < 2 and (criteria := criteria_in_text(text)):
        legend.criteria.setdefault(named[0], criteria)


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


def _read_ladder(legend: Legend, grid: Grid, ladder: Ladder, title: str) -> None:
    first, top = grid[ladder.rows[1]], min(ladder.rows.values())
    for beside in range(max(ladder.column - 1, 0), min(ladder.column + 4, len(first))):
        if beside == ladder.column or not first[beside] or number(first[beside]) is not None:
            continue
        headings = [cell_at(grid, top - up, column) for column in (beside, ladder.column) for up in (1, 2)]
        factor = next((meaning(text).factor for text in [*headings, title] if meaning(text).factor), "")
        if factor or any(opening_level(code, first[beside], with_amounts=True) for code in "SOD"):
            legend.tops.setdefault(ladder.top, phrase("the legend with %(top)s steps", top=ladder.top))
            source = phrase("the legend's %(step)s", step=quoted(f"{first[ladder.column]} {first[beside]}"))
            _judge_first_step(legend, factor, first[beside], source)

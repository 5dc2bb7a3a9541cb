"""Finds the rows of a sheet that name its columns."""

import re
from dataclasses import dataclass, field
from functools import partial
from itertools import groupby, islice, takewhile

from apps.spreadsheets.formats.sheet import Sheet
from apps.spreadsheets.recognition.cells import clean, is_placeholder, number, rating_number
from apps.spreadsheets.recognition.meanings import Meaning, meaning
from apps.spreadsheets.recognition.rating_words import word_level
from apps.spreadsheets.recognition.vocabulary import squash

SEARCHED_ROWS = 80
SEARCHED_COLUMNS = 80
MAX_HEADER_ROWS = 5
# Less than any column is worth, so that a row joins the header exactly when it names one more.
ROW_COST = 0.4
WORTH = {"mode": 3, "failure": 2, "S": 2, "O": 2, "D": 2}
SURE_SCORE = 6
CHECKED_ROWS = 20
FACTORS = ("S", "O", "D")
BRACKETED = re.compile(r"[(\[（]([^()\[\]（）]*)[)\]）]$")
COLUMN_TAGS = ("rpn", "effect", "cause", "mode", "action", "measure", "control", "item", "function", "failure", "id")


@dataclass(frozen=True)
class Header:
    rows: list[int]
    """Counted from 0."""
    stacks: list[list[str]]
    """Each column's texts, from the top down."""
    score: float
    groups: dict[int, str] = field(default_factory=dict)
    """By column, the title that is merged across it and its neighbours, above their own names."""

    def name(self, column: int) -> str:
        """Without the title of its group."""
        stack = self.stacks[column] if column < len(self.stacks) else []
        return " ".join(stack[1:] if len(stack) > 1 and stack[0] == self.groups.get(column) else stack)

    def text(self, column: int) -> str:
        return " ".join(self.stacks[column]) if column < len(self.stacks) else ""


def find_header(sheet: Sheet, chosen_row: int | None = None) -> Header:
    """`chosen_row` counts from 0, and -1 means that there is no header."""
    if chosen_row == -1:
        return Header([], [], 0)
    start = 0 if chosen_row is None else max(chosen_row - 2 * MAX_HEADER_ROWS, 0)
    filled = (index for index in range(start, len(sheet.rows)) if any(map(clean, sheet.rows[index])))
    lines = {index: _cells(sheet, index)[:SEARCHED_COLUMNS] for index in islice(filled, SEARCHED_ROWS)}
    windows = [rows for rows in _windows(lines) if chosen_row is None or chosen_row in rows]
    scores = [score_names([lines[row] for row in rows]) - ROW_COST * (len(rows) - 1) for rows in windows]
    if max(scores, default=0) >= WORTH["mode"]:
        rows = _completed(windows[scores.index(max(scores))], lines, sheet)
    elif chosen_row is not None:
        rows = [chosen_row]
    else:
        rows = _first_full_row(lines)
    names = [_cells(sheet, row) for row in rows]
    if len(rows) > 1:
        data = [line for row, line in lines.items() if row > rows[-1]][:CHECKED_ROWS]
        _join_subtitles(names[-2], names[-1], data)
    return Header(rows, _stacks(names), max(scores, default=0), _groups(sheet, rows))


def _groups(sheet: Sheet, rows: list[int]) -> dict[int, str]:
    groups: dict[int, str] = {}
    for top, left, bottom, right in sheet.merges:
        if top in rows and bottom < rows[-1] and right > left:
            title = clean(sheet.cell(top, left))
            groups = dict.fromkeys(range(left, min(right + 1, SEARCHED_COLUMNS)), title) | groups
    return groups


def is_header(cells: list[str]) -> bool:
    cells = [clean(cell) for cell in cells[:SEARCHED_COLUMNS]]
    return not _has_numbers(cells) and score_names([cells]) >= SURE_SCORE and names_columns(cells, 0.5)


def score_names(lines: list[list[str]]) -> float:
    """How much of an FMEA's header these rows name. Each kind of column counts once."""
    return sum(WORTH.get(kind, 1) for kind in {_kind(stack) for stack in _stacks(lines) if stack} - {""})


def names_columns(cells: list[str], share: float) -> bool:
    """Whether at least this share of the cells are headers or scraps of them, and not data."""
    filled = [cell for cell in cells if cell]
    return bool(filled) and not _has_numbers(filled) and sum(map(_is_name, filled)) >= share * len(filled)


def factor_meaning(stack: list[str]) -> Meaning:
    """A rating column is named by its lowest text that names one: a group title above may name something else."""
    for start in reversed(range(len(stack))):
        lower = meaning(" ".join(stack[start:]))
        if lower.factor or lower.lettered or lower.has("rpn", "priority"):
            return lower
        if (bare := BRACKETED.sub("", stack[start]).strip()).upper() in FACTORS:
            return meaning(bare)
    return meaning(" ".join(stack))


def _cells(sheet: Sheet, row: int) -> list[str]:
    return [clean(cell) for cell in sheet.rows[row]]


def _windows(lines: dict[int, list[str]]) -> list[list[int]]:
    rows = list(lines)
    windows = []
    for end, row in enumerate(rows):
        if _has_numbers(lines[row]):
            continue
        windows.append([row])
        if names_columns(lines[row], 0.6):
            for start in reversed(range(max(end - MAX_HEADER_ROWS + 1, 0), end)):
                if _has_numbers(lines[rows[start]]) or _numbers_a_failure(lines[row], lines[rows[start]]):
                    break
                windows.append(rows[start : end + 1])
    return windows


def _completed(rows: list[int], lines: dict[int, list[str]], sheet: Sheet) -> list[int]:
    """Add the rows that are merged with the header from above, and those below that only go on naming."""
    top = min((merge.top for merge in sheet.merges if merge.top < rows[0] <= merge.bottom), default=rows[0])
    above = [row for row in lines if top <= row < rows[0]]
    upper = lines.get(rows[0] - 1, [])
    if upper and not above and (_titles_ratings(upper, lines[rows[0]]) or _titles_groups(upper, rows[0] - 1, sheet)):
        above = [rows[0] - 1]
    below: list[int] = []
    for row in [row for row in lines if row > rows[-1]][: MAX_HEADER_ROWS - len(rows)]:
        goes_on = names_columns(lines[row], 0.85) or (not below and _subtitled(lines[rows[-1]], lines[row]))
        if not goes_on or _names_a_failure(lines[row], [lines[above] for above in rows]):
            break
        below.append(row)
    return [*above[-MAX_HEADER_ROWS:], *rows, *below]


def _titles_groups(cells: list[str], row: int, sheet: Sheet) -> bool:
    """Whether a row is one of titles such as "Risk analysis", each merged across its columns."""
    spans = sum(merge.top == merge.bottom == row and merge.right > merge.left for merge in sheet.merges)
    return spans > 1 and names_columns(cells, 0.6) and not any(re.search("[:：=]", cell) for cell in cells)


def _titles_ratings(upper: list[str], lower: list[str]) -> bool:
    """Whether the upper row names the factors above their sub-titles, or gives each set of ratings a title."""
    titled = [_kind([cell]) for title, cell in zip(upper, lower, strict=False) if title]
    titles_sets = len(titled) > 1 and len(set(titled)) == 1 and titled[0] in FACTORS
    return not _has_numbers(upper) and (titles_sets or len(_subtitled(upper, lower)) > 1)


def _subtitled(upper: list[str], lower: list[str]) -> dict[int, list[int]]:
    """For each factor's title that stands over several sub-titles, as "Severity" over members' names: their columns."""
    upper = upper + [""] * (len(lower) - len(upper))
    spans = {}
    for start, title in enumerate(upper[: len(lower)]):
        if title and lower[start] and _kind([title]) in FACTORS:
            end = next((at for at in range(start + 1, len(lower)) if upper[at] or not lower[at]), len(lower))
            spans[start] = list(range(start, end))

    def is_subtitle(column: int, start: int) -> bool:
        text = lower[column]
        is_initial = len(text) == len(lower[start]) == 1 and _kind([lower[start]]) != _kind([upper[start]])
        if text.isalpha() and is_initial:
            return True
        if _is_rating(text) and text != str(column - start + 1):
            return False
        # "E1" could name a factor, but not under the titles of two.
        factors = {_kind([upper[other]]) for other, span in spans.items() if text in (lower[at] for at in span)}
        return len(factors) > 1 or meaning(text).has("member") or (not _kind([text]) and bool(squash(text)))

    found = {start: list(takewhile(partial(is_subtitle, start=start), span)) for start, span in spans.items()}
    return {start: columns for start, columns in found.items() if len(columns) > 1}


def _join_subtitles(upper: list[str], lower: list[str], data: list[list[str]]) -> None:
    """Turns "Severity" over "Before" and "After" into "Severity (Before)" and "Severity (After)"."""
    for start, columns in _subtitled(upper, lower).items():
        rated = [column for column in columns if _holds_ratings(data, column)]
        if len(rated) > 1:
            title, upper[start] = upper[start], ""
            for column in {start, *rated}:
                lower[column] = f"{title} ({lower[column]})"


def _holds_ratings(data: list[list[str]], column: int) -> bool:
    cells = [line[column] for line in data if column < len(line) and not is_placeholder(line[column])]
    return sum(map(_is_rating, cells)) >= len(cells) / 2


def _is_rating(text: str) -> bool:
    return rating_number(text) is not None or any(word_level(code, text) for code in FACTORS)


def _names_a_failure(cells: list[str], header: list[list[str]]) -> bool:
    """A row of data such as "Fault, B, C, A" is made of scraps too, but it fills the column of failure modes."""
    if _numbers_a_failure(cells, header[-1]):
        return True
    pairs = zip(_stacks(header), cells, strict=False)
    below_mode = [cell for stack, cell in pairs if cell and stack and _kind(stack) == "mode"]
    return cells == header[-1] or any(cell[0] != "(" and not meaning(cell).has("mode") for cell in below_mode)


def _numbers_a_failure(cells: list[str], upper: list[str]) -> bool:
    """Under "Failure mode", "Failure 1" is the name of one, though it is made of a header's words."""
    pairs = zip(upper, cells, strict=False)
    return any(cell[-1:].isdigit() and title and _kind([title]) == "mode" for title, cell in pairs)


def _first_full_row(lines: dict[int, list[str]]) -> list[int]:
    widths = {row: sum(map(bool, cells)) for row, cells in lines.items()}
    row = next((row for row, width in widths.items() if width > max(widths.values()) / 2), None)
    return [] if row is None or _has_numbers(lines[row]) else [row]


def _has_numbers(cells: list[str]) -> bool:
    """A legend beside the header may put one number in its row; a row of data has more, or little else."""
    numbers = sum(number(cell) is not None for cell in cells)
    return numbers > 1 or numbers * 6 > sum(map(bool, cells))


def _is_name(cell: str) -> bool:
    return len(squash(cell[:20])) <= 2 or meaning(cell).known_share >= 0.75


def _stacks(lines: list[list[str]]) -> list[list[str]]:
    upper = [_without_title_block(line) for line in lines[:-1]]
    lines = [*upper, *lines[-1:]]
    width = max(map(len, lines), default=0)
    return [_joined([line[column] for line in lines if column < len(line) and line[column]]) for column in range(width)]


def _without_title_block(cells: list[str]) -> list[str]:
    """Blanks "Prepared by:" with its value, and "S = how bad it is"."""
    kept = []
    follows_label = False
    for cell in cells:
        is_label = cell.endswith((":", "："))
        kept.append("" if is_label or follows_label or " = " in cell else cell)
        follows_label = is_label or (follows_label and not cell)
    return kept


def _joined(texts: list[str]) -> list[str]:
    """A word written downwards, one letter a cell, becomes one text."""
    joined = []
    for is_letter, run in groupby(texts, key=lambda text: len(text.rstrip(".")) == 1):
        parts = list(run)
        joined += ["".join(parts)] if is_letter else parts
    return joined


def _kind(stack: list[str]) -> str:
    rating, whole = factor_meaning(stack), meaning(" ".join(stack))
    if whole.known_share < 0.3 and not rating.letter and not whole.has("mode", "S", "O", "D"):
        return ""
    if not rating.has("rpn") and not whole.has("control", "measure", "action") and (rating.factor or rating.lettered):
        return rating.factor or rating.lettered
    return next((tag for tag in COLUMN_TAGS if whole.has(tag)), "")

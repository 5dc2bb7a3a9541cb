"""Makes a file's legend the criteria of its scale."""

import re
from dataclasses import replace

from apps.engine.limits import MAX_TEXT_LENGTH
from apps.engine.scales import PRESETS, Factor, Scale
from apps.spreadsheets.recognition.cells import number
from apps.spreadsheets.recognition.header import FACTORS
from apps.spreadsheets.recognition.ladders import Grid, Ladder, cell_at
from apps.spreadsheets.recognition.meanings import meaning

Criteria = dict[int, list[str]]
"""A factor's texts by step, as the file numbers them."""

STEP_OPENING = re.compile(r"(?<![\w.,-])(\d{1,2}) ?(?:[=:：]|[-–—] ) ?(?=[^\W\d])")
LONGEST_LABEL = 30
HEADING_ROWS = 3
OUR_WORDING = {term.criterion for scale in PRESETS.values() for factor in scale.factors for term in factor.terms}


def criteria_in_text(text: str) -> Criteria:
    """From "10 - Death 8 - Major injury" or "(1 = minor, 5 = fatal)"."""
    _, *parts = STEP_OPENING.split(text)
    criteria = {int(step): [wording.strip(" ,;.)")] for step, wording in zip(parts[::2], parts[1::2], strict=True)}
    return criteria if len(criteria) >= 3 else {}


def criteria_on_ladders(grid: Grid, ladders: list[Ladder], title: str) -> dict[str, Criteria]:
    found: dict[str, Criteria] = {}
    used: set[tuple[int, int]] = set()
    for ladder in ladders:
        first = min(ladder.rows.values())
        columns = _text_columns(grid, ladder, used)
        used |= {(first, column) for column in columns}
        headed = {column: _factor_above(grid, first, [column], 1) for column in columns}
        common = _factor_above(grid, first, sorted([ladder.column, *columns]), HEADING_ROWS) or _only_factor(title)
        texts: dict[str, Criteria] = {}
        for column in columns:
            # "Likelihood of detection" beside "Criteria" is one factor; Severity beside Occurrence are two.
            factor = headed[column] if len(set(headed.values()) - {""}) > 1 else common
            for step, row in ladder.rows.items():
                if factor and (text := cell_at(grid, row, column)):
                    texts.setdefault(factor, {}).setdefault(step, []).append(text)
        found = texts | found
    return found


def with_criteria(scale: Scale, criteria: dict[str, Criteria], backwards: set[str]) -> tuple[Scale, list[str]]:
    """The scale in the file's words, and the codes of the factors that got them."""
    fitting = [factor.code for factor in scale.factors if _fits(factor, criteria.get(factor.code, {}))]
    if not fitting:
        return scale, []
    factors = [
        _reworded(factor, criteria[factor.code], factor.code in backwards) if factor.code in fitting else factor
        for factor in scale.factors
    ]
    return Scale(f"{scale.name}, own criteria", scale.top, tuple(factors)), fitting


def has_own_wording(scale: Scale) -> bool:
    return any(term.criterion not in ("", *OUR_WORDING) for factor in scale.factors for term in factor.terms)


def _text_columns(grid: Grid, ladder: Ladder, used: set[tuple[int, int]]) -> list[int]:
    """Those that adjoin the ladder. Between two ladders they belong to one that has none on its left."""

    def beside(direction: int) -> tuple[list[int], bool]:
        columns: list[int] = []
        column = ladder.column + direction
        while (min(ladder.rows.values()), column) not in used:
            texts = [text for row in ladder.rows.values() if (text := cell_at(grid, row, column))]
            if not texts or all(number(text) is not None for text in texts):
                return columns, bool(texts)
            columns.append(column)
            column += direction
        return columns, False

    left, _ = beside(-1)
    right, ends_at_ladder = beside(1)
    return sorted(left if left and ends_at_ladder else left + right)


def _factor_above(grid: Grid, first: int, columns: list[int], reach: int) -> str:
    for row in range(first - 1, first - 1 - reach, -1):
        texts = [cell_at(grid, row, column) for column in columns]
        factors = [factor for text in texts if (factor := _only_factor(text))]
        if factors:
            return factors[0]
        if any(number(text) is not None for text in texts):
            break
    return ""


def _only_factor(text: str) -> str:
    named = meaning(text)
    if len(text) == 1:
        return named.lettered if named.lettered in FACTORS else ""
    return "" if sum(map(named.has, FACTORS)) > 1 else named.factor


def _fits(factor: Factor, criteria: Criteria) -> bool:
    is_numbered = [term.code for term in factor.terms] == [str(step) for step in range(1, len(factor.terms) + 1)]
    return is_numbered and bool(criteria) and 1 <= min(criteria) <= max(criteria) <= len(factor.terms)


def _reworded(factor: Factor, criteria: Criteria, backwards: bool) -> Factor:
    steps = range(len(factor.terms), 0, -1) if backwards else range(1, len(factor.terms) + 1)
    texts = [criteria.get(step, []) for step in steps]
    labels = [_label(own) for own in texts]
    terms = []
    for term, own, label in zip(factor.terms, texts, labels, strict=True):
        # Labels name terms, so no two may be the same.
        is_repeated = sum(other.casefold() == label.casefold() for other in labels) > 1
        name = term.code if not label else f"{label} ({term.code})" if is_repeated else label
        terms.append(replace(term, label=name, criterion="; ".join(own)[:MAX_TEXT_LENGTH]))
    return replace(factor, terms=tuple(terms))


def _label(texts: list[str]) -> str:
    opening = re.split(r"[:：]| [-–—] ", texts[0])[0].strip() if texts else ""
    return opening if len(opening) <= LONGEST_LABEL and opening[:1].isalpha() else ""

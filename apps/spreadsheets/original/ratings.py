"""Ratings as the file writes them, and the RPN and Action Priority that follow from them."""

import math
import re
from collections import defaultdict
from collections.abc import Iterable

import numpy as np

from apps.engine.methods import ap
from apps.engine.scales import Scale
from apps.spreadsheets.original.editor.workbook import Value, Workbook
from apps.spreadsheets.original.texts import as_number
from apps.spreadsheets.original.values import AFTER, RATING, RowValues
from apps.spreadsheets.recognition.cells import is_placeholder, rating_number, rpn_number
from apps.spreadsheets.sources import Cell, Sources

DERIVED = {"rpn": RATING, "priority": RATING, "rpn_after": AFTER, "priority_after": AFTER}
"""The roles that follow from ratings, and from which."""
# High, medium and low, as forms write them.
PRIORITY_WORDS = (
    "H M L",
    "High Medium Low",
    "H M N",
    "Hoch Mittel Niedrig",
    "A M B",
    "Alta Media Baja",
    "Alta Média Baixa",
    "Alta Media Bassa",
    "高 中 低",
)
NAMES_ACTION_PRIORITY = re.compile(r"\bAP\b|action priority|aufgabenpriorität", re.IGNORECASE)
NAMES_RPN = re.compile(r"\b(R\.?P\.?[NZ]|NPR|IPR)\b", re.IGNORECASE)


class Notation:
    def __init__(self, sources: Sources, read_with: Scale, scale: Scale) -> None:
        self.scale = scale
        self.rescaled = [
            factor for factor in scale.factors if scale_terms(read_with, factor.code) != scale_terms(scale, factor.code)
        ]
        codes = {factor.code for factor in self.rescaled}
        self._terms = {code: texts for code, texts in sources.terms.items() if code not in codes}

    def text(self, code: str, term: str) -> str:
        """A term that the file's notation lacks is written as its label, which no reader takes for another."""
        if not term or code not in self._terms:
            return term
        return self._terms[code].get(term) or self.scale.factor(code).term(term).label or term

    def is_rescaled(self, key: str) -> bool:
        return any(key in (RATING + factor.code, AFTER + factor.code) for factor in self.rescaled)

    def value(self, key: str, term: str) -> Value:
        return as_number(self.text(key.partition("_")[2], term))

    def would_decide(self, key: str, text: str, old: str, new: str) -> bool:
        """Whether a cell with this text gave the old rating, or would be higher than the new one."""
        code = key.partition("_")[2]
        order = [term.code for term in self.scale.factor(code).terms]
        term = next((term for term in order if self.text(code, term).casefold() == text.casefold()), None)
        return term is None or term == old or not new or order.index(term) > order.index(new)

    def product(self, row: RowValues, prefix: str, codes: tuple[str, ...] = ()) -> float | None:
        """Of the numbers as they stand in the sheet, which on a backwards scale are not the project's."""
        terms = self._row_terms(row, prefix, codes or self.scale.codes)
        if terms is None:
            return None
        numbers = [rating_number(self.text(code, term)) for code, term in terms.items()]
        values = [self.scale.factor(code).term(term).value for code, term in terms.items()]
        return math.prod(value if number is None else number for number, value in zip(numbers, values, strict=True))

    def priority(self, row: RowValues, prefix: str) -> int | None:
        """0 for high, 1 for medium and 2 for low."""
        terms = self._row_terms(row, prefix, self.scale.codes)
        if terms is None or ap.unavailable(self.scale):
            return None
        bands = []
        for index, factor_bands in zip(self.scale.classic_indexes or (), ap.BANDS, strict=True):
            factor = self.scale.factors[index]
            whole = math.floor(factor.term(terms[factor.code]).value + 0.5)
            bands.append(int(ap.band_of(factor_bands, np.array(max(whole, 1)))))
        return "HML".index(ap.TABLE[bands[0]][bands[1]][bands[2]])

    def _row_terms(self, row: RowValues, prefix: str, codes: tuple[str, ...]) -> dict[str, str] | None:
        """A factor that was not re-rated keeps its rating."""
        if not any(row.get(prefix + code) for code in codes):
            return None
        terms = {code: row.get(prefix + code) or row.get(RATING + code) for code in codes}
        return terms if all(terms.values()) else None


class DerivedColumn:
    """A column of RPNs or priorities. Its header or its rows show whether it follows the usual rule."""

    def __init__(self, role: str, header: str, notation: Notation, samples: Iterable[tuple[RowValues, str]]) -> None:
        self.prefix = DERIVED[role]
        self.is_rpn = role.startswith("rpn")
        self.notation = notation
        filled = [(row, text) for row, text in samples if not is_placeholder(text) and text != "0"]
        self.words = _priority_words({text for _row, text in filled})
        checked = [self.agrees(row, text) for row, text in filled if self.value(row) != ""]
        is_named = bool((NAMES_RPN if self.is_rpn else NAMES_ACTION_PRIORITY).search(header))
        if self.is_rpn:
            self.is_known = 2 * sum(checked) >= len(checked) or (is_named and (any(checked) or len(checked) < 3))
        else:
            # Half would not do here: a priority by thresholds of the RPN agrees with the table that often.
            is_shown = bool(checked) and sum(checked) >= 0.9 * len(checked)
            self.is_known = bool(self.words) and not ap.unavailable(notation.scale) and (is_named or is_shown)

    def value(self, row: RowValues) -> Value:
        if self.is_rpn:
            product = self.notation.product(row, self.prefix)
            return "" if product is None else float(product)
        priority = self.notation.priority(row, self.prefix)
        return "" if priority is None or not self.words else self.words[priority]

    def agrees(self, row: RowValues, text: str) -> bool:
        value = self.value(row)
        if isinstance(value, float):
            return math.isclose(rpn_number(text) or 0, value)
        return str(value).casefold() == text.casefold()

    def is_due(self, old: RowValues, new: RowValues) -> bool:
        keys = [prefix + code for prefix in {RATING, self.prefix} for code in self.notation.scale.codes]
        is_in_use = any(key.startswith(self.prefix) for key in old.texts | new.texts)
        return is_in_use and any(old.get(key) != new.get(key) for key in keys)


def derived_columns(
    workbook: Workbook, sources: Sources, rows: dict[str, RowValues], notation: Notation
) -> dict[tuple[str, int], DerivedColumn]:
    """By sheet and column."""
    samples = defaultdict(list)
    for id, source in sources.rows.items():
        for role in DERIVED:
            for place in source.places.get(role, ()):
                if place.holder == place.cell and _is_on_scale(rows[id], notation):
                    samples[place.cell.sheet, place.cell.column].append((rows[id], place.text))
    columns = {}
    for name, sheet in sources.sheets.items():
        for role in DERIVED:
            for column in sheet.columns.get(role, ()):
                header = " ".join(workbook.text(Cell(name, row, column)) for row in sheet.header_rows)
                columns[name, column] = DerivedColumn(role, header, notation, samples[name, column])
    return columns


def _is_on_scale(row: RowValues, notation: Notation) -> bool:
    keys = [prefix + factor.code for factor in notation.rescaled for prefix in (RATING, AFTER)]
    return not any(map(row.get, keys))


def scale_terms(scale: Scale, code: str) -> list[tuple[str, float]]:
    return [(term.code, term.value) for term in scale.factor(code).terms] if code in scale.codes else []


def _priority_words(texts: set[str]) -> list[str]:
    """In the column's own language and letter case."""
    spellings = {text.casefold(): text for text in texts}
    for words in PRIORITY_WORDS:
        if spellings.keys() <= set(words.casefold().split()):
            return [spellings.get(word.casefold(), word) for word in words.split()]
    return []

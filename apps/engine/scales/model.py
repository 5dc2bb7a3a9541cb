"""What a scale is, and the preset scales."""

from bisect import bisect_left
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise
from typing import Any

from apps.engine.fields import fold, not_a_choice
from apps.engine.language import Translatable, shown
from apps.engine.language import gettext as _
from apps.engine.scales import wording
from apps.engine.scales.trades import TRADES

Trapezoid = tuple[float, float, float, float]

HIGH_SEVERITY_SHARE = 0.8
# What is allowed for rounding error.
SLACK = 1e-9


@dataclass(frozen=True)
class Term:
    code: str
    label: str
    criterion: str
    value: float
    fuzzy: Trapezoid


@dataclass(frozen=True)
class Factor:
    code: str
    name: str
    question: str
    terms: tuple[Term, ...]

    @cached_property
    def _indexes(self) -> dict[str, int]:
        labels = {fold(term.label): index for index, term in enumerate(self.terms) if term.label}
        return labels | {fold(term.code): index for index, term in enumerate(self.terms)}

    @cached_property
    def _exact_indexes(self) -> dict[str, int]:
        return {term.code: self._indexes[fold(term.code)] for term in self.terms}

    @cached_property
    def halfways(self) -> list[float]:
        """Between each two terms. A value that is halfway, even with rounding error, lies above."""
        return [(lower.value + upper.value) / 2 - SLACK for lower, upper in pairwise(self.terms)]

    def index(self, code: Any, place: str = "") -> int:
        """Where a term stands, from 0 for the best. It may be named by code or label, in any letter case."""
        if isinstance(code, str) and code in self._exact_indexes:
            return self._exact_indexes[code]
        index = self._indexes.get(fold(code))
        if index is None:
            raise not_a_choice(
                code,
                place,
                _("a term of %(factor)s") % {"factor": shown(self.name)},
                (term.code for term in self.terms),
            )
        return index

    def nearest(self, value: float) -> Term:
        return self.terms[bisect_left(self.halfways, value)]

    def term(self, code: Any, place: str = "") -> Term:
        return self.terms[self.index(code, place)]


@dataclass(frozen=True)
class Scale:
    name: str
    top: int
    factors: tuple[Factor, ...]

    @cached_property
    def codes(self) -> tuple[str, ...]:
        return tuple(factor.code for factor in self.factors)

    @cached_property
    def _indexes(self) -> dict[str, int]:
        names = {fold(factor.name): index for index, factor in enumerate(self.factors) if factor.name}
        return names | {fold(code): index for index, code in enumerate(self.codes)}

    def index(self, code: Any, place: str = "") -> int:
        """Where a factor stands. It may be named by code or name, in any letter case."""
        if isinstance(code, str) and code in self.codes:
            return self.codes.index(code)
        index = self._indexes.get(fold(code))
        if index is None:
            raise not_a_choice(code, place, _("a factor of this scale"), self.codes)
        return index

    def factor(self, code: Any, place: str = "") -> Factor:
        return self.factors[self.index(code, place)]

    @cached_property
    def severity_index(self) -> int | None:
        """The factor named Severity, or else coded S. A custom scale may have none."""
        return self._indexes.get("severity", self._indexes.get("s"))

    @property
    def severity(self) -> Factor | None:
        return None if self.severity_index is None else self.factors[self.severity_index]

    @property
    def occurrence_index(self) -> int | None:
        return self._indexes.get("occurrence", self._indexes.get("o"))

    @property
    def detection_index(self) -> int | None:
        return self._indexes.get("detection", self._indexes.get("d"))

    @property
    def high_severity_floor(self) -> float:
        return HIGH_SEVERITY_SHARE * self.top + 1e-9

    @cached_property
    def thresholds(self) -> list[float]:
        """Where a group value comes to be looked up as another term or number, or to be a high severity."""
        halfways = {whole + 0.5 - SLACK for whole in range(self.top)}
        return sorted([self.high_severity_floor, *halfways.union(*(factor.halfways for factor in self.factors))])

    @property
    def classic_indexes(self) -> list[int] | None:
        """Where S, O and D stand, if they are the scale's only factors."""
        codes = [fold(code) for code in self.codes]
        return [codes.index(code) for code in "sod"] if sorted(codes) == sorted("sod") else None

    def is_high_severity(self, value: float) -> bool:
        """Whether a severity lies in the top two tenths of the scale: above 8 of 10, or above 4 of 5."""
        return bool(value > self.high_severity_floor)

    def to_document(self) -> str | dict[str, Any]:
        """The `scale` of a study file: a preset's name, or else the whole object."""
        return self.name if PRESETS.get(self.name) == self else self.to_object()

    def to_object(self) -> dict[str, Any]:
        """`{"name", "top", "factors": [{"code", "name", "question", "terms": [the fields of Term]}]}`."""
        factors = [
            {
                "code": factor.code,
                "name": factor.name,
                "question": factor.question,
                "terms": [vars(term) | {"fuzzy": list(term.fuzzy)} for term in factor.terms],
            }
            for factor in self.factors
        ]
        return {"name": self.name, "top": self.top, "factors": factors}


def _numbered_term(code: str, label: str, criterion: str, value: int, top: int) -> Term:
    return Term(code, label, criterion, value, (max(value - 1, 1), value, value, min(value + 1, top)))


def _preset_factor(code: str, question: str, terms: list[Term]) -> Factor:
    name = wording.NAMES[code]
    # "Moderate" need not be the same word for a severity as for an occurrence.
    context = f"scale of {name.lower()}"
    translatable = (
        replace(term, label=Translatable(term.label, context), criterion=Translatable(term.criterion, context))
        for term in terms
    )
    return Factor(code, Translatable(name), Translatable(question), tuple(translatable))


def _preset(name: str, top: int, terms: dict[str, list[Term]]) -> Scale:
    return Scale(name, top, tuple(_preset_factor(code, wording.QUESTIONS[code], terms[code]) for code in "SOD"))


def _numbered_scale(top: int) -> Scale:
    steps = list(enumerate(wording.STEPS[top], start=1))
    terms = {
        code: [_numbered_term(str(value), *ladder[step - 1], value, top) for value, step in steps]
        for code, ladder in wording.LADDERS.items()
    }
    return _preset(f"1-{top}", top, terms)


def _fuzzy_terms_scale() -> Scale:
    terms = {
        code: [_numbered_term(*words, value, 10) for value, words in enumerate(ladder, start=1)]
        for code, ladder in wording.FUZZY_TERMS.items()
    }
    occurrences: list[tuple[float, Trapezoid]] = [
        (1, (1, 1, 1, 2)),
        (2.5, (1, 2, 3, 4)),
        (5, (3, 4, 6, 7)),
        (7.5, (6, 7, 8, 9)),
        (9.5, (8, 9, 10, 10)),
    ]
    terms["O"] = [
        replace(term, value=value, fuzzy=fuzzy) for term, (value, fuzzy) in zip(terms["O"], occurrences, strict=True)
    ]
    return _preset("fuzzy-terms", 10, terms)


def _trade_scale(name: str) -> Scale:
    factors = []
    for code, (question, ladder) in TRADES[name].items():
        terms = [_numbered_term(str(value), *words, value, 10) for value, words in enumerate(ladder, start=1)]
        factors.append(_preset_factor(code, question, terms))
    return Scale(name, 10, tuple(factors))


PRESETS: dict[str, Scale] = {
    scale.name: scale
    for scale in [*map(_numbered_scale, wording.STEPS), _fuzzy_terms_scale(), *map(_trade_scale, TRADES)]
}
DEFAULT_SCALE = "1-10"


def scale_for_kind(kind: str) -> str:
    """The preset that a new project of this kind is offered. A study file without a scale still has the default."""
    return kind if kind in TRADES else DEFAULT_SCALE

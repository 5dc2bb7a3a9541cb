"""A study as the checks read it. What several of them need is worked out once."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date
from functools import cached_property
from math import isnan

from apps.engine.discussion.cells import VotedCell, voted_cells
from apps.engine.scales import Factor, Term
from apps.engine.study import FailureMode, Study, group_values
from apps.engine.study.placeholders import is_blank as is_blank
from apps.engine.study.severity import effect_values


@dataclass(frozen=True)
class Evidence:
    study: Study
    today: date

    def rows(self) -> Iterator[tuple[int, FailureMode]]:
        return enumerate(self.study.failure_modes)

    @cached_property
    def terms(self) -> list[list[Term | None]]:
        """Rows × factors: the ratings as a form shows them, which is the term nearest to the team's value."""
        factors, values = self.study.scale.factors, group_values(self.study)
        columns = [_nearest(factor, values[:, index].tolist()) for index, factor in enumerate(factors)]
        return [list(terms) for terms in zip(*columns, strict=True)]

    @cached_property
    def severities(self) -> list[Term | None]:
        column = self.study.scale.severity_index
        return [None if column is None else terms[column] for terms in self.terms]

    @cached_property
    def effect_severities(self) -> list[Term | None]:
        factor = self.study.scale.severity
        return _nearest(factor, effect_values(self.study).tolist()) if factor else [None] * len(self.study.effects)

    @cached_property
    def served(self) -> dict[int, tuple[str, ...]]:
        """The ids of each effect's rows, for the effects that have any."""
        served = defaultdict(list)
        for row in self.study.failure_modes:
            for effect in self.study.effects_of(row):
                served[effect].append(row.id)
        return {effect: tuple(ids) for effect, ids in served.items()}

    @cached_property
    def cells(self) -> list[VotedCell]:
        return voted_cells(self.study)

    @cached_property
    def row_ratings(self) -> list[str]:
        """Such as "S 9, O 4, D 6"."""
        codes = self.study.scale.codes
        return [
            ", ".join([f"{code} {term.code}" for code, term in zip(codes, terms, strict=True) if term])
            for terms in self.terms
        ]

    def effect_rating(self, effect: int) -> str:
        factor, term = self.study.scale.severity, self.effect_severities[effect]
        return f"{factor.code} {term.code}" if factor and term else ""


def _nearest(factor: Factor, values: list[float]) -> list[Term | None]:
    terms = {value: factor.nearest(value) for value in set(values) if not isnan(value)}
    return [terms.get(value) for value in values]

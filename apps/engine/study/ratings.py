"""Reading the ratings of a study file into arrays."""

from collections import Counter
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from apps.engine.errors import InputError
from apps.engine.fields import fold, is_absent, quote, read_mapping, within
from apps.engine.language import gettext as _
from apps.engine.scales import Factor, Scale, by_factor
from apps.engine.study.model import GAP, Member

LISTED_MEMBERS = 10


class RatingsReader:
    """Reads tens of thousands of ratings for one page, so exact spellings take a short way round the checks."""

    def __init__(self, scale: Scale, members: Sequence[Member]) -> None:
        self.scale = scale
        self.member_indexes = {member.id: index for index, member in enumerate(members)}
        spellings = Counter(fold(member.id) for member in members)
        self.folded_indexes = {
            fold(member.id): index for index, member in enumerate(members) if spellings[fold(member.id)] == 1
        }
        self.exact_codes = [
            (factor.code, {term.code: index for index, term in enumerate(factor.terms)}) for factor in scale.factors
        ]
        self.unrated = [GAP] * len(scale.factors)

    def read_row(self, document: Any, place: str) -> np.ndarray:
        """One failure mode's `{member: {factor: term}}`, as members × factors."""
        width = len(self.unrated)
        row = self.unrated * len(self.member_indexes)
        for member, given, key in self._by_member(document, place):
            terms = self._exact_terms(given) or self.read_terms(given, within(place, key))
            row[member * width : (member + 1) * width] = terms
        return np.array(row, dtype=np.int8).reshape(-1, width)

    def read_votes(self, document: Any, factor: Factor, place: str) -> list[int]:
        """One cell's `{member: term}`, as a term index for each member."""
        votes = [GAP] * len(self.member_indexes)
        for member, term, key in self._by_member(document, place):
            if not is_absent(term):
                votes[member] = factor.index(term, within(place, key))
        return votes

    def _by_member(self, document: Any, place: str) -> Iterator[tuple[int, Any, Any]]:
        seen = set()
        for key, given in read_mapping(document, place).items():
            member = self.member_indexes[key] if key in self.member_indexes else self._find_member(key, place)
            if member in seen:
                raise InputError(within(place, key), _("This member's ratings are given twice."))
            seen.add(member)
            yield member, given, key

    def read_terms(self, document: Any, place: str) -> list[int]:
        """`{factor: term}`, as a term index for each factor."""
        if terms := self._exact_terms(document):
            return terms
        terms = self.unrated.copy()
        for factor, code, at in by_factor(document, self.scale, place):
            terms[self.scale.codes.index(factor.code)] = factor.index(code, at)
        return terms

    def _exact_terms(self, document: Any) -> list[int] | None:
        if type(document) is not dict:
            return None
        try:
            terms = [indexes[document[code]] if code in document else GAP for code, indexes in self.exact_codes]
        except (KeyError, TypeError):
            return None
        return terms if len(terms) - terms.count(GAP) == len(document) else None

    def _find_member(self, key: Any, place: str) -> int:
        if fold(key) in self.folded_indexes:
            return self.folded_indexes[fold(key)]
        ids = list(self.member_indexes)
        listed = ", ".join(ids[:LISTED_MEMBERS]) + (", …" if len(ids) > LISTED_MEMBERS else ".")
        hint = _("The members are: %(ids)s") % {"ids": listed} if ids else _('The study lists no "members".')
        raise InputError(
            within(place, key), _("No member has the id %(id)s. %(hint)s") % {"id": quote(key), "hint": hint}
        )

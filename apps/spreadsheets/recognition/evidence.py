"""Lets the sheet's own arithmetic overrule its headers: what multiplies to the RPN is a rating."""

from dataclasses import replace

from apps.engine.scales import Scale
from apps.spreadsheets.recognition.candidates import LETTERED, NAMED, RPN, UNNAMED, Candidate, named_candidates
from apps.spreadsheets.recognition.cells import rating_number
from apps.spreadsheets.recognition.content import EMPTY, NUMBERS, column_content
from apps.spreadsheets.recognition.header import FACTORS
from apps.spreadsheets.recognition.meanings import LETTERS, meaning
from apps.spreadsheets.recognition.notation import HIGHEST_STEP
from apps.spreadsheets.recognition.products import Product, find_products
from apps.spreadsheets.recognition.table import Table
from apps.spreadsheets.recognition.vocabulary import squash

# This many different products that fit outweigh a header's word, and need none to back them.
CONVINCING = 3


def find_candidates(table: Table, scale: Scale | None) -> list[Candidate]:
    evidence = _Evidence(table, scale)
    for product in sorted(find_products(table), key=evidence.support, reverse=True):
        evidence.weigh(product)
    return [found for _, found in sorted((evidence.named | evidence.twins() | evidence.proven).items())]


class _Evidence:
    def __init__(self, table: Table, scale: Scale | None) -> None:
        self.table = table
        self.named = named_candidates(table, scale)
        self.proven: dict[int, Candidate] = {}
        self.codes = [code for code in FACTORS if scale is None or code in scale.codes]
        sure = [found for found in self.named.values() if found.is_sure and found.factor != RPN]
        self.headed = {found.factor for found in sure}
        self.filled = {found.factor for found in sure if found.content != EMPTY}

    def support(self, product: Product) -> tuple[int, ...]:
        """The more of its columns are named so, and the closer they stand, the likelier it is the RPN."""
        columns = (product.column, *product.factors)
        is_visible = self.table.sheet.hidden_columns.isdisjoint(product.factors)
        names = len(self._named_factors(product)) + self._is_called_rpn(product)
        return names, len(product.factors), is_visible, min(columns) - max(columns), product.strength

    def weigh(self, product: Product) -> None:
        # The ratings after the actions may share the severity's column, but no other.
        shared = {self.proven[column].factor for column in product.factors if column in self.proven}
        if product.column in self.proven or shared - {"S"} or not (factors := self._factors(product)):
            return
        if self.filled <= set(factors.values()) or len(factors) == len(FACTORS):
            for column, factor in (factors | {product.column: RPN}).items():
                self.proven.setdefault(column, self._proven_as(column, factor))
        elif self._is_called_rpn(product) and self.named[product.column].doubt != NAMED:
            # A "criticality" of two of the three factors is the team's own figure.
            del self.named[product.column]

    def twins(self) -> dict[int, Candidate]:
        """The second set may prove nothing, but repeats the names of the first."""
        header = self.table.header
        factors = {squash(header.name(at)): found.factor for at, found in self.proven.items() if found.doubt == UNNAMED}
        twins = {}
        for column in range(max(self.proven, default=0) + 1, len(header.stacks)):
            name = squash(header.name(column))
            if name and name in factors and (content := column_content(self.table.samples[column])) in (NUMBERS, EMPTY):
                twins[column] = Candidate(column, factors[name], LETTERED, content)
        return twins

    def _is_called_rpn(self, product: Product) -> bool:
        return product.column in self.named and self.named[product.column].factor == RPN

    def _named_factors(self, product: Product) -> dict[int, str]:
        members = [self.named[column] for column in product.factors if column in self.named]
        surest = {found.factor: found.column for found in sorted(members, key=lambda found: -found.doubt)}
        return {column: factor for factor, column in surest.items() if factor != RPN}

    def _factors(self, product: Product) -> dict[int, str]:
        """Each member's factor, or nothing if the product is of something else, such as quantity and price."""
        factors = self._named_factors(product)
        unnamed = [column for column in product.factors if column not in factors]
        is_convincing = product.strength >= CONVINCING
        if not self._is_called_rpn(product) and not (is_convincing and (factors or not self.filled)):
            return {}
        # Two numbers multiply to a third too often to overrule a name.
        may_overrule = is_convincing and len(product.factors) == len(FACTORS)
        free = [
            code for code in self.codes if code not in factors.values() and (may_overrule or code not in self.headed)
        ]
        if len(unnamed) > len(free) or not all(map(self._holds_steps, unnamed)):
            return {}
        for column in sorted(unnamed, key=lambda column: not self._by_initial(column, free)):
            factors[column] = self._by_initial(column, free) or free[0]
            free.remove(factors[column])
        return factors

    def _proven_as(self, column: int, factor: str) -> Candidate:
        found = self.named.get(column)
        if found and found.factor == factor:
            return replace(found, proven=True)
        return Candidate(
            column, factor, UNNAMED, after=meaning(self.table.header.text(column)).has("after"), proven=True
        )

    def _holds_steps(self, column: int) -> bool:
        return all((rating_number(value) or 0) <= HIGHEST_STEP for value in self.table.samples[column])

    def _by_initial(self, column: int, codes: list[str]) -> str:
        """For a symbol such as Si or Pi. An unknown word's first letter says nothing."""
        name = squash(self.table.header.name(column))
        return next((code for code in codes if len(name) in (1, 2) and name[0] in LETTERS[code]), "")

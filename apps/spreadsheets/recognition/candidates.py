"""The columns that could hold a rating or an RPN: by their names, by their values, and by what multiplies to what."""

from dataclasses import dataclass, replace

from apps.engine.fields import fold
from apps.engine.scales import Scale
from apps.spreadsheets.recognition.cells import rating_number
from apps.spreadsheets.recognition.content import EMPTY, NUMBERS, TERMS, TEXT, column_content
from apps.spreadsheets.recognition.header import FACTORS, factor_meaning
from apps.spreadsheets.recognition.labels import column_label
from apps.spreadsheets.recognition.meanings import LETTERS, meaning
from apps.spreadsheets.recognition.notation import HIGHEST_STEP
from apps.spreadsheets.recognition.products import Product, find_products
from apps.spreadsheets.recognition.table import Table
from apps.spreadsheets.recognition.vocabulary import squash

RPN = "rpn"
# The lower the doubt, the surer the name. A letter's doubt grows with its place in LETTERS.
NAMED, LETTERED, HINTED, UNNAMED = 0, 1, 10, 30
# This many different products that fit need no word to back them.
CONVINCING = 3


@dataclass(frozen=True)
class Candidate:
    column: int
    factor: str
    """A factor's code, or RPN."""
    doubt: int
    content: str = NUMBERS
    after: bool = False
    hidden: bool = False
    label: str = ""
    proven: bool = False
    """It is part of a product that the sheet's numbers bear out."""

    @property
    def is_sure(self) -> bool:
        return self.proven or self.doubt < HINTED

    @property
    def merit(self) -> tuple[int, ...]:
        is_rating = self.is_sure and self.content != TEXT
        values = (TEXT, EMPTY, TERMS, NUMBERS).index(self.content)
        return self.proven, not self.hidden, is_rating, values, -self.doubt, -self.column


def find_candidates(table: Table, scale: Scale | None) -> list[Candidate]:
    named = {column: found for column in range(len(table.header.stacks)) if (found := _by_name(table, column, scale))}
    # C is the French criticité, but the consequence in a sheet with no other severity.
    if all(found.factor != "S" for found in named.values()):
        for column, found in named.items():
            if found.factor == RPN and found.content != EMPTY and meaning(table.header.name(column)).letter == "c":
                named[column] = replace(found, factor="S")
    codes = [code for code in FACTORS if scale is None or code in scale.codes]
    proven: dict[int, Candidate] = {}
    for product in sorted(find_products(table), key=lambda product: _support(product, named), reverse=True):
        # The ratings after the actions may share the severity's column, but no other.
        shared = {proven[column].factor for column in (product.column, *product.factors) if column in proven}
        if shared <= {"S"} and product.column not in proven:
            proven = _by_product(product, named, codes, table) | proven
    # The second set may prove nothing, but repeats the first one's names.
    by_name = {squash(table.header.name(column)): found for column, found in proven.items() if found.doubt == UNNAMED}
    for column in range(max(proven, default=0) + 1, len(table.header.stacks)):
        twin = by_name.get(squash(table.header.name(column)) or "?")
        if twin and (content := column_content(table.samples[column])) in (NUMBERS, EMPTY):
            named[column] = Candidate(column, twin.factor, LETTERED, content)
    return [found for _, found in sorted((named | proven).items())]


def _by_name(table: Table, column: int, scale: Scale | None) -> Candidate | None:
    stack = table.header.stacks[column]
    factor, doubt = _named_factor(stack, scale)
    if not factor:
        return None
    whole = meaning(" ".join(stack))
    content = column_content(table.samples[column], factor, scale)
    describes = doubt >= HINTED or factor_meaning(stack).has("control", "action", "measure", "rationale", "name")
    # "Severity after the actions" is a rating, even while it is blank.
    describes &= doubt >= HINTED or factor_meaning(stack).tags[-2:] != ("after", "action")
    if (content != NUMBERS and describes) or (content == EMPTY and whole.has("control")):
        return None
    # Words that no scale knows are still meant as ratings, unless they say how a failure is detected.
    if content == TEXT and (factor in ("D", RPN) or doubt > NAMED or max(map(len, table.samples[column])) > 30):
        return None
    hidden = column in table.sheet.hidden_columns
    return Candidate(
        column, factor, doubt + HINTED * describes, content, whole.has("after"), hidden, column_label(stack)
    )


def _named_factor(stack: list[str], scale: Scale | None) -> tuple[str, int]:
    if not stack:
        return "", 0
    for factor in scale.factors if scale else ():
        name, text = squash(factor.name), squash(stack[-1])
        if fold(stack[-1]) == fold(factor.code) or name == text or (factor.code not in "SOD" and name and name in text):
            return factor.code, NAMED
    named = factor_meaning(stack)
    if named.has("rpn"):
        return RPN, NAMED
    if named.has("priority", "weight", "date", "completed", "due"):
        return "", 0
    if named.factor:
        return named.factor, NAMED
    if named.has("id") and not named.has("risk"):
        return "", 0
    if named.lettered:
        return named.lettered.replace("risk", RPN), LETTERED + LETTERS[named.lettered].index(named.letter)
    if named.has("id"):
        return "", 0
    return {"effect": "S", "risk": RPN}.get(named.first("effect") or named.first("risk"), ""), HINTED


def _support(product: Product, named: dict[int, Candidate]) -> tuple[int, ...]:
    members = [named[column] for column in product.factors if column in named]
    factors = {found.factor for found in members} - {RPN}
    is_called_so = product.column in named and named[product.column].factor == RPN
    visible = not any(found.hidden for found in members)
    return len(factors) + is_called_so, len(product.factors), visible, product.strength, -sum(product.factors)


def _by_product(product: Product, named: dict[int, Candidate], codes: list[str], table: Table) -> dict[int, Candidate]:
    """Its columns as candidates, or none if the product is of something else, such as quantity and price."""
    members = sorted((named[column] for column in product.factors if column in named), key=lambda found: found.doubt)
    factors: dict[int, str] = {}
    for found in members:
        if found.factor != RPN and found.factor not in factors.values():
            factors[found.column] = found.factor
    unnamed = [column for column in product.factors if column not in factors]
    elsewhere = {found.factor for found in named.values() if found.is_sure and found.content != EMPTY} - {RPN}
    free = [code for code in codes if code not in factors.values()]
    # Two numbers multiply to a third too often to overrule a name.
    if len(product.factors) == 2:
        free = [code for code in free if code not in elsewhere]
    is_called_so = product.column in named and named[product.column].factor == RPN
    is_backed = is_called_so or (product.strength >= CONVINCING and (factors or not elsewhere))
    if not is_backed or len(unnamed) > len(free) or not all(_holds_steps(table, column) for column in unnamed):
        return {}
    if unnamed and elsewhere & set(free) and product.strength < CONVINCING:
        return {}
    for column in sorted(unnamed, key=lambda column: not _by_initial(table, column, free)):
        factors[column] = _by_initial(table, column, free) or free[0]
        free.remove(factors[column])
    if len(product.factors) == 2 and not is_called_so and elsewhere - set(factors.values()):
        return {}
    proven = {}
    for column, factor in (factors | {product.column: RPN}).items():
        found = named.get(column) or Candidate(
            column, "", UNNAMED, after=meaning(table.header.text(column)).has("after")
        )
        proven[column] = replace(
            found, factor=factor, doubt=found.doubt if found.factor == factor else UNNAMED, proven=True
        )
    return proven


def _holds_steps(table: Table, column: int) -> bool:
    return all((rating_number(value) or 0) <= HIGHEST_STEP for value in table.samples[column])


def _by_initial(table: Table, column: int, codes: list[str]) -> str:
    initial = squash(table.header.name(column))[:1]
    return next((code for code in codes if initial and initial in LETTERS[code]), "")

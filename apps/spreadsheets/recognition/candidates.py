"""The columns that could hold a rating or an RPN: going by their names and their values."""

from dataclasses import dataclass, replace

from apps.engine.fields import fold
from apps.engine.scales import Scale
from apps.spreadsheets.recognition.content import EMPTY, NUMBERS, TERMS, TEXT, column_content
from apps.spreadsheets.recognition.header import FACTORS, factor_meaning
from apps.spreadsheets.recognition.labels import column_label
from apps.spreadsheets.recognition.meanings import LETTERS, meaning
from apps.spreadsheets.recognition.table import Table
from apps.spreadsheets.recognition.vocabulary import squash, words

RPN = "rpn"
# The lower the doubt, the surer the name. A letter's doubt grows with its place in LETTERS.
NAMED, LETTERED, HINTED, UNNAMED = 0, 1, 10, 30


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


def named_candidates(table: Table, scale: Scale | None) -> dict[int, Candidate]:
    named = {column: found for column in range(len(table.header.stacks)) if (found := _by_name(table, column, scale))}
    # C is the French criticité, but the consequence in a sheet with no other severity.
    if all(found.factor != "S" for found in named.values()):
        for column, found in named.items():
            if found.factor == RPN and found.content != EMPTY and meaning(table.header.name(column)).letter == "c":
                named[column] = replace(found, factor="S")
    return named


def _by_name(table: Table, column: int, scale: Scale | None) -> Candidate | None:
    stack = table.header.stacks[column]
    factor, doubt = _named_factor(stack, scale)
    if not factor:
        return None
    whole = meaning(" ".join(stack))
    content = column_content(table.samples[column], factor, scale)
    named = factor_meaning(stack)
    # "Detection action" describes something. "Detection after the actions" is a rating, even while it is blank.
    is_after = named.tags[-2:] == ("after", "action")
    describes = doubt >= HINTED or (named.has("control", "action", "measure", "rationale", "name") and not is_after)
    if (content != NUMBERS and describes) or (content == EMPTY and whole.has("control")):
        return None
    if content == TERMS and factor == RPN:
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
    multiplies = "x" in words(stack[-1]) and sum(map(named.has, FACTORS)) > 1
    if multiplies or named.has("priority", "weight", "date", "completed", "due"):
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

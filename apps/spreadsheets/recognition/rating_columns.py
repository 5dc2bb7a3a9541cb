"""Finds the rating columns, from their names and their values together."""

from collections import Counter
from dataclasses import dataclass, replace
from functools import cache

from apps.engine.fields import fold
from apps.engine.scales import PRESETS, Scale
from apps.spreadsheets.recognition.cells import is_placeholder, percentage, rating_number, squash
from apps.spreadsheets.recognition.header import factor_meaning
from apps.spreadsheets.recognition.labels import are_names, column_label, means_before, names_a_stage
from apps.spreadsheets.recognition.meanings import meaning
from apps.spreadsheets.recognition.rating_words import LETTER_STEPS, ROMAN_STEPS, word_level
from apps.spreadsheets.recognition.table import Table
from apps.spreadsheets.recognition.terms import term_names
from apps.spreadsheets.recognition.vocabulary import LETTERS

NUMBERS, TERMS, EMPTY, TEXT = "numbers", "terms", "empty", "text"
# The lower the doubt, the surer the name. A letter's doubt grows with its place in LETTERS.
NAMED, LETTERED, HINTED = 0, 1, 10


@dataclass(frozen=True)
class Candidate:
    column: int
    factor: str
    """A factor's code, or "rpn"."""
    doubt: int
    content: str
    after: bool
    hidden: bool
    label: str


def column_content(values: list[str], factor: str = "", scale: Scale | None = None) -> str:
    values = [value for value in values if not is_placeholder(value) and not value.startswith("#")]
    if not values:
        return EMPTY
    numbers = sum(rating_number(value) is not None or percentage(value) is not None for value in values)
    if numbers >= len(values) / 2:
        return NUMBERS
    terms = sum(_is_term(value, factor, scale) for value in values) if factor else 0
    return TERMS if numbers + terms >= len(values) / 2 else TEXT


def find_rating_columns(table: Table, scale: Scale | None) -> tuple[dict[int, str], list[Candidate]]:
    """The roles of the columns that hold ratings and the RPN, and the columns that lost to another."""
    candidates = [found for column in range(len(table.header.stacks)) if (found := _candidate(table, column, scale))]
    candidates = _with_after_beside_before(_with_consequence_letter(candidates, table))
    # With no earlier set to come after, "Severity of the resulting effect" is the initial rating.
    if not {found.factor for found in candidates if found.after} & {
        found.factor for found in candidates if not found.after
    }:
        candidates = [replace(found, after=False) for found in candidates]
    if roles := _members_side_by_side(candidates, table):
        return roles, []
    initial = _best_of_each([candidate for candidate in candidates if not candidate.after])
    roles = {found.column: "rpn" if factor == "rpn" else f"rating_{factor}" for factor, found in initial.items()}
    end = max((found.column for found in initial.values() if found.factor != "rpn"), default=-1)
    rest = [found for found in candidates if found.column not in roles and found.factor != "rpn"]
    later = [found for found in rest if found.after or (found.column > end and not found.hidden)]
    after = _best_of_each([found for found in later if found.factor in initial])
    if len(after) > 1 or any(found.after for found in after.values()):
        roles |= {found.column: f"after_{factor}" for factor, found in after.items()}
    # What stands past an empty column is a legend.
    gap = table.gap_after(end)
    unused = [found for found in rest if found.column not in roles and found.column < gap]
    return roles, [found for found in unused if found.content in (NUMBERS, TERMS)]


def _candidate(table: Table, column: int, scale: Scale | None) -> Candidate | None:
    stack = table.header.stacks[column]
    factor, doubt = _named_factor(stack, scale)
    if not factor:
        return None
    whole = meaning(" ".join(stack))
    content = column_content(table.samples[column], factor, scale)
    describes = doubt >= HINTED or factor_meaning(stack).has("control", "action", "measure", "rationale", "name")
    if (content != NUMBERS and describes) or (content == EMPTY and whole.has("control")):
        return None
    # Words that no scale knows are still meant as ratings, unless they say how a failure is detected.
    if content == TEXT and (factor in ("D", "rpn") or doubt > NAMED or max(map(len, table.samples[column])) > 30):
        return None
    doubt += HINTED * describes
    hidden = column in table.sheet.hidden_columns
    return Candidate(column, factor, doubt, content, whole.has("after"), hidden, column_label(stack))


def _named_factor(stack: list[str], scale: Scale | None) -> tuple[str, int]:
    if not stack:
        return "", 0
    for factor in scale.factors if scale else ():
        name, text = squash(factor.name), squash(stack[-1])
        if fold(stack[-1]) == fold(factor.code) or name == text or (factor.code not in "SOD" and name and name in text):
            return factor.code, NAMED
    named = factor_meaning(stack)
    if named.has("rpn"):
        return "rpn", NAMED
    if named.has("priority", "weight", "date"):
        return "", 0
    if named.factor:
        return named.factor, NAMED
    if named.letter == "p" and any(map(str.isdigit, stack[-1][1:2])):
        return "O", HINTED  # P1 and P2 are only the parts of a probability.
    if named.lettered:
        return named.lettered.replace("risk", "rpn"), LETTERED + LETTERS[named.lettered].index(named.letter)
    if named.has("id"):
        return "", 0
    return {"effect": "S", "risk": "rpn"}.get(named.first("effect") or named.first("risk"), ""), HINTED


def _with_consequence_letter(candidates: list[Candidate], table: Table) -> list[Candidate]:
    """C is the French criticité, except beside L (likelihood) in a sheet with no other severity."""
    if any(found.factor == "S" for found in candidates):
        return candidates
    return [
        replace(found, factor="S")
        if found.factor == "rpn" and factor_meaning(table.header.stacks[found.column]).letter == "c"
        else found
        for found in candidates
    ]


def _with_after_beside_before(candidates: list[Candidate]) -> list[Candidate]:
    """Of a factor's two adjoining columns, the one beside "Initial" is the later, be it "Final" or "Target"."""
    counts = Counter(found.factor for found in candidates)
    before = {(found.factor, found.column) for found in candidates if means_before(found.label)}
    later = {(factor, column + side) for factor, column in before for side in (-1, 1) if counts[factor] == 2} - before
    return [
        replace(found, after=True) if (found.factor, found.column) in later and found.label else found
        for found in candidates
    ]


def _members_side_by_side(candidates: list[Candidate], table: Table) -> dict[int, str]:
    headers = {found: meaning(table.header.text(found.column)) for found in candidates}
    end = min(
        (found.column for found in candidates if found.after or headers[found].has("average")), default=table.width
    )
    rated = [found for found in candidates if found.factor != "rpn" and found.doubt < HINTED and not found.hidden]
    # The members end where the averages begin, unless each factor has its own average among them.
    if sum(headers[found].has("average") for found in rated) == len({found.factor for found in rated}):
        end = table.width
    rated = [found for found in rated if found.column < end and not found.after and not headers[found].has("average")]
    counts = Counter(found.factor for found in rated)
    if len(counts) < 2 or len(set(counts.values())) > 1 or len(rated) == len(counts):
        return {}
    if sum(headers[found].has("member") for found in rated) < 2 and not _look_like_members(rated, candidates):
        return {}
    first = {found.factor: found for found in reversed(rated)}
    return {
        found.column: f"{'rating' if found is first[found.factor] else 'further'}_{found.factor}" for found in rated
    }


def _look_like_members(rated: list[Candidate], candidates: list[Candidate]) -> bool:
    """Sets of ratings with no text between them are members' if each has a name, or if there are three or more."""
    between = set(range(rated[0].column, rated[-1].column))
    if between - {found.column for found in candidates} or any(names_a_stage(found.label) for found in rated):
        return False
    factors = dict.fromkeys(found.factor for found in rated)
    labels = [sorted(found.label.casefold() for found in rated if found.factor == factor) for factor in factors]
    # Two sets with an RPN each are the usual form, before and after the actions. Their mean would understate the risk.
    if len(labels[0]) == 2 and any(found.factor == "rpn" and found.column in between for found in candidates):
        return False
    # A name above a set of ratings stands in its first column alone.
    if are_names(labels[0]) and all(own == labels[0] or not any(own) for own in labels):
        return True
    are_aspects = all(are_names(own) and not any(map(str.isdigit, "".join(own))) for own in labels)
    return len(between) < len(rated) and len(labels[0]) >= 3 and not are_aspects


def _best_of_each(candidates: list[Candidate]) -> dict[str, Candidate]:
    best = {}
    for factor in dict.fromkeys(found.factor for found in candidates):
        rivals = [found for found in candidates if found.factor == factor]
        rivals = [found for found in rivals if not found.hidden] or rivals
        rivals = [found for found in rivals if found.doubt < HINTED and found.content != TEXT] or rivals
        best[factor] = min(_in_first_set(rivals, candidates), key=_preference)
    return best


def _in_first_set(rivals: list[Candidate], candidates: list[Candidate]) -> list[Candidate]:
    """The initial ratings stand left of a second set, even while they are empty and the second set is not."""
    sure = [found for found in candidates if found.doubt < HINTED and found.factor != rivals[0].factor]
    between = (found.column for found in sure if found.column > rivals[0].column and not found.hidden)
    end = next(between, rivals[-1].column)
    return [found for found in rivals if found.column <= end]


def _preference(found: Candidate) -> tuple[int, int, int]:
    return (NUMBERS, TERMS, EMPTY, TEXT).index(found.content), found.doubt, found.column


def _is_term(value: str, factor: str, scale: Scale | None) -> bool:
    name = fold(value)
    if name in LETTER_STEPS or name in ROMAN_STEPS or name in _preset_terms(factor) or word_level(factor, value):
        return True
    return scale is not None and factor in scale.codes and name in term_names(scale.factor(factor))


@cache
def _preset_terms(factor: str) -> set[str]:
    return {name for scale in PRESETS.values() if factor in scale.codes for name in term_names(scale.factor(factor))}

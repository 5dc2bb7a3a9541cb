"""Chooses among the candidates the initial ratings, and those after the actions."""

from collections import Counter
from dataclasses import replace

from apps.spreadsheets.recognition.candidates import NAMED, RPN, Candidate
from apps.spreadsheets.recognition.labels import means_before
from apps.spreadsheets.recognition.member_columns import member_columns
from apps.spreadsheets.recognition.table import Table


def choose_rating_columns(candidates: list[Candidate], table: Table) -> dict[int, str]:
    candidates = _with_after_beside_before(candidates)
    # With no earlier set to come after, "Severity of the resulting effect" is the initial rating.
    marked = _factors([found for found in candidates if found.after])
    if marked.isdisjoint(found.factor for found in candidates if not found.after):
        candidates = [replace(found, after=False) for found in candidates]
    if roles := member_columns(candidates, table):
        return roles
    unmarked = [found for found in candidates if not found.after]
    start = _start_of_second_set(unmarked, table.width)
    initial = _best_of_each([found for found in unmarked if found.column < start])
    later = [found for found in candidates if found.after or (found.column >= start and not found.hidden)]
    after = _best_of_each([found for found in later if found.factor in (*initial, RPN)])
    roles = {found.column: RPN if factor == RPN else f"rating_{factor}" for factor, found in initial.items()}
    if len(after.keys() - {RPN}) > 1 or any(found.after for found in after.values()):
        roles |= {found.column: "rpn_after" if factor == RPN else f"after_{factor}" for factor, found in after.items()}
    return roles


def _factors(candidates: list[Candidate]) -> set[str]:
    return {found.factor for found in candidates} - {RPN}


def _with_after_beside_before(candidates: list[Candidate]) -> list[Candidate]:
    """Of a factor's two adjoining columns, the one beside "Initial" is the later, be it "Final" or "Target"."""
    counts = Counter(found.factor for found in candidates)
    before = {(found.factor, found.column) for found in candidates if means_before(found.label)}
    later = {(factor, column + side) for factor, column in before for side in (-1, 1) if counts[factor] == 2} - before
    return [
        replace(found, after=True) if (found.factor, found.column) in later and found.label else found
        for found in candidates
    ]


def _start_of_second_set(candidates: list[Candidate], width: int) -> int:
    """Where the factors begin again. The initial ratings stand left of there, even while they are empty."""
    sure = [found for found in candidates if found.is_sure and found.factor != RPN and not found.hidden]
    # Where both sets spell a factor out, a mere letter such as P1 belongs to neither.
    spelt_out = Counter(found.factor for found in sure if found.doubt == NAMED)
    sure = [found for found in sure if found.proven or found.doubt == NAMED or spelt_out[found.factor] < 2]
    proven = _factors([found for found in sure if found.proven])
    for place, found in enumerate(sure[1:], 1):
        first, rest = sure[:place], sure[place:]
        proven_first = _factors([found for found in first if found.proven])
        # The second set's RPN may use the first set's severity.
        parts_a_product = bool(proven_first - {"S"}) and proven_first < proven
        is_complete = _factors(first) == _factors(sure) and found.factor != first[-1].factor
        if is_complete and not parts_a_product and (len(_factors(rest)) > 1 or not proven_first):
            return found.column
    return width


def _best_of_each(candidates: list[Candidate]) -> dict[str, Candidate]:
    return {found.factor: found for found in sorted(candidates, key=lambda found: found.merit)}

"""Checks that the ratings are decided, and agree with each other and with the texts."""

from collections import defaultdict
from collections.abc import Hashable, Iterator
from typing import NamedTuple

from apps.engine.checks.base import Fault, check
from apps.engine.checks.evidence import Evidence, is_blank
from apps.engine.discussion.cells import VotedCell
from apps.engine.fields import fold, printable
from apps.engine.figures import rating_figure
from apps.engine.scales import Term
from apps.engine.scales.model import SLACK
from apps.engine.sentences import Wording
from apps.engine.study import FailureMode

GOOD_DETECTION_SHARE = 0.3

UNDECIDED = Wording("finding.undecided", "The votes on %(factor)s differ (%(span)s), and nothing is decided.")
DISSENT = Wording(
    "finding.severity_dissent", "Somebody voted severity %(vote)s, but the team's undecided value is %(value)s."
)
MISMATCH = Wording("finding.severity_mismatch", "“%(effect)s” has severity %(here)s here, and %(there)s in %(other)s.")
BELOW_MODE = Wording(
    "finding.severity_below_mode", "The severity is %(here)s, but this failure mode has %(there)s in %(other)s."
)
NO_CONTROL = Wording("finding.detection_without_control", "Detection is rated %(term)s with no detection control.")


class RatedEffect(NamedTuple):
    """A shared effect, or a row's own."""

    id: str
    name: str
    severity: Term
    row: int | None = None
    effect: int | None = None


@check(Wording("check.undecided", "Votes not decided"), "decision")
def undecided(evidence: Evidence) -> Iterator[Fault]:
    for cell in evidence.cells:
        if cell.decided is None and cell.lowest != cell.highest:
            yield _cell_fault(evidence, cell, UNDECIDED, {"factor": cell.factor.code})


@check(Wording("check.severity_dissent", "High severity outvoted"), "decision")
def severity_dissent(evidence: Evidence) -> Iterator[Fault]:
    for cell in evidence.cells:
        if cell.concern == "dissent":
            vote, value = cell.factor.terms[cell.highest].code, rating_figure(cell.value, evidence.study.scale)
            yield _cell_fault(evidence, cell, DISSENT, {"vote": vote, "value": value})


@check(Wording("check.severity_mismatch", "One effect, different severities"), "decision")
def severity_mismatch(evidence: Evidence) -> Iterator[Fault]:
    factor, namesakes = evidence.study.scale.severity, defaultdict(list)
    if factor is None:
        return
    for rated in _rated_effects(evidence):
        namesakes["".join(rated.name.casefold().split())].append(rated)
    for group in namesakes.values():
        lowest = min(group, key=lambda rated: rated.severity.value)
        highest = max(group, key=lambda rated: rated.severity.value)
        for rated in group if lowest.severity != highest.severity else ():
            other = lowest if rated.severity == highest.severity else highest
            terms = {"here": rated.severity.code, "there": other.severity.code}
            parameters = {"effect": printable(rated.name), "other": other.id, **terms}
            facts = f"{lowest.severity.code}–{highest.severity.code}"
            yield Fault(MISMATCH, parameters, rated.row, rated.effect, facts=facts, column=factor.code)


@check(Wording("check.severity_below_mode", "Severity below its failure mode's"), "worksheet")
def severity_below_mode(evidence: Evidence) -> Iterator[Fault]:
    rated = [
        (index, row, _mode_of(row), term) for index, row in evidence.rows() if (term := evidence.severities[index])
    ]
    highest: dict[Hashable, tuple[str, Term]] = {}
    for _index, row, mode, term in rated:
        if mode not in highest or term.value > highest[mode][1].value:
            highest[mode] = row.id, term
    for index, _row, mode, term in rated:
        other, top = highest[mode]
        if term.value < top.value:
            parameters = {"here": term.code, "there": top.code, "other": other}
            yield Fault(BELOW_MODE, parameters, index, facts=f"{term.code}–{top.code}", column="effect")


@check(Wording("check.detection_without_control", "Good detection without a control"), "worksheet")
def detection_without_control(evidence: Evidence) -> Iterator[Fault]:
    scale = evidence.study.scale
    if scale.detection_index is None:
        return
    for index, row in evidence.rows():
        term = evidence.terms[index][scale.detection_index]
        if term and term.value <= GOOD_DETECTION_SHARE * scale.top + SLACK and is_blank(row.detection_controls):
            yield Fault(NO_CONTROL, {"term": term.code}, index, column="detection_controls")


def _cell_fault(evidence: Evidence, cell: VotedCell, wording: Wording, parameters: dict[str, str]) -> Fault:
    effect = evidence.study.effect_indexes[cell.effect.id] if cell.effect else None
    code, span = cell.factor.code, cell.span
    return Fault(wording, parameters | {"span": span}, cell.rows[0], effect, subject=code, facts=span, column=code)


def _rated_effects(evidence: Evidence) -> Iterator[RatedEffect]:
    for index in evidence.served:
        effect = evidence.study.effects[index]
        if term := evidence.effect_severities[index]:
            yield RatedEffect(effect.id, effect.name, term, effect=index)
    for index, row in evidence.rows():
        if not row.effect_ids and not is_blank(row.effect) and (term := evidence.severities[index]):
            yield RatedEffect(row.id, row.effect, term, row=index)


def _mode_of(row: FailureMode) -> Hashable:
    """Rows that are not linked are one failure mode to a reader if they read the same."""
    return row.mode or tuple(map(fold, (row.step, row.item, row.function, row.requirement, row.name)))

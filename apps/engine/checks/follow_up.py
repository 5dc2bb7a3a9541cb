"""Checks that high risks are acted on, and that a better rating is earned."""

from collections import Counter
from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from apps.engine.checks.base import Fault, check
from apps.engine.checks.evidence import Evidence, is_blank
from apps.engine.fields import printable
from apps.engine.row_scores import row_priorities
from apps.engine.sentences import Wording
from apps.engine.study import Action, FailureMode, Study, group_values
from apps.engine.study.first_ratings import as_on_a_form
from apps.engine.study.reasons import excused_ids, explains_severity

PENDING = ("open", "in_progress")
NOT_EFFECTIVE = "not effective"

HIGH_AP = Wording("finding.no_action_ap", "Action Priority is High, with no action and no reason for none.")
SEVERE = Wording("finding.no_action_severity", "The severity is high, with no action and no reason for none.")
RISEN = Wording("finding.no_action_risen", "A rating has risen since the reason for no action was given.")
FAILED = Wording("finding.no_action_effective", "The risk is high, and its actions were found not to be effective.")
# By whether it has an owner, and whether it has a due date.
INCOMPLETE = {
    (False, False): Wording("finding.no_owner_or_date", "“%(title)s” has no owner and no due date."),
    (False, True): Wording("finding.no_owner", "“%(title)s” has no owner."),
    (True, False): Wording("finding.no_date", "“%(title)s” has no due date."),
}
OVERDUE = Wording("finding.action_overdue", "“%(title)s” was due on %(due)s.")
NO_EVIDENCE = Wording("finding.no_evidence", "“%(title)s” is done, with no evidence.")
STALE = Wording("finding.rerating_stale", "The ratings have changed since the row was rated again.")
WORSE = Wording("finding.rerating_worse", "The row is rated again, worse than the adopted rating that is ranked.")
UNEARNED = Wording("finding.rerating_unearned", "The row is rated again, but none of its actions is done.")
DISPROVED = Wording("finding.rerating_disproved", "The row is rated again, but its done actions were not effective.")
LOWERED = Wording("finding.severity_lowered", "The severity is lowered from %(before)s to %(after)s with no reason.")


class PlacedAction(NamedTuple):
    row: int
    place: int
    subject: str
    action: Action

    def fault(self, wording: Wording, facts: str = "", **parameters: Any) -> Fault:
        parameters["title"] = printable(self.action.title)
        return Fault(wording, parameters, self.row, subject=self.subject, facts=facts, action=self.place)


def rows_with_high_ap(study: Study) -> set[int]:
    return {index for index, letter in enumerate(row_priorities(study)) if letter == "H"}


def rows_with_high_severity(study: Study) -> set[int]:
    column = study.scale.severity_index
    if column is None:
        return set()
    return set(np.flatnonzero(group_values(study)[:, column] > study.scale.high_severity_floor).tolist())


def done_in_vain(row: FailureMode) -> bool:
    """Whether it has done actions, and all of them were found not to be effective."""
    return {action.effectiveness for action in row.actions if action.status == "done"} == {"ineffective"}


@check(Wording("check.no_action", "High risk without an action"), "new_action")
def no_action(evidence: Evidence) -> Iterator[Fault]:
    high_ap, excused = rows_with_high_ap(evidence.study), excused_ids(evidence.study)
    for index in sorted(high_ap | rows_with_high_severity(evidence.study)):
        row = evidence.study.failure_modes[index]
        if row.id in excused or any(action.counts for action in row.actions):
            continue
        if not is_blank(row.no_action_reason):
            yield Fault(RISEN, row=index)
        elif done_in_vain(row):
            yield Fault(FAILED, row=index, facts=NOT_EFFECTIVE)
        else:
            yield Fault(HIGH_AP if index in high_ap else SEVERE, row=index)


@check(Wording("check.action_incomplete", "Action without owner or date"), "action")
def action_incomplete(evidence: Evidence) -> Iterator[Fault]:
    for placed in _actions(evidence, *PENDING):
        given = {"owner": not is_blank(placed.action.owner), "due": placed.action.due is not None}
        if wording := INCOMPLETE.get((given["owner"], given["due"])):
            yield placed.fault(wording, ", ".join(f"no {key}" for key in given if not given[key]))


@check(Wording("check.action_overdue", "Action overdue"), "action")
def action_overdue(evidence: Evidence) -> Iterator[Fault]:
    for placed in _actions(evidence, *PENDING):
        if (due := placed.action.due) and due < evidence.today:
            yield placed.fault(OVERDUE, due.isoformat(), due=due.isoformat())


@check(Wording("check.no_evidence", "Action done without evidence"), "action")
def no_evidence(evidence: Evidence) -> Iterator[Fault]:
    return (placed.fault(NO_EVIDENCE) for placed in _actions(evidence, "done") if is_blank(placed.action.evidence))


@check(Wording("check.rerating_stale", "Re-rating out of date"), "rerating")
def rerating_stale(evidence: Evidence) -> Iterator[Fault]:
    for index, row in evidence.rows():
        if row.outdated_after:
            yield Fault(STALE, row=index, facts=_after_text(row.outdated_after))
        elif row.first and _is_rated_worse(evidence, index):
            yield Fault(WORSE, row=index, facts=_after_text(row.after))


@check(Wording("check.rerating_unearned", "Re-rating that no action backs"), "rerating")
def rerating_unearned(evidence: Evidence) -> Iterator[Fault]:
    """Adopting a re-rating does not earn it."""
    for index, row in enumerate(as_on_a_form(evidence.study).failure_modes):
        after = row.after or row.outdated_after
        if after and not any(action.status == "done" for action in row.actions):
            yield Fault(UNEARNED, row=index, facts=_after_text(after))
        elif after and done_in_vain(row):
            yield Fault(DISPROVED, row=index, facts=f"{_after_text(after)}, {NOT_EFFECTIVE}")


@check(Wording("check.severity_lowered", "Severity lowered without a reason"), "severity_reason")
def severity_lowered(evidence: Evidence) -> Iterator[Fault]:
    factor = evidence.study.scale.severity
    if factor is None:
        return
    for index, row in enumerate(as_on_a_form(evidence.study).failure_modes):
        before = factor.term(row.first[factor.code]) if factor.code in row.first else evidence.severities[index]
        after = row.after.get(factor.code)
        if not (before and after) or explains_severity(row, evidence.study.scale, after):
            continue
        if factor.term(after).value < before.value:
            parameters = {"before": before.code, "after": after}
            yield Fault(LOWERED, parameters, index, facts=_after_text({factor.code: after}))


def _is_rated_worse(evidence: Evidence, index: int) -> bool:
    after = evidence.study.failure_modes[index].after
    rated = zip(evidence.study.scale.factors, evidence.terms[index], strict=True)
    pairs = [(factor.term(after[factor.code]), now) for factor, now in rated if now and factor.code in after]
    return any(later.value > now.value for later, now in pairs)


def _actions(evidence: Evidence, *statuses: str) -> Iterator[PlacedAction]:
    for index, row in evidence.rows():
        if not row.actions:
            continue
        seen: Counter[str] = Counter()
        for place, action in enumerate(row.actions):
            # A waiver of one action must not cover another of the same title.
            seen[action.title] += 1
            subject = action.title if seen[action.title] == 1 else f"{action.title} ({seen[action.title]})"
            if action.status in statuses:
                yield PlacedAction(index, place, subject, action)


def _after_text(terms: dict[str, str]) -> str:
    return "→ " + ", ".join(f"{code} {term}" for code, term in sorted(terms.items()))

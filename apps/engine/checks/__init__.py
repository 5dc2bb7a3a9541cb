"""The checks that an auditor would make. A new one is a function under `@check`, and a line in CHECKS."""

from dataclasses import dataclass
from datetime import date

from apps.engine.checks import completeness, follow_up, plan, ratings
from apps.engine.checks.base import Check, Fault, Finding, brief
from apps.engine.checks.evidence import Evidence
from apps.engine.study import Study

# In the order in which they are best worked down: a decision can change what needs an action.
CHECKS: dict[str, Check] = {
    check.code: check
    for check in (
        completeness.item_unanalysed,
        completeness.no_effect,
        completeness.no_cause,
        completeness.unrated,
        ratings.severity_dissent,
        ratings.undecided,
        ratings.severity_mismatch,
        ratings.severity_below_mode,
        ratings.detection_without_control,
        follow_up.no_action,
        follow_up.action_incomplete,
        follow_up.action_overdue,
        follow_up.no_evidence,
        follow_up.rerating_stale,
        follow_up.rerating_unearned,
        follow_up.severity_lowered,
        plan.class_not_in_plan,
        plan.plan_incomplete,
        completeness.header_incomplete,
    )
}


@dataclass(frozen=True)
class Findings:
    """Both lists are in the order of CHECKS."""

    open: list[Finding]
    waived: list[Finding]


def run_checks(study: Study, today: date) -> Findings:
    evidence, findings = Evidence(study, today), Findings([], [])
    waivers = {waiver.key: waiver for waiver in study.waivers}
    for check in CHECKS.values():
        for fault in check.find(evidence):
            finding = _finding(check, fault, evidence)
            waiver = waivers.get(finding.key) if waivers else None
            if waiver is None:
                findings.open.append(finding)
            elif waiver.facts == finding.facts:
                findings.waived.append(finding._replace(waiver=waiver))
            else:
                findings.open.append(finding._replace(lapsed=waiver))
    return findings


def by_check(findings: list[Finding]) -> dict[str, list[Finding]]:
    groups: dict[str, list[Finding]] = {}
    for finding in findings:
        groups.setdefault(finding.code, []).append(finding)
    return groups


def _finding(check: Check, fault: Fault, evidence: Evidence) -> Finding:
    """The ratings are among the facts of every finding, so that no waiver outlives a change of the risk."""
    rows: tuple[str, ...] = ()
    effect = rated = ""
    if fault.effect is not None:
        rows, effect = evidence.served[fault.effect], evidence.study.effects[fault.effect].id
        rated = evidence.effect_rating(fault.effect)
    elif fault.row is not None:
        rows, rated = (evidence.study.failure_modes[fault.row].id,), evidence.row_ratings[fault.row]
    facts = "; ".join(filter(None, (rated, fault.facts)))
    return Finding(check, fault, rows, effect, brief(fault.subject), brief(facts))

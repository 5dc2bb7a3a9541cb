"""Findings in their reader's language, as the pages and the report list them."""

from collections.abc import Sequence
from typing import NamedTuple

from django.utils import translation

from apps.checks.findings import are_due, can_see_findings, findings_of
from apps.engine.checks import CHECKS, by_check
from apps.engine.checks.base import Check, Finding
from apps.engine.sentences import say
from apps.engine.study import Study
from apps.projects.models import Member
from apps.ratings.study import current_study

# Of each check. Open findings are a list of work to do, and thousands of them would bury the report.
MOST_REPORTED = 50


class Line(NamedTuple):
    finding: Finding
    title: str  # of its check
    message: str
    key: str  # of the row or the effect; empty for a finding on neither
    name: str
    cause: str


class Group(NamedTuple):
    code: str
    title: str
    total: int
    lines: Sequence[Line] = ()


class Summary(NamedTuple):
    groups: list[Group]
    open: int
    waived: int


class Reported(NamedTuple):
    open: list[Group]
    waived: list[Group]

    @property
    def is_cut(self) -> bool:
        return any(len(group.lines) < group.total for group in self.waived)


def title_of(check: Check) -> str:
    return say(check.title().coded, translation)


def lines_of(findings: Sequence[Finding], study: Study) -> list[Line]:
    rows = {row.id: row for row in study.failure_modes} if findings else {}
    effects = {effect.id: effect.name for effect in study.effects} if findings else {}
    lines = []
    for finding in findings:
        words = title_of(finding.check), say(finding.message.coded, translation)
        row = rows.get(finding.failure_mode)
        if finding.effect:
            lines.append(Line(finding, *words, finding.effect, effects.get(finding.effect, ""), ""))
        else:
            lines.append(Line(finding, *words, finding.failure_mode, row.name if row else "", row.cause if row else ""))
    return lines


def groups_of(findings: list[Finding], study: Study, limit: int | None = 0) -> list[Group]:
    """Each with its first `limit` lines."""
    return [
        Group(code, title_of(CHECKS[code]), len(group), lines_of(group[:limit], study))
        for code, group in by_check(findings).items()
    ]


def summary_for(member: Member) -> Summary | None:
    """For the overview."""
    if not _is_told(member):
        return None
    findings = findings_of(member.project)
    return Summary(groups_of(findings.open, current_study(member.project)), len(findings.open), len(findings.waived))


def report_for(member: Member, limit: int | None) -> Reported | None:
    """`limit` is for the waived findings, which the full report lists whole."""
    if not _is_told(member):
        return None
    findings, study = findings_of(member.project), current_study(member.project)
    return Reported(groups_of(findings.open, study, MOST_REPORTED), groups_of(findings.waived, study, limit))


def _is_told(member: Member) -> bool:
    return can_see_findings(member) and are_due(member.project)

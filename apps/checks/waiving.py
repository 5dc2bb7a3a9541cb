"""Waiving findings, and taking a waiver back."""

from collections.abc import Collection
from dataclasses import dataclass
from typing import Any

from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from apps.checks.findings import findings_of
from apps.checks.stored import replace_waivers, stored_waivers
from apps.engine.checks.base import Finding, digest
from apps.engine.errors import InputError
from apps.engine.fields import read_text
from apps.engine.study.waivers import Waiver
from apps.projects.changes import changing, event
from apps.projects.errors import Conflict
from apps.projects.history import Line, line
from apps.projects.models import Event, Member

WAIVED = line("finding_waived", gettext_noop("Waived a finding: %(check_label)s"))
UNWAIVED = line("waiver_withdrawn", gettext_noop("Withdrew a waiver: %(check_label)s"))


@dataclass(frozen=True)
class Selection:
    """Findings by their ids, or else all of one check."""

    ids: Collection[str] = ()
    code: str = ""
    seen: str = ""  # the `token_of` the check's findings as a page showed them

    def among(self, findings: list[Finding]) -> list[Finding]:
        if not self.ids and not self.code:
            raise InputError("findings", _("Choose at least one finding."))
        if ids := set(self.ids):
            chosen = [finding for finding in findings if finding.id in ids]
            is_as_seen = len(chosen) == len(ids)
        else:
            chosen = [finding for finding in findings if finding.code == self.code]
            is_as_seen = self.seen in ("", token_of(chosen))
        if not is_as_seen:
            raise Conflict(_("These findings have changed. Look at them again."))
        return chosen


def token_of(findings: list[Finding]) -> str:
    return digest(*(text for finding in findings for text in (*finding.key, finding.facts)))


def waive(actor: Member, selection: Selection, reason: Any) -> int:
    """Returns how many. A waiver that had lapsed is replaced."""
    reason, project = read_text(reason, "reason", required=True), actor.project
    with changing(project):
        chosen = selection.among(findings_of(project).open)
        waivers = {waiver.key: waiver for waiver in stored_waivers(project)}
        waivers |= {finding.key: _waiver(finding, reason, actor) for finding in chosen}
        replace_waivers(project, waivers.values())
        Event.objects.bulk_create(_event(actor, WAIVED, finding, after=reason) for finding in chosen)
    return len(chosen)


def unwaive(actor: Member, selection: Selection) -> int:
    project = actor.project
    with changing(project):
        chosen = selection.among(findings_of(project).waived)
        waivers = {waiver.key: waiver for waiver in stored_waivers(project)}
        events = [_event(actor, UNWAIVED, finding, before=waivers.pop(finding.key).reason) for finding in chosen]
        replace_waivers(project, waivers.values())
        Event.objects.bulk_create(events)
    return len(chosen)


def _waiver(finding: Finding, reason: str, actor: Member) -> Waiver:
    code, row, effect, subject = finding.key
    return Waiver(
        code=code,
        failure_mode=row,
        effect=effect,
        subject=subject,
        facts=finding.facts,
        reason=reason,
        by=actor.name,
        date=timezone.localdate(),
    )


def _event(actor: Member, summary: Line, finding: Finding, before: str = "", after: str = "") -> Event:
    subject = " · ".join(filter(None, [finding.effect or finding.failure_mode, finding.subject, finding.facts]))
    return event(actor, Event.Area.PROJECT, subject, summary(check_label=finding.check.title.singular), before, after)

"""The link from a finding to the page on which it is mended."""

from collections import defaultdict
from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple

from django.urls import reverse
from django.utils.translation import gettext as _

from apps.actions.models import Action
from apps.engine.checks.base import Finding
from apps.projects.models import Member


class Link(NamedTuple):
    label: str
    url: str


class Places:
    """For the findings of one page. There is a method for each `Place`."""

    def __init__(self, member: Member, findings: Sequence[Finding]) -> None:
        self.member, self.project = member, member.project
        self.keys = {finding.failure_mode for finding in findings}

    def link(self, finding: Finding) -> Link:
        return getattr(self, finding.check.place)(finding)

    def worksheet(self, finding: Finding) -> Link:
        url = self._url("workspace:worksheet", row=finding.failure_mode, field=finding.fault.column or "name")
        return Link(_("Open in the worksheet"), url)

    def decision(self, finding: Finding) -> Link:
        cell = {"failure_mode": finding.failure_mode, "factor": finding.fault.column, "effect": finding.effect}
        return Link(_("Decide") if self.member.is_facilitator else _("Open"), self._url("ratings:cell", **cell))

    def new_action(self, finding: Finding) -> Link:
        if not self.member.is_facilitator:
            return self.worksheet(finding)
        return Link(_("Add an action"), self._url("actions:new", failure_mode=finding.failure_mode))

    def action(self, finding: Finding) -> Link:
        pks, place = self._action_pks[finding.failure_mode], finding.fault.action
        if place is None or place >= len(pks):
            return self.worksheet(finding)
        return Link(_("Open the action"), self._url("actions:edit", pks[place]))

    def rerating(self, finding: Finding) -> Link:
        if not self.member.is_facilitator:
            return self.worksheet(finding)
        return Link(_("Open the re-rating"), self._url("actions:rerate", self._row_pks[finding.failure_mode]))

    def outline(self, finding: Finding) -> Link:
        return Link(_("Open in the worksheet"), self._url("workspace:worksheet", **finding.fault.branch))

    def plan(self, finding: Finding) -> Link:
        return Link(_("Open the control plan"), self._url("workspace:plan", row=finding.failure_mode))

    def header(self, finding: Finding) -> Link:
        return Link(_("Open the header"), self._url("structure:header"))

    @cached_property
    def _row_pks(self) -> dict[str, int]:
        return dict(self.project.failure_modes.filter(key__in=self.keys).values_list("key", "pk"))

    @cached_property
    def _action_pks(self) -> dict[str, list[int]]:
        pks = defaultdict(list)
        actions = Action.objects.of(self.project).filter(failure_mode__key__in=self.keys)
        for key, pk in actions.values_list("failure_mode__key", "pk"):
            pks[key].append(pk)
        return pks

    def _url(self, route: str, /, *ids: int, **query: str) -> str:
        return reverse(route, args=[self.project.pk, *ids], query={key: text for key, text in query.items() if text})

"""The link from a finding to the page on which it is mended."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import NamedTuple

from django.urls import reverse
from django.utils.translation import gettext as _

from apps.actions.models import Action
from apps.engine.checks.base import Finding
from apps.projects.access import can_edit
from apps.projects.models import Member


class Link(NamedTuple):
    label: str
    url: str


class Places:
    """For the findings of one page, to which a form leads back. There is a method for each `Place`."""

    def __init__(self, member: Member, findings: Sequence[Finding], back: str) -> None:
        self.member, self.project, self.back = member, member.project, back
        self.keys = {finding.failure_mode for finding in findings}

    def links(self, finding: Finding) -> list[Link]:
        """Someone who may not use the place is shown the row."""
        return list(getattr(self, finding.check.place)(finding)) or list(self.worksheet(finding))

    def worksheet(self, finding: Finding) -> Iterator[Link]:
        url = self._url("workspace:worksheet", row=finding.failure_mode, field=finding.fault.column or "name")
        yield Link(_("Open in the worksheet"), url)

    def decision(self, finding: Finding) -> Iterator[Link]:
        cell = {"failure_mode": finding.failure_mode, "factor": finding.fault.column, "effect": finding.effect}
        label = _("Decide") if self.member.leads else _("See the votes")
        yield Link(label, self._url("ratings:cell", **cell, next=self.back))

    def new_action(self, finding: Finding) -> Iterator[Link]:
        query = {"failure_mode": finding.failure_mode, "next": self.back}
        if self.member.is_facilitator:
            yield Link(_("Add an action"), self._url("actions:new", **query))
        if can_edit(self.member):
            yield Link(_("No action needed"), self._url("structure:no_action", **query))

    def action(self, finding: Finding) -> Iterator[Link]:
        pks, place = self._action_pks[finding.failure_mode], finding.fault.action
        if place is not None and place < len(pks):
            yield Link(_("Open the action"), self._url("actions:edit", pks[place], next=self.back))

    def rerating(self, finding: Finding) -> Iterator[Link]:
        if self.member.is_facilitator:
            yield Link(
                _("Rate again"), self._url("actions:rerate", self._row_pks[finding.failure_mode], next=self.back)
            )

    def severity_reason(self, finding: Finding) -> Iterator[Link]:
        if can_edit(self.member):
            url = self._url("structure:severity_reason", failure_mode=finding.failure_mode, next=self.back)
            yield Link(_("Give the reason"), url)
        yield from self.rerating(finding)

    def outline(self, finding: Finding) -> Iterator[Link]:
        yield Link(_("Open in the worksheet"), self._url("workspace:worksheet", **finding.fault.branch))

    def plan(self, finding: Finding) -> Iterator[Link]:
        yield Link(_("Open the control plan"), self._url("workspace:plan", row=finding.failure_mode))

    def header(self, finding: Finding) -> Iterator[Link]:
        yield Link(_("Open the header"), self._url("structure:header", next=self.back))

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

"""Where a project stands, step by step, and the one thing that a member should do next."""

from dataclasses import dataclass
from functools import cached_property

from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from apps.actions.models import Action
from apps.engine.agreement import disputed_cells
from apps.engine.study import GAP
from apps.projects.models import Member
from apps.rankings.runs import is_stale, latest_runs
from apps.ratings.progress import progress
from apps.ratings.rounds import open_round_of
from apps.ratings.study import current_study


@dataclass(frozen=True)
class Step:
    title: str
    text: str
    url: str
    is_done: bool = False


class ProjectStatus:
    def __init__(self, member: Member) -> None:
        self.member, self.project = member, member.project
        self.study = current_study(self.project)
        self.round = open_round_of(self.project)
        self.progress = progress(self.round) if self.round else None
        self.runs = latest_runs(self.project)
        self.actions = Action.objects.of(self.project)
        self.disputed_cells = disputed_cells(self.study)
        self.is_rated = bool((self.study.ratings != GAP).any() or (self.study.agreed != GAP).any())

    @cached_property
    def is_stale(self) -> bool:
        return any(is_stale(run, self.project) for run in self.runs.values())

    def steps(self) -> list[Step]:
        rows, members = len(self.study.failure_modes), self.project.members.present().count()
        actions, pending = self.actions.count(), self.actions.pending().count()
        is_ranked = bool(self.runs) and not self.is_stale
        rate_route = "ratings:board" if self.member.is_facilitator else "ratings:rate"
        return [
            self._step(_("Worksheet"), _count_rows(rows), "workspace:worksheet", rows > 0),
            self._step(_("Team"), ngettext("%d member", "%d members", members) % members, "projects:team", members > 1),
            self._step(
                _("Rate"), self._round_text(), rate_route if self.member.votes else "ratings:discuss", not self.round
            ),
            self._step(
                _("Discuss"), self._dispute_text(), "ratings:discuss", self.is_rated and not self.disputed_cells
            ),
            self._step(_("Results"), self._results_text(), "rankings:results", is_ranked),
            self._step(
                _("Compare"), _("What holds by every method"), "rankings:compare", is_ranked and len(self.runs) > 1
            ),
            self._step(
                _("Actions"),
                _("%(pending)d of %(all)d still open") % {"pending": pending, "all": actions}
                if actions
                else _("None yet"),
                "actions:list",
                actions > 0 and not pending,
            ),
            self._step(_("Report"), _("Print, or export to Excel"), "exchange:report"),
        ]

    def next_step(self) -> Step:
        """Its title is the label of the button."""
        return self._facilitators_next_step() if self.member.is_facilitator else self._members_next_step()

    def _facilitators_next_step(self) -> Step:
        if not self.study.failure_modes:
            return self._step(_("Fill in the worksheet"), _("List what can go wrong."), "workspace:worksheet")
        if self.progress and self.progress["expected"]:
            text = _("%(submitted)d of %(expected)d have finished. Reveal the round when you are ready.")
            return self._step(_("Open the board"), text % self.progress, "ratings:board")
        if self.round and (self.round.number > 1 or not self.is_rated):
            return self._step(_("Invite the team"), _("Show a QR code, and let everyone rate unseen."), "ratings:board")
        if not self.is_rated:
            return self._step(_("Open a round"), _("Nothing is rated yet. Let the team rate."), "ratings:new_round")
        if not self.runs or self.is_stale:
            return self._step(_("Rank"), _("Bring the results up to date with the ratings."), "rankings:results")
        if self.actions.exists():
            if self.actions.overdue().exists():
                return self._step(_("See the actions"), _("Some actions are overdue."), "actions:list")
            return self._step(_("Open the report"), _("Hand over the ranking and the actions."), "exchange:report")
        if self.disputed_cells and not (self.study.agreed != GAP).any():
            return self._step(_("Discuss"), _("Settle the disagreements that move the ranking."), "ratings:discuss")
        return self._step(_("Plan actions"), _("Decide what to do about the highest risks."), "actions:list")

    def _members_next_step(self) -> Step:
        if self.round and self.member.votes and self.study.failure_modes:
            if self.round.ballots.filter(member=self.member).exclude(submitted_at=None).exists():
                return self._step(
                    _("Review my ratings"), _("You have finished. The reveal comes next."), "ratings:rate"
                )
            return self._step(_("Rate"), _("The team is waiting for your ratings."), "ratings:rate")
        if self.actions.pending().filter(owner=self.member).exists():
            return self._step(_("See the actions"), _("You own actions that are still open."), "actions:list")
        if self.runs:
            return self._step(_("See the results"), _("The failure modes have been ranked."), "rankings:results")
        return self._step(_("Read the worksheet"), _("There are no results yet."), "workspace:worksheet")

    def _round_text(self) -> str:
        if self.round and self.progress:
            text = _("Round %(number)d: %(submitted)d of %(expected)d finished")
            text = text if self.progress["expected"] else _("Round %(number)d is open")
            return text % {"number": self.round.number, **self.progress}
        rounds = self.project.rounds.count()
        return _("Round %d is revealed") % rounds if rounds else _("No round is open")

    def _dispute_text(self) -> str:
        cells = self.disputed_cells
        if cells:
            return ngettext("Views differ on %d rating", "Views differ on %d ratings", cells) % cells
        return _("No disagreement") if self.is_rated else _("After the reveal")

    def _results_text(self) -> str:
        if not self.runs:
            return _("Not ranked yet")
        methods = ngettext("Ranked by %d method", "Ranked by %d methods", len(self.runs)) % len(self.runs)
        return _("Out of date") if self.is_stale else methods

    def _step(self, title: str, text: str, route: str, is_done: bool = False) -> Step:
        return Step(title, text, reverse(route, args=[self.project.pk]), is_done)


def _count_rows(rows: int) -> str:
    return ngettext("%d failure mode", "%d failure modes", rows) % rows

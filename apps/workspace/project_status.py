"""Where a project stands, step by step, and the one thing that a member should do next."""

from dataclasses import dataclass
from functools import cached_property

from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from apps.actions.models import Action
from apps.actions.priority import without_actions
from apps.actions.study import outdated_reratings
from apps.analysis.counts import size_in_words
from apps.checks.findings import open_findings
from apps.engine.discussion.cells import voted_cells
from apps.engine.study import GAP
from apps.projects.models import Member
from apps.rankings.models import Run
from apps.rankings.runs import is_stale, latest_runs
from apps.ratings.models import AgreedRating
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
        self.disputed = [cell for cell in voted_cells(self.study) if cell.is_disputed]
        self.has_voices = bool((self.study.ratings != GAP).any())
        self.is_rated = self.has_voices or bool((self.study.agreed != GAP).any())

    @cached_property
    def is_stale(self) -> bool:
        return any(is_stale(run, self.project) for run in self.runs.values())

    def steps(self) -> list[Step]:
        rows, members = len(self.study.failure_modes), self.project.members.present().count()
        size = size_in_words([row.mode for row in self.study.failure_modes])
        actions, pending = self.actions.count(), self.actions.pending().count()
        is_ranked = bool(self.runs) and not self.is_stale
        rate_route = "ratings:board" if self.member.is_facilitator else "ratings:rate"
        return [
            self._step(_("Worksheet"), size, "workspace:worksheet", rows > 0),
            self._step(_("Team"), ngettext("%d member", "%d members", members) % members, "projects:team", members > 1),
            self._step(
                _("Rate"),
                self._round_text(),
                rate_route if self.member.votes else "ratings:discuss",
                self.has_voices and not self.round,
            ),
            self._step(_("Discuss"), self._dispute_text(), "ratings:discuss", self.has_voices and not self.disputed),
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
        if self.project.runs.filter(kind=Run.Kind.RANKING).unfinished().exists():
            return self._step(_("See the results"), _("The failure modes are being ranked."), "rankings:results")
        if not self.runs or self.is_stale:
            text = _("Bring the results up to date.") if self.runs else _("The ratings are ready to be ranked.")
            return self._step(_("Update the ranking"), text, "rankings:results")
        if any(cell.concern for cell in self.disputed):
            return self._step(_("Discuss"), _("The team does not agree on a high severity."), "ratings:discuss")
        if self.disputed and not self._has_moved_on():
            return self._step(_("Discuss"), _("Settle the disagreements that move the ranking."), "ratings:discuss")
        if self.actions.overdue().exists():
            return self._step(_("See the actions"), _("Some actions are overdue."), "actions:list")
        if without_actions(self.project):
            return self._step(_("Plan actions"), _("Some of the highest risks have no action."), "actions:uncovered")
        if outdated_reratings(self.project):
            return self._step(_("Check the re-ratings"), _("Some are out of date."), "actions:improvement")
        if self.actions.awaiting_rerating().exists():
            return self._step(_("See the actions"), _("Rate again what has been acted on."), "actions:list")
        if open_findings(self.project):
            return self._step(_("See the findings"), _("An auditor would still find something."), "checks:list")
        return self._step(_("Open the report"), _("Hand over the ranking and the actions."), "exchange:report")

    def _has_moved_on(self) -> bool:
        """Whether anything has been agreed, or any action planned, since the last round."""
        last_round = self.project.rounds.last()
        since = last_round.revealed_at or last_round.opened_at if last_round else self.project.created_at
        agreed = AgreedRating.objects.of(self.project).filter(recorded_at__gt=since)
        return agreed.exists() or self.actions.filter(created_at__gt=since).exists()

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
        if self.has_voices:
            return _("Round %d is revealed") % self.project.rounds.count()
        return _("The team has not rated yet")

    def _dispute_text(self) -> str:
        cells = len(self.disputed)
        if cells:
            return ngettext("%d rating is disputed", "%d ratings are disputed", cells) % cells
        return _("Nothing is disputed") if self.has_voices else _("After the team has rated")

    def _results_text(self) -> str:
        if not self.runs:
            return _("Not ranked yet")
        methods = ngettext("Ranked by %d method", "Ranked by %d methods", len(self.runs)) % len(self.runs)
        return _("Out of date") if self.is_stale else methods

    def _step(self, title: str, text: str, route: str, is_done: bool = False) -> Step:
        return Step(title, text, reverse(route, args=[self.project.pk]), is_done)

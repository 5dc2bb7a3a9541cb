"""The cell that the facilitator is discussing, and voting on it again."""

from datetime import timedelta
from typing import NamedTuple
from urllib.parse import urlencode

from django.utils import timezone
from django.utils.translation import gettext as _

from apps.engine.errors import InputError
from apps.engine.fields import quote
from apps.projects.changes import changing
from apps.projects.errors import Conflict
from apps.projects.models import Member, Project
from apps.ratings.cells import Cell, CellIndex
from apps.ratings.models import Round, Spotlight
from apps.ratings.rounds import open_round, open_round_of

# After this long, the meeting is taken to be over.
SPOTLIGHT_LASTS = timedelta(hours=3)


class Topic(NamedTuple):
    """A cell, by the ids that people use. The effect is empty unless it is a shared severity."""

    failure_mode: str
    factor: str
    effect: str

    @property
    def query(self) -> dict[str, str]:
        return {name: value for name, value in self._asdict().items() if value}

    @property
    def query_string(self) -> str:
        return urlencode(self.query)


def find_cell(project: Project, topic: Topic) -> Cell | None:
    index = CellIndex(project, project.failure_modes.active().filter(key=topic.failure_mode))
    cells = index.of_row.get((topic.failure_mode, topic.factor), [])
    wanted = index.of_effect(topic.effect) if topic.effect else index.own_cell(topic.failure_mode, topic.factor)
    return wanted if wanted in cells else None


def show_topic(actor: Member, topic: Topic) -> None:
    """It changes nothing of the analysis, so the project keeps its version and its caches."""
    _require_cell(actor.project, topic)
    Spotlight.objects.update_or_create(project=actor.project, defaults={**topic._asdict(), "shown_at": timezone.now()})


def shown_topic(project: Project) -> Topic | None:
    recent = Spotlight.objects.filter(project=project, shown_at__gt=timezone.now() - SPOTLIGHT_LASTS)
    found = recent.values_list(*Topic._fields).first()
    return Topic(*found) if found else None


def vote_again(actor: Member, topic: Topic) -> Round:
    """Opens a blind round on that one cell. Asking for it twice opens it once."""
    project = actor.project
    with changing(project):
        cell = _require_cell(project, topic)
        if round_ := open_round_of(project):
            if round_.is_quick and cell in round_.cells.rows_served:
                return round_
            raise Conflict(_("Round %d is open. Reveal or cancel it before you vote again.") % round_.number)
        round_ = open_round(actor, cells=[(topic.failure_mode, topic.factor)])
        round_.is_quick = True
        round_.only_effect_id = cell.effect
        round_.save(update_fields=["is_quick", "only_effect"])
        show_topic(actor, topic)
    return round_


def topic_of(round_: Round) -> Topic | None:
    """What a quick round is about, unless that has been deleted."""
    for cell, rows in round_.cells.rows_served.items():
        return Topic(rows[0], cell.factor, round_.cells.key_of(cell) if cell.effect else "")
    return None


def _require_cell(project: Project, topic: Topic) -> Cell:
    cell = find_cell(project, topic)
    if cell is None:
        subject = topic.effect or topic.failure_mode
        raise InputError("", _("The worksheet has no such rating of %s. Reload the page.") % quote(subject))
    return cell

"""Opening, revealing and finishing a brainstorm."""

from collections.abc import Callable
from typing import Any

from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from apps.analysis.rows import WORKSHEET
from apps.brainstorm.cards import lay_out
from apps.brainstorm.models import Brainstorm, Card
from apps.brainstorm.subject import subject_of
from apps.engine.fields import fold, read_text
from apps.engine.study.items import check_depth, item_text, path_of
from apps.projects.changes import changing, record
from apps.projects.errors import Conflict
from apps.projects.history import line
from apps.projects.models import Member, Project
from apps.worksheet.outline_editing import add_function, add_item

OPENED = line("brainstorm_opened", gettext_noop("Opened a brainstorm"))
REVEALED = line("brainstorm_revealed", gettext_noop("Revealed a brainstorm"))


def open_brainstorm_of(project: Project) -> Brainstorm | None:
    return project.brainstorms.filter(finished_at=None).first()


def open_brainstorm(actor: Member, item: Any, function: Any = "") -> Brainstorm:
    """An item or a function that the outline lacks is added to it."""
    project = actor.project
    item = read_text(item, "item", required=True)
    check_depth(item, "item")
    item, function = item_text(path_of(item)), read_text(function, "function")
    with changing(project):
        current = open_brainstorm_of(project)
        if current and current.item == item and not current.revealed_at:
            return current
        if current:
            raise Conflict(_("Another brainstorm is under way. Finish it first."))
        subject = subject_of(project, item)
        if not subject.exists:
            add_item(actor, item)
        if function and fold(function) not in map(fold, subject.requirements):
            add_function(actor, function, item)
        record(actor, WORKSHEET, "", OPENED, after=item)
        return project.brainstorms.create(item=item)


def reveal(actor: Member, brainstorm: Brainstorm) -> None:
    with changing(actor.project):
        if not Brainstorm.objects.filter(pk=brainstorm.pk, revealed_at=None).update(revealed_at=timezone.now()):
            return
        ideas = brainstorm.ideas.filter(is_withdrawn=False, author__removed_at=None)
        lay_out(brainstorm, ideas)
        record(actor, WORKSHEET, "", REVEALED, after=brainstorm.item)


def finish(actor: Member, brainstorm: Brainstorm) -> None:
    """Sends the phones on. Cards that nobody has dealt with are parked, and a brainstorm without ideas goes."""
    with changing(actor.project):
        if not brainstorm.ideas.filter(is_withdrawn=False).exists():
            brainstorm.delete()
            return
        brainstorm.refresh_from_db()
        if not brainstorm.revealed_at:
            raise Conflict(_("Members have written ideas. Reveal them first."))
        brainstorm.cards.filter(state=Card.State.NEW).update(state=Card.State.PARKED)
        Brainstorm.objects.filter(pk=brainstorm.pk, finished_at=None).update(finished_at=timezone.now())


def follow_renaming(project: Project, rewrite: Callable[[str, str], tuple[str, str]], **_signal: Any) -> None:
    """So that a card accepted later does not bring back an item's or a function's old name."""
    for brainstorm in project.brainstorms.all():
        for card in brainstorm.cards.exclude(function=""):
            _item, function = rewrite(brainstorm.item, card.function)
            if function != card.function:
                Card.objects.filter(pk=card.pk).update(function=function)
        item, _function = rewrite(brainstorm.item, "")
        if item != brainstorm.item:
            Brainstorm.objects.filter(pk=brainstorm.pk).update(item=item)

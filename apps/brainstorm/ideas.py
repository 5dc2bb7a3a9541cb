"""A member's own ideas."""

from collections.abc import Mapping
from typing import Any

from django.db import transaction
from django.db.models import Count
from django.utils.translation import gettext as _

from apps.brainstorm.cards import lay_out
from apps.brainstorm.models import Brainstorm, Idea
from apps.brainstorm.wording import read_wording, wording_of
from apps.engine.fields import read_flag, read_id, read_whole_number
from apps.projects.changes import refuse_if_archived
from apps.projects.errors import Conflict
from apps.projects.models import Member
from apps.ratings.choices import CLOCK_TOLERANCE_MS, now_stamp

MAX_IDEAS_PER_MEMBER = 100


def save_idea(author: Member, brainstorm_id: int, given: Mapping[str, Any]) -> None:
    """An older version never overwrites a newer one. A new idea that arrives after the reveal still gets its card."""
    refuse_if_archived(author.project)
    key = read_id(given.get("key"), "key")
    stamp = read_whole_number(given.get("stamp"), "stamp", 1, now_stamp() + CLOCK_TOLERANCE_MS)
    fields = {**read_wording(given), "is_withdrawn": read_flag(given.get("is_withdrawn"), "is_withdrawn")}
    with transaction.atomic():
        # The reveal takes the same lock, so an idea is laid out either by it or here.
        brainstorm = author.project.brainstorms.select_for_update(no_key=True).filter(pk=brainstorm_id).first()
        if brainstorm is None:
            raise Conflict(_("This brainstorm was cancelled."))
        own = brainstorm.ideas.filter(author=author)
        stored = own.filter(key=key).first()
        if stored and stored.stamp >= stamp:
            return
        if stored and brainstorm.revealed_at:
            raise Conflict(_("This change came after the reveal. Tell the facilitator."))
        if stored:
            own.filter(key=key).update(stamp=stamp, **fields)
            return
        if own.count() >= MAX_IDEAS_PER_MEMBER:
            raise Conflict(_("One member writes at most %d ideas in a brainstorm.") % MAX_IDEAS_PER_MEMBER)
        idea = Idea.objects.create(brainstorm=brainstorm, author=author, key=key, stamp=stamp, **fields)
        if brainstorm.revealed_at and not idea.is_withdrawn:
            lay_out(brainstorm, [idea])


def own_ideas(author: Member, brainstorm: Brainstorm) -> list[dict[str, Any]]:
    return [
        {"key": idea.key, "stamp": idea.stamp, "is_withdrawn": idea.is_withdrawn, **wording_of(idea)}
        for idea in brainstorm.ideas.filter(author=author).order_by("pk")
    ]


def count_ideas(brainstorm: Brainstorm) -> dict[int, int]:
    """By the member's primary key. It never reads them, so it is safe before the reveal."""
    ideas = brainstorm.ideas.filter(is_withdrawn=False, author__removed_at=None)
    return dict(ideas.order_by().values_list("author").annotate(Count("pk")))

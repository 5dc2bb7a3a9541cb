"""A project as the start of a new one."""

from datetime import timedelta
from math import isnan
from typing import Any

from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from apps.engine.errors import InputError
from apps.engine.phrases import figure
from apps.engine.scales import Scale
from apps.engine.study import group_values, parse_study
from apps.exchange.study_import import import_study
from apps.projects.models import Member, Role
from apps.rankings.scoring import nearest_term
from apps.ratings.study import Document, study_document

DOUBLE_CLICK = timedelta(seconds=10)


def can_copy(member: Member) -> bool:
    """The copy needs a facilitator, and a guest cannot be one."""
    return member.user_id is not None


def copy_project(actor: Member, title: Any, *, keep_ratings: bool = False) -> Member:
    """Copies the scale, the factor weights and the worksheet, and returns the actor's seat in the copy.

    With `keep_ratings`, the term nearest to each cell's revealed group value becomes its agreed rating.
    """
    if actor.user is None:
        raise InputError("", _("Only someone with an account can copy a project."))
    actor.project.refresh_from_db()
    document = study_document(actor.project)
    study = parse_study(document)
    for row, values in zip(document["failure_modes"], group_values(study).tolist(), strict=True):
        for key in ("ratings", "agreed"):
            row.pop(key, None)
        rationale = row.pop("rationale", {})
        if keep_ratings:
            row.update(_starting_ratings(study.scale, values, rationale))
    summary = f"Copied from “{study.title}”{', with its ratings' if keep_ratings else ''}"
    return import_study(actor.user, document | {"title": title, "members": []}, summary)


@transaction.atomic
def copy_project_once(actor: Member, title: str, *, keep_ratings: bool) -> Member:
    """For a form, which a double click sends twice."""
    # The lock makes the second click wait for the first.
    actor.refresh_from_db(from_queryset=Member.objects.select_for_update(no_key=True))
    seats = Member.objects.filter(user=actor.user_id, role=Role.FACILITATOR).exclude(pk=actor.pk)
    twin = seats.filter(project__title=title, project__created_at__gt=timezone.now() - DOUBLE_CLICK).first()
    return twin or copy_project(actor, title, keep_ratings=keep_ratings)


def _starting_ratings(scale: Scale, values: list[float], rationale: dict[str, str]) -> Document:
    agreed, reasons = {}, dict(rationale)
    for factor, value in zip(scale.factors, values, strict=True):
        if isnan(value):
            continue
        term = nearest_term(factor, value)
        agreed[factor.code] = term.code
        if figure(value) != figure(term.value):
            reasons[factor.code] = f"The nearest term to {figure(value)}, the team's value in the original project."
    return {"agreed": agreed, "rationale": reasons}

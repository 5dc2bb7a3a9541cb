"""A project as the start of a new one."""

from datetime import timedelta
from math import isnan
from typing import Any

from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from apps.actions.study import full_study_document
from apps.engine.discussion.cells import voted_cells
from apps.engine.errors import InputError
from apps.engine.phrases import figure
from apps.engine.scales import Factor
from apps.engine.study import Study, group_values, parse_study
from apps.engine.study.severity import effect_values
from apps.exchange.study_import import import_study
from apps.projects.history import line
from apps.projects.models import Member, Role
from apps.ratings.study import Document

COPIED = line("project_copied", gettext_noop("Copied from “%(title)s”"))
COPIED_WITH_RATINGS = line("project_copied_with_ratings", gettext_noop("Copied from “%(title)s”, with its ratings"))

DOUBLE_CLICK = timedelta(seconds=10)
RATING_KEYS = (
    "ratings",
    "agreed",
    "rationale",
    "challenged",
    "actions",
    "after",
    "after_outdated",
    "first",
    "first_undecided",
)
# These name the original, not what it is about.
OWN_HEADER_FIELDS = ("number", "start_date")


def can_copy(member: Member) -> bool:
    """The copy needs a facilitator, and a guest cannot be one."""
    return member.user_id is not None


def copy_project(
    actor: Member, title: Any, *, keep_ratings: bool = False, after_actions: bool = True, restrict_exports: bool = False
) -> Member:
    """Copies the scale, the factor weights and the worksheet, and returns the actor's seat in the copy.

    With `keep_ratings`, the term nearest to each cell's revealed group value becomes its agreed rating. A re-rating
    that is not out of date takes its place, unless `after_actions` is false.
    """
    if actor.user is None:
        raise InputError("", _("Only someone with an account can copy a project."))
    project = actor.project
    project.refresh_from_db()
    document = full_study_document(project)
    study = parse_study(document)
    for entry in document["failure_modes"]:
        entry.pop("severity_reason", None)
    for entry in [*document["failure_modes"], *document.get("effects", ())]:
        for key in RATING_KEYS if keep_ratings else (*RATING_KEYS, "no_action_reason"):
            entry.pop(key, None)
    if keep_ratings:
        _start_from_ratings(document, study, after_actions)
    else:
        document.pop("criteria_known", None)
    header = {key: text for key, text in study.header.items() if key not in OWN_HEADER_FIELDS}
    summary = (COPIED_WITH_RATINGS if keep_ratings else COPIED)(title=study.title)
    document |= {"title": title, "header": header, "members": [], "waivers": []}
    return import_study(actor.user, document, summary, restrict_exports=restrict_exports or project.restrict_exports)


@transaction.atomic
def copy_project_once(actor: Member, title: str, **options: bool) -> Member:
    """For a form, which a double click sends twice."""
    # The lock makes the second click wait for the first.
    actor.refresh_from_db(from_queryset=Member.objects.select_for_update(no_key=True))
    seats = Member.objects.present().filter(user=actor.user_id, role=Role.FACILITATOR).exclude(pk=actor.pk)
    twin = seats.filter(project__title=title, project__created_at__gt=timezone.now() - DOUBLE_CLICK).first()
    return twin or copy_project(actor, title, restrict_exports=True, **options)


def _start_from_ratings(document: Document, study: Study, after_actions: bool) -> None:
    scale, severity = study.scale, study.scale.severity
    outvoted = {
        cell.effect.id if cell.effect else cell.rows[0]: f" One vote there was {cell.factor.terms[cell.highest].code}."
        for cell in voted_cells(study)
        if cell.concern == "dissent"
    }
    for entry, effect, value in zip(document.get("effects", ()), study.effects, effect_values(study), strict=True):
        if severity and not isnan(value):
            rating = _starting_rating(severity, value, effect.rationale, outvoted.get(effect.id, ""))
            entry["agreed"], entry["rationale"] = rating
    rows = zip(document["failure_modes"], study.failure_modes, group_values(study).tolist(), strict=True)
    for index, (entry, row, values) in enumerate(rows):
        ratings = {}
        for factor, value in zip(scale.factors, values, strict=True):
            is_elsewhere = factor is severity and row.effect_ids
            warning = outvoted.get(index, "") if factor is severity else ""
            rerated = row.after.get(factor.code) if after_actions else None
            if rerated and factor.term(rerated).value != value:
                ratings[factor.code] = (rerated, "Rated again after the actions, in the original project.")
            elif not is_elsewhere and not isnan(value):
                ratings[factor.code] = _starting_rating(factor, value, row.rationale.get(factor.code, ""), warning)
        # A severity that was rated again is this row's alone.
        if severity and severity.code in ratings:
            entry.pop("effect_ids", None)
        entry["agreed"] = {code: term for code, (term, _rationale) in ratings.items()}
        entry["rationale"] = {code: rationale for code, (_term, rationale) in ratings.items()}


def _starting_rating(factor: Factor, value: float, rationale: str, warning: str) -> tuple[str, str]:
    term = factor.nearest(value)
    if figure(value) == figure(term.value) and not warning:
        return term.code, rationale
    return term.code, f"The nearest term to {figure(value)}, the team's value in the original project.{warning}"

"""Changes to a project's set-up that stored ratings can forbid."""

from collections.abc import Iterator
from typing import Any

from django.db.models import Q
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from apps.analysis.rows import hide_proposers
from apps.engine.fields import fold
from apps.engine.language import joined, shown
from apps.engine.methods import get_method
from apps.engine.scales import Factor, Scale, parse_scale
from apps.projects.changes import changing, event, record, update
from apps.projects.details import set_matrix_zones, set_method
from apps.projects.errors import Conflict
from apps.projects.history import Line, line
from apps.projects.models import Event, Member, Project
from apps.projects.size import check_size
from apps.ratings.models import AgreedRating, Ballot

CHANGED_SCALE = line("scale_changed", gettext_noop("Changed the scale"))
REWORDED = line("scale_reworded", gettext_noop("Reworded %(part_label)s"))
ANONYMITY_ON = line("anonymity_on", gettext_noop("Switched anonymity on"))
ANONYMITY_OFF = line("anonymity_off", gettext_noop("Switched anonymity off"))


def has_ratings(project: Project) -> bool:
    return (
        Ballot.objects.filter(round__project=project).exists()
        or AgreedRating.objects.of(project).exists()
        or project.failure_modes.filter(reratings__isnull=False).exists()
        # A file can bring these terms without any rating.
        or project.failure_modes.exclude(first={}, given_for={}).exists()
    )


def change_scale(actor: Member, document: Any) -> None:
    """Once anything is rated, only the scale's words may change."""
    project, new = actor.project, parse_scale(document)
    with changing(project):
        old = project.scale
        reason = next(_changes_of_meaning(old, new), None)
        if reason and has_ratings(project):
            advice = _("That would alter the meaning of stored ratings. Copy the project to start on another scale.")
            raise Conflict(f"{reason} {advice}")
        changes = [(CHANGED_SCALE, _outline(old), _outline(new))] if reason else _changes_of_wording(old, new)
        Event.objects.bulk_create(event(actor, Event.Area.SCALE, "", *change) for change in changes)
        project.scale_document = new.to_document()
        project.criteria_known = project.criteria_known or _criteria(old) != _criteria(new)
        project.save(update_fields=["scale_document", "criteria_known"])
        check_size(project)
        if set(new.codes) != set(old.codes):
            update(actor, project, {"factor_weights": None, "weights_from": ""}, Event.Area.SCALE, "")
            project.rounds.update(factors=[], narrowed={})
        if reason:
            set_matrix_zones(actor, None)
        if project.method and get_method(project.method).unavailable(new):
            set_method(actor, None)


def _criteria(scale: Scale) -> list[str]:
    return [term.criterion for factor in scale.factors for term in factor.terms]


def anonymity_lock(project: Project) -> str:
    """Why the project's anonymity can no longer be switched, or nothing if it can."""
    ballots = Ballot.objects.filter(round__project=project)
    if project.anonymous and ballots.exists():
        return _("Members have rated on the promise of anonymity, so it cannot be switched off.")
    if project.anonymous and project.anonymity_promised:
        return _("People who came to join were promised anonymity, so it cannot be switched off.")
    if not project.anonymous and ballots.filter(Q(counted=True) | Q(round__blind=False)).exists():
        return _("Ratings have already been shown with names, so the project can no longer be made anonymous.")
    if not project.anonymous and project.rounds.filter(assignments__isnull=False).exists():
        return _("A round has given items to some members, and those would show whose a voice is.")
    return ""


def set_anonymous(actor: Member, anonymous: bool) -> None:
    project = actor.project
    with changing(project):
        if anonymous != project.anonymous and (reason := anonymity_lock(project)):
            raise Conflict(reason, "anonymous")
        if anonymous != project.anonymous:
            project.anonymous = anonymous
            project.save(update_fields=["anonymous"])
            record(actor, Event.Area.PROJECT, "", ANONYMITY_ON if anonymous else ANONYMITY_OFF)
            hide_proposers(project)


def _changes_of_meaning(old: Scale, new: Scale) -> Iterator[str]:
    if old.codes != new.codes or old.severity_index != new.severity_index:
        yield _("The factors would no longer be %s.") % joined(factor.name for factor in old.factors)
    if old.top != new.top:
        yield _("The top of the scale would go from %(old)d to %(new)d.") % {"old": old.top, "new": new.top}
    names = {fold(factor.name) for factor in old.factors}
    for before, after in zip(old.factors, new.factors, strict=False):
        if fold(after.name) in names - {fold(before.name)}:
            yield _("“%s” would become the name of another factor.") % shown(after.name)
        yield from _changes_of_terms(before, after)


def _changes_of_terms(old: Factor, new: Factor) -> Iterator[str]:
    if [term.code for term in old.terms] != [term.code for term in new.terms]:
        yield _("The terms of %s would be added to, removed, recoded or reordered.") % shown(old.name)
    labels = {fold(term.label) for term in old.terms}
    for before, after in zip(old.terms, new.terms, strict=False):
        names = {"factor": shown(old.name), "code": before.code, "label": shown(after.label)}
        if (before.value, before.fuzzy) != (after.value, after.fuzzy):
            yield _("The numbers of term %(code)s of %(factor)s would change.") % names
        if fold(after.label) in labels - {fold(before.label)}:
            yield _("“%(label)s” would move to another term of %(factor)s.") % names


def _changes_of_wording(old: Scale, new: Scale) -> list[tuple[Line, str, str]]:
    before, after = dict(_wording(old)), dict(_wording(new))
    return [(REWORDED(part_label=part), before[part], after[part]) for part in before if before[part] != after[part]]


def _wording(scale: Scale) -> Iterator[tuple[str, str]]:
    yield gettext_noop("the scale's name"), scale.name
    for factor in scale.factors:
        yield factor.code, f"{factor.name}: {factor.question}"
        for term in factor.terms:
            yield f"{factor.code} {term.code}", f"{term.label}: {term.criterion}"


def _outline(scale: Scale) -> str:
    return f"{scale.name} ({', '.join(f'{factor.name}, {len(factor.terms)} terms' for factor in scale.factors)})"

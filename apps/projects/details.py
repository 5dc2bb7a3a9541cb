"""Changing what describes a project as a whole."""

from typing import Any

from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from apps.engine.errors import InputError
from apps.engine.fields import is_absent, read_choice, read_date, read_text
from apps.engine.limits import MAX_NAME_LENGTH
from apps.engine.methods import get_method
from apps.engine.study.mamdani_rules import parse_rules
from apps.engine.study.matrix_zones import parse_zones
from apps.engine.weights import parse_factor_weights
from apps.projects.changes import changing, record, update
from apps.projects.history import line
from apps.projects.models import Event, Member, Project

CHANGED_RULES = line("rules_changed", gettext_noop("Changed the Mamdani rule table"))
REMOVED_RULES = line("rules_removed", gettext_noop("Removed the Mamdani rule table"))
PAINTED_ZONES = line("zones_changed", gettext_noop("Changed the zones of the risk matrix"))


def describe_project(actor: Member, *, title: Any, description: Any, kind: Any) -> None:
    values = {
        "title": read_text(title, "title", MAX_NAME_LENGTH, required=True),
        "description": read_text(description, "description"),
        "kind": read_choice(kind, "kind", Project.Kind.values, Project.Kind.OTHER),
    }
    with changing(actor.project):
        update(actor, actor.project, values, Event.Area.PROJECT, "")


def set_review_date(actor: Member, day: Any) -> None:
    values = {"review_date": read_date(day, "review_date")}
    with changing(actor.project):
        update(actor, actor.project, values, Event.Area.PROJECT, "")


def set_factor_weights(actor: Member, weights: Any, source: Any = None) -> None:
    """Typed weights count in every method, unless `source` says otherwise. None hands them back to the team."""
    project = actor.project
    with changing(project):
        checked = parse_factor_weights(weights, project.scale, "factor_weights")
        update(actor, project, {"factor_weights": checked}, Event.Area.SCALE, "")
        chosen = Project.WeightsFrom.FACILITATOR.value if source is None else source
        set_weights_from(actor, chosen if checked else "")


def set_weights_from(actor: Member, source: Any) -> None:
    project = actor.project
    with changing(project):
        source = read_choice(source, "weights_from", Project.WeightsFrom.values, "")
        if source == Project.WeightsFrom.FACILITATOR and not project.factor_weights:
            raise InputError("weights_from", _("Type the factor weights, or let the members' answers count."))
        update(actor, project, {"weights_from": source}, Event.Area.SCALE, "")


def set_method(actor: Member, key: Any) -> None:
    """The one method by which the pages rank. None goes back to the default."""
    project = actor.project
    with changing(project):
        method = None if is_absent(key) else get_method(key)
        if method and (reason := method.unavailable(project.scale)):
            raise InputError("method", reason)
        update(actor, project, {"method": method.key if method else ""}, Event.Area.PROJECT, "")


def set_matrix_zones(actor: Member, zones: Any) -> None:
    project = actor.project
    with changing(project):
        parsed = parse_zones(zones, project.scale, "matrix_zones")
        table = None if parsed is None else [list(zones) for zones in parsed]
        if table != project.matrix_zones:
            record(actor, Event.Area.SCALE, "", PAINTED_ZONES, _in_letters(project.matrix_zones), _in_letters(table))
            project.matrix_zones = table
            project.save(update_fields=["matrix_zones"])


def _in_letters(zones: list[list[str]] | None) -> str:
    return " ".join("".join(zone[0].upper() for zone in severity) for severity in zones or ())


def restrict_exports(actor: Member, restricted: bool) -> None:
    with changing(actor.project):
        update(actor, actor.project, {"restrict_exports": restricted}, Event.Area.PROJECT, "")


def set_mamdani_rules(actor: Member, rules: Any) -> None:
    table = None if rules is None else [[list(row) for row in plane] for plane in parse_rules(rules, "mamdani_rules")]
    project = actor.project
    with changing(project):
        if table != project.mamdani_rules:
            summary = CHANGED_RULES if table else REMOVED_RULES
            record(actor, Event.Area.SCALE, "", summary, project.mamdani_rules, table)
            project.mamdani_rules = table
            project.save(update_fields=["mamdani_rules"])


def let_raters_edit(actor: Member, allowed: bool) -> None:
    with changing(actor.project):
        update(actor, actor.project, {"raters_edit": allowed}, Event.Area.PROJECT, "")


def delete_project(actor: Member) -> None:
    with changing(actor.project, even_if_archived=True):
        actor.project.delete()

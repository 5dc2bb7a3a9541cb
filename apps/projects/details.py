"""Changing what describes a project as a whole."""

from typing import Any

from apps.engine.fields import read_choice, read_text
from apps.engine.limits import MAX_NAME_LENGTH
from apps.engine.study.mamdani_rules import parse_rules
from apps.engine.weights import parse_factor_weights
from apps.projects.changes import changing, record, update
from apps.projects.models import Event, Member, Project


def describe_project(actor: Member, *, title: Any, description: Any, kind: Any) -> None:
    values = {
        "title": read_text(title, "title", MAX_NAME_LENGTH, required=True),
        "description": read_text(description, "description"),
        "kind": read_choice(kind, "kind", Project.Kind.values, Project.Kind.OTHER),
    }
    with changing(actor.project):
        update(actor, actor.project, values, Event.Area.PROJECT, "")


def set_factor_weights(actor: Member, weights: Any) -> None:
    """None hands the weights back to the team's comparisons and importance ratings."""
    project = actor.project
    with changing(project):
        checked = parse_factor_weights(weights, project.scale, "factor_weights")
        update(actor, project, {"factor_weights": checked}, Event.Area.SCALE, "")


def set_mamdani_rules(actor: Member, rules: Any) -> None:
    table = None if rules is None else [[list(row) for row in plane] for plane in parse_rules(rules, "mamdani_rules")]
    project = actor.project
    with changing(project):
        if table != project.mamdani_rules:
            summary = "Changed the Mamdani rule table" if table else "Removed the Mamdani rule table"
            record(actor, Event.Area.SCALE, "", summary, project.mamdani_rules, table)
            project.mamdani_rules = table
            project.save(update_fields=["mamdani_rules"])


def delete_project(actor: Member) -> None:
    with changing(actor.project):
        actor.project.delete()

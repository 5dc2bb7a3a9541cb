"""The whole study: the ratings, with the actions and the ratings after them."""

from collections import defaultdict
from collections.abc import Container
from dataclasses import replace
from math import isclose
from typing import NamedTuple

from apps.actions.models import Action, Rerating
from apps.engine.study import FailureMode, Study, group_values, parse_study
from apps.engine.study.panel import named_values
from apps.projects.models import Project
from apps.ratings.study import Document, current_study, study_document

Values = dict[str, float | None]


class RowRerating(NamedTuple):
    terms: dict[str, str]
    is_outdated: bool


def full_study_document(project: Project) -> Document:
    actions: dict[str, list[Document]] = defaultdict(list)
    for action in Action.objects.of(project).with_names():
        actions[action.failure_mode.key].append(_action_entry(action))
    document = study_document(project)
    rerated = set(Rerating.objects.filter(failure_mode__project=project).values_list("failure_mode__key", flat=True))
    rows = [row for row in document["failure_modes"] if row["id"] in rerated]
    reratings = reratings_of(project, parse_study(document | {"failure_modes": rows})) if rows else {}
    for row in document["failure_modes"]:
        if row["id"] in actions:
            row["actions"] = actions[row["id"]]
        if rerating := reratings.get(row["id"]):
            row["after"] = rerating.terms
        if rerating and rerating.is_outdated:
            row["after_outdated"] = True
    if waivers := [waiver.for_study().to_document() for waiver in project.waivers.all()]:
        document["waivers"] = waivers
    return document


def rerated_study(project: Project) -> Study:
    """The current study with its ratings after the actions. Quicker than reading the whole document."""
    study = current_study(project)
    reratings = reratings_of(project, study)
    rows = tuple(_rerated(row, reratings[row.id]) if row.id in reratings else row for row in study.failure_modes)
    return replace(study, failure_modes=rows)


def outdated_reratings(project: Project) -> list[FailureMode]:
    return [row for row in rerated_study(project).failure_modes if row.outdated_after]


def reratings_of(project: Project, study: Study) -> dict[str, RowRerating]:
    """By the row's id."""
    terms: dict[str, dict[str, str]] = defaultdict(dict)
    bases: dict[str, Values] = {}
    stored = Rerating.objects.filter(failure_mode__project=project).order_by("factor")
    for key, factor, term, basis in stored.values_list("failure_mode__key", "factor", "term", "basis"):
        terms[key][factor] = term
        bases[key] = basis
    values = values_by_id(study, bases)
    return {key: RowRerating(terms[key], not _are_same(bases[key], now)) for key, now in values.items()}


def values_by_id(study: Study, ids: Container[str]) -> dict[str, Values]:
    part = study.with_rows([index for index, row in enumerate(study.failure_modes) if row.id in ids])
    rows = zip(part.failure_modes, group_values(part), strict=True)
    return {row.id: named_values(study.scale, values) for row, values in rows}


def _are_same(then: Values, now: Values) -> bool:
    return then.keys() == now.keys() and all(isclose(then[code] or 0, now[code] or 0) for code in now)


def _rerated(row: FailureMode, rerating: RowRerating) -> FailureMode:
    return replace(row, outdated_after=rerating.terms) if rerating.is_outdated else replace(row, after=rerating.terms)


def _action_entry(action: Action) -> Document:
    later = {
        "completed": action.completed and action.completed.isoformat(),
        "effectiveness": action.effectiveness,
        "effectiveness_note": action.effectiveness_note,
        "checked_by": action.checked_by,
        "checked_on": action.checked_on and action.checked_on.isoformat(),
    }
    return {
        "title": action.title,
        "kind": action.kind,
        "owner": action.owner_name,
        "due": action.due.isoformat() if action.due else None,
        "status": action.status,
        "evidence": action.evidence,
        **{key: text for key, text in later.items() if text},
    }

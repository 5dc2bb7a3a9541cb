"""The whole study: the ratings, with the actions and the ratings after them."""

from collections import defaultdict
from dataclasses import replace

from apps.actions.models import Action, Rerating
from apps.engine.study import Study
from apps.projects.models import Project
from apps.ratings.study import Document, current_study, study_document


def full_study_document(project: Project) -> Document:
    actions: dict[str, list[Document]] = defaultdict(list)
    for action in Action.objects.of(project).with_names():
        actions[action.failure_mode.key].append(_action_entry(action))
    reratings = _reratings(project)
    document = study_document(project)
    for row in document["failure_modes"]:
        if row["id"] in actions:
            row["actions"] = actions[row["id"]]
        if row["id"] in reratings:
            row["after"] = reratings[row["id"]]
    return document


def rerated_study(project: Project) -> Study:
    """The current study with its ratings after the actions. Quicker than reading the whole document."""
    study, after = current_study(project), _reratings(project)
    rows = tuple(replace(row, after=after[row.id]) if row.id in after else row for row in study.failure_modes)
    return replace(study, failure_modes=rows)


def _reratings(project: Project) -> dict[str, dict[str, str]]:
    terms: dict[str, dict[str, str]] = defaultdict(dict)
    reratings = Rerating.objects.filter(failure_mode__project=project).order_by("factor")
    for key, factor, term in reratings.values_list("failure_mode__key", "factor", "term"):
        terms[key][factor] = term
    return terms


def _action_entry(action: Action) -> Document:
    return {
        "title": action.title,
        "kind": action.kind,
        "owner": action.owner_name,
        "due": action.due.isoformat() if action.due else None,
        "status": action.status,
        "evidence": action.evidence,
        **({"completed": action.completed.isoformat()} if action.completed else {}),
    }

"""The whole study file: the ratings, with the actions and the ratings after them."""

from collections import defaultdict

from apps.actions.models import Action, Rerating
from apps.projects.models import Project
from apps.ratings.study import Document, study_document


def full_study_document(project: Project) -> Document:
    extras: dict[str, Document] = defaultdict(dict)
    for action in Action.objects.of(project).select_related("owner", "failure_mode"):
        extras[action.failure_mode.key].setdefault("actions", []).append(_action_entry(action))
    reratings = Rerating.objects.filter(failure_mode__project=project).order_by("factor")
    for key, factor, term in reratings.values_list("failure_mode__key", "factor", "term"):
        extras[key].setdefault("after", {})[factor] = term
    document = study_document(project)
    for row in document["failure_modes"]:
        row.update(extras.get(row["id"], {}))
    return document


def _action_entry(action: Action) -> Document:
    return {
        "title": action.title,
        "kind": action.kind,
        "owner": action.owner_name,
        "due": action.due.isoformat() if action.due else None,
        "status": action.status,
        "evidence": action.evidence,
    }

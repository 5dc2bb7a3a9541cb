"""A row's actions and its ratings after them, as the grid shows them."""

from collections.abc import Callable, Mapping
from typing import NotRequired, TypedDict

from django.urls import reverse
from django.utils.translation import gettext as _

from apps.actions.models import Action
from apps.actions.study import StoredAction
from apps.engine.improvement import before_and_after
from apps.engine.methods import ap
from apps.engine.phrases import figure
from apps.engine.study import Study
from apps.languages.dates import day
from apps.projects.models import Project
from apps.rankings.scoring import value_text


class ShownAction(TypedDict):
    title: str
    status: str
    details: str
    is_overdue: bool
    url: str


class ShownRerating(TypedDict):
    ratings: str
    is_outdated: bool
    url: str
    # Never for one that is out of date.
    rpn: NotRequired[str]
    ap: NotRequired[str]


def shown_actions(project: Project, by_row: Mapping[str, list[StoredAction]]) -> dict[str, list[ShownAction]]:
    url_of = _urls("actions:edit", project)
    return {id: [_shown(one.action, url_of(one.action.pk)) for one in stored] for id, stored in by_row.items()}


def _shown(action: Action, url: str) -> ShownAction:
    is_overdue = action.is_overdue
    return ShownAction(
        title=action.title,
        status=_("Overdue") if is_overdue else str(Action.Status(action.status).label),
        details=" · ".join(filter(None, [action.title, action.owner_name, day(action.due)])),
        is_overdue=is_overdue,
        url=url,
    )


def _urls(route: str, project: Project) -> Callable[[int], str]:
    """Reversing it for each row would take longer than all else."""
    start, _slash, end = reverse(route, args=[project.pk, 0]).rpartition("/0/")
    return lambda pk: f"{start}/{pk}/{end}"


def reratings_by_row(project: Project, study: Study, pks: Mapping[str, int]) -> dict[str, ShownRerating]:
    """`study` has its re-ratings."""
    indexes = [index for index, row in enumerate(study.failure_modes) if row.after or row.outdated_after]
    if not indexes:
        return {}
    part = study.with_rows(indexes)
    url_of = _urls("actions:rerate", project)
    outcomes = {row["id"]: row["after"] for row in before_and_after(part, "rpn")["rows"]}
    priorities = _priorities_after(part)
    shown = {}
    for row in part.failure_modes:
        outcome = outcomes.get(row.id) if row.after else None
        terms = row.outdated_after
        if outcome:
            terms = {code: row.after.get(code) or value_text(value) for code, value in outcome["values"].items()}
        entry = shown[row.id] = ShownRerating(
            ratings=" · ".join(f"{code} {terms[code]}" for code in study.scale.codes if terms.get(code)),
            is_outdated=not outcome,
            url=url_of(pks[row.id]),
        )
        if outcome and outcome["score"] is not None:
            entry["rpn"] = figure(outcome["score"])
            entry["ap"] = priorities.get(row.id, "")
    return shown


def _priorities_after(study: Study) -> dict[str, str]:
    if ap.unavailable(study.scale):
        return {}
    scores = {row["id"]: row["after"]["score"] for row in before_and_after(study, "ap")["rows"]}
    return {id: ap.LETTERS[int(score) - 1] for id, score in scores.items() if score is not None}

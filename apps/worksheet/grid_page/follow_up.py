"""A row's actions and its ratings after them, as the grid shows them."""

from collections import defaultdict
from typing import NotRequired, TypedDict

from django.urls import reverse
from django.utils.translation import gettext as _

from apps.actions.models import Action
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


def actions_by_row(project: Project) -> dict[str, list[ShownAction]]:
    shown = defaultdict(list)
    for action in Action.objects.of(project).with_names():
        details = [action.title, action.owner_name, day(action.due)]
        entry = ShownAction(
            title=action.title,
            status=_("Overdue") if action.is_overdue else action.get_status_display(),
            details=" · ".join(filter(None, details)),
            is_overdue=action.is_overdue,
            url=reverse("actions:edit", args=[project.pk, action.pk]),
        )
        shown[action.failure_mode.key].append(entry)
    return dict(shown)


def reratings_by_row(project: Project, study: Study) -> dict[str, ShownRerating]:
    """`study` has its re-ratings."""
    indexes = [index for index, row in enumerate(study.failure_modes) if row.after or row.outdated_after]
    if not indexes:
        return {}
    part = study.with_rows(indexes)
    pks = dict(project.failure_modes.values_list("key", "pk"))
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
            url=reverse("actions:rerate", args=[project.pk, pks[row.id]]),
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

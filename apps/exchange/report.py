"""What the report says. It names the team, and shows the team's values, but never a member's own ratings."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import Any
from urllib.parse import urlencode
from uuid import UUID

from django.db.models import Count, Q

from apps.actions.models import Action
from apps.actions.priority import definition, without_actions
from apps.engine.methods import METHODS
from apps.engine.methods.base import Options
from apps.engine.ranking import ENGINE_VERSION, rank
from apps.engine.study import GAP, Study, group_values
from apps.projects.models import FailureMode, Project, Role
from apps.rankings.comparisons import compare_runs
from apps.rankings.models import Run
from apps.rankings.reading import study_of
from apps.rankings.runs import is_stale
from apps.rankings.scoring import say_options, unrated_rows, value_text
from apps.ratings.models import AgreedRating
from apps.ratings.study import current_study

COMPARED_ROWS = 10


@dataclass(frozen=True)
class Excerpt:
    """The first rows of a table, and how many it has in all."""

    rows: Sequence[Any]
    total: int

    @classmethod
    def of(cls, rows: Sequence[Any], limit: int | None) -> "Excerpt":
        return cls(rows[:limit], len(rows))

    @property
    def is_cut(self) -> bool:
        return len(self.rows) < self.total


@dataclass(frozen=True)
class Ranking:
    """A method's latest run or, if it has none, a calculation on the current ratings."""

    result: dict[str, Any]
    study: Study
    run: Run | None = None
    is_stale: bool = False

    @classmethod
    def of(cls, project: Project, method_key: str, options: Options, run: Run | None) -> "Ranking":
        if run:
            return cls(run.result, study_of(run), run, is_stale(run, project))
        study = current_study(project)
        return cls(rank(study, method_key, options), study)

    @property
    def options(self) -> str:
        return say_options(self.result["method"], self.result["options"])

    @property
    def engine_version(self) -> str:
        return self.run.engine_version if self.run else ENGINE_VERSION


def tables(project: Project, ranking: Ranking, limit: int | None) -> dict[str, Excerpt]:
    """The report's tables that grow with the worksheet."""
    study = current_study(project)
    agreed = (
        AgreedRating.objects.standing(project)
        .filter(failure_mode__state=FailureMode.State.ACTIVE)
        .exclude(rationale="")
    )
    agreed = agreed.select_related("failure_mode", "recorded_by").order_by("failure_mode__position", "id")
    actions = Action.objects.of(project).with_names().order_by("failure_mode__position", "id")
    return {
        "ranked": _ranked(ranking, limit),
        "unrated": Excerpt.of(unrated_rows(ranking.study, ranking.result), limit),
        "agreed": Excerpt([_agreed_row(study, rating) for rating in agreed[:limit]], agreed.count()),
        "actions": Excerpt(list(actions[:limit]), actions.count()),
        "uncovered": Excerpt.of(without_actions(project), limit),
        "worksheet": _worksheet(study, limit),
    }


def background(project: Project) -> dict[str, Any]:
    """Scope, team, scale and rounds."""
    study = current_study(project)
    voting = Q(ballots__member__removed_at=None) & ~Q(ballots__member__role=Role.OBSERVER)
    rounds = project.rounds.annotate(heard=Count("ballots", filter=voting & Q(ballots__counted=True)))
    reopened = dict(project.rounds.values_list("pk").annotate(Count("chosen")))
    return {
        "study": study,
        "scale": study.scale,
        "members": project.members.present(),
        "rounds": [(round_, reopened.get(round_.pk)) for round_ in rounds.order_by("number")],
        "agreed_cells": int((study.agreed != GAP).sum()),
        "priority_definition": definition(study),
    }


def comparison(project: Project, runs: dict[str, Run]) -> dict[str, Any] | None:
    """None until two methods have ranked something."""
    if len(runs) < 2 or not (compared := _compared(tuple(run.pk for run in runs.values())))["leaders"]:
        return None
    return compared | {
        "stale": any(is_stale(run, project) for run in runs.values()),
        "sources": [(METHODS[key], say_options(key, run.options), run) for key, run in runs.items()],
        "chart_query": urlencode([("run", run.pk) for run in runs.values()]),
    }


@lru_cache(maxsize=64)
def _compared(run_ids: tuple[UUID, ...]) -> dict[str, Any]:
    """Runs never change, so neither does this."""
    runs = Run.objects.light().in_bulk(run_ids)
    compared = compare_runs(runs[run_ids[0]].project, [runs[pk] for pk in run_ids])
    leaders = [
        row | {"ranks": [compared["ranks"][key][row["id"]] for key in compared["methods"]]}
        for row in compared["consensus"][:COMPARED_ROWS]
    ]
    kept = {key: compared[key] for key in ("summary", "different_ratings")}
    return kept | {"leaders": leaders, "total": len(compared["consensus"])}


def _ranked(ranking: Ranking, limit: int | None) -> Excerpt:
    sources = {row.id: row for row in ranking.study.failure_modes}
    rows = [
        row | {"source": sources[row["id"]], "cells": [value_text(value) for value in row["values"].values()]}
        for row in ranking.result["ranking"][:limit]
    ]
    return Excerpt(rows, len(ranking.result["ranking"]))


def _agreed_row(study: Study, rating: AgreedRating) -> dict[str, Any]:
    factor = study.scale.factor(rating.factor)
    return {"rating": rating, "factor": factor, "term": factor.term(rating.term)}


def _worksheet(study: Study, limit: int | None) -> Excerpt:
    cells = zip(study.failure_modes[:limit], group_values(study).tolist(), study.agreed.tolist(), strict=False)
    rows = [
        (row, [value_text(value) + ("" if term == GAP else "*") for value, term in zip(values, terms, strict=True)])
        for row, values, terms in cells
    ]
    return Excerpt(rows, len(study.failure_modes))

"""What the report says. It names the team, and shows the team's values, but never a member's own ratings."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import Any
from urllib.parse import urlencode
from uuid import UUID

from django.db.models import Count, Q, QuerySet

from apps.actions.models import Action
from apps.actions.priority import definition, without_actions
from apps.analysis.models import FailureMode
from apps.engine.methods import METHODS
from apps.engine.methods.base import Options
from apps.engine.ranking import ENGINE_VERSION, rank
from apps.engine.study import GAP, Study, group_values
from apps.projects.models import Project, Role
from apps.rankings.comparisons import compare_runs
from apps.rankings.models import Run
from apps.rankings.naming import labelled_options, options_in_words
from apps.rankings.reading import study_of
from apps.rankings.runs import is_stale
from apps.rankings.scoring import unrated_rows, value_text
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
        return labelled_options(self.result["method"], self.result["options"])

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
    rationales = _leading_records(agreed, ranking, limit)
    return {
        "ranked": _ranked(ranking, limit),
        "unrated": Excerpt.of(unrated_rows(ranking.study, ranking.result), limit),
        "agreed": Excerpt([_agreed_row(study, rating) for rating in rationales.rows], rationales.total),
        "actions": _leading_records(actions, ranking, limit),
        "uncovered": Excerpt.of(without_actions(project), limit),
        "worksheet": _worksheet(study, ranking, limit),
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
    if len(runs) < 2 or not (compared := compare_runs(project, runs.values()))["consensus"]:
        return None
    return compared | {
        "leaders": [
            row | {"ranks": [compared["ranks"][key][row["id"]] for key in runs]}
            for row in compared["consensus"][:COMPARED_ROWS]
        ],
        "total": len(compared["consensus"]),
        "sources": [(METHODS[key], options_in_words(run)) for key, run in runs.items()],
        "chart_query": urlencode([("run", run.pk) for run in runs.values()]),
    }


def trust(project: Project) -> dict[str, Any] | None:
    """The latest trust test's findings, if there are any."""
    run = project.runs.filter(kind=Run.Kind.STABILITY, status=Run.Status.DONE).light().first()
    if run is None or not (findings := _trust_in_short(run.pk))["summary"]:
        return None
    return findings | {"tested_at": run.created_at, "stale": is_stale(run, project)}


@lru_cache(maxsize=64)
def _trust_in_short(run_id: UUID) -> dict[str, Any]:
    """A few sentences of a large result, which never changes."""
    result = Run.objects.get(pk=run_id).result
    return {key: result[key] for key in ("summary", "notes", "seed")}


def _leading(keys: Sequence[str], ranking: Ranking, limit: int | None) -> list[int]:
    """Which rows to show, given each one's failure mode: all as they stand, or else the highest-ranked in order."""
    if limit is None or len(keys) <= limit:
        return list(range(len(keys)))
    places = {row["id"]: place for place, row in enumerate(ranking.result["ranking"])}
    return sorted(range(len(keys)), key=lambda index: places.get(keys[index], len(places)))[:limit]


def _leading_records(records: QuerySet[Any], ranking: Ranking, limit: int | None) -> Excerpt:
    """Loads only those that are shown."""
    listed = list(records.values_list("pk", "failure_mode__key"))
    chosen = [listed[index][0] for index in _leading([key for _pk, key in listed], ranking, limit)]
    loaded = {record.pk: record for record in (records.filter(pk__in=chosen) if limit else records)}
    return Excerpt([loaded[pk] for pk in chosen if pk in loaded], len(listed))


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


def _worksheet(study: Study, ranking: Ranking, limit: int | None) -> Excerpt:
    shown = study.with_rows(_leading([row.id for row in study.failure_modes], ranking, limit))
    cells = zip(shown.failure_modes, group_values(shown).tolist(), shown.agreed.tolist(), strict=True)
    rows = [
        (row, [value_text(value) + ("" if term == GAP else "*") for value, term in zip(values, terms, strict=True)])
        for row, values, terms in cells
    ]
    return Excerpt(rows, len(study.failure_modes))

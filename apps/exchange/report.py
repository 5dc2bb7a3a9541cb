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
from apps.analysis.counts import count_modes
from apps.engine.methods import METHODS
from apps.engine.methods.base import Options
from apps.engine.ranking import ENGINE_VERSION, rank
from apps.engine.results import Result
from apps.engine.study import GAP, Study, group_values
from apps.engine.study.own_columns import header_label
from apps.exchange.approval.stamps import stamp_of
from apps.projects.models import Project, Role
from apps.rankings.comparisons import compare_runs
from apps.rankings.models import Run
from apps.rankings.naming import labelled_options, options_in_words
from apps.rankings.runs import is_stale
from apps.rankings.scoring import unrated_rows, value_text
from apps.rankings.shown import Listing, current_listing, entries_of, listing_of
from apps.rankings.table import rating_cells
from apps.ratings.decisions import ListedDecision, listed_decisions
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

    result: Result
    listing: Listing
    run: Run | None = None
    is_stale: bool = False

    @classmethod
    def of(cls, project: Project, method_key: str, options: Options, run: Run | None) -> "Ranking":
        if run:
            listing = listing_of(run, project)
            return cls(listing.result(run.result), listing, run, is_stale(run, project))
        listing = current_listing(project)
        return cls(rank(listing.study, method_key, options), listing)

    @property
    def study(self) -> Study:
        return self.listing.study

    @property
    def options(self) -> str:
        return labelled_options(self.result["method"], self.result["options"])

    @property
    def engine_version(self) -> str:
        return self.run.engine_version if self.run else ENGINE_VERSION


def tables(project: Project, ranking: Ranking, limit: int | None) -> dict[str, Excerpt]:
    """The report's tables that grow with the worksheet."""
    study = current_study(project)
    actions = Action.objects.of(project).with_names().order_by("failure_mode__position", "id")
    return {
        "ranked": _ranked(ranking, limit),
        "unrated": Excerpt.of(unrated_rows(ranking.study, ranking.result), limit),
        "agreed": _rationales(project, ranking, limit),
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
        "stamp": stamp_of(project),
        "number": study.header.get("number"),
        "mode_count": count_modes([row.mode for row in study.failure_modes]),
        "scale": study.scale,
        "header": [(header_label(key), text) for key, text in study.header.items()],
        "members": project.members.present(),
        "rounds": [(round_, reopened.get(round_.pk)) for round_ in rounds.order_by("number")],
        "agreed_cells": _count_decisions(study),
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
        "entries": entries_of(runs.values(), project),
        "total": len(compared["consensus"]),
        "sources": [(METHODS[key], options_in_words(run)) for key, run in runs.items()],
        "chart_query": urlencode([("run", run.pk) for run in runs.values()]),
    }


def trust(project: Project) -> dict[str, Any] | None:
    """The latest trust test's findings, if there are any."""
    run = project.runs.of_record().filter(kind=Run.Kind.STABILITY, status=Run.Status.DONE).light().first()
    if run is None or not (findings := _trust_in_short(run.pk))["summary"]:
        return None
    return findings | {"tested_at": run.created_at, "stale": is_stale(run, project)}


@lru_cache(maxsize=64)
def _trust_in_short(run_id: UUID) -> dict[str, Any]:
    """A few sentences of a large result, which never changes."""
    result = Run.objects.get(pk=run_id).result
    return {key: value for key, value in result.items() if key != "methods"}


def _count_decisions(study: Study) -> int:
    """A shared effect's severity is one decision, not one for each of its rows."""
    decided = study.agreed != GAP
    if study.effects and study.scale.severity_index is not None:
        decided[[bool(row.effect_ids) for row in study.failure_modes], study.scale.severity_index] = False
    in_use = {index for row in study.failure_modes for index in study.effects_of(row)}
    return int(decided.sum()) + int((study.effect_agreed[list(in_use)] != GAP).sum())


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
    shown = ranking.result["ranking"][:limit]
    cells = rating_cells(shown, ranking.study.scale)
    rows = [{**row, "entry": ranking.listing.entries[row["id"]], "cells": cells[row["id"]]} for row in shown]
    return Excerpt(rows, len(ranking.result["ranking"]))


def _rationales(project: Project, ranking: Ranking, limit: int | None) -> Excerpt:
    """A shared effect's stands once, however many rows it serves."""
    once: dict[tuple[bool, str, str], ListedDecision] = {}
    for decision in listed_decisions(project):
        if decision.rationale:
            once.setdefault(
                (decision.effect is None, decision.effect or decision.failure_mode, decision.factor), decision
            )
    decisions = list(once.values())
    shown = _leading([decision.failure_mode for decision in decisions], ranking, limit)
    listing = current_listing(project)
    return Excerpt([_agreed_row(listing, decisions[index]) for index in shown], len(decisions))


def _agreed_row(listing: Listing, decision: ListedDecision) -> dict[str, Any]:
    factor = listing.study.scale.factor(decision.factor)
    effect = listing.effects.get(decision.effect or "")
    return {"rating": decision, "effect": effect, "factor": factor, "term": factor.term(decision.term)}


def _worksheet(study: Study, ranking: Ranking, limit: int | None) -> Excerpt:
    shown = study.with_rows(_leading([row.id for row in study.failure_modes], ranking, limit))
    cells = zip(shown.failure_modes, group_values(shown).tolist(), shown.agreed.tolist(), strict=True)
    rows = [(row, _marked_values(study, values, terms)) for row, values, terms in cells]
    return Excerpt(rows, len(study.failure_modes))


def _marked_values(study: Study, values: list[float], decided: list[int]) -> list[str]:
    marks = ("" if term == GAP else "*" for term in decided)
    return [value_text(value, study.scale) + mark for value, mark in zip(values, marks, strict=True)]

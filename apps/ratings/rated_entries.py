"""The rows and the effects of a project's study file, with their ratings."""

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

import orjson

from apps.analysis.document import effect_entries, row_entries
from apps.analysis.models import Structure
from apps.engine.scales import Scale, parse_scale
from apps.engine.study.documents import EffectDocument, RowDocument
from apps.engine.study.flat import flatten
from apps.projects.models import Project
from apps.projects.remembering import remake
from apps.ratings.cells import Cell
from apps.ratings.reparsing import part_with
from apps.ratings.tally import UNRATED, Standing, Tally


class SetUp(NamedTuple):
    scale_json: bytes
    weights: tuple[tuple[str, float], ...]
    # Two rows are equal whatever the order of their own fields.
    own_columns: tuple[str, ...]

    @property
    def voices(self) -> list[str]:
        """The order in which votes were stored could tell who gave them, so they are put in this one."""
        return [voice for voice, _weight in self.weights]


def rated_entries(
    project: Project, structure: Structure, tally: Tally
) -> tuple[list[RowDocument], list[EffectDocument]]:
    """The entries are shared between requests, so never change one."""
    # Rows first: an effect that a row names exists already, also if a change lands in between.
    entries = list(row_entries(project, structure))
    own_columns = tuple(column["name"] for column in structure.columns)
    set_up = SetUp(orjson.dumps(project.scale_document), tuple(tally.weights.items()), own_columns)
    severity, codes = tally.scale.severity, tally.scale.codes
    severities = {
        entry["id"]: (entry, tally[Cell(None, pk, severity.code)] if severity else UNRATED)
        for pk, entry in effect_entries(project).items()
    }
    effects = remake(project, _rated_effects, severities, set_up)
    # A plain tuple finds the same entry as a Cell, and is much quicker to make.
    cells: dict[Any, Standing] = tally.cells
    parts = {
        pk: (
            entry,
            [cells.get((pk, None, code), UNRATED) for code in codes],
            [effects[id] for id in entry.get("effect_ids", ())],
        )
        for pk, entry in entries
    }
    return list(remake(project, _rated_rows, parts, set_up).values()), list(effects.values())


def _rated_effects(effects: list[tuple[EffectDocument, Standing]], set_up: SetUp) -> Iterator[EffectDocument]:
    voices = set_up.voices
    for entry, standing in effects:
        decision = standing.decision
        yield _with(
            entry,
            ratings={voice: standing.votes[voice] for voice in voices if voice in standing.votes},
            agreed=decision and decision.term,
            rationale=decision and decision.rationale,
            challenged=standing.is_challenged,
        )


def _rated_rows(rows: list[tuple[RowDocument, list[Standing], list[Any]]], set_up: SetUp) -> list[RowDocument]:
    scale_document = orjson.loads(set_up.scale_json)
    scale, voices = parse_scale(scale_document), set_up.voices
    linked = [(_rated_row(entry, standings, scale, voices), effects) for entry, standings, effects in rows]
    members = [{"id": voice, "weight": weight} for voice, weight in set_up.weights]
    part: Any = {"scale": scale_document, "members": members, **part_with(linked)}
    return list(flatten(part)["failure_modes"])


def _rated_row(entry: RowDocument, standings: Sequence[Standing], scale: Scale, voices: Sequence[str]) -> RowDocument:
    ratings: dict[str, dict[str, Any]] = {voice: {} for voice in voices}
    agreed, rationale, challenged = {}, {}, False
    shared = scale.severity if "effect_ids" in entry else None
    for factor, standing in zip(scale.factors, standings, strict=True):
        if factor is shared:
            continue
        for voice, term in standing.votes.items():
            ratings[voice][factor.code] = term
        if standing.decision:
            agreed[factor.code] = standing.decision.term
        if standing.decision and standing.decision.rationale:
            rationale[factor.code] = standing.decision.rationale
        challenged |= standing.is_challenged
    given = {voice: terms for voice, terms in ratings.items() if terms}
    return _with(entry, challenged=challenged, ratings=given, agreed=agreed, rationale=rationale)


def _with(entry: Any, **parts: Any) -> Any:
    """Always a new entry."""
    return entry | {key: value for key, value in parts.items() if value}

"""Rows and effects as the grid holds them. They come from the current study, so nothing in them is still blind."""

from collections.abc import Iterator
from math import isnan
from typing import NotRequired, TypedDict

from django.utils.translation import gettext as _

from apps.analysis.cells import OWN
from apps.engine.figures import rating_figure
from apps.engine.phrases import figure
from apps.engine.row_scores import row_priorities, row_rpns
from apps.engine.scales import Factor, Scale
from apps.engine.study import GAP, FailureMode, Study, group_values
from apps.engine.study.columns import COLUMNS
from apps.engine.study.severity import (
    effect_dissent,
    effect_values,
    governing_effects,
    ids_with_unrated_effects,
    severity_dissent,
)
from apps.worksheet.grid import RATING
from apps.worksheet.grid_page.follow_up import ShownAction, ShownRerating


class Record(TypedDict):
    id: str
    # By field: the texts, the decided ratings and the results. Empty ones are left out.
    cells: dict[str, str]
    # By field: the team's value, where nothing is decided.
    team: dict[str, str]
    rationale: NotRequired[dict[str, str]]
    # Of the severity: high, dissent, challenged, unrated.
    marks: NotRequired[list[str]]


class RowRecord(Record):
    mode: str
    effects: list[str]
    governing: NotRequired[str]
    actions: NotRequired[list[ShownAction]]
    after: NotRequired[ShownRerating]


def effect_records(study: Study) -> Iterator[Record]:
    values = effect_values(study)
    figures = zip(values.tolist(), study.effect_agreed.tolist(), effect_dissent(study, values).tolist(), strict=True)
    open_rows = set(ids_with_unrated_effects(study, values))
    beside_rated = {id for row in study.failure_modes if row.id in open_rows for id in row.effect_ids}
    for effect, (value, agreed, has_dissent) in zip(study.effects, figures, strict=True):
        record = Record(id=effect.id, cells={"effect": effect.name, **effect.texts}, team={})
        if factor := study.scale.severity:
            _rate(record, study.scale, factor, agreed, value, effect.rationale)
            _mark(record, study.scale, value, has_dissent=has_dissent, is_challenged=effect.challenged)
            if isnan(value) and effect.id in beside_rated:
                record["marks"] = ["unrated"]
        yield record


def row_records(study: Study) -> Iterator[RowRecord]:
    scale = study.scale
    values = group_values(study).tolist()
    agreed = study.agreed.tolist()
    dissent = severity_dissent(study).tolist()
    governing = governing_effects(study).tolist()
    rpns = row_rpns(study)
    letters = row_priorities(study)
    for index, row in enumerate(study.failure_modes):
        record = RowRecord(id=row.id, cells=_texts(row), team={}, mode=row.mode, effects=list(row.effect_ids))
        for factor, term, value in zip(scale.factors, agreed[index], values[index], strict=True):
            _rate(record, scale, factor, term, value, row.rationale.get(factor.code, ""))
        if scale.severity_index is not None:
            severity = values[index][scale.severity_index]
            _mark(record, scale, severity, has_dissent=dissent[index], is_challenged=row.challenged)
        if governing[index] != GAP:
            record["governing"] = study.effects[governing[index]].id
        if (rpn := rpns[index]) is not None:
            record["cells"]["rpn"] = figure(round(rpn, 1))
        if letters[index]:
            record["cells"]["ap"] = letters[index]
        yield record


def add_follow_up(record: RowRecord, actions: list[ShownAction] | None, after: ShownRerating | None) -> None:
    """In words too, by which the rows are sorted, filtered and copied."""
    if actions:
        record["actions"] = actions
        record["cells"]["actions"] = "; ".join(f"{action['title']} ({action['status']})" for action in actions)
    if after:
        record["after"] = after
        outcome = _("RPN %s") % after["rpn"] if "rpn" in after else ""
        lead = _("Out of date") if after["is_outdated"] else outcome
        record["cells"]["after"] = ": ".join(filter(None, [lead, after["ratings"]]))


def _texts(row: FailureMode) -> dict[str, str]:
    texts = {key: text for key, column in COLUMNS.items() if (text := column.of(row))}
    return texts | {OWN + name: text for name, text in row.fields.items()}


def _rate(record: Record, scale: Scale, factor: Factor, agreed: int, value: float, rationale: str) -> None:
    field = RATING + factor.code
    if agreed != GAP:
        record["cells"][field] = factor.terms[agreed].code
    elif not isnan(value):
        record["team"][field] = rating_figure(value, scale)
    if rationale:
        record.setdefault("rationale", {})[field] = rationale


def _mark(record: Record, scale: Scale, severity: float, *, has_dissent: bool, is_challenged: bool) -> None:
    marks = {"high": scale.is_high_severity(severity), "dissent": has_dissent, "challenged": is_challenged}
    if any(marks.values()):
        record["marks"] = [mark for mark, applies in marks.items() if applies]

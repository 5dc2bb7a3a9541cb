"""What the FMEA sheet showed at the export. Whatever differs from it is an edit."""

import math
from dataclasses import dataclass, field

from apps.engine.scales import Scale
from apps.engine.study import Study
from apps.engine.study.columns import COLUMNS, EFFECT_COLUMNS
from apps.spreadsheets.recognition.cells import number
from apps.spreadsheets.workbook import names
from apps.spreadsheets.workbook.cell_values import id_list
from apps.spreadsheets.workbook.summary import OUT_OF_DATE, severity_notes, summarise
from apps.spreadsheets.workbook.table_reader import TableReader

# What a row with effects derives from them.
EFFECT_TEXTS = [COLUMNS["effect"], *EFFECT_COLUMNS]


@dataclass(frozen=True)
class Shown:
    """What a row's derived cells held before any edit."""

    values: list[str]
    rpn: str = ""
    rpn_after: str = ""
    actions: str = ""
    note: str = ""
    was_rerated: bool = False
    reasons: dict[str, str] | None = None  # by factor code; a workbook of release 1.0 does not record them
    effect_ids: str = ""
    effect_texts: dict[str, str] = field(default_factory=dict)


def read_exported(table: TableReader, scale: Scale) -> tuple[dict[str, Shown], dict[str, str]]:
    """By id: what was shown, and the failure mode's name."""
    identifier, name = table.column(names.ID), table.column(names.NAME)
    rpn, rpn_after, actions = map(table.column, (names.RPN, names.RPN_AFTER, names.ACTIONS))
    note, effect_ids = map(table.column, (names.NOTE, names.EFFECT_IDS))
    ratings = [table.column(names.rating_key(factor)) for factor in scale.factors]
    after = [table.column(names.after_key(factor)) for factor in scale.factors]
    reasons = {factor.code: table.column(names.reason_column(factor)) for factor in scale.factors}
    texts = {column.key: table.column(column.label) for column in EFFECT_TEXTS}
    is_first_release = note is None
    shown = {}
    for record in table.records:
        values = [record[column] for column in ratings]
        # Release 1.0 recorded only the RPN after, which a row with a gap lacks even if it was re-rated.
        may_be_rerated = bool(record[rpn_after]) or not all(values)
        shown[record[identifier]] = Shown(
            values=values,
            rpn=record[rpn],
            rpn_after=record[rpn_after],
            actions=record[actions],
            note=record[note],
            was_rerated=may_be_rerated if is_first_release else any(record[column] for column in after),
            reasons=None if is_first_release else {code: record[column] for code, column in reasons.items()},
            effect_ids=record[effect_ids],
            effect_texts={key: record[column] for key, column in texts.items()},
        )
    return shown, {record[identifier]: record[name] for record in table.records}


def as_it_would_show(study: Study) -> dict[str, Shown]:
    """Stands in for the hidden sheet, if that was deleted."""
    shown = {}
    for row, summary, note in zip(study.failure_modes, summarise(study), severity_notes(study), strict=True):
        shown[row.id] = Shown(
            values=[figure(value) for value in summary.values],
            rpn=figure(summary.rpn),
            rpn_after=OUT_OF_DATE if row.outdated_after else figure(summary.rpn_after),
            actions=summary.actions,
            note=note,
            was_rerated=bool(row.after),
            effect_ids=id_list(row.effect_ids),
            effect_texts={column.key: column.of(row) for column in EFFECT_TEXTS},
        )
    return shown


def figure(value: float | None) -> str:
    return "" if value is None else str(value)


def is_same(text: str, old: str) -> bool:
    return text == old or math.isclose(number(text) or math.nan, number(old) or math.nan)

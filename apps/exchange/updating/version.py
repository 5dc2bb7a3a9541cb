"""The FMEA as one file has it."""

from dataclasses import dataclass, field, replace

import orjson

from apps.engine.study import Study
from apps.engine.study.columns import COLUMNS
from apps.spreadsheets.original.places import columns_of
from apps.spreadsheets.original.values import (
    ACTION_DETAILS,
    AFTER,
    FIELD,
    RATING,
    RATIONALE,
    EffectValues,
    RowValues,
    values_of,
)
from apps.spreadsheets.sources import Sources

ACTIONS = "action"


@dataclass
class Version:
    rows: dict[str, RowValues]
    header: dict[str, str] = field(default_factory=dict)
    keys: list[str] = field(default_factory=list)
    """What the file has a column for. About anything else it says nothing, which is not the same as a blank."""
    written_ids: dict[str, str] = field(default_factory=dict)
    """By a row's id here, the id that stands in the file. Ids that a reader made up are left out."""
    unsettled: list[str] = field(default_factory=list)
    """The conflicts with this file that nobody has decided, so that they come up again."""

    def renamed(self, ids: dict[str, str]) -> "Version":
        """With other ids, and without the rows that get none."""
        rows = {ids[id]: replace(row, id=ids[id]) for id, row in self.rows.items() if id in ids}
        written = {ids[id]: text for id, text in self.written_ids.items() if id in ids}
        return replace(self, rows=rows, written_ids=written)

    def to_json(self) -> str:
        return orjson.dumps(self).decode()

    @classmethod
    def from_json(cls, text: str) -> "Version":
        stored = orjson.loads(text)
        for id, row in stored["rows"].items():
            row["effects"] = [EffectValues(**effect) for effect in row["effects"]]
            stored["rows"][id] = RowValues(**row)
        return cls(**stored)


def version_of(study: Study, sources: Sources | None = None) -> Version:
    """Without sources it is a study file or Riskroom's own workbook, which has a place for everything."""
    rows = values_of(study)
    keys = {key for row in rows.values() for key in row.texts}
    if sources and sources.rows:
        keys.update(*map(columns_of, sources.sheets.values()))
        written = [id for id, source in sources.rows.items() if not source.id_is_made_up]
    else:
        keys |= {*COLUMNS, ACTIONS, *ACTION_DETAILS, *(FIELD + column.name for column in study.columns)}
        keys |= {prefix + code for prefix in (RATING, AFTER, RATIONALE) for code in study.scale.codes}
        written = list(rows)
    actions = [action for row in rows.values() for action in row.actions]
    keys |= {key for key in ACTION_DETAILS if any(action[key] not in ("", "open") for action in actions)}
    if actions or "detection_action" in keys:
        keys.add(ACTIONS)
    return Version(rows, dict(study.header), sorted(keys), {id: id for id in written})

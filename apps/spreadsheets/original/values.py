"""A study as a sheet can hold it: a text for each cell, whole ratings, and nobody's votes."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from math import isnan

import numpy as np

from apps.engine.methods.shared import nearest
from apps.engine.recipes import lowered, phrase
from apps.engine.scales import Factor, Scale
from apps.engine.study import GAP, Action, FailureMode, Study, group_values
from apps.engine.study.columns import COLUMNS
from apps.engine.study.first_ratings import as_on_a_form
from apps.engine.study.severity import effect_values
from apps.spreadsheets.layout import after_the_actions
from apps.spreadsheets.recognition.cells import clean

# A row's keys are those of the text columns, and these followed by a factor's code or an own column's name.
RATING = "rating_"
AFTER = "after_"
RATIONALE = "rationale_"
FIELD = "field_"
ACTION_DETAILS = ("owner", "due", "status", "evidence", "completed")


@dataclass(frozen=True)
class EffectValues:
    name: str
    severity: str = ""
    is_undecided: bool = False
    id: str = field(default="", compare=False)


@dataclass
class RowValues:
    id: str
    texts: dict[str, str] = field(default_factory=dict)  # without the empty ones; a rating is its term's code
    mode: str = ""
    effects: list[EffectValues] = field(default_factory=list)  # empty if its effect is its own
    actions: list[dict[str, str]] = field(default_factory=list)  # by "title", "kind" and ACTION_DETAILS
    undecided: list[str] = field(default_factory=list)  # the keys of the ratings that are rounded votes
    is_rerating_outdated: bool = False

    def get(self, key: str) -> str:
        return self.texts.get(key, "")

    def flat_effect(self, severity_key: str) -> EffectValues:
        return EffectValues(self.get("effect"), self.get(severity_key), severity_key in self.undecided)

    def differing_keys(self, other: "RowValues") -> list[str]:
        return [key for key in self.texts | other.texts if not same(self.get(key), other.get(key))]


def same(one: str, other: str) -> bool:
    """A sheet does not keep spacing and line breaks as they were typed."""
    return one == other or clean(one) == clean(other)


def same_actions(one: Iterable[dict[str, str]], other: Iterable[dict[str, str]]) -> bool:
    def listed(actions: Iterable[dict[str, str]]) -> list[list[str]]:
        return sorted([clean(action[key]) for key in ("title", *ACTION_DETAILS)] for action in actions)

    return listed(one) == listed(other)


def severity_key(scale: Scale) -> str:
    return RATING + scale.severity.code if scale.severity else ""


def key_label(key: str, scale: Scale) -> str:
    if key in COLUMNS:
        return COLUMNS[key].label
    if key.startswith(FIELD):
        return key.removeprefix(FIELD)
    kind, _mark, code = key.partition("_")
    name = scale.factor(code).name if code in scale.codes else code
    return {AFTER: after_the_actions(name), RATIONALE: phrase("Reason for %(name)s", name=lowered(name))}.get(
        f"{kind}_", name
    )


def values_of(study: Study) -> dict[str, RowValues]:
    study = as_on_a_form(study)
    effects = _effects(study)
    values = group_values(study)
    terms = [_nearest_codes(factor, values[:, index]) for index, factor in enumerate(study.scale.factors)]
    rows = {}
    for index, row in enumerate(study.failure_modes):
        result = RowValues(row.id, _texts(row), row.mode, is_rerating_outdated=bool(row.outdated_after))
        result.effects = [effects[effect] for effect in study.effects_of(row)]
        result.actions = [action_texts(action) for action in row.actions]
        for column, code in enumerate(study.scale.codes):
            if term := terms[column][index]:
                result.texts[RATING + code] = term
                if study.agreed[index, column] == GAP:
                    result.undecided.append(RATING + code)
        rows[row.id] = result
    return rows


def action_texts(action: Action) -> dict[str, str]:
    return {key: str(getattr(action, key) or "") for key in ("title", "kind", *ACTION_DETAILS)}


def _texts(row: FailureMode) -> dict[str, str]:
    texts = {key: column.of(row) for key, column in COLUMNS.items()}
    for prefix, entries in ((FIELD, row.fields), (AFTER, row.after), (RATIONALE, row.rationale)):
        texts |= {prefix + name: text for name, text in entries.items()}
    return {key: text for key, text in texts.items() if text}


def _effects(study: Study) -> list[EffectValues]:
    factor = study.scale.severity
    if factor is None:
        return [EffectValues(effect.name, id=effect.id) for effect in study.effects]
    effects = []
    for index, term in enumerate(_nearest_codes(factor, effect_values(study))):
        is_undecided = bool(term) and bool(study.effect_agreed[index] == GAP)
        effect = study.effects[index]
        effects.append(EffectValues(effect.name, term, is_undecided, effect.id))
    return effects


def _nearest_codes(factor: Factor, values: np.ndarray) -> list[str]:
    """Halves go upwards. A gap stays empty."""
    indexes = nearest(np.array([term.value for term in factor.terms]), np.nan_to_num(values))
    return ["" if isnan(value) else factor.terms[index].code for value, index in zip(values, indexes, strict=True)]

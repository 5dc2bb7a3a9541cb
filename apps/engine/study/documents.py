"""The study file's shape, defined once. The validator's keys and the API's schema derive from these."""

from typing import TYPE_CHECKING, Any, Literal, NotRequired, Required, TypedDict

from apps.engine.scales import PRESETS
from apps.engine.study.columns import COLUMNS, EFFECT_COLUMNS, OUTLINE_COLUMNS, Column

# A term's code or label, a weight or a ratio: text, for which a number may stand.
Code = str | float
RuleTable = list[list[list[int]]]
Kind = Literal["design", "process", "healthcare", "software", "other"]
ActionKind = Literal["prevention", "detection"]
ActionStatus = Literal["open", "in_progress", "done", "dropped"]
Effectiveness = Literal["effective", "ineffective"]
Zone = Literal["acceptable", "review", "unacceptable"]
WeightsFrom = Literal["facilitator", "team"]


def _texts(name: str, columns: list[Column]) -> Any:
    return TypedDict(name, {column.key: str for column in columns}, total=False)  # type: ignore[operator]


if TYPE_CHECKING:
    # A type checker cannot follow keys that come from the declared columns.
    class _RowTexts(TypedDict, total=False): ...

    class _EffectTexts(TypedDict, total=False): ...

    OutlineEntry = dict[str, str]
else:
    _RowTexts = _texts("RowTexts", [column for column in COLUMNS.values() if column.key != "name"])
    _EffectTexts = _texts("EffectTexts", EFFECT_COLUMNS)
    OutlineEntry = _texts("OutlineEntry", OUTLINE_COLUMNS)


class ScaleTerm(TypedDict):
    code: str
    value: float
    label: NotRequired[str]
    criterion: NotRequired[str]
    fuzzy: NotRequired[list[float]]


class ScaleFactor(TypedDict):
    code: str
    terms: list[ScaleTerm]
    name: NotRequired[str]
    question: NotRequired[str]


class ScaleObject(TypedDict):
    top: int
    factors: list[ScaleFactor]
    name: NotRequired[str]


ScaleDocument = Literal[*PRESETS] | ScaleObject  # type: ignore[valid-type]


class MemberDocument(TypedDict, total=False):
    id: Required[str]
    name: str
    weight: Code
    group: str
    importance: dict[str, str]
    comparisons: list[list[Code]]


class ActionDocument(TypedDict, total=False):
    title: Required[str]
    kind: ActionKind
    owner: str
    due: str | None
    status: ActionStatus
    evidence: str
    completed: str | None
    effectiveness: Effectiveness
    effectiveness_note: str
    checked_by: str
    checked_on: str | None


class EffectDocument(_EffectTexts, total=False):
    id: Required[str]
    name: Required[str]
    ratings: dict[str, Code]
    agreed: Code
    rationale: str
    challenged: bool


class RowDocument(_RowTexts, total=False):
    id: Required[str]
    name: Required[str]
    mode: str
    effect_ids: list[str]
    fields: dict[str, Code]
    ratings: dict[str, dict[str, Code]]
    agreed: dict[str, Code]
    rationale: dict[str, str]
    challenged: bool
    actions: list[ActionDocument]
    after: dict[str, Code]
    after_outdated: bool
    first: dict[str, Code]
    first_undecided: list[str]
    given_for: dict[str, dict[str, Code]]


class ColumnDocument(TypedDict, total=False):
    name: Required[str]
    kind: Literal["text", "number", "date", "choice"]
    choices: list[str]


class WaiverDocument(TypedDict, total=False):
    code: Required[str]
    failure_mode: str | None
    effect: str | None
    subject: str
    facts: str
    reason: Required[str]
    by: str
    date: str | None


class StudyDocument(TypedDict, total=False):
    format: Required[Literal["riskroom-study"]]
    version: Required[Literal[1]]
    title: Required[str]
    description: str
    kind: Kind
    anonymous: bool
    header: dict[str, str]
    scale: ScaleDocument
    criteria_known: bool
    factor_weights: dict[str, Code]
    weights_from: WeightsFrom
    mamdani_rules: RuleTable
    matrix_zones: list[list[Zone]]
    method: str
    classes: list[str]
    columns: list[ColumnDocument]
    members: list[MemberDocument]
    outline: list[OutlineEntry]
    effects: list[EffectDocument]
    failure_modes: Required[list[RowDocument]]
    waivers: list[WaiverDocument]


def keys_of(shape: Any) -> frozenset[str]:
    return shape.__required_keys__ | shape.__optional_keys__

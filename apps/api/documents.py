"""The engine's JSON documents, described for the schema. The engine writes and checks them."""

from typing import Any, Literal, NotRequired, TypedDict

from apps.api.shapes import Code, Data, Document, Json
from apps.engine.scales import PRESETS
from apps.engine.stability.dominance import Audit
from apps.engine.stability.influence import Influence
from apps.engine.stability.resampling import Interval

RuleTable = list[list[list[int]]]
Values = dict[str, float | None]
PairTable = dict[str, dict[str, float | None]]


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


class StudyMember(Document):
    id = Json(str)
    name = Json(str, required=False)
    weight = Json(Code, required=False)
    group = Json(str, required=False)
    importance = Json(dict[str, str], required=False)
    comparisons = Json(list[list[Code]], required=False)


class StudyAction(Document):
    title = Json(str)
    kind = Json(Literal["prevention", "detection"], required=False)
    owner = Json(str, required=False)
    due = Json(str | None, required=False)
    status = Json(Literal["open", "in_progress", "done", "dropped"], required=False)
    evidence = Json(str, required=False)


class StudyFailureMode(Document):
    id = Json(str)
    name = Json(str)
    item = Json(str, required=False)
    function = Json(str, required=False)
    effect = Json(str, required=False)
    cause = Json(str, required=False)
    prevention_controls = Json(str, required=False)
    detection_controls = Json(str, required=False)
    ratings = Json(dict[str, dict[str, Code]], required=False, help_text="Member, then factor, then term.")
    agreed = Json(dict[str, Code], required=False)
    rationale = Json(dict[str, str], required=False)
    actions = StudyAction(many=True, required=False)
    after = Json(dict[str, Code], required=False, help_text="The ratings after the actions.")


class StudyFile(Document):
    format = Json(Literal["riskroom-study"])
    version = Json(Literal[1])
    title = Json(str)
    description = Json(str, required=False)
    kind = Json(Literal["design", "process", "other"], required=False)
    anonymous = Json(bool, required=False)
    scale = Json(ScaleDocument, required=False)
    factor_weights = Json(dict[str, Code], required=False)
    mamdani_rules = Json(RuleTable, required=False)
    members = StudyMember(many=True, required=False)
    failure_modes = StudyFailureMode(many=True)


class RankedRow(TypedDict):
    id: str
    name: str
    rank: int
    score: float
    label: str
    cumulative_share: float
    values: Values
    high_severity: bool
    details: Data


class Result(Document):
    method = Json(str)
    options = Json(Data)
    ranking = Json(list[RankedRow], help_text="Highest risk first.")
    unrated = Json(list[str])
    notes = Json(list[str])
    working = Json(Data)


class MethodStability(TypedDict):
    options: Data
    rows: list[Interval]
    influence: dict[str, Influence]
    dominance: Audit
    notes: list[str]


class Stability(Document):
    draws = Json(int)
    seed = Json(int)
    top = Json(int)
    resampling = Json(Literal["members", "terms"])
    summary = Json(list[str])
    notes = Json(list[str])
    methods = Json(dict[str, MethodStability])


class Explanation(Document):
    method = Json(str)
    options = Json(Data)
    id = Json(str)
    name = Json(str)
    rank = Json(int | None)
    ranked = Json(int)
    score = Json(float | None)
    label = Json(str)  # type: ignore[assignment]
    values = Json(Values)
    agreed = Json(list[str])
    summary = Json(list[str])
    notes = Json(list[str])
    working = Json(Data)


class ConsensusRow(TypedDict):
    id: str
    name: str
    mean_rank: float
    rank: int
    best: int
    worst: int
    in_top: int


class Comparison(Document):
    methods = Json(list[str])
    ranks = Json(dict[str, dict[str, int]])
    kendall_tau = Json(PairTable)
    spearman_rho = Json(PairTable)
    consensus = Json(list[ConsensusRow])
    partial = Json(list[dict[str, str]], help_text="The rows that only some of the results rank.")  # type: ignore[assignment]
    top = Json(int)
    top_ids = Json(dict[str, list[str]])
    in_every_top = Json(list[str])
    top_overlap = Json(PairTable)
    ties = Json(dict[str, dict[str, int]])
    summary = Json(list[str])


class Side(TypedDict):
    score: float | None
    rank: int | None
    label: str
    values: Values


class ImprovedRow(TypedDict):
    id: str
    name: str
    before: Side
    after: Side


class Improvement(Document):
    method = Json(str)
    options = Json(dict[str, Any])
    rows = Json(list[ImprovedRow])
    notes = Json(list[str])

"""The engine's JSON documents, described for the schema. The engine writes and checks them."""

from typing import Any, Literal, TypedDict

from apps.api.shapes import Data, Document, Json, Typed
from apps.engine.stability.dominance import Audit
from apps.engine.stability.influence import Influence
from apps.engine.stability.resampling import Interval
from apps.engine.study.documents import StudyDocument

Values = dict[str, float | None]
PairTable = dict[str, dict[str, float | None]]


class StudyFile(Typed):
    shape = StudyDocument


class RankedRow(TypedDict):
    id: str
    name: str
    rank: int
    score: float
    label: str
    cumulative_share: float
    values: Values
    high_severity: bool
    severity_dissent: bool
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
    out_of_date = Json(list[str], help_text="The rows whose ratings have changed since they were rated again.")
    notes = Json(list[str])

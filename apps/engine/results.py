"""The documents that the engine answers with, defined once. The API's schema derives from these."""

from typing import Any, Literal, NotRequired, TypedDict

from apps.engine.sentences import Coded

# Whether the decisions count, as they do on the form, or the votes behind them.
Basis = Literal["decisions", "votes"]
# Group values by factor code, with None for a cell that has no rating.
Values = dict[str, float | None]
PairTable = dict[str, dict[str, float | None]]


class Noted(TypedDict):
    notes: list[str]
    note_codes: NotRequired[list[Coded]]  # a run of release 1.0 has none


class NamedRow(TypedDict):
    id: str
    name: str
    deleted: NotRequired[bool]  # only on a stored run's row that has left the worksheet since


class RankedRow(NamedRow):
    rank: int
    score: float
    label: str
    cumulative_share: float
    values: Values
    high_severity: bool
    severity_dissent: NotRequired[bool]  # a run of release 1.0 lacks it
    details: dict[str, Any]  # each method's `assess` says what this and `working` hold


class Result(Noted):
    method: str
    options: dict[str, Any]
    basis: NotRequired[Basis]  # a run of release 1.0 lacks it, and ranked the decisions
    ranking: list[RankedRow]  # the highest risk first
    unrated: list[str]
    working: dict[str, Any]


class RowExplanation(NamedRow, Noted):
    """For an unrated row the rank and score are None, the working is empty, and the summary says what is missing."""

    method: str
    options: dict[str, Any]
    rank: int | None
    ranked: int  # how many rows are
    score: float | None
    label: str
    values: Values
    agreed: list[str]  # factor codes
    summary: list[str]
    summary_codes: list[Coded]
    working: dict[str, Any]  # each method's `explain` says what this holds


class ConsensusRow(NamedRow):
    mean_rank: float  # of its fractional ranks among the rows that every result ranks
    rank: int
    best: int  # of its ranks in the results
    worst: int
    in_top: int  # how many results put it in the top


class Ties(TypedDict):
    tied: int  # rows that share a rank
    groups: int
    largest: int
    distinct: int  # how many ranks


class Comparison(TypedDict):
    """Each result goes by a label: a method's key, or any other text."""

    methods: list[str]  # the labels
    ranks: dict[str, dict[str, int]]
    kendall_tau: PairTable  # over the rows that both rank
    spearman_rho: PairTable
    consensus: list[ConsensusRow]  # in order, for the rows that every result ranks
    partial: list[NamedRow]  # the rows that only some results rank
    top: int  # a row is in the top k if its rank is at most k, so ties can make the top larger than k
    top_ids: dict[str, list[str]]
    in_every_top: list[str]
    top_overlap: PairTable  # the rows in both tops, as a share of the larger top
    ties: dict[str, Ties]
    summary: list[str]
    summary_codes: list[Coded]


class Side(TypedDict):
    """None stands for what lacks a rating."""

    score: float | None
    rank: int | None
    label: str
    values: Values


class ImprovedRow(NamedRow):
    before: Side
    after: Side


class Improvement(Noted):
    method: str
    options: dict[str, Any]
    rows: list[ImprovedRow]
    out_of_date: list[str]  # the rows whose ratings have changed since they were rated again

"""The study file: its model, its one validator, and its ratings as the methods read them."""

from apps.engine.study.model import GAP, Action, FailureMode, Member, Study
from apps.engine.study.panel import group_values
from apps.engine.study.reading import (
    ACTION_KEYS,
    ACTION_KINDS,
    ACTION_STATUSES,
    FAILURE_MODE_KEYS,
    FORMAT,
    HEAD_KEYS,
    KINDS,
    MEMBER_KEYS,
    STUDY_KEYS,
    TEXT_KEYS,
    VERSION,
    parse_study,
)

__all__ = [
    "ACTION_KEYS",
    "ACTION_KINDS",
    "ACTION_STATUSES",
    "FAILURE_MODE_KEYS",
    "FORMAT",
    "GAP",
    "HEAD_KEYS",
    "KINDS",
    "MEMBER_KEYS",
    "STUDY_KEYS",
    "TEXT_KEYS",
    "VERSION",
    "Action",
    "FailureMode",
    "Member",
    "Study",
    "group_values",
    "parse_study",
]

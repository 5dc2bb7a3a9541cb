"""The study file: its model, its one validator, and its ratings as the methods read them."""

from apps.engine.study.model import GAP, Action, Effect, FailureMode, Member, Study
from apps.engine.study.panel import group_values
from apps.engine.study.reading import (
    FORMAT,
    HEAD_KEYS,
    KINDS,
    MEMBER_KEYS,
    STUDY_KEYS,
    TEXT_KEYS,
    VERSION,
    parse_study,
)
from apps.engine.study.rows import ACTION_KEYS, ACTION_KINDS, ACTION_STATUSES, FAILURE_MODE_KEYS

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
    "Effect",
    "FailureMode",
    "Member",
    "Study",
    "group_values",
    "parse_study",
]

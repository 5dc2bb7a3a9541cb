"""A small structured process FMEA, and short ways to read it back."""

from contextlib import contextmanager

import pytest

from apps.accounts.models import User
from apps.actions.study import full_study_document
from apps.engine.errors import InputError
from apps.engine.study import group_values
from apps.exchange.study_import import import_study
from apps.ratings.study import current_study
from tests.helpers import small_study

CAPPING = {"step": "30", "item": "Line › Capping", "function": "Close the bottle"}
CROSSED = {**CAPPING, "mode": "M1", "name": "Cap cross-threaded", "effect_ids": ["E1", "E2"]}


def bottling(**fields):
    rows = [
        {"id": "FM1", **CROSSED, "cause": "Chuck worn", "lower_item": "Chuck", "agreed": {"O": 6, "D": 5}},
        {"id": "FM2", **CROSSED, "cause": "Cap tilted", "class": "CC", "fields": {"Gauge": "0.50"}},
        {"id": "FM3", **CAPPING, "mode": "M2", "name": "Cap missing", "effect_ids": ["E2"], "cause": "Chute empty"},
        {"id": "FM4", "item": "Line › Capping › Chuck", "function": "Grip", "name": "Slips", "effect": "Cap scratched"},
        {"id": "FM5", "item": "Line › Labelling", "name": "Label askew", "effect": "Complaint"},
    ]
    rows[2]["actions"] = [{"title": "Fit a level sensor"}]
    rows[3]["ratings"] = {"a": {"S": 3, "O": 2, "D": 2}, "b": {"S": 4}}
    rows[4]["ratings"] = {"a": {"S": 9, "O": 2, "D": 2}, "b": {"S": 4}}
    effects = [
        {"id": "E1", "name": "Drink spoils", "higher_item": "Line", "ratings": {"a": 9, "b": 9}},
        {"id": "E2", "name": "Bottles scrapped", "agreed": 6, "rationale": "A whole pallet"},
    ]
    parts = {"members": [{"id": "a"}, {"id": "b"}], "columns": [{"name": "Gauge"}], "effects": effects}
    return small_study(failure_modes=rows, **parts) | fields


def facilitator_of(document):
    return import_study(User.objects.get_or_create(username="facilitator")[0], document)


def study_of(member):
    member.project.refresh_from_db()
    return current_study(member.project)


def column(member, attribute):
    return {row.id: getattr(row, attribute) for row in study_of(member).failure_modes}


def severities(member):
    study = study_of(member)
    values = group_values(study)[:, study.scale.severity_index].round(2).tolist()
    return {row.id: None if value != value else value for row, value in zip(study.failure_modes, values, strict=True)}


def document_of(member):
    member.project.refresh_from_db()
    return full_study_document(member.project)


@contextmanager
def refused(member, place, words=""):
    """The error names this place, and nothing is saved: not even a line of history."""
    before = document_of(member), member.project.events.count()
    with pytest.raises(InputError, match=words or None) as raised:
        yield
    assert raised.value.place == place
    assert (document_of(member), member.project.events.count()) == before

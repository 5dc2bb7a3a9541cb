"""Ways in which a shared severity could fall, or contradict what was said, without anyone being told."""

import pytest

from apps.engine.limits import MAX_TEXT_LENGTH
from tests.api.clients import Api
from tests.helpers import small_study
from tests.worksheet.studies import facilitator_of, severities

pytestmark = pytest.mark.django_db


def project(first, second, effects=()):
    rows = [{"id": "A", "name": "Leaks", **first}, {"id": "B", "name": "Bursts", **second}]
    me = facilitator_of(small_study(failure_modes=rows, effects=list(effects), members=[{"id": "a"}, {"id": "b"}]))
    return me, Api(me)


def two_effects(first, second):
    effects = [{"id": "E1", "name": "Wet floor", **first}, {"id": "E2", "name": "Scald", **second}]
    return project({"effect_ids": ["E1"]}, {"effect_ids": ["E1", "E2"]}, effects)


def severities_by_row(**terms):
    return {"ratings": [{"failure_mode": key, "factor": "S", "term": term} for key, term in terms.items()]}


@pytest.mark.parametrize("by_typing", [False, True])
def test_decisions_that_are_set_aside_for_a_round_are_not_linked_as_equal(by_typing):
    second = {"effect": "Other" if by_typing else "Scald", "agreed": {"S": 10}}
    me, api = project({"effect": "Scald", "agreed": {"S": 3}}, second)
    number = api.post("rounds/", {})["number"]
    api.post("agreed-ratings/set-aside/", status=204)
    if by_typing:
        api.patch("worksheet/B/shared/", {"column": "effect", "text": "Scald"})
    else:
        api.post("link/", status=200)
    api.delete(f"rounds/{number}/")
    assert severities(me) == {"A": 3, "B": 10}


def test_a_row_keeps_its_effects_while_a_blind_vote_on_one_may_come_to_govern_it():
    me, api = two_effects({"agreed": 3}, {})
    number = api.post("rounds/", {})["number"]
    api.patch(f"rounds/{number}/ballot/ratings/", {"ratings": [{"effect": "E2", "factor": "S", "term": 10}]}, 204)
    api.patch("failure-modes/B/", {"higher_item": "Kitchen"}, 409)
    api.post(f"rounds/{number}/reveal/", {"include_unsubmitted": True}, 200)
    api.patch("failure-modes/B/", {"higher_item": "Kitchen"})
    assert severities(me) == {"A": 3, "B": 10}


def test_rewording_one_row_does_not_drop_a_high_vote_on_its_lesser_effect():
    me, api = two_effects({"agreed": 7}, {"ratings": {"a": 10, "b": 3}})
    api.patch("failure-modes/B/", {"effect": "Harm"}, 409)
    api.patch("effects/E2/", {"agreed": 5})
    api.patch("failure-modes/B/", {"effect": "Harm"})
    assert severities(me)["B"] == 7


def test_one_call_cannot_give_a_row_a_severity_and_overrule_it_through_another_row():
    me, api = two_effects({"agreed": 3}, {"agreed": 7})
    assert api.refusal("PATCH", "agreed-ratings/", severities_by_row(A=9, B=5)) == (409, "ratings[1].term")
    api.patch("agreed-ratings/", severities_by_row(B=2, A=2), 204)
    assert severities(me) == {"A": 2, "B": 2}


def test_effects_whose_joined_names_are_cut_off_after_a_space_stay_readable():
    me, api = two_effects({"agreed": 3}, {"agreed": 7})
    api.patch("effects/E1/", {"name": "x" * (MAX_TEXT_LENGTH - len("; Bad "))})
    api.patch("effects/E2/", {"name": "Bad scald"})
    assert severities(me) == {"A": 3, "B": 7}


def test_one_ballot_cannot_give_a_shared_effect_two_severities_through_its_rows():
    _me, api = two_effects({}, {})
    path = f"rounds/{api.post('rounds/', {})['number']}/ballot/ratings/"
    assert api.refusal("PATCH", path, severities_by_row(A=10, B=3)) == (400, "ratings[1].term")
    api.patch(path, severities_by_row(A=10, B="10"), 204)
    assert api.results(path, "term") == ["10", "10"]


def test_joining_effects_keeps_the_higher_decision_also_while_it_is_set_aside():
    me, api = two_effects({"agreed": 3}, {"agreed": 10})
    number = api.post("rounds/", {})["number"]
    api.post("agreed-ratings/set-aside/", status=204)
    api.post("link/effects/", {"effects": ["E1", "E2"]}, 200)
    api.delete(f"rounds/{number}/")
    assert severities(me) == {"A": 10, "B": 10}

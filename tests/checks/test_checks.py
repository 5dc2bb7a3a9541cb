"""Each check, on a sound study with one thing spoilt."""

from copy import deepcopy
from datetime import date

import pytest

from apps.engine.checks import run_checks
from apps.engine.checks.documents import finding_document
from apps.engine.errors import InputError
from apps.engine.study import parse_study
from tests.checks.studies import DONE, PENDING, SOUND, spoilt

TODAY = date(2030, 6, 1)


def findings(document):
    return run_checks(parse_study(document), TODAY)


def found(document):
    return [(finding.code, finding.effect or finding.failure_mode) for finding in findings(document).open]


def waived_by_copying(document):
    """As the manual says to write a waiver."""
    keys = ("code", "failure_mode", "effect", "subject", "facts")
    entries = map(finding_document, findings(document).open)
    return document | {"waivers": [{key: entry[key] for key in keys} | {"reason": "Known"} for entry in entries]}


CASES = [
    ("FM3", {"effect": " "}, ["no_effect"]),
    ("FM3", {"cause": "n/a"}, ["no_cause"]),
    ("FM3", {"agreed": {"S": 4}}, ["unrated"]),
    ("E2", {"agreed": None}, ["unrated"]),
    ("E2", {"agreed": None, "ratings": {"a": 5, "b": 6}}, ["undecided"]),
    ("E2", {"agreed": None, "ratings": {"a": 5, "b": 5}}, []),
    ("E2", {"ratings": {"a": 9, "b": 3}}, []),
    ("E2", {"agreed": None, "ratings": {"a": 9, "b": 3}}, ["severity_dissent", "undecided"]),
    ("FM3", {"agreed": {"S": 4, "D": 4}, "ratings": {"a": {"O": 2}, "b": {"O": 3}}}, ["undecided"]),
    ("FM2", {"effect_ids": ["E2"]}, ["severity_below_mode"]),
    ("FM2", {"detection_controls": "–"}, ["detection_without_control"]),
    ("FM3", {"detection_controls": ""}, []),
    ("FM2", {"no_action_reason": ""}, ["no_action"]),
    ("FM2", {"no_action_reason": "", "actions": [PENDING | {"status": "dropped"}]}, ["no_action"]),
    ("FM2", {"no_action_reason": "", "actions": [PENDING]}, []),
    ("FM3", {"agreed": {"S": 8, "O": 8, "D": 4}}, ["no_action"]),
    ("FM3", {"agreed": {"S": 8, "O": 4, "D": 4}}, []),
    ("FM3", {"agreed": {"S": 9}}, ["unrated", "no_action"]),
    ("FM3", {"actions": [PENDING | {"owner": ""}]}, ["action_incomplete"]),
    ("FM3", {"actions": [PENDING | {"due": None, "status": "in_progress"}]}, ["action_incomplete"]),
    ("FM3", {"actions": [PENDING | {"due": "2030-05-31"}]}, ["action_overdue"]),
    ("FM3", {"actions": [DONE | {"evidence": ""}]}, ["no_evidence"]),
    ("FM1", {"after_outdated": True}, ["rerating_stale"]),
    ("FM1", {"first": {"O": 10}, "after": {"O": 9}}, ["rerating_stale"]),
    ("FM1", {"first": {"O": 10}, "after": {"O": 1}}, []),
    ("FM1", {"actions": [DONE | {"effectiveness": "ineffective"}]}, ["no_action", "rerating_unearned"]),
    ("FM1", {"actions": [DONE | {"effectiveness": "ineffective"}, PENDING]}, ["rerating_unearned"]),
    ("FM1", {"actions": [DONE | {"effectiveness": "ineffective"}, DONE]}, []),
    ("FM1", {"actions": [PENDING]}, ["rerating_unearned"]),
    ("FM1", {"after": {"S": 7}}, ["severity_lowered"]),
    ("FM1", {"after": {"S": 7}, "severity_reason": "A second circuit"}, []),
    ("FM2", {"no_action_reason": "TBD"}, ["no_action"]),
    ("FM1", {"after": {"S": 10}}, []),
]


def test_a_sound_fmea_has_no_findings():
    assert found(SOUND) == []


@pytest.mark.parametrize(("id", "changes", "codes"), CASES)
def test_each_fault_is_found_alone_and_can_be_waived_in_the_file(id, changes, codes):
    document = spoilt(id, **changes)
    assert found(document) == [(code, id) for code in codes]
    assert all(finding.message.endswith(".") for finding in findings(document).open)
    waived = findings(waived_by_copying(document))
    assert (waived.open, len(waived.waived)) == ([], len(codes))


def test_effects_that_read_the_same_must_have_one_severity():
    document = spoilt("FM3", effect="NO  braking")
    assert found(document) == [("severity_mismatch", "E1"), ("severity_mismatch", "FM3")]
    assert findings(document).open[0].rows == ("FM1", "FM2")
    assert found(spoilt("FM3", effect="fluid drips", agreed={"S": 5, "O": 2, "D": 4})) == []


def test_unlinked_rows_that_read_the_same_are_one_failure_mode():
    document = deepcopy(SOUND)
    twin = document["failure_modes"][2] | {"id": "FM4", "effect": "Squeal", "agreed": {"S": 2, "O": 2, "D": 4}}
    document["failure_modes"].append(twin)
    assert found(document) == [("severity_below_mode", "FM4")]
    twin["item"] = "Pedal"
    assert found(document) == []


def test_only_the_lowest_level_without_a_failure_mode_is_reported():
    outline = [{"item": "Car"}, {"item": "Car > Pedal"}, {"item": "Car › Pedal", "function": "Return"}, {"item": "Van"}]
    document = SOUND | {"outline": [*outline, {"item": "Car › Hose", "function": "Bend"}], "header": {"number": "7"}}
    assert [(finding.code, finding.subject, finding.failure_mode) for finding in findings(document).open] == [
        ("item_unanalysed", "Car › Pedal › Return", ""),
        ("item_unanalysed", "Van", ""),
        ("item_unanalysed", "Car › Hose › Bend", ""),
        ("header_incomplete", "responsibility", ""),
    ]


def test_a_scale_without_severity_or_detection_skips_their_checks():
    terms = [{"code": "L", "value": 1}, {"code": "H", "value": 5}]
    scale = {"top": 5, "factors": [{"code": code, "terms": terms} for code in "PC"]}
    row = {"id": "A", "name": "Late", "effect_ids": ["E"], "agreed": {"P": "H", "C": "H"}, "after": {"P": "L"}}
    document = SOUND | {"scale": scale, "outline": [], "effects": [{"id": "E", "name": "Fine"}], "failure_modes": [row]}
    assert found(document) == [("no_cause", "A"), ("rerating_unearned", "A")]


def test_a_waiver_lapses_when_the_risk_changes_and_one_without_facts_hides_nothing():
    document = waived_by_copying(spoilt("FM2", no_action_reason=""))
    document["effects"][0]["agreed"] = 10
    [finding] = findings(document).open
    assert (finding.code, finding.lapsed.facts, finding.facts) == ("no_action", "S 9, O 2, D 3", "S 10, O 2, D 3")
    del document["waivers"][0]["facts"]
    assert found(document) == [("no_action", "FM2")]


def test_a_waiver_covers_one_action_and_one_due_date():
    late = PENDING | {"due": "2030-01-01"}
    document = waived_by_copying(spoilt("FM3", actions=[late]))
    document["failure_modes"][2]["actions"] = [late, late]
    assert [finding.fault.action for finding in findings(document).open] == [1]
    document["failure_modes"][2]["actions"] = [late | {"due": "2030-02-01"}]
    assert found(document) == [("action_overdue", "FM3")]


def test_a_waiver_needs_a_reason_but_a_note_under_that_key_is_still_ignored():
    with pytest.raises(InputError) as refusal:
        parse_study(SOUND | {"waivers": [{"code": "no_cause"}]})
    assert refusal.value.place == "waivers[0].reason"
    assert parse_study(SOUND | {"effects": [], "failure_modes": [], "waivers": "Ask the customer"}).warnings

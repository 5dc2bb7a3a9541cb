import copy
import json
import pickle
import random
from datetime import date

import numpy as np
import pytest

from apps.engine import limits
from apps.engine.errors import InputError
from apps.engine.scales import PRESETS
from apps.engine.study import Action, parse_study
from apps.engine.study.mamdani_rules import MONOTONE_RULES

from .studies import CONSISTENT, case_document, document, row

ACTION = {"title": "Add a sleeve", "kind": "detection", "owner": "Quality", "due": "2030-01-31", "status": "done"}


def full_document():
    first = row("A", agreed=("9", None, None), after=(None, "2", None), a=("8", "3", "4"), b=(None, "5", None))
    first |= {"cause": "Heat", "rationale": {"S": "Seen in service"}, "actions": [dict(ACTION)]}
    members = [
        {"id": "a", "weight": 2, "importance": {"S": "VH"}, "comparisons": copy.deepcopy(CONSISTENT)},
        {"id": "b", "name": "Member B", "weight": "H", "group": "Quality"},
    ]
    return document(
        first,
        row("B"),
        members=members,
        kind="design",
        anonymous=True,
        factor_weights={"S": 3, "O": 2, "D": 1},
        mamdani_rules=copy.deepcopy(MONOTONE_RULES),
    )


def changed(path, value, given=None):
    given = given or full_document()
    parent = given
    *steps, last = [
        int(step) if step.isdigit() else step for step in path.replace("[", ".").replace("]", "").split(".")
    ]
    for step in steps:
        parent = parent[step]
    parent[last] = value
    return given


def test_every_part_of_a_study_file_is_read():
    study = parse_study(full_document())
    assert (study.kind, study.anonymous, study.scale, study.warnings) == ("design", True, PRESETS["1-10"], [])
    assert (study.factor_weights, study.mamdani_rules) == ({"S": 3, "O": 2, "D": 1}, MONOTONE_RULES)
    assert [(member.label, member.weight) for member in study.members] == [("a", 2), ("Member B", 0.75)]
    assert study.ratings.tolist() == [[[7, 2, 3], [-1, 4, -1]], [[-1, -1, -1], [-1, -1, -1]]]
    assert study.agreed.tolist() == [[8, -1, -1], [-1, -1, -1]]
    first = study.failure_modes[0]
    assert (first.cause, first.rationale, first.after) == ("Heat", {"S": "Seen in service"}, {"O": "2"})
    assert first.actions == (Action("Add a sleeve", "detection", "Quality", date(2030, 1, 31), "done", ""),)


@pytest.mark.parametrize("recase", [str.upper, str.lower])
def test_letter_case_does_not_matter(recase):
    given = case_document("unfinished")
    first, second = parse_study(given), parse_study(json.loads(recase(json.dumps(given))))
    assert np.array_equal(first.ratings, second.ratings)
    assert np.array_equal(first.agreed, second.agreed)
    assert [(m.importance, m.comparisons) for m in first.members] == [
        (m.importance, m.comparisons) for m in second.members
    ]


def test_numbers_labels_spaces_and_nulls_are_understood():
    ratings = {" A ": {" s": 7, "Occurrence": " 7.0", "D": "usually missed"}, "1": {"S": None, "O": "", "D": 7.0}}
    given = document({"id": 12, "name": "N", "ratings": ratings, "item": None}, members=[{"id": "a"}, {"id": 1}])
    study = parse_study(given | {"scale": None, "description": None, "factor_weights": None})
    assert study.failure_modes[0].id == "12"
    assert study.ratings.tolist() == [[[6, 6, 6], [-1, -1, 6]]]


def test_members_whose_ids_differ_only_in_case_keep_their_own_ratings():
    given = document(row("F", ab=(1, 1, 1), AB=(2, 2, 2)))
    assert parse_study(given).ratings[0, :, 0].tolist() == [0, 1]
    with pytest.raises(InputError, match="No member"):
        parse_study(changed("failure_modes[0].ratings.Ab", {"S": 3}, given))


def test_an_unknown_key_is_warned_of_once():
    study = parse_study(document(row("A") | {"colour": "red"}, row("B") | {"colour": "blue"}))
    assert study.warnings == ['failure_modes[0].colour: The key "colour" is not known and was ignored.']


@pytest.mark.parametrize(
    ("place", "value", "words"),
    [
        ("format", "other", "riskroom-study"),
        ("version", 2, "newer Riskroom"),
        ("version", None, "Expected 1"),
        ("version", True, "finite number"),
        ("title", " ", "required"),
        ("title", "x" * 201, "limit is 200"),
        ("Title", "Again", "twice"),
        ("description", "a\0b", "NUL"),
        ("description", "\ud800", "surrogate"),
        ("kind", "system", "design, process, healthcare, software, other"),
        ("anonymous", "no", "true or false"),
        ("scale", "1-11", "fuzzy-terms"),
        ("scale", 10, "name of a scale"),
        ("factor_weights", {"S": 1}, "Missing: O, D"),
        ("factor_weights.O", 0, "positive"),
        ("factor_weight", {}, 'did you mean "factor_weights"'),
        ("mamdani_rules[4]", [], "5 × 5 × 5"),
        ("mamdani_rules[1][2][3]", 11, "from 1 to 10"),
        ("members", {}, "Expected a list"),
        ("members", [{}] * (limits.MAX_MEMBERS + 1), "limit is 500"),
        ("members[1]", "b", "Expected an object"),
        ("members[1].id", "a", r"already that of members\[0\]"),
        ("members[0].wieght", 2, 'did you mean "weight"'),
        ("members[0].nmae", "A", 'did you mean "name"'),
        *(("members[0].weight", bad, "positive finite") for bad in (0, -1, True, float("nan"), "inf", 10**400, [1])),
        ("members[0].importance.S", "XL", "VL, L, M, H, VH"),
        ("members[0].comparisons[0]", ["S", "O"], "two factors and a ratio"),
        ("members[0].comparisons[0]", ["S", "s", 2], "itself"),
        ("members[0].comparisons[1]", ["O", "S", 2], "compared twice"),
        ("members[0].comparisons[0][1]", "X", "not a factor"),
        *(("members[0].comparisons[0][2]", bad, "between 1/9 and 9") for bad in (10, "1/0", "1/10", 0, "x", True)),
        ("failure_modes", None, "required"),
        ("failure_modes", [{}] * (limits.MAX_FAILURE_MODES + 1), "limit is 20,000"),
        ("failure_modes[1].id", " A ", "already"),
        ("failure_modes[1].id", "x" * 65, "limit is 64"),
        ("failure_modes[1].name", None, "required"),
        ("failure_modes[0].cause", "x" * 10_001, "limit is 10,000"),
        ("failure_modes[0].cause", 0, "Expected text"),
        ("failure_modes[0].agred", {}, 'did you mean "agreed"'),
        ("failure_modes[0].rating", {}, 'did you mean "ratings"'),
        ("failure_modes[0].ratings", [], "Expected an object"),
        ("failure_modes[0].ratings.z", {}, "The members are: a, b"),
        ("failure_modes[0].ratings.A", {}, "twice"),
        ("failure_modes[0].ratings.a", "834", "Expected an object"),
        ("failure_modes[0].ratings.a.X", "1", "not a factor"),
        ("failure_modes[0].ratings.a.s", "1", "twice"),
        *(("failure_modes[0].ratings.a.S", bad, "not a term") for bad in ("11", 0, 7.5, True, [7], float("nan"))),
        ("failure_modes[0].agreed.D", "H", "not a term of Detection"),
        ("failure_modes[0].after.O", 11, "not a term"),
        ("failure_modes[0].rationale.S", 5, "Expected text"),
        ("failure_modes[0].actions[0].title", None, "required"),
        ("failure_modes[0].actions[0].due", "2030-02-30", "Expected a date"),
        ("failure_modes[0].actions[0].status", "later", "open, in_progress"),
    ],
    ids=lambda value: ascii(value)[:40],
)
def test_a_fault_names_its_place_and_cause(place, value, words):
    with pytest.raises(InputError, match=words) as caught:
        parse_study(changed(place, value))
    assert caught.value.place == place
    assert str(caught.value) == f"{place}: {caught.value.message}"


def test_a_study_too_large_for_memory_is_refused():
    given = document(*[{}] * 5000, members=[{"id": index} for index in range(500)])
    with pytest.raises(InputError, match="6,000,000 ratings"):
        parse_study(given)


def test_an_error_without_a_place_is_its_message_and_survives_pickling():
    with pytest.raises(InputError) as caught:
        parse_study([])
    assert str(pickle.loads(pickle.dumps(caught.value))) == "A study file holds one JSON object, not a list."


def slots(value):
    for key in range(len(value)) if isinstance(value, list) else value:
        yield value, key
        if isinstance(value[key], dict | list):
            yield from slots(value[key])


def test_a_wrong_value_anywhere_gives_a_short_printable_input_error_and_no_other():
    wrong = [None, True, -1, 1e999, 10**5000, "", "\ud800" * 999, "9" * 5000, [], [[]], {}, {"\ud800": {}}]
    given = full_document() | {"scale": PRESETS["1-10"].to_object()}
    generator, messages = random.Random(0), []
    for parent, key in list(slots(given)):
        kept, parent[key] = parent[key], generator.choice(wrong)
        try:
            parse_study(given)
        except InputError as error:
            messages.append(str(error).encode())
        parent[key] = kept
    assert len(messages) > 300
    assert max(map(len, messages)) < 400

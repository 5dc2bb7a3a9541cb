"""Sharing is a way of writing a study down. It changes no score, under any method."""

import json
import random

import pytest

from apps.engine.methods import available_methods
from apps.engine.ranking import rank
from apps.engine.study import parse_study
from apps.exchange.exports import export_study, export_xlsx
from apps.spreadsheets.reading import read_file
from apps.worksheet.causes import add_cause
from apps.worksheet.deleting import delete, undo
from apps.worksheet.entering import enter_rows
from apps.worksheet.linking import link_repeated, mismatches
from apps.worksheet.losses import Target
from apps.worksheet.shared_editing import SharedEdit, edit_shared
from apps.worksheet.sharing import SCOPES
from tests.helpers import small_study
from tests.worksheet.studies import document_of, facilitator_of, severities, study_of

MEMBERS = "abc"
NAMES = ["Leak", "leak ", "Fire", "Line  stops", "line stops"]
ROW_KEYS_OF_1_0 = {"id", "item", "function", "name", "effect", "cause", "ratings", "agreed", "rationale"}
STUDY_KEYS_OF_1_0 = {"format", "version", "title", "scale", "members", "failure_modes"}
# The first three have one group value, but not the same votes.
SEVERITIES = [
    {"ratings": {"a": 4, "b": 9}},
    {"ratings": {"a": 9, "b": 4}},
    {"ratings": {"a": 6, "b": 6}},
    {"agreed": 6},
    {"agreed": 9, "ratings": {"a": 3, "c": 10}},
    {},
]


def random_study(seed, share):
    """About this share of its rows have shared effects. Texts and severities repeat, so that some are equal."""
    chance = random.Random(seed)
    effects = [{"id": f"E{n}", "name": chance.choice(NAMES), **chance.choice(SEVERITIES)} for n in range(8)]
    rows = []
    for number in range(20):
        row = {"id": f"FM{number}", "item": chance.choice(["Pump", "Pump › Seal"]), "name": chance.choice(NAMES)}
        row["ratings"] = {member: {code: chance.randint(1, 10) for code in "OD"} for member in MEMBERS}
        if chance.random() < share:
            row["effect_ids"] = [effect["id"] for effect in chance.sample(effects, chance.randint(1, 3))]
            row["mode"] = f"{row['item']} {row['name'].strip()}"
        else:
            give_own_effect(row, chance.choice([*NAMES, ""]), chance.choice(SEVERITIES))
        rows.append(row)
    members = [{"id": member, "weight": 2 if member == "c" else 1} for member in MEMBERS]
    return small_study(failure_modes=rows, members=members, effects=effects if share else [])


def give_own_effect(row, name, severity):
    row["effect"] = name
    for member, term in severity.get("ratings", {}).items():
        row["ratings"][member]["S"] = term
    if "agreed" in severity:
        row["agreed"] = {"S": severity["agreed"]}


def scores(document):
    study = parse_study(document)
    return {
        (method.key, row["id"]): row["score"]
        for method in available_methods(study.scale)
        for row in rank(study, method.key)["ranking"]
    }


def only(document, keys):
    return {key: value for key, value in document.items() if key in keys}


@pytest.mark.parametrize(("seed", "share"), [(0, 0), (2, 0.5), (5, 1)])
def test_linking_exporting_importing_and_stripping_the_new_keys_change_no_score(db, seed, share):
    document = random_study(seed, share)
    expected = pytest.approx(scores(document), rel=1e-9)
    me = facilitator_of(document)

    assert link_repeated(me).effects > 0
    assert mismatches(me.project)
    assert scores(document_of(me)) == expected

    exported = json.loads(export_study(me.project))
    assert scores(document_of(facilitator_of(exported))) == expected
    assert scores(document_of(facilitator_of(read_file(export_xlsx(me.project)).document))) == expected

    flat_rows = [only(row, ROW_KEYS_OF_1_0) for row in exported["failure_modes"]]
    assert scores(only(exported, STUDY_KEYS_OF_1_0) | {"failure_modes": flat_rows}) == expected


def change_at_random(me, chance):
    """Returns whether a shared effect was renamed. If it had no severity, it can have become one that has."""
    row, text = chance.choice(study_of(me).failure_modes), chance.choice([*NAMES, "Smoke"])
    effect = chance.choice(row.effect_ids or [None])
    field = chance.choice(["item", "function", "name", "effect", "effect", "higher_item", "cause", "paste", "undo"])
    if field == "cause":
        add_cause(me, row.id)
    elif field == "paste":
        term = chance.choice([6, 9])
        [added] = enter_rows(me, [{"effect": chance.choice([text, ""]), "agreed": {"S": term}}])
        assert severities(me)[added.key] == term
    elif field == "undo":
        undo(me, delete(me, Target("effect" if row.effect else "mode", [row.id], effect=effect)).number)
    else:
        edit_shared(me, [SharedEdit(row.id, field, text, scope=chance.choice(SCOPES), effect=effect)])
    return field == "effect" and len(row.effect_ids) > 0


@pytest.mark.parametrize("seed", range(2))
def test_no_severity_falls_by_typing_pasting_or_an_undone_deletion(db, seed):
    me, chance = facilitator_of(random_study(seed, 0.5)), random.Random(seed)
    for _ in range(25):
        before = {key: value for key, value in severities(me).items() if value}
        may_rise = change_at_random(me, chance)
        after = severities(me)
        assert all(after[key] >= value if may_rise else after[key] == value for key, value in before.items())
    stored = me.project.failure_modes.active()
    assert [(row.mode, row.effect) for row in stored] == [(row.mode, row.effect) for row in study_of(me).failure_modes]

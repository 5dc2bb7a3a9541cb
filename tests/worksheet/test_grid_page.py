import random
import time
from itertools import count

import pytest

from apps.actions.services import add_action, rerate
from apps.engine.ranking import rank
from apps.projects.details import let_raters_edit
from apps.ratings.agreed import Agreement, agree
from apps.ratings.study import current_study, study_document
from apps.worksheet.form_setup import change_column
from apps.worksheet.grid_page import presence
from tests.helpers import client_of, make_cast, rate, small_study

IDS = count()


class Page:
    """Speaks to the server as the worksheet's scripts do."""

    def __init__(self, cast, member=None):
        self.cast = cast
        self.client = client_of(member or cast.facilitator)
        self.have = {}

    def post(self, route, **body):
        return self.client.post(self.cast.url(f"workspace:worksheet_{route}"), body, content_type="application/json")

    def step(self, *changes, id=None):
        step = {"id": id or f"s{next(IDS)}", "scale": self.cast.project.scale_signature, "changes": changes}
        return self.post("steps", steps=[step]).json()["outcomes"][0]

    def fetch(self):
        parts = self.post("news", have=self.have).json()["sheet"]["parts"]
        self.have |= {name: part["digest"] for name, part in parts.items()}
        return {name: part["content"] for name, part in parts.items()}

    def rows(self):
        self.have = {}
        return {row["id"]: row for name, part in self.fetch().items() if name.startswith("rows.") for row in part}


def write(row, field, text, seen="", **more):
    return {"do": "write", "row": row, "field": field, "text": text, "seen": seen, **more}


def add(after, *lines):
    return {"do": "add", "after": after, "drafts": [{"key": f"d{next(IDS)}", "cells": cells} for cells in lines]}


def rated_study():
    study = small_study(4, members=[{"id": "a"}, {"id": "b"}])
    for row, effect, severity in zip(study["failure_modes"], ["Fire", "Fire", "", "Mess"], [9, 9, 6, 3], strict=True):
        ratings = {"a": {"S": severity, "O": 2, "D": 3}, "b": {"S": severity - 1, "O": 5, "D": 3}}
        row |= {"item": "Pump", "effect": effect, "ratings": ratings}
    return study


def test_a_page_gets_only_the_parts_that_changed_and_nothing_blind(cast):
    page = Page(cast, cast.observer)
    page.fetch()
    rate(cast.guest, {"FM1": (9, 3, 4)})
    assert page.fetch() == {}
    Page(cast).step(write("FM2", "cause", "Wear"))
    [[row]] = page.fetch().values()
    assert (row["id"], row["cells"]) == ("FM2", {"name": "Failure 2", "cause": "Wear"})


def test_who_is_there_is_known_without_a_new_version_and_forgotten_later(cast, monkeypatch):
    version = cast.project.version
    Page(cast, cast.guest).post("news", row="FM2")
    assert Page(cast).post("news").json()["people"] == [{"name": "guest", "row": "FM2"}]
    assert cast.project.version == version
    later = time.time() + presence.GONE_AFTER
    monkeypatch.setattr(presence.time, "time", lambda: later)
    assert Page(cast).post("news").json()["people"] == []


def test_the_figures_are_the_engines_and_an_outdated_rerating_has_none(db):
    cast = make_cast(rated_study() | {"method": "dlowg"})
    row = cast.project.failure_modes.get(key="FM4")
    add_action(cast.facilitator, row, title="Fit a tray", status="done")
    rerate(cast.facilitator, row, {"O": "1"})
    page = Page(cast)
    parts = page.fetch()
    ranking = rank(current_study(cast.project), "dlowg")["ranking"]
    assert dict(zip(parts["order"], parts["ranks"], strict=True)) == {one["id"]: one["rank"] for one in ranking}
    cells = page.rows()["FM4"]["cells"]
    assert (cells["rpn"], cells["ap"], cells["actions"]) == ("23.2", "L", "Fit a tray (Done)")
    assert cells["after"] == "RPN 7.35: S 2.45 · O 1 · D 3"

    agree(cast.facilitator, [Agreement("FM4", "S", "8")])
    assert page.rows()["FM4"]["cells"]["after"] == "Out of date: O 1"


def test_a_step_that_comes_twice_is_applied_once_and_a_refused_one_not_at_all(cast):
    page = Page(cast)
    rows = add("FM3", {"name": "Bursts"})
    assert page.step(rows, id="again") == page.step(rows, id="again")
    refusal = page.step(write("FM1", "cause", "Wear"), write("FM2", "class", "XX"))["refusal"]
    assert "XX" in refusal
    assert [row.get("cause") for row in study_document(cast.project)["failure_modes"]] == [None] * 4


def test_an_edit_of_a_deleted_row_is_handed_back_and_a_cause_does_not_join_another_mode(cast):
    page = Page(cast)
    page.step({"do": "delete", "target": {"kind": "rows", "rows": ["FM1"]}})
    edit = write("FM1", "cause", "Wear")
    assert page.step(edit)["gone"] == [edit]
    assert "has been deleted" in page.step(add("FM1", {"cause": "Wear"}))["refusal"]


def test_raters_who_may_edit_neither_decide_nor_delete_what_is_shared(db):
    cast = make_cast(rated_study())
    page = Page(cast, cast.guest)
    assert page.post("steps", steps=[]).status_code == 403
    let_raters_edit(cast.facilitator, True)
    assert not page.step(write("FM1", "cause", "Wear"), add("FM1", {"cause": "Heat"}))["refusal"]
    before = study_document(cast.project)
    for change in (
        write("FM1", "rating:S", "2"),
        add("FM1", {"name": "Bursts", "rating:O": "2"}),
        {"do": "delete", "target": {"kind": "item", "item": "Pump"}},
    ):
        assert "Only a facilitator" in page.step(change)["refusal"]
    edits = [{"key": "FM1", "field": "rating:O", "text": "2"}]
    older = page.client.post(cast.url("workspace:save_cells"), {"edits": edits}, content_type="application/json")
    assert "Only a facilitator" in older.json()["message"]
    assert study_document(cast.project) == before

    page.step(
        {"do": "effect", "row": "FM2", "replaces": True, "effect_name": "Fire", "text": "Mess", "pick": {"row": "FM4"}}
    )
    assert page.rows()["FM2"]["team"]["rating:S"] == "8.49"
    assert Page(cast, cast.observer).post("steps", steps=[]).status_code == 403


def test_an_undo_is_refused_where_someone_has_built_on_the_change(cast):
    page = Page(cast)
    renamed = page.step(write("FM1", "name", "Leaks", "Failure 1"))
    page.step(write("FM1", "name", "Drips", "Leaks"))
    assert "FM1 has been changed since" in page.step(*renamed["undo"])["refusal"]

    column = page.step({"do": "add_column", "name": "Cost"})
    page.step(write("FM2", "fields.Cost", "much"))
    assert "FM2 has been changed since" in page.step(*column["undo"])["refusal"]
    emptied = page.step(write("FM2", "fields.Cost", "", "much"))
    change_column(cast.facilitator, "Cost", {"kind": "number"})
    assert "holds numbers" in page.step(*emptied["undo"])["refusal"]


def meaning(cast):
    """All that a reader of the worksheet sees, apart from how rows are linked."""
    document = study_document(cast.project)
    rows = [{key: row[key] for key in row.keys() - {"mode", "effect_ids"}} for row in document["failure_modes"]]
    return rows, document.get("outline")


def any_change(chance, rows):
    row, other = chance.choice(rows), chance.choice(rows)
    key, effect = row["id"], next(iter(row["effects"]), None)
    text = chance.choice(["Fire", "Mess", "Noise"])
    scope = chance.choice(["all", "mode", "row"])
    field = chance.choice(["item", "function", "name", "cause"])
    name = row["cells"].get("effect", "").split("; ")[0]
    address = {"effect": effect, "effect_name": name}
    return chance.choice(
        [
            write(key, field, text, row["cells"].get(field, ""), scope=scope),
            write(key, "effect", chance.choice([text, ""]), name, scope=scope, **address),
            write(key, "rating:S", "7", **address),
            add(key, {"cause": text}, {"effect": text, "rating:S": "4"}),
            add(key, {"name": text, "effect": text, "rating:S": "5"}),
            {"do": "effect", "row": key, "text": text},
            {"do": "effect", "row": key, "text": text, "replaces": True, "pick": {"row": other["id"]}, **address},
            {"do": "duplicate", "copies": [{"row": key, "key": f"d{next(IDS)}"}]},
            {"do": "move", "rows": [key], "after": other["id"]},
            {"do": "delete", "target": {"kind": "effect", "rows": [key], "effect": effect}},
            {"do": "add_item", "name": text},
        ]
    )


@pytest.mark.parametrize("seed", range(2))
def test_any_steps_are_undone_and_redone_with_every_text_and_vote(db, seed):
    chance = random.Random(seed)
    cast = make_cast(rated_study())
    page = Page(cast)
    states, undos, redos = [meaning(cast)], [], []
    for _step in range(8):
        undos.append(page.step(any_change(chance, list(page.rows().values())))["undo"])
        states.append(meaning(cast))
    assert states[-1] != states[0]
    for changes, state in zip(reversed(undos), reversed(states[:-1]), strict=True):
        outcome = page.step(*changes)
        assert (outcome["refusal"], meaning(cast)) == ("", state)
        redos.append(outcome["undo"])
    for changes, state in zip(reversed(redos), states[1:], strict=True):
        assert (page.step(*changes)["refusal"], meaning(cast)) == ("", state)

"""What is worked out from the last change onwards equals what is worked out from nothing."""

import random
from contextlib import suppress
from dataclasses import fields

import numpy as np
import orjson
import pytest
from django.db import transaction

from apps.actions.services import add_action, rerate
from apps.actions.study import current_whole, full_study_document
from apps.analysis.rows import add_failure_modes, delete_failure_mode, move_failure_mode
from apps.engine.errors import InputError
from apps.engine.study import parse_study
from apps.exchange.approval.content import content_key, current_key
from apps.projects.changes import changing
from apps.projects.remembering import memory_of
from apps.projects.team import add_member, remove_member, update_member
from apps.ratings.agreed import Agreement, agree
from apps.ratings.models import Rating
from apps.ratings.rounds import open_round, open_round_of, reveal_round
from apps.ratings.study import current, fingerprint
from apps.ratings.tally import Tally
from apps.worksheet.editing import Edit, edit_cells
from apps.worksheet.effects import detach, reword_effect, set_effects
from apps.worksheet.grid_page.parts import changed_parts
from benchmarks.studies import structured_study
from tests.helpers import make_cast, rate


def changes(cast, chance):
    me, project = cast.facilitator, cast.project
    row, other = chance.sample(list(project.failure_modes.active())[-8:], 2)
    effect = chance.choice(list(project.effects.active()))
    member = chance.choice(list(project.members.voting().filter(user=None, key__startswith="m")) or [cast.guest])
    term, text = str(chance.randint(1, 10)), f"Text {chance.random()}"

    def vote():
        if open_round_of(project) is None:
            open_round(me, blind=chance.random() < 0.5)
        rate(cast.rater, {row.key: (term, chance.randint(1, 10), None)})

    def reveal():
        vote()
        reveal_round(me, open_round_of(project).number)

    def write_past_the_services():
        with changing(project):
            Rating.objects.filter(failure_mode=row, factor="O").update(term=term)
            Rating.objects.filter(effect=effect, ballot__member=member).delete()

    def give_own_effect():
        with changing(me.project):
            if row.effect_ids:
                detach(me, row)
                row.save()

    def change_and_take_back():
        with transaction.atomic():
            write_past_the_services()
            current(cast.project)
            transaction.set_rollback(True)

    return [
        vote,
        reveal,
        write_past_the_services,
        change_and_take_back,
        lambda: agree(me, [Agreement(row.key, chance.choice("SOD"), term, text)]),
        lambda: agree(me, [Agreement(row.key, "D", "")]),
        lambda: edit_cells(me, [Edit(row.key, chance.choice(["cause", "name"]), text)]),
        lambda: edit_cells(me, [Edit(row.key, "class", "SC")]),
        lambda: reword_effect(me, effect, {"name": text}),
        lambda: set_effects(me, {row: [*row.effect_ids, effect.key]}),
        give_own_effect,
        lambda: delete_failure_mode(me, row),
        lambda: add_failure_modes(me, [{"name": text}]),
        lambda: move_failure_mode(me, row, other),
        lambda: update_member(me, member, weight=chance.randint(1, 9)),
        lambda: add_action(me, row, title=text, owner=member),
        lambda: update_member(me, member, name=text),
        lambda: rerate(me, row, {"D": term}),
        lambda: add_member(me, name=text),
        lambda: remove_member(me, member),
    ]


@pytest.mark.parametrize("seed", range(2))
def test_after_any_change_the_study_is_the_one_that_a_fresh_process_reads(db, seed):
    chance, cast = random.Random(seed), make_cast(structured_study(28, 4, seed))
    kinds = list(range(len(changes(cast, chance))))
    for kind in chance.sample(kinds, len(kinds)):
        with suppress(InputError):
            changes(cast, chance)[kind]()
        project = cast.project
        tally_kept, kept, key = current(project).tally, current_whole(project), current_key(project)
        digest = current(project).fingerprint
        sheet = changed_parts(project, {})["parts"]
        memory = memory_of(project.pk)
        remembered = memory.copy()
        memory.clear()
        tally, document = Tally(project), full_study_document(project)
        with changing(project):
            pass
        assert sheet == changed_parts(project, {})["parts"]
        memory.update(remembered)

        assert tally_kept.cells == tally.cells
        assert orjson.dumps(kept.document) == orjson.dumps(document)
        assert digest == fingerprint(document)
        assert key == content_key(document)
        fresh = parse_study(document)
        for part in fields(fresh):
            ours, expected = getattr(kept.study, part.name), getattr(fresh, part.name)
            assert np.array_equal(ours, expected) if isinstance(ours, np.ndarray) else ours == expected, part.name


def test_a_row_that_a_change_leaves_alone_is_not_read_again(db):
    cast = make_cast(structured_study(24, 2))
    before = current(cast.project).study.failure_modes
    agree(cast.facilitator, [Agreement("FM22", "O", "2")])
    after = current(cast.project).study.failure_modes
    assert [new.id for old, new in zip(before, after, strict=True) if new is not old] == ["FM22"]

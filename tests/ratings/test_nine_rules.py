"""Seeded walks through a project's life agree, at every step, with a plain model of the nine rules."""

import random
from collections import Counter

import pytest

from apps.accounts.models import User
from apps.actions.services import rerate
from apps.actions.study import full_study_document
from apps.engine.study import GAP, group_values, parse_study
from apps.engine.study.panel import named_values
from apps.engine.study.severity import severity_dissent
from apps.exchange.study_import import import_study
from apps.projects.team import remove_member
from apps.ratings import rounds
from apps.ratings.accepting import accept_values
from apps.ratings.agreed import Agreement, agree
from apps.ratings.ballots import save_choices, submit_ballot
from apps.ratings.choices import Choice
from tests.helpers import small_study
from tests.ratings.plain_model import CELLS, EFFECTS, Model, cells_of

WEIGHTS = {"a": 1, "b": 2, "c": 1, "d": 3}
STEPS = {
    **{"open": 5, "vote": 12, "submit": 3, "reveal": 5, "decide": 5, "withdraw": 2, "cancel": 1},
    **{"count_late": 1, "accept": 1, "rerate": 2, "remove": 0.4, "export_and_import": 0.7},
}
# Chance alone seldom gets as far as deciding a cell for the second time.
TWO_MEETINGS = ["open", "vote", "vote", "submit", "reveal", "decide", "decide", "decide"] * 2


def subject(cell):
    return {"failure_mode": None, "effect": cell[0]} if cell[0].startswith("E") else {"failure_mode": cell[0]}


class Walk:
    """Takes each step in the product and in the model. A step that the state does not allow is passed over."""

    def __init__(self, seed):
        self.random = random.Random(seed)
        self.user = User.objects.get_or_create(username="facilitator")[0]
        self.model = Model(dict(WEIGHTS))
        imported = {cell: self.term() for cell in self.random.sample(CELLS, 5)}
        for cell, term in imported.items():
            self.model.decide(cell, term, "")
        rows = [
            {
                "id": row,
                "name": "Leak",
                "effect_ids": effects,
                "agreed": {factor: term for (id, factor), term in imported.items() if id == row},
            }
            for row, effects in EFFECTS.items()
        ]
        effects = [{"id": id, "name": id, "agreed": imported.get((id, "S"))} for id in ("E1", "E2")]
        members = [{"id": id, "weight": weight} for id, weight in WEIGHTS.items()]
        self.me = import_study(self.user, small_study(members=members, effects=effects, failure_modes=rows))

    def term(self):
        return self.random.choice([2, 3, 4, 7, 8, 9, 9, 10, 10])

    def member(self):
        return self.me.project.members.select_related("project").get(key=self.random.choice(list(self.model.weights)))

    def has_ballots(self):
        return self.me.project.rounds.filter(revealed_at=None, ballots__isnull=False).exists()

    def open(self):
        if self.has_ballots():
            return
        rows = self.random.sample(list(EFFECTS), self.random.randint(1, 3))
        factors = self.random.choice(["SOD", "SOD", "S", "D", "OD"])
        self.model.rounds = rounds.open_round(self.me, rows, factors=list(factors)).number
        self.model.covered = sorted({cell for row in rows for factor in factors for cell in cells_of(row, factor)})

    def vote(self):
        if not self.model.covered:
            return
        member, choices = self.member(), []
        for cell in self.random.sample(self.model.covered, self.random.randint(1, len(self.model.covered))):
            term = None if self.random.random() < 0.1 else self.term()
            choices.append(Choice(factor=cell[1], term=term, cannot_judge=term is None, **subject(cell)))
            self.model.vote(cell, member.key, term)
        save_choices(member, self.model.rounds, choices)
        if self.random.random() < 0.6:
            self.submit(member)

    def submit(self, member=None):
        if self.model.covered:
            member = member or self.member()
            submit_ballot(member, self.model.rounds)
            self.model.submitted.add((self.model.rounds, member.key))

    def reveal(self):
        if not self.model.covered:
            return
        include_unsubmitted = self.random.random() < 0.2
        rounds.reveal_round(self.me, self.model.rounds, include_unsubmitted=include_unsubmitted)
        listed = {
            (change["effect"] or change["failure_mode"], change["factor"]): (
                int(change["before"]),
                round(change["after"], 9),
            )
            for change in self.me.project.rounds.last().outcome
            if not change["stands"]
        }
        assert listed == self.model.reveal(include_unsubmitted)

    def count_late(self):
        number = self.model.rounds - bool(self.model.covered)
        rounds.count_unsubmitted(self.me, number)
        self.model.counted |= {(number, member) for member in self.model.weights}

    def cancel(self):
        if self.model.covered and not self.has_ballots():
            rounds.cancel_round(self.me, self.model.rounds)
            self.model.covered = None
            self.model.rounds -= 1

    def decide(self):
        # As in a meeting, it is mostly what was voted on that gets decided.
        voted = [cell for cell in CELLS if self.model.state(cell)[1] and not self.model.decided(cell)]
        overruled = [cell for cell in voted if cell in self.model.decisions]
        cell, term = self.random.choice(CELLS[:3] + CELLS + 3 * voted + 10 * overruled), self.term()
        rationale = self.random.choice([None, f"Why {term}"])
        agree(self.me, [Agreement(factor=cell[1], term=term, rationale=rationale, **subject(cell))])
        self.model.decide(cell, term, rationale)

    def withdraw(self):
        cell = self.random.choice(CELLS)
        agree(self.me, [Agreement(factor=cell[1], term=None, **subject(cell))])
        self.model.withdraw(cell)

    def accept(self):
        accept_values(self.me)
        for cell, term in self.model.acceptable().items():
            self.model.decide(cell, term, "")

    def rerate(self):
        row, terms = self.random.choice(list(EFFECTS)), {"O": str(self.random.randint(1, 2))}
        rerate(self.me, self.me.project.failure_modes.get(key=row), terms)
        self.model.reratings[row] = (terms, self.model.values(row))

    def remove(self):
        if len(self.model.weights) > 2:
            member = self.member()
            remove_member(self.me, member)
            del self.model.weights[member.key]

    def export_and_import(self):
        self.me = import_study(self.user, full_study_document(self.me.project))
        self.model = self.model.exported_and_imported()
        if rounds.open_round_of(self.me.project):
            self.model.covered, self.model.counted = CELLS, set()

    def check(self):
        model, study = self.model, parse_study(full_study_document(self.me.project))
        facts = zip(
            study.failure_modes, group_values(study), study.agreed.tolist(), severity_dissent(study), strict=True
        )
        for row, values, agreed, has_dissent in facts:
            assert named_values(study.scale, values) == pytest.approx(model.values(row.id))
            decisions = {factor: model.decided(model.governing(row.id, factor)) for factor in "SOD"}
            assert agreed == [one.term - 1 if one else GAP for one in decisions.values()]
            assert row.rationale == {
                factor: one.rationale for factor, one in decisions.items() if one and one.rationale
            }
            assert row.challenged == (model.state(model.governing(row.id, "S"))[0] == "challenged")
            assert has_dissent == model.has_dissent(row.id)
            terms = model.reratings[row.id][0] if row.id in model.reratings else {}
            assert (row.after, row.outdated_after) == (
                ({}, terms) if terms and model.is_outdated(row.id) else (terms, {})
            )

    def situations(self):
        model = self.model
        yield from (model.state(cell)[0] for cell in CELLS)
        yield from ("dissent" for row in EFFECTS if model.has_dissent(row))
        yield from ("outdated" if model.is_outdated(row) else "rerated" for row in model.reratings)
        yield from ("retired" for _vote in model.retired)


def test_every_step_of_a_random_walk_agrees_with_the_plain_model(db):
    met = Counter()
    for seed in range(8):
        walk, taken = Walk(seed), []
        opening = TWO_MEETINGS if seed % 2 else []
        for step in opening + walk.random.choices(list(STEPS), list(STEPS.values()), k=50):
            taken.append(step)
            try:
                getattr(walk, step)()
                walk.check()
            except AssertionError as error:
                error.add_note(f"Seed {seed}: {' '.join(taken)}")
                raise
            met.update({step, *walk.situations()})
    assert met.keys() == {
        *STEPS,
        "votes",
        "decided",
        "challenged",
        "gave way",
        "dissent",
        "outdated",
        "rerated",
        "retired",
    }

"""The nine rules of votes and decisions, written out as plainly as can be, on the 1–10 scale. No database, no clock."""

from dataclasses import dataclass, field
from math import floor, prod

# B and C share an effect, and C has a second one.
EFFECTS = {"A": [], "B": ["E1"], "C": ["E1", "E2"]}
CELLS = [("A", "S"), ("E1", "S"), ("E2", "S"), *((row, factor) for row in EFFECTS for factor in "OD")]
HIGH = 8


def cells_of(row, factor):
    return [(effect, "S") for effect in EFFECTS[row]] if factor == "S" and EFFECTS[row] else [(row, factor)]


@dataclass(frozen=True, eq=False)
class Vote:
    cell: tuple
    round: int
    member: str
    term: int | None  # None for "cannot judge"


@dataclass
class Decision:
    term: int
    rationale: str
    older: set


@dataclass
class Model:
    weights: dict
    votes: list = field(default_factory=list)
    decisions: dict = field(default_factory=dict)
    rationales: dict = field(default_factory=dict)
    retired: set = field(default_factory=set)
    submitted: set = field(default_factory=set)
    counted: set = field(default_factory=set)
    rounds: int = 1
    covered: list | None = None
    reratings: dict = field(default_factory=dict)

    def latest(self, cell, without):
        terms = {}
        for vote in self.votes:
            counts = (vote.round, vote.member) in self.counted and vote.member in self.weights
            if vote.cell == cell and counts and vote not in without:
                terms[vote.member] = vote.term
        return {member: term for member, term in terms.items() if term}

    def mean(self, terms):
        total = sum(self.weights[member] for member in terms)
        return round(prod(term ** (self.weights[member] / total) for member, term in terms.items()), 9)

    def state(self, cell):
        """What holds the cell, and the votes that count in it or lie behind its decision."""
        decision = self.decisions.get(cell)
        if decision is None:
            return "votes", self.latest(cell, self.retired)
        later = self.latest(cell, decision.older)
        if not later:
            return "decided", self.latest(cell, self.retired)
        if cell[1] == "S" and decision.term > HIGH and self.mean(later) < decision.term:
            return "challenged", later
        return "gave way", later

    def decided(self, cell):
        return self.decisions[cell] if self.state(cell)[0] in ("decided", "challenged") else None

    def value(self, cell):
        terms = self.state(cell)[1]
        return self.decided(cell).term if self.decided(cell) else self.mean(terms) if terms else None

    def governing(self, row, factor):
        return max(cells_of(row, factor), key=lambda cell: self.value(cell) or 0)

    def values(self, row):
        return {factor: self.value(self.governing(row, factor)) for factor in "SOD"}

    def is_outvoted(self, cell):
        highest = max(self.state(cell)[1].values(), default=0)
        return cell[1] == "S" and not self.decided(cell) and highest > HIGH >= self.value(cell)

    def has_dissent(self, row):
        return any(map(self.is_outvoted, cells_of(row, "S"))) and self.values(row)["S"] <= HIGH

    def vote(self, cell, member, term):
        own = (cell, self.rounds, member)
        self.votes = [vote for vote in self.votes if (vote.cell, vote.round, vote.member) != own]
        self.votes.append(Vote(*own, term))

    def reveal(self, include_unsubmitted):
        """Returns the decisions that gave way, as `{cell: (before, after)}`."""
        before = {cell: self.decided(cell) for cell in CELLS}
        ballots = {(self.rounds, member) for member in self.weights}
        self.counted |= ballots if include_unsubmitted else ballots & self.submitted
        self.covered = None
        return {cell: (old.term, self.value(cell)) for cell, old in before.items() if old and not self.decided(cell)}

    def decide(self, cell, term, rationale):
        if self.state(cell)[0] == "gave way":
            self.retired |= {vote for vote in self.decisions[cell].older if vote.cell == cell}
        if rationale is None:
            rationale = self.rationales.get((cell, term), "")
        self.rationales[cell, term] = rationale
        self.decisions[cell] = Decision(term, rationale, set(self.votes))

    def withdraw(self, cell):
        if self.decided(cell):
            del self.decisions[cell]

    def acceptable(self):
        accepted = {}
        is_under_way = any(vote.round == self.rounds for vote in self.votes) or any(
            number == self.rounds for number, _member in self.submitted
        )
        for cell in CELLS:
            terms = self.state(cell)[1].values()
            if self.decided(cell) or not terms or (is_under_way and cell in (self.covered or ())):
                continue
            nearest = floor(self.value(cell) + 0.5)
            loses_its_flag = cell[1] == "S" and max(terms) > HIGH >= nearest
            if max(terms) - min(terms) < 3 and not loses_its_flag:
                accepted[cell] = nearest
        return accepted

    def is_outdated(self, row):
        return self.reratings[row][1] != self.values(row)

    def exported_and_imported(self):
        """A study file carries where each cell stands, and not the way there."""
        new = Model(dict(self.weights), counted={(1, member) for member in self.weights})
        for cell in CELLS:
            state, terms = self.state(cell)
            decision = self.decided(cell)
            if state == "challenged":
                new.decide(cell, decision.term, decision.rationale)
            for member, term in terms.items():
                new.vote(cell, member, term)
            if state == "decided":
                new.decide(cell, decision.term, decision.rationale)
        for row, (terms, basis) in self.reratings.items():
            new.reratings[row] = (terms, None if self.is_outdated(row) else basis)
        return new

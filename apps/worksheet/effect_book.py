"""Which existing effect a typed one may be, and making new ones. No number changes unasked."""

from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from math import nan
from typing import TypeVar

from django.db.models import Q

from apps.analysis.models import Effect, FailureMode
from apps.engine.fields import fold
from apps.engine.study.severity import governing_place
from apps.projects.keys import fresh_keys
from apps.ratings.cells import Cell
from apps.ratings.models import AgreedRating, Rating
from apps.ratings.moving import clear_cell, copy_cell, gather_rationales, gather_uncounted, move_to_effects
from apps.ratings.tally import Tally
from apps.worksheet.effects import check_effect_count, effect_texts
from apps.worksheet.sheet import WorkingSheet

# An effect, or a row whose effect and severity are its own.
Holder = Effect | FailureMode
Candidate = TypeVar("Candidate", bound=Holder)
Texts = Mapping[str, str]


@dataclass(frozen=True)
class Severity:
    """An equal group value does not make two of these equal: some methods read each member's vote."""

    term: str = ""
    is_challenged: bool = False
    votes: frozenset[tuple[str, str]] = frozenset()
    value: float = field(default=nan, compare=False)
    suspended: str = ""


# Whether an effect will do, by its severity. That is None if nobody has voted on it, not even blind, or decided.
Fits = Callable[[Severity | None], bool]


def keeping(severity: Severity | None) -> Fits:
    """What a row with this severity can link to."""
    return lambda other: severity is None or severity == other


class EffectBook:
    def __init__(self, sheet: WorkingSheet) -> None:
        self.sheet = sheet
        self.factor = sheet.project.scale.severity
        self._fresh_keys = fresh_keys("E", sheet.effects)
        self._count = sum(not effect.is_deleted for effect in sheet.effects.values())
        # What has changed since the ratings were read.
        self._severities: dict[Holder, Severity | None] = {}
        self._by_name: dict[str, list[Holder]] = defaultdict(list)
        holders: list[Holder] = [*sheet.effects.values(), *sheet.active_rows()]
        for holder in holders:
            self.index(holder)

    def index(self, holder: Holder) -> None:
        """To be called again when it has another name."""
        if name := _name(holder):
            self._by_name[fold(name)].append(holder)

    def severity(self, holder: Holder) -> Severity | None:
        if holder in self._severities:
            return self._severities[holder]
        cell = self._cell(holder)
        if cell not in self._touched:
            return None
        standing = self._tally[cell]
        term = standing.decision.term if standing.decision else ""
        votes = frozenset(standing.votes.items())
        return Severity(term, standing.is_challenged, votes, self._tally.value(cell), standing.suspended)

    def expect(self, effect: Effect, severity: Severity) -> None:
        """For a decision that the caller will record before the change ends."""
        self._severities[effect] = severity

    def governing(self, holders: Sequence[Candidate]) -> Candidate:
        values = [(self.severity(holder) or Severity()).value for holder in holders]
        return holders[governing_place(values)]

    def find(self, name: str, texts: Texts, fits: Fits, besides: Holder | None = None) -> Effect | None:
        """The most severe effect that reads like this and fits. One that was a row's own is made shareable."""
        alike = [holder for holder in self._by_name.get(fold(name), ()) if _reads(holder, name, texts)]
        fitting = [holder for holder in alike if holder != besides and fits(self.severity(holder))]
        if not fitting:
            return None
        found = self.governing(fitting)
        return found if isinstance(found, Effect) else self.share(found)

    def find_all(self, text: str, fits: Fits) -> list[Effect]:
        """The effects of a cell that was copied from a row with several: all of them, or none."""
        names = text.split("; ")
        if len(names) < 2 or not all(self._by_name.get(fold(name)) for name in names):
            return []
        found = [effect for name in names if (effect := self.find(name, {}, keeping(None)))]
        return found if len(found) == len(names) and fits(self.severity(self.governing(found))) else []

    def create(self, name: str, texts: Texts) -> Effect:
        self._count += 1
        check_effect_count(self._count)
        given = {key: text for key, text in texts.items() if text}
        effect = Effect.objects.create(project=self.sheet.project, key=next(self._fresh_keys), name=name, texts=given)
        self.sheet.effects[effect.key] = effect
        self._severities[effect] = None
        self.index(effect)
        return effect

    def share(self, row: FailureMode) -> Effect:
        """The row's own effect becomes one that others can share, with its votes and its decision."""
        severity = self.severity(row)
        effect = self.create(row.effect, effect_texts(row))
        if self.factor:
            move_to_effects({row.pk: effect.pk}, self.factor)
        self._severities[effect] = severity
        self._severities[row] = None
        self.sheet.link(row, [effect.key])
        return effect

    def copy(self, source: Holder, target: Holder) -> None:
        """The target ranks exactly as the source does."""
        self._severities[target] = self.severity(source)
        copy_cell(self._cell(source), self._cell(target))

    def clear(self, row: FailureMode) -> None:
        """A severity that was once the row's own must not count again when its last effect goes."""
        if self.severity(row):
            clear_cell(self._cell(row))
        self._severities[row] = None

    def absorb(self, source: Holder, target: Effect) -> None:
        """For equal severities that become one: the votes that are still blind and the rationale go along."""
        if self.factor is None or self.severity(source) is None:
            return
        cells = [self._cell(target), self._cell(source)]
        gather_uncounted(self.sheet.project, {cells[1]: cells[0]}, self.factor)
        tally = Tally(self.sheet.project, cells)
        decisions = [decision for cell in cells if (decision := tally[cell].decision)]
        if decisions:
            gather_rationales(decisions[0].pk, [decision.rationale for decision in decisions])

    def _cell(self, holder: Holder) -> Cell:
        code = self.factor.code if self.factor else ""
        return Cell(None, holder.pk, code) if isinstance(holder, Effect) else Cell(holder.pk, None, code)

    @cached_property
    def _tally(self) -> Tally:
        return Tally(self.sheet.project)

    @cached_property
    def _touched(self) -> set[Cell]:
        """`moving.is_untouched` for all cells at once, since a paste asks thousands of times."""
        if self.factor is None:
            return set()
        project = self.sheet.project
        votes = Rating.objects.filter(ballot__round__project=project).exclude(term="")
        is_suspended = Q(set_aside_for__isnull=False, set_aside_for__revealed_at=None)
        decisions = AgreedRating.objects.of(project).filter(Q(set_aside_at=None) | is_suspended)
        touched: set[Cell] = set()
        for stored in (votes, decisions):
            cells = stored.filter(factor=self.factor.code).values_list("failure_mode", "effect", "factor")
            touched.update(Cell(*cell) for cell in cells.distinct())
        return touched


def _name(holder: Holder) -> str:
    """Empty if it is no effect to link to."""
    if isinstance(holder, Effect):
        return "" if holder.is_deleted else holder.name
    return "" if holder.effect_ids else holder.effect


def _reads(holder: Holder, name: str, texts: Texts) -> bool:
    held = holder.texts if isinstance(holder, Effect) else effect_texts(holder)
    same_texts = all(fold(text) == fold(held.get(key, "")) for key, text in texts.items() if text)
    return same_texts and fold(_name(holder)) == fold(name)

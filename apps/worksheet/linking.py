"""Link repeated texts: equal failure modes become one, and so do equal effects whose severities are equal too.

It changes no score. Equal effects that differ in severity are only joined by a decision.
"""

from collections import Counter, defaultdict
from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from itertools import chain
from math import isnan
from typing import Any

from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from apps.analysis.loading import all_rows
from apps.analysis.models import Effect, FailureMode
from apps.analysis.rows import KEYS_PER_QUERY, WORKSHEET, save_rows
from apps.engine.errors import InputError
from apps.engine.fields import fold, is_absent, quote
from apps.engine.scales import Scale
from apps.engine.study.columns import EFFECT_COLUMNS, MODE_COLUMNS
from apps.engine.study.severity import governing_place
from apps.projects.changes import changing, record
from apps.projects.history import line
from apps.projects.keys import fresh_keys
from apps.projects.models import Member, Project
from apps.ratings.agreed import Agreement, agree
from apps.ratings.cells import Cell
from apps.ratings.moving import gather_rationales, gather_uncounted
from apps.ratings.study import current_study, current_tally
from apps.ratings.tally import Tally
from apps.worksheet.effect_book import Holder
from apps.worksheet.effects import effect_texts, repeat_texts, rows_with, severity_code, share_own_effects
from apps.worksheet.sheet import is_active, mode_wording

LINKED = line("texts_linked", gettext_noop("Linked repeated texts: %(modes)d failure modes and %(effects)d effects"))
JOINED = line("effects_joined", gettext_noop("Joined effects that read the same"))


@dataclass(frozen=True)
class Linked:
    """How many failure modes and effects have gained rows."""

    modes: int
    effects: int


@dataclass(frozen=True)
class Side:
    effect: str
    severity: float | None
    is_decided: bool
    failure_modes: list[str]


@dataclass(frozen=True)
class Mismatch:
    """Effects that read the same, but differ in their severity or in the votes on it."""

    name: str
    effects: list[Side]


@dataclass(frozen=True)
class Repeat:
    name: str
    failure_modes: list[str]


@dataclass(frozen=True)
class Repeats:
    """What `link_repeated` would do."""

    modes: list[Repeat]
    effects: list[Repeat]
    # How many more effects it would leave for a decision.
    differing: int


def repeats(project: Project) -> Repeats:
    served, groups = _rows_served(project), _alike_effects(project, current_tally(project))
    modes = [Repeat(rows[0].name, [row.key for row in rows]) for rows in _alike_modes(project)]
    effects = []
    for group in (group for group in groups if len(group) > 1):
        keys = [served[holder.key] if isinstance(holder, Effect) else [holder.key] for holder in group]
        name = group[0].name if isinstance(group[0], Effect) else group[0].effect
        effects.append(Repeat(name, list(dict.fromkeys(chain(*keys)))))
    ratings = Counter(_wording(group[0]) for group in groups)
    own = {_wording(group[0]) for group in groups if isinstance(group[0], FailureMode)}
    return Repeats(modes, effects, sum(ratings[wording] > 1 for wording in own))


def link_repeated(actor: Member) -> Linked:
    project = actor.project
    with changing(project):
        linked = Linked(_link_modes(project), _link_effects(project))
        if linked.modes or linked.effects:
            record(actor, WORKSHEET, "", LINKED(modes=linked.modes, effects=linked.effects))
    return linked


def mismatches(project: Project) -> list[Mismatch]:
    """What `link_repeated` leaves for a decision."""
    served = _rows_served(project)
    tally, alike = current_tally(project), defaultdict(list)
    for effect in project.effects.active():
        if effect.key in served:
            alike[_wording(effect)].append(effect)
    return [
        Mismatch(effects[0].name, [_side(effect, tally, served[effect.key]) for effect in effects])
        for effects in alike.values()
        if len(effects) > 1
    ]


def join_effects(actor: Member, keys: Sequence[str], term: Any = None) -> Effect:
    """Makes one of these effects. It keeps the ratings of the most severe; `term` then decides its severity."""
    project = actor.project
    with changing(project):
        known = {effect.key: effect for effect in project.effects.active()}
        for index, key in enumerate(keys):
            if key not in known:
                raise InputError(f"effects[{index}]", _("The worksheet has no effect %s.") % quote(key))
        effects = [known[key] for key in dict.fromkeys(keys)]
        if len(effects) < 2:
            raise InputError("effects", _("Choose at least two effects."))
        tally = Tally(project, [_cell(effect, project.scale) for effect in effects])
        kept = effects.pop(governing_place([_severity_at_stake(effect, tally) for effect in effects]))
        _join(project, dict.fromkeys(effects, kept))
        record(actor, WORKSHEET, kept.key, JOINED, ", ".join(effect.key for effect in effects), kept.name)
        if not is_absent(term):
            agree(actor, [Agreement(None, severity_code(project), term, effect=kept.key)])
    return kept


def _rows_served(project: Project) -> dict[str, list[str]]:
    served = defaultdict(list)
    for row in current_study(project).failure_modes:
        for key in row.effect_ids:
            served[key].append(row.id)
    return served


def _alike_modes(project: Project) -> list[list[FailureMode]]:
    alike = defaultdict(list)
    for row in filter(is_active, all_rows(project)):
        alike[mode_wording(row)].append(row)
    return [rows for rows in alike.values() if len({row.mode_key for row in rows}) > 1]


def _link_modes(project: Project) -> int:
    taken = set(project.failure_modes.values_list("mode", flat=True))
    fresh = fresh_keys("M", taken)
    groups = _alike_modes(project)
    # A deleted or proposed cause follows its failure mode.
    absent = defaultdict(list)
    for row in project.failure_modes.exclude(state=FailureMode.State.ACTIVE).exclude(mode=""):
        absent[row.mode].append(row)
    for rows in groups:
        rows += chain(*(absent.pop(row.mode, []) for row in rows))
        first, *others = rows
        first.mode = first.mode or next(fresh)
        for row in others:
            row.mode = first.mode
            for column in MODE_COLUMNS:
                setattr(row, column.attribute, column.of(first))
    save_rows(row for rows in groups for row in rows)
    return len(groups)


def _alike_effects(project: Project, tally: Tally) -> list[list[Holder]]:
    holders: list[Holder] = [
        *project.effects.active(),
        *project.failure_modes.active().filter(effect_ids=[]).exclude(effect=""),
    ]
    alike = defaultdict(list)
    for holder in holders:
        alike[_wording(holder), _rating(holder, tally)].append(holder)
    return list(alike.values())


def _link_effects(project: Project) -> int:
    tally = Tally(project)
    groups = _alike_effects(project, tally)
    for group in groups:
        _keep_rationales(group, tally)
    own = [first for first, *_others in groups if isinstance(first, FailureMode)]
    shared: dict[Holder, Effect] = dict(zip(own, share_own_effects(project, own), strict=True))
    targets: dict[Holder, Effect] = {}
    for first, *others in groups:
        targets |= dict.fromkeys(others, first if isinstance(first, Effect) else shared[first])
    _join(project, targets)
    return sum(len(group) > 1 for group in groups)


def _join(project: Project, targets: dict[Holder, Effect]) -> None:
    if severity := project.scale.severity:
        cells = {_cell(holder, project.scale): _cell(target, project.scale) for holder, target in targets.items()}
        gather_uncounted(project, cells, severity)
    replacements = {holder.key: target.key for holder, target in targets.items() if isinstance(holder, Effect)}
    rows = rows_with(project, set(replacements)) if replacements else []
    for row in rows:
        row.effect_ids = list(dict.fromkeys(replacements.get(key, key) for key in row.effect_ids))
    for holder, target in targets.items():
        if isinstance(holder, FailureMode):
            holder.effect_ids = [target.key]
            rows.append(holder)
    repeat_texts(project, rows)
    keys = list(replacements)
    for start in range(0, len(keys), KEYS_PER_QUERY):
        project.effects.filter(key__in=keys[start : start + KEYS_PER_QUERY]).update(is_deleted=True)


def _keep_rationales(group: list[Holder], tally: Tally) -> None:
    decisions = [decision for holder in group if (decision := tally[_cell(holder, tally.scale)].decision)]
    rationales = [decision.rationale for decision in decisions]
    if len(set(rationales)) > 1:
        gather_rationales(decisions[0].pk, rationales)


def _wording(holder: Holder) -> Hashable:
    name, texts = (holder.name, holder.texts) if isinstance(holder, Effect) else (holder.effect, effect_texts(holder))
    return fold(name), *(fold(texts.get(column.key, "")) for column in EFFECT_COLUMNS)


def _rating(holder: Holder, tally: Tally) -> Hashable:
    """An equal group value is not enough: some methods read each member's vote."""
    standing = tally[_cell(holder, tally.scale)]
    term = standing.decision and standing.decision.term
    return term, standing.suspended, standing.is_challenged, frozenset(standing.votes.items())


def _side(effect: Effect, tally: Tally, rows: list[str]) -> Side:
    value = _severity(effect, tally)
    return Side(effect.key, None if isnan(value) else value, bool(tally[_cell(effect, tally.scale)].decision), rows)


def _severity(effect: Effect, tally: Tally) -> float:
    return tally.value(_cell(effect, tally.scale)) if tally.scale.severity else float("nan")


def _severity_at_stake(effect: Effect, tally: Tally) -> float:
    """A decision that is only set aside for the open round may stand again."""
    cell = _cell(effect, tally.scale)
    if term := tally[cell].suspended:
        return tally.scale.factor(cell.factor).term(term).value
    return _severity(effect, tally)


def _cell(holder: Holder, scale: Scale) -> Cell:
    factor = scale.severity.code if scale.severity else ""
    return Cell(None, holder.pk, factor) if isinstance(holder, Effect) else Cell(holder.pk, None, factor)

"""A failure mode's net: its effects on one side and its causes on the other, with their ratings."""

from collections import defaultdict
from collections.abc import Hashable, Iterable, Mapping
from dataclasses import dataclass, field
from math import isnan

from django.utils.translation import gettext as _

from apps.actions.models import Action
from apps.actions.study import reratings_of
from apps.engine.row_scores import row_priorities, row_rpns
from apps.engine.scales import Factor
from apps.engine.study import GAP, FailureMode, Study, group_values
from apps.engine.study.columns import COLUMNS, EFFECT_COLUMNS, OUTLINE_COLUMNS, PLAN_COLUMNS, Column
from apps.engine.study.severity import effect_dissent, effect_values, governing_effects, severity_dissent
from apps.projects.models import Project
from apps.ratings.study import current_study
from apps.worksheet.effects import effect_texts

# Labels and texts.
Facts = list[tuple[str, str]]
# The cause heads its card and the class is a badge. The control plan has its own page.
SHOWN_ELSEWHERE = (COLUMNS["cause"], COLUMNS["class"], *PLAN_COLUMNS)
CAUSE_FACTS = [column for column in COLUMNS.values() if column.level == "cause" and column not in SHOWN_ELSEWHERE]


@dataclass(frozen=True)
class Mark:
    """One rating, and the cell in which it is discussed."""

    factor: Factor
    value: float | None
    term: str  # the decided one, if there is one
    row: str
    effect: str
    is_high_severity: bool


@dataclass
class NetEffect:
    id: str  # empty for a row's own
    name: str
    texts: dict[str, str]
    severity: Mark | None
    rationale: str
    has_dissent: bool
    is_challenged: bool
    rows: list[str] = field(default_factory=list)
    governs: bool = False
    other_modes: int = 0

    @property
    def facts(self) -> Facts:
        return _facts(EFFECT_COLUMNS, self.texts)


@dataclass(frozen=True)
class NetCause:
    row: FailureMode
    marks: list[Mark]
    priority: str
    rpn: float | None
    has_dissent: bool
    actions: list[Action]
    after: list[tuple[str, str]]  # factor and term
    is_after_outdated: bool

    @property
    def facts(self) -> Facts:
        return [*_row_facts(CAUSE_FACTS, self.row), *self.row.fields.items()]


@dataclass(frozen=True)
class Net:
    mode: FailureMode  # its first cause, which has its texts
    effects: list[NetEffect]
    causes: list[NetCause]
    previous: FailureMode | None
    next: FailureMode | None

    @property
    def facts(self) -> Facts:
        return _row_facts(OUTLINE_COLUMNS, self.mode)


def net_of(project: Project, key: str) -> Net | None:
    """That of the failure mode of which this row is a cause."""
    study = current_study(project)
    modes: dict[Hashable, list[int]] = defaultdict(list)
    for index, row in enumerate(study.failure_modes):
        modes[row.mode_key].append(index)
    chosen = next((row.mode_key for row in study.failure_modes if row.id == key), None)
    if chosen is None:
        return None
    part = study.with_rows(modes[chosen])
    firsts = [None, *(study.failure_modes[indexes[0]] for indexes in modes.values()), None]
    place = list(modes).index(chosen) + 1
    effects = _effects(part)
    for effect in effects:
        effect.other_modes = len(
            {row.mode_key for row in study.failure_modes if effect.id in row.effect_ids} - {chosen}
        )
    return Net(part.failure_modes[0], effects, _causes(project, part), firsts[place - 1], firsts[place + 1])


def _facts(columns: Iterable[Column], texts: Mapping[str, str]) -> Facts:
    return [(_(column.label), texts[column.key]) for column in columns if texts.get(column.key)]


def _row_facts(columns: Iterable[Column], row: FailureMode) -> Facts:
    return [(_(column.label), column.of(row)) for column in columns if column.of(row)]


def _effects(study: Study) -> list[NetEffect]:
    shared: dict[int, NetEffect] = {}
    effects = []
    for place, (row, governing) in enumerate(zip(study.failure_modes, governing_effects(study), strict=True)):
        if row.effect and not row.effect_ids:
            effects.append(_own_effect(study, place))
        for index in study.effects_of(row):
            if index not in shared:
                shared[index] = _shared_effect(study, index, row)
                effects.append(shared[index])
            shared[index].rows.append(row.id)
            shared[index].governs |= index == governing and len(row.effect_ids) > 1
    return effects


def _shared_effect(study: Study, index: int, row: FailureMode) -> NetEffect:
    effect, factor = study.effects[index], study.scale.severity
    value = effect_values(study)[index]
    severity = _mark(study, factor, value, study.effect_agreed[index], row.id, effect.id) if factor else None
    has_dissent = bool(effect_dissent(study)[index])
    return NetEffect(effect.id, effect.name, effect.texts, severity, effect.rationale, has_dissent, effect.challenged)


def _own_effect(study: Study, place: int) -> NetEffect:
    row, column = study.failure_modes[place], study.scale.severity_index
    severity = None if column is None else _marks(study, place)[column]
    rationale = row.rationale.get(severity.factor.code, "") if severity else ""
    has_dissent = bool(severity_dissent(study)[place])
    return NetEffect("", row.effect, effect_texts(row), severity, rationale, has_dissent, row.challenged, [row.id])


def _causes(project: Project, study: Study) -> list[NetCause]:
    actions = defaultdict(list)
    keys = [row.id for row in study.failure_modes]
    for action in Action.objects.of(project).filter(failure_mode__key__in=keys).with_names():
        actions[action.failure_mode.key].append(action)
    reratings = reratings_of(project, study)
    letters, rpns, dissent = row_priorities(study), row_rpns(study), severity_dissent(study).tolist()
    causes = []
    for place, row in enumerate(study.failure_modes):
        marks = _marks(study, place)
        terms, is_outdated = reratings.get(row.id, ({}, False))
        after = [(code, terms[code]) for code in study.scale.codes if code in terms]
        figures = (letters[place], rpns[place], dissent[place])
        causes.append(NetCause(row, marks, *figures, actions[row.id], after, is_outdated))
    return causes


def _marks(study: Study, place: int) -> list[Mark]:
    [values] = group_values(study.with_rows([place]))
    cells = zip(study.scale.factors, values, study.agreed[place], strict=True)
    return [_mark(study, factor, value, agreed, study.failure_modes[place].id) for factor, value, agreed in cells]


def _mark(study: Study, factor: Factor, value: float, agreed: int, row: str, effect: str = "") -> Mark:
    term = "" if agreed == GAP else factor.terms[agreed].code
    is_high = factor is study.scale.severity and study.scale.is_high_severity(value)
    return Mark(factor, None if isnan(value) else float(value), term, row, effect, is_high)

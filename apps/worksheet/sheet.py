"""The whole worksheet in memory, for a change that reaches many rows and saves them together."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from functools import cached_property

from django.utils.translation import gettext as _

from apps.analysis.loading import all_rows
from apps.analysis.models import Effect, FailureMode, Structure
from apps.analysis.rows import WORKSHEET, save_rows
from apps.engine.errors import InputError
from apps.engine.fields import fold, quote
from apps.engine.study.columns import MODE_COLUMNS
from apps.projects.changes import changing, event
from apps.projects.history import Line
from apps.projects.keys import fresh_keys
from apps.projects.models import Event, Member, Project
from apps.worksheet.effects import take_texts

Wording = tuple[str, ...]


def is_active(row: FailureMode) -> bool:
    return row.state == FailureMode.State.ACTIVE


def active_keys(rows: Sequence[FailureMode]) -> list[str]:
    return [row.key for row in rows if is_active(row)]


def mode_wording(row: FailureMode) -> Wording:
    return tuple(fold(column.of(row)) for column in MODE_COLUMNS)


class Sheet:
    """It holds the deleted and proposed rows too. They follow shared changes, so that they come back in step."""

    def __init__(self, project: Project) -> None:
        self.project = project
        self.structure = Structure.of(project)
        self.rows = {row.key: row for row in all_rows(project)}
        self._modes: dict[str, list[FailureMode]] = defaultdict(list)
        for row in self.rows.values():
            self._modes[row.mode].append(row)

    @cached_property
    def effects(self) -> dict[str, Effect]:
        return {effect.key: effect for effect in self.project.effects.all()}

    def active_rows(self) -> list[FailureMode]:
        return [row for row in self.rows.values() if is_active(row)]

    def row(self, key: str, place: str) -> FailureMode:
        if key not in self.rows or not is_active(self.rows[key]):
            raise InputError(place, _("The worksheet has no failure mode %s.") % quote(key))
        return self.rows[key]

    def effect(self, key: str, place: str) -> Effect:
        if key not in self.effects or self.effects[key].is_deleted:
            raise InputError(place, _("The worksheet has no effect %s.") % quote(key))
        return self.effects[key]

    def causes(self, row: FailureMode) -> list[FailureMode]:
        """The rows of its failure mode, itself among them."""
        return self.of_mode(row.mode) if row.mode else [row]

    def of_mode(self, mode: str) -> list[FailureMode]:
        return list(self._modes.get(mode, ()))

    def steps(self) -> dict[str, str]:
        """The step number of each item that has one."""
        known = [*self.structure.outline, *map(vars, self.active_rows())]
        return {texts["item"]: texts["step"] for texts in known if texts.get("item") and texts.get("step")}

    def served_by(self, effect: Effect) -> list[FailureMode]:
        return [row for row in self.rows.values() if effect.key in row.effect_ids]


class WorkingSheet(Sheet):
    """Open one with `working_on`. A row or an effect that was changed is saved if it is `mark`ed."""

    def __init__(self, actor: Member) -> None:
        super().__init__(actor.project)
        self.actor = actor
        self._fresh_modes = (key for key in fresh_keys("M", list(self._modes)) if key not in self._modes)
        self._marked_rows: dict[str, FailureMode] = {}
        self._marked_effects: dict[str, Effect] = {}
        self._events: list[Event] = []

    def mark(self, changed: FailureMode | Effect) -> None:
        if isinstance(changed, Effect):
            self._marked_effects[changed.key] = changed
        else:
            self._marked_rows[changed.key] = changed

    def note(self, subject: str, summary: Line, before: str = "", after: str = "") -> None:
        self._events.append(event(self.actor, WORKSHEET, subject, summary, before, after))

    def include(self, rows: Sequence[FailureMode]) -> None:
        """Rows that were stored after the sheet was opened."""
        for row in rows:
            self.rows[row.key] = row
            self._modes[row.mode].append(row)

    def start_mode(self, row: FailureMode, mode: str = "") -> None:
        """The row becomes the only cause of a failure mode of its own."""
        self._set_mode(row, mode or next(self._fresh_modes))

    def join_mode(self, row: FailureMode, other: FailureMode) -> None:
        """The row becomes a cause of the other's failure mode, with its texts."""
        if not other.mode:
            self.start_mode(other)
        self._set_mode(row, other.mode)
        for column in MODE_COLUMNS:
            setattr(row, column.attribute, column.of(other))

    def link(self, row: FailureMode, effect_keys: Sequence[str]) -> None:
        """The row has these effects from now on, and repeats their texts."""
        row.effect_ids = list(dict.fromkeys(effect_keys))
        take_texts(row, [self.effects[key] for key in row.effect_ids])
        self.mark(row)

    def repeat(self, effect: Effect) -> None:
        """After a change to an effect's texts."""
        self.mark(effect)
        for row in self.served_by(effect):
            self.link(row, row.effect_ids)

    def save(self) -> None:
        save_rows(self._marked_rows.values())
        Effect.objects.bulk_update(self._marked_effects.values(), ["name", "texts", "is_deleted"], batch_size=100)
        self.structure.save()
        Event.objects.bulk_create(self._events)
        self._marked_rows.clear()
        self._marked_effects.clear()
        self._events.clear()

    def _set_mode(self, row: FailureMode, mode: str) -> None:
        if row.mode:
            self._modes[row.mode].remove(row)
        row.mode = mode
        self._modes[mode].append(row)
        self.mark(row)


@contextmanager
def working_on(actor: Member) -> Iterator[WorkingSheet]:
    """One change: all of it is saved at the end, or none."""
    with changing(actor.project):
        sheet = WorkingSheet(actor)
        yield sheet
        sheet.save()

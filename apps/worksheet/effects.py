"""Effects that rows share: making them, wording them, and giving them to rows."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from apps.analysis.models import Effect, FailureMode
from apps.analysis.rows import WORKSHEET, save_rows
from apps.engine.errors import InputError
from apps.engine.fields import quote, read_text
from apps.engine.limits import MAX_EFFECTS, MAX_EFFECTS_PER_ROW
from apps.engine.study.columns import COLUMNS, EFFECT_COLUMNS, RowTexts
from apps.engine.study.flat import joined
from apps.projects.changes import changing, event, record
from apps.projects.errors import Conflict
from apps.projects.history import line
from apps.projects.keys import fresh_keys
from apps.projects.models import Event, Member, Project
from apps.ratings.cells import Cell
from apps.ratings.moving import clear_cell, copy_cell, move_to_effects
from apps.ratings.rounds import open_round_of
from apps.ratings.tally import Tally

ADDED = line("effect_added", gettext_noop("Added an effect"))
REWORDED = line("effect_changed", gettext_noop("Changed the %(column_label)s, on all its rows"))
RELINKED = line("effects_set", gettext_noop("Changed the effects"))
DETACHED = line("effects_detached", gettext_noop("Stopped sharing its effects, and kept their severity"))


def add_effect(actor: Member, texts: Mapping[str, Any]) -> Effect:
    """`texts` has its `name`, and may have the keys of EFFECT_COLUMNS."""
    project = actor.project
    with changing(project):
        effect = Effect(project=project)
        _set_texts(effect, {"name": "", **texts})
        [effect] = _create(project, [effect])
        record(actor, WORKSHEET, effect.key, ADDED, after=effect.name)
    return effect


def reword_effect(actor: Member, effect: Effect, texts: Mapping[str, Any]) -> None:
    """On all its rows."""
    project = actor.project
    with changing(project):
        effect.refresh_from_db()
        before = {"name": effect.name, **effect.texts}
        _set_texts(effect, texts)
        effect.save(update_fields=["name", "texts"])
        after = {"name": effect.name, **effect.texts}
        for key in texts:
            if before.get(key) != after.get(key):
                label = COLUMNS["effect" if key == "name" else key].label.lower()
                record(actor, WORKSHEET, effect.key, REWORDED(column_label=label), before.get(key), after.get(key))
        repeat_texts(project, rows_with(project, {effect.key}))


def set_effects(actor: Member, links: Mapping[FailureMode, Sequence[str]], place: str = "effect_ids") -> None:
    """Gives each row these effects, and so their severity. With none, it has no effect and no severity.

    A severity that was the row's own stays on record and no longer counts; `share_own_effects` keeps it instead.
    """
    project = actor.project
    with changing(project):
        known = set(project.effects.active().values_list("key", flat=True))
        before, severity = {}, project.scale.severity
        for row, keys in links.items():
            row.refresh_from_db()
            wanted = _checked_keys(keys, known, place)
            if wanted == row.effect_ids:
                continue
            if severity and not wanted:
                clear_cell(Cell(row.pk, None, severity.code))
            before[row], row.effect_ids = row.effect, wanted
        repeat_texts(project, list(before))
        Event.objects.bulk_create(event(actor, WORKSHEET, row.key, RELINKED, before[row], row.effect) for row in before)


def share_own_effects(project: Project, rows: Sequence[FailureMode]) -> list[Effect]:
    """Inside a change: each row's own effect becomes one that others can share, with its votes and its decision."""
    effects = _create(project, [Effect(project=project, name=row.effect, texts=effect_texts(row)) for row in rows])
    for row, effect in zip(rows, effects, strict=True):
        row.effect_ids = [effect.key]
    save_rows(rows)
    if severity := project.scale.severity:
        move_to_effects({row.pk: effect.pk for row, effect in zip(rows, effects, strict=True)}, severity)
    return effects


def detach(actor: Member, row: FailureMode) -> None:
    """Inside a change: the row keeps its effects' texts and its severity as its own. The caller saves it."""
    project = actor.project
    if severity := project.scale.severity:
        pks = dict(project.effects.filter(key__in=row.effect_ids).values_list("key", "pk"))
        cells = [Cell(None, pks[key], severity.code) for key in row.effect_ids]
        tally = Tally(project, cells)
        if len(cells) > 1:
            _refuse_to_lose_a_severity(project, row, cells, tally)
        copy_cell(tally.governing(cells), Cell(row.pk, None, severity.code))
    record(actor, WORKSHEET, row.key, DETACHED, before=", ".join(row.effect_ids))
    row.effect_ids = []


def _refuse_to_lose_a_severity(project: Project, row: FailureMode, cells: Sequence[Cell], tally: Tally) -> None:
    """A row alone keeps only its governing effect's severity, so no other may be about to overtake that."""
    advice = _("Change the effects themselves, or settle their severities first.")
    round_ = open_round_of(project)
    is_under_way = round_ is not None and round_.ballots.exists()
    is_asked = round_ is not None and any(cell in round_.cells.rows_served for cell in cells)
    if (is_under_way and is_asked) or any(tally[cell].suspended for cell in cells):
        raise Conflict(_("%s has several effects, which are being rated.") % row.key + f" {advice}")
    governing = tally.governing(cells)
    if tally.scale.is_high_severity(tally.value(governing)):
        return
    for cell in cells:
        if cell != governing and not tally[cell].decision and _has_high_vote(cell, tally):
            raise Conflict(
                _("%s would lose a vote for a high severity on one of its effects.") % row.key + f" {advice}"
            )


def _has_high_vote(cell: Cell, tally: Tally) -> bool:
    factor = tally.scale.factor(cell.factor)
    return any(tally.scale.is_high_severity(factor.term(term).value) for term in tally[cell].votes.values())


def rows_with(project: Project, keys: set[str]) -> list[FailureMode]:
    """The rows that have any of these effects, the deleted ones too."""
    return [row for row in project.failure_modes.exclude(effect_ids=[]) if keys.intersection(row.effect_ids)]


def repeat_texts(project: Project, rows: Sequence[FailureMode]) -> None:
    """Saves the rows, with the texts that they derive from their effects."""
    effects = {effect.key: effect for effect in project.effects.all()} if rows else {}
    for row in rows:
        take_texts(row, [effects[key] for key in row.effect_ids])
    save_rows(rows)


def take_texts(row: FailureMode, effects: Sequence[Effect]) -> None:
    row.effect = joined(effect.name for effect in effects)
    for column in EFFECT_COLUMNS:
        setattr(row, column.attribute, joined(effect.texts.get(column.key, "") for effect in effects))


def severity_code(project: Project) -> str:
    severity = project.scale.severity
    if severity is None:
        raise InputError("agreed", _("The scale has no factor for severity, so an effect cannot be rated."))
    return severity.code


def effect_texts(row: FailureMode | RowTexts) -> dict[str, str]:
    return {column.key: column.of(row) for column in EFFECT_COLUMNS if column.of(row)}


def check_effect_count(count: int) -> None:
    if count > MAX_EFFECTS:
        raise Conflict(_("A project holds at most %d effects. Split it.") % MAX_EFFECTS)


def check_effects_of_row(keys: Sequence[str], place: str) -> None:
    if len(keys) > MAX_EFFECTS_PER_ROW:
        raise InputError(place, _("A row has at most %d effects.") % MAX_EFFECTS_PER_ROW)


def _create(project: Project, effects: list[Effect]) -> list[Effect]:
    check_effect_count(project.effects.active().count() + len(effects))
    keys = fresh_keys("E", project.effects.values_list("key", flat=True))
    for effect in effects:
        effect.key = next(keys)
    return Effect.objects.bulk_create(effects)


def _set_texts(effect: Effect, texts: Mapping[str, Any]) -> None:
    if "name" in texts:
        effect.name = read_text(texts["name"], "name", required=True)
    given = {column.key: read_text(texts[column.key], column.key) for column in EFFECT_COLUMNS if column.key in texts}
    effect.texts = {key: text for key, text in (effect.texts | given).items() if text}


def _checked_keys(keys: Iterable[str], known: set[str], place: str) -> list[str]:
    wanted = list(dict.fromkeys(keys))
    check_effects_of_row(wanted, place)
    for index, key in enumerate(wanted):
        if key not in known:
            raise InputError(f"{place}[{index}]", _("The worksheet has no effect %s.") % quote(key))
    return wanted

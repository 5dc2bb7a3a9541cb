"""New rows as they are typed or pasted: blanks continue the row above, as on the paper form."""

from collections.abc import Mapping, Sequence
from typing import Any

from django.utils.translation import gettext as _

from apps.analysis.models import Effect, FailureMode
from apps.analysis.rows import add_failure_modes
from apps.engine.errors import InputError
from apps.engine.fields import fold, read_cell_text, within
from apps.engine.limits import MAX_EFFECTS_PER_ROW
from apps.engine.scales import Scale, by_factor
from apps.engine.study.columns import MODE_COLUMNS
from apps.projects.models import Member
from apps.ratings.agreed import Agreement, agree
from apps.worksheet.causes import Entry, effects_of_mode, named_effects
from apps.worksheet.effect_book import EffectBook, Fits, Severity
from apps.worksheet.effects import effect_texts
from apps.worksheet.sheet import WorkingSheet, is_active, mode_wording, working_on

Texts = dict[str, str]
# From the top down: the column that names a level, and the one that goes with it.
LEVELS = (("item", "step"), ("function", "requirement"))


def enter_rows(
    actor: Member,
    entries: Sequence[Entry],
    *,
    after: FailureMode | None = None,
    place: str = "",
    continuing: bool = True,
) -> list[FailureMode]:
    """Adds a row for each entry, below `after` or else at the end.

    An entry has texts by the columns' keys, and may have `fields`, `id`, `draft_key`, `agreed` ({factor: term}) and
    `effect_ids` (picked effects). Give a pasted severity here and not afterwards: a row whose severity differs from
    that of an effect that reads the same stays apart, where a later decision would change all the effect's rows.

    Without a name it is a further cause of the failure mode above, with all its effects unless it names one. That is
    refused, at `name`, if there is no row above or the entry names another item or function. Without an item or a
    function, it continues those above. With `continuing=False` a blank stays blank, and each entry needs a name.
    """
    with working_on(actor) as sheet:
        places = [f"{place}[{index}]" if place else "" for index in range(len(entries))]
        linker = _Linker(sheet)
        above = sheet.rows[after.key] if after else next(reversed(sheet.active_rows()), None)
        completed = _continued(sheet, entries, above, places) if continuing else entries
        rows = add_failure_modes(actor, completed, after=after, place=place)
        sheet.include(rows)
        for row, entry, at in zip(rows, entries, places, strict=True):
            linker.link(row, entry, above, at)
            above = row
        sheet.save()
        if linker.agreements:
            agree(actor, linker.agreements)
    return rows


def _continued(
    sheet: WorkingSheet, entries: Sequence[Entry], row: FailureMode | None, places: Sequence[str]
) -> list[Entry]:
    above = {column.key: column.of(row) if row else "" for column in MODE_COLUMNS}
    steps = sheet.steps()
    requirements = {
        (texts.get("item", ""), texts["function"]): texts["requirement"]
        for texts in sheet.structure.outline
        if texts.get("function") and texts.get("requirement")
    }
    completed: list[Entry] = []
    for entry, place in zip(entries, places, strict=True):
        given = {
            column.key: read_cell_text(entry.get(column.key), within(place, column.key)) for column in MODE_COLUMNS
        }
        above = _below(above, given, place)
        if given["name"]:
            above["step"] = above["step"] or steps.get(above["item"], "")
            above["requirement"] = above["requirement"] or requirements.get((above["item"], above["function"]), "")
        completed.append({**entry, **above})
    return completed


def _below(above: Texts, given: Texts, place: str) -> Texts:
    """The texts down to the failure mode. Each level continues until the entry says something else."""
    texts = dict(given)
    for level in LEVELS:
        differs = [bool(given[key]) and fold(given[key]) != fold(above[key]) for key in level]
        if differs[0]:
            break
        texts |= {key: given[key] or above[key] for key in level}
    if given["name"]:
        return texts
    if not above["name"] or any(fold(texts[key]) != fold(above[key]) for level in LEVELS for key in level):
        raise InputError(within(place, "name"), _("Name the failure mode: there is none above that this continues."))
    return dict(above)


class _Linker:
    def __init__(self, sheet: WorkingSheet) -> None:
        self.sheet = sheet
        self.scale: Scale = sheet.project.scale
        self.book = EffectBook(sheet)
        self.modes = {mode_wording(row): row for row in sheet.active_rows()}
        self.agreements: list[Agreement] = []

    def link(self, row: FailureMode, entry: Entry, above: FailureMode | None, place: str) -> None:
        wording = mode_wording(row)
        sibling = above if above and mode_wording(above) == wording else self.modes.get(wording)
        causes = [cause for cause in self.sheet.causes(sibling) if is_active(cause)] if sibling else []
        if sibling:
            self.sheet.join_mode(row, sibling)
        else:
            self.sheet.start_mode(row)
        self.modes[wording] = row
        terms = self._terms(entry.get("agreed"), within(place, "agreed"))
        term = terms.get(self.scale.severity.code, "") if self.scale.severity else ""
        effects = named_effects(self.sheet, entry, place)
        if effects:
            self._refuse_other_severity(effects, term, place)
        elif row.effect:
            effects = self._typed(row.effect, effect_texts(row), term)
        elif sibling:
            effects = self._inherited(sibling, causes, term)
        if effects:
            self.sheet.link(row, [effect.key for effect in effects])
        if effects and term and self.scale.severity:
            self._decide(effects, terms.pop(self.scale.severity.code))
        self.agreements += [Agreement(row.key, factor, code) for factor, code in terms.items()]

    def _terms(self, agreed: Any, place: str) -> dict[str, str]:
        return {factor.code: factor.term(term, at).code for factor, term, at in by_factor(agreed, self.scale, place)}

    def _typed(self, name: str, texts: Mapping[str, str], term: str) -> list[Effect]:
        if found := self.book.find(name, texts, _showing(term)):
            return [found]
        several = [] if texts else self.book.find_all(name, _showing(term))
        return several or [self.book.create(name, texts)]

    def _inherited(self, sibling: FailureMode, causes: Sequence[FailureMode], term: str) -> list[Effect]:
        of_mode = effects_of_mode(self.book, causes)
        of_sibling = effects_of_mode(self.book, [sibling])
        if len(of_mode) <= MAX_EFFECTS_PER_ROW and self._allow(of_mode, term):
            return of_mode
        if self._allow(of_sibling, term):
            return of_sibling
        return self._typed(sibling.effect, effect_texts(sibling), term)

    def _allow(self, effects: Sequence[Effect], term: str) -> bool:
        """Whether the row can have these effects and this severity. An only effect that has none yet takes it."""
        if not effects or not term:
            return True
        severity = self.book.severity(self.book.governing(effects))
        return len(effects) == 1 if severity is None else severity.term == term

    def _refuse_other_severity(self, effects: Sequence[Effect], term: str, place: str) -> None:
        if not self._allow(effects, term):
            message = _("This severity contradicts the row's effects. Rate the effect instead.")
            raise InputError(within(place, "agreed"), message)

    def _decide(self, effects: Sequence[Effect], term: str) -> None:
        effect, factor = self.book.governing(effects), self.scale.severity
        if factor and self.book.severity(effect) is None:
            self.book.expect(effect, Severity(term, value=factor.term(term).value))
            self.agreements.append(Agreement(None, factor.code, term, effect=effect.key))


def _showing(term: str) -> Fits:
    return lambda severity: not term or (severity is not None and severity.term == term)

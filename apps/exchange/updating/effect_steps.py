"""The steps of an update that change effects. One that the file changes on only some of its rows is split."""

from collections import defaultdict
from collections.abc import Iterable

from apps.analysis.models import Effect
from apps.analysis.rows import find_rows
from apps.engine.fields import fold
from apps.exchange.updating.changes import Change
from apps.exchange.updating.preview import project_version
from apps.exchange.updating.text_steps import EFFECT_KEYS
from apps.exchange.updating.version import Version
from apps.projects.models import Member
from apps.ratings.agreed import Agreement, agree
from apps.ratings.cells import Cell
from apps.ratings.moving import copy_cell
from apps.spreadsheets.original.values import RATIONALE, EffectValues, RowValues, severity_key
from apps.worksheet.effects import add_effect, reword_effect, set_effects

Wanted = tuple[tuple[str, str], ...]
"""What a row wants changed in one effect: pairs of key and text."""


class EffectSteps:
    def __init__(self, actor: Member, ours: Version, in_file: set[str]) -> None:
        self.actor = actor
        self.ours = ours
        self.in_file = in_file
        self.severity = severity_key(actor.project.scale)
        self.effects = {effect.key: effect for effect in actor.project.effects.active()}
        self._links: dict[str, list[str]] = {}
        self._decisions: list[Agreement] = []
        self._by_wording: dict[tuple[str, str], str] = {}

    def change(self, taken: list[Change]) -> None:
        wishes = self._wishes(taken)
        self._index(self.ours.rows.values())
        self._by_wording = {wording: id for wording, id in self._by_wording.items() if id not in wishes}
        served: dict[str, list[tuple[str, EffectValues]]] = defaultdict(list)
        for id, row in self.ours.rows.items():
            for effect in row.effects if id in self.in_file else ():
                served[effect.id].append((id, effect))
        for key, by_row in wishes.items():
            self._change_one(served[key], by_row)
        for change in taken:
            if change.part == "effect" and change.kind == "gone":
                self._links_of(change.row).remove(change.target)
            elif change.part == "effect" and change.kind == "new":
                effect = EffectValues(change.entry["name"], change.entry["severity"])
                self._links_of(change.row).append(self._find_or_add(effect, self.ours.rows[change.row]))
        self._save()

    def give_to_new_rows(self, rows: list[RowValues]) -> set[str]:
        """Only in a project that shares effects. Returns the ids of the rows that have got some."""
        if not rows or not self.effects:
            return set()
        present = [row for row in project_version(self.actor.project).rows.values() if row.effects]
        self._by_wording = {}
        self._index(present)
        kin = {self._signature(row): row for row in present}
        for row in rows:
            twin = kin.get(self._signature(row))
            if twin and (len(row.effects) < 2 or row.effects == twin.effects):
                self._links[row.id] = [effect.id for effect in twin.effects]
            elif row.get("effect"):
                effects = row.effects or [row.flat_effect(self.severity)]
                self._links[row.id] = [self._find_or_add(effect, row) for effect in effects]
        linked = set(self._links)
        self._save()
        return linked

    def _signature(self, row: RowValues) -> tuple[str, ...]:
        return tuple(fold(row.get(key)) for key in ("item", "name", "effect", self.severity))

    def _wishes(self, taken: list[Change]) -> dict[str, dict[str, dict[str, str]]]:
        """By effect, row and key."""
        wishes: dict[str, dict[str, dict[str, str]]] = defaultdict(lambda: defaultdict(dict))
        for change in taken:
            if change.part == "effect" and change.kind == "changed" and (change.theirs or change.key != "effect"):
                wishes[change.target][change.row][change.key] = change.theirs
            elif change.part == "cell" and change.key in EFFECT_KEYS:
                for effect in self.ours.rows[change.row].effects:
                    wishes[effect.id][change.row][change.key] = change.theirs
        return wishes

    def _change_one(self, served: list[tuple[str, EffectValues]], by_row: dict[str, dict[str, str]]) -> None:
        """The rows that want the least changed keep the effect. Each other group gets a copy, with its votes."""
        groups: dict[Wanted, list[str]] = defaultdict(list)
        for id, _effect in served:
            groups[tuple(sorted(by_row.get(id, {}).items()))].append(id)
        old = served[0][1]
        keeping, *leaving = sorted(groups, key=len)
        for wanted in leaving:
            key = self._copy(old, dict(wanted))
            for id in groups[wanted]:
                self._links[id] = [key if linked == old.id else linked for linked in self._links_of(id)]
        self._set(self.effects[old.id], dict(keeping))

    def _copy(self, old: EffectValues, wanted: dict[str, str]) -> str:
        wording = (fold(wanted.get("effect", old.name)), wanted.get(self.severity, old.severity))
        if wording in self._by_wording and wanted.keys().isdisjoint(EFFECT_KEYS):
            return self._by_wording[wording]
        source = self.effects[old.id]
        copy = add_effect(self.actor, {"name": source.name, **source.texts})
        if factor := self.actor.project.scale.severity:
            copy_cell(Cell(None, source.pk, factor.code), Cell(None, copy.pk, factor.code))
        self._set(copy, wanted)
        return copy.key

    def _set(self, effect: Effect, wanted: dict[str, str]) -> None:
        texts = {"name" if key == "effect" else key: text for key, text in wanted.items() if key != self.severity}
        if texts:
            reword_effect(self.actor, effect, texts)
        if self.severity in wanted:
            self._decide(effect.key, wanted[self.severity])

    def _find_or_add(self, effect: EffectValues, row: RowValues) -> str:
        wording = (fold(effect.name), effect.severity)
        if wording not in self._by_wording:
            texts = {key: row.get(key) for key in EFFECT_KEYS}
            key = self._by_wording[wording] = add_effect(self.actor, {"name": effect.name, **texts}).key
            if effect.severity and not effect.is_undecided:
                is_governing = effect.severity == row.get(self.severity)
                self._decide(key, effect.severity, row.get(RATIONALE + self._code) if is_governing else "")
        return self._by_wording[wording]

    @property
    def _code(self) -> str:
        return self.severity.partition("_")[2]

    def _decide(self, key: str, term: str, rationale: str = "") -> None:
        self._decisions.append(Agreement(None, self._code, term or None, rationale or None, effect=key))

    def _index(self, rows: Iterable[RowValues]) -> None:
        for row in rows:
            for effect in row.effects:
                self._by_wording.setdefault((fold(effect.name), effect.severity), effect.id)

    def _links_of(self, id: str) -> list[str]:
        return self._links.setdefault(id, [effect.id for effect in self.ours.rows[id].effects])

    def _save(self) -> None:
        rows = find_rows(self.actor.project.failure_modes.active(), list(self._links))
        if rows:
            set_effects(self.actor, {rows[id]: keys for id, keys in self._links.items()})
        if self._decisions:
            agree(self.actor, self._decisions)
        self._links, self._decisions = {}, []

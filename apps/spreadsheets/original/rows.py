"""Wishes for one row: its changed texts, its ratings, and the RPN and priority that follow from them."""

from apps.spreadsheets.original.effects import EffectWriter
from apps.spreadsheets.original.notes import Notes
from apps.spreadsheets.original.places import has_column, places_of
from apps.spreadsheets.original.products import product_columns
from apps.spreadsheets.original.ratings import DERIVED, DerivedColumn, Notation, derived_columns
from apps.spreadsheets.original.texts import as_date, as_number, copies, write_item, write_text
from apps.spreadsheets.original.values import (
    AFTER,
    FIELD,
    RATING,
    RowValues,
    key_label,
    severity_key,
)
from apps.spreadsheets.original.wishes import Wishes
from apps.spreadsheets.sources import Cell, Place, RowSource, Sources


class RowWriter:
    def __init__(
        self,
        wishes: Wishes,
        sources: Sources,
        notation: Notation,
        rows: dict[str, RowValues],
        notes: Notes,
    ) -> None:
        """`rows` are the file's. Make it before any row moves."""
        self.wishes = wishes
        self.sources = sources
        self.notation = notation
        self.derived = derived_columns(wishes.workbook, sources, rows, notation)
        self.products = product_columns(sources, rows, notation)
        self.notes = notes
        self.effects = EffectWriter(wishes, notation)
        self.severity = severity_key(notation.scale)
        self.formula_results: list[tuple[Cell, DerivedColumn, RowValues]] = []
        """The file's own formulas for an RPN or a priority, in rows whose ratings have changed."""

    def write(self, source: RowSource, old: RowValues, new: RowValues) -> None:
        has_votes = self.sources.sheets[source.sheet].has_members
        written = set() if has_votes else self._write_effects(source, old, new)
        keys = [*old.differing_keys(new), *filter(self.notation.is_rescaled, new.texts)]
        for key in dict.fromkeys(keys):
            if key not in written and not (has_votes and key.startswith(RATING)):
                self._write_key(source, key, old, new)
        if new.is_rerating_outdated:
            self.notes.add_row("rerating_outdated", source.sheet, source.first_row, new.id)
        if has_votes:
            self.notes.add("votes_kept")
            return
        for key in new.undecided:
            if key not in written and key in source.places:
                self.wishes.mark(source.places[key][0])
        for key, codes in self.products.items():
            product = self.notation.product(new, RATING, codes)
            if product != self.notation.product(old, RATING, codes):
                for place in places_of(source, key)[:1]:
                    self.wishes.write(place, "" if product is None else product)
        for role in DERIVED:
            for place in source.places.get(role, ()):
                if place.cell.row == source.places[role][0].cell.row or place.text:
                    self._write_derived(place, old, new)

    def _write_effects(self, source: RowSource, old: RowValues, new: RowValues) -> set[str]:
        """Returns the keys that this has seen to."""
        if not source.effects or len(source.effects) != len(old.effects):
            return set()
        if not new.effects and not {"effect", self.severity} & set(old.differing_keys(new)):
            return set()
        self.effects.write(source.effects, old.effects, new.effects or [new.flat_effect(self.severity)])
        severities = [effect.severity for effect in source.effects if effect.severity]
        cells = {place.cell for place in severities} - {effect.name.cell for effect in source.effects}
        # Beside a list of effects, a cause's line may hold the severity of just one of them.
        return {"effect", self.severity} if cells else {"effect"}

    def _write_key(self, source: RowSource, key: str, old: RowValues, new: RowValues) -> None:
        places = places_of(source, key)
        if not places:
            if new.get(key) and not has_column(self.sources, key):
                self.notes.add("no_column", key_label(key, self.notation.scale))
        elif key.startswith((RATING, AFTER)):
            self._write_rating(places, key, old.get(key), new.get(key))
            # A list that is written anew already gives each effect its own severity.
            is_listed_anew = len(new.effects) > 1 and "effect" in old.differing_keys(new)
            if key == self.severity and "effect" in source.places and not is_listed_anew:
                self.effects.follow_severity(source.places["effect"][0], old.get(key), new.get(key))
        elif key.startswith(FIELD) and len(places) == 1:
            value = as_date(new.get(key))
            self.wishes.write(places[0], as_number(value) if isinstance(value, str) else value)
        else:
            text = self.effects.listed(new.effects) if key == "effect" and len(new.effects) > 1 else new.get(key)
            write = write_item if key == "item" else write_text
            for copy in copies(self.wishes, places, old.get(key)):
                write(self.wishes, copy, old.get(key), text)

    def _write_rating(self, places: list[Place], key: str, old: str, new: str) -> None:
        """Of several, such as the severities of a list of effects, those stay that do not decide the row's rating."""
        filled = [place for place in places if place.text]
        deciding = [place for place in filled if self.notation.would_decide(key, place.text, old, new)]
        for place in deciding or filled[:1] or places[:1]:
            self.wishes.write(place, self.notation.value(key, new))

    def _write_derived(self, place: Place, old: RowValues, new: RowValues) -> None:
        column = self.derived[place.cell.sheet, place.cell.column]
        if not column.is_due(old, new):
            return
        holder = self.wishes.holders[place.cell]
        if self.wishes.workbook.formula(holder) is not None:
            if column.is_known and holder == place.cell:
                self.formula_results.append((holder, column, new))
        elif column.is_known:
            self.wishes.write(place, column.value(new))
        elif place.text:
            self.wishes.write(place, "")
            self.notes.add("derived_emptied", place.cell)

"""Writes a row's effects and their severities. A cell may hold one effect, or list several with "(9)" after each."""

import re

from apps.spreadsheets.original.pairing import pair_texts
from apps.spreadsheets.original.ratings import Notation
from apps.spreadsheets.original.texts import find_text, replace_text
from apps.spreadsheets.original.values import EffectValues, severity_key
from apps.spreadsheets.original.wishes import Wishes
from apps.spreadsheets.sources import Cell, EffectSource, Place

# The severity that follows an effect's name, as in "(9)" or "[S = 9]".
OWN_SEVERITY = re.compile(r"(\s*[(\[](?:\w+\s*[=:]\s*)?)(\d{1,3})([)\]])")
SEPARATORS = " \n;"


class EffectWriter:
    def __init__(self, wishes: Wishes, notation: Notation) -> None:
        self.wishes = wishes
        self.notation = notation
        self.key = severity_key(notation.scale)

    def write(self, sources: list[EffectSource], old: list[EffectValues], new: list[EffectValues]) -> None:
        """There is a source for each of the old effects. A new one joins the cell of the last."""
        pairs = pair_texts([effect.name for effect in old], [effect.name for effect in new], pairs_the_rest=True)
        successors = {old_index: new[new_index] for new_index, old_index in pairs.items()}
        added = [effect for index, effect in enumerate(new) if index not in pairs]
        for index, source in enumerate(sources):
            self._rewrite(source.name, old[index], successors.get(index))
        if added:
            self._append(sources[-1].name, successors.get(len(sources) - 1), added)
        served: dict[Cell, tuple[Place, list[EffectValues], list[EffectValues]]] = {}
        for index, source in enumerate(sources):
            if source.severity and source.severity.holder != source.name.holder:
                _place, before, after = served.setdefault(source.severity.cell, (source.severity, [], []))
                before.append(old[index])
                after += [successors[index]] if index in successors else []
                after += added if source is sources[-1] else []
        for place, before, after in served.values():
            self.write_severity(place, self.governing(before), self.governing(after))

    def write_severity(self, place: Place, old: EffectValues, new: EffectValues) -> None:
        if old.severity != new.severity or self.notation.is_rescaled(self.key):
            self.wishes.write(place, self.notation.value(self.key, new.severity))
        if new.is_undecided:
            self.wishes.mark(place)

    def follow_severity(self, place: Place, old: str, new: str) -> None:
        """For a row whose one text lists effects with their severities: the highest must stay the row's."""
        shown = self.wishes.text(place)

        def followed(bracket: re.Match[str]) -> str:
            if not self.notation.would_decide(self.key, bracket[2], old, new):
                return bracket[0]
            return bracket[1] + self._severity_text(EffectValues("", new)) + bracket[3]

        lines = shown.splitlines()
        if new and len(lines) > 1 and all(OWN_SEVERITY.search(line) for line in lines):
            self.wishes.write(place, OWN_SEVERITY.sub(followed, shown))

    def governing(self, effects: list[EffectValues]) -> EffectValues:
        """The highest. Where a decided and an undecided one round alike, the number is a decided one."""
        rated = [effect for effect in effects if effect.severity]
        return max(rated, key=lambda one: (self._value(one.severity), not one.is_undecided), default=EffectValues(""))

    def listed(self, effects: list[EffectValues]) -> str:
        """For one cell. Each effect names its severity if they differ."""
        differ = len({effect.severity for effect in effects}) > 1
        return "\n".join(effect.name + (self._bracket(effect) if differ else "") for effect in effects)

    def _value(self, term: str) -> float:
        factor = self.notation.scale.severity
        return factor.term(term).value if factor and term in (one.code for one in factor.terms) else 0

    def _bracket(self, effect: EffectValues) -> str:
        return f" ({self._severity_text(effect)})" if effect.severity else ""

    def _severity_text(self, effect: EffectValues) -> str:
        return self.notation.text(self.key.partition("_")[2], effect.severity)

    def _rewrite(self, place: Place, old: EffectValues, new: EffectValues | None) -> None:
        shown = self.wishes.text(place)
        found = find_text(old.name, shown)
        if found is None:
            replace_text(self.wishes, place, old.name, new.name if new else "")
            return
        bracket = OWN_SEVERITY.match(shown, found.end())
        before, after = shown[: found.start()], shown[bracket.end() if bracket else found.end() :]
        if new is None:
            text = before + after.lstrip(SEPARATORS) if after.strip(SEPARATORS) else before.rstrip(SEPARATORS)
        else:
            severity = bracket[0] if bracket else ""
            if bracket and new.severity != old.severity:
                severity = bracket[1] + self._severity_text(new) + bracket[3] if new.severity else ""
            if bracket and new.is_undecided:
                self.wishes.mark(place)
            text = before + (found[0] if new.name == old.name else new.name) + severity + after
        if text != shown:
            self.wishes.write(place, text)

    def _append(self, place: Place, last: EffectValues | None, added: list[EffectValues]) -> None:
        shown = self.wishes.text(place)
        if last and not OWN_SEVERITY.search(shown) and find_text(last.name, shown):
            replace_text(self.wishes, place, last.name, self.listed([last, *added]))
        else:
            self.wishes.write(place, "\n".join([shown, *(one.name + self._bracket(one) for one in added)]).strip())

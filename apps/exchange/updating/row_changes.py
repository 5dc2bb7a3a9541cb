"""The three-way comparison of one row: its cells, its effects and its actions."""

from collections.abc import Iterator
from dataclasses import replace

from django.utils.translation import gettext as _

from apps.actions.models import Action
from apps.engine.language import shown
from apps.engine.scales import Scale
from apps.exchange.updating.changes import Change
from apps.exchange.updating.past import Past
from apps.exchange.updating.version import ACTIONS, Version
from apps.spreadsheets.original.pairing import pair_texts
from apps.spreadsheets.original.values import (
    ACTION_DETAILS,
    RATING,
    EffectValues,
    RowValues,
    key_label,
    same,
    same_actions,
    severity_key,
)

ActionTexts = dict[str, str]


class RowComparer:
    def __init__(self, file: Version, past: Past, scale: Scale) -> None:
        self.keys = set(file.keys)
        self.past = past
        self.scale = scale
        self.severity = severity_key(scale)

    def compare(self, ours: RowValues, theirs: RowValues) -> list[Change]:
        found = [*self._cells(ours, theirs)]
        if ours.effects and self.keys & {"effect", self.severity}:
            found += self._effects(ours, theirs)
        if ACTIONS in self.keys and not same_actions(ours.actions, theirs.actions):
            found += self._actions(ours, theirs)
        return [change for change in found if change]

    def _judge(self, change: Change, older: str | None) -> Change | None:
        judged = self.past.judge(change, older)
        if judged and judged.key.startswith(RATING) and not judged.theirs:
            judged.doubt = judged.doubt or "blank"
        if judged and judged.key == self.severity and self.scale.is_high_severity(self._value(judged.ours)):
            judged.lowers_high_severity = self._value(judged.theirs) < self._value(judged.ours)
        return judged

    def _cells(self, ours: RowValues, theirs: RowValues) -> Iterator[Change | None]:
        older = self.past.older_row(ours.id)
        for key in theirs.differing_keys(ours):
            is_shared = bool(ours.effects) and key in ("effect", self.severity)
            if key not in self.keys or is_shared or key in theirs.undecided:
                continue
            base = self.past.base(ours.id, key)
            change = Change(f"{ours.id}:{key}", "cell", "changed", ours.id, key_label(key, self.scale), key=key)
            change.ours, change.theirs = ours.get(key), theirs.get(key)
            change.base = base.get(key) if base else None
            yield self._judge(change, older.get(key) if older else None)

    def _effects(self, ours: RowValues, theirs: RowValues) -> Iterator[Change | None]:
        base_row, older_row = self.past.base(ours.id, self.severity), self.past.older_row(ours.id)
        base = self._listed(base_row, ours, base_row) if base_row else None
        older = self._listed(older_row, ours, base_row) if older_row else None
        listed = self._listed(theirs, ours, base_row)
        if listed in (base, ours.effects) and not self.past.unsettled:
            return
        names = [[effect.name for effect in effects or ()] for effects in (ours.effects, listed, base, older)]
        lined_up = list(line_up(*names, pairs_singles=True))
        for number, (our, their, was, old) in enumerate(lined_up):
            own = None if our is None else ours.effects[our]
            new = None if their is None else listed[their]
            before = base[was] if base and was is not None else None
            earlier = older[old] if older and old is not None else None
            if own and new:
                yield from self._effect_details(ours, own, new, before, earlier)
                continue
            change = Change(f"{ours.id}:effect:{own.id if own else number}", "effect", "new", ours.id, _("Effect"))
            change.ours, change.theirs = _effect_text(own), _effect_text(new)
            change.base = None if base is None else _effect_text(before)
            if own:
                change.kind, change.target = "gone", own.id
            if new:
                change.entry = {"name": new.name, "severity": "" if new.is_undecided else new.severity}
            yield self._judge(change, None if older is None else _effect_text(earlier))

    def _effect_details(
        self,
        row: RowValues,
        own: EffectValues,
        new: EffectValues,
        base: EffectValues | None,
        older: EffectValues | None,
    ) -> Iterator[Change | None]:
        for key, attribute in (("effect", "name"), (self.severity, "severity")):
            if key not in self.keys or (key == self.severity and new.is_undecided):
                continue
            label = key_label(key, self.scale)
            if key == self.severity and len(row.effects) > 1:
                label = _("%(factor)s of “%(effect)s”") % {"factor": shown(label), "effect": own.name}
            change = Change(f"{row.id}:{key}:{own.id}", "effect", "changed", row.id, label, key=key, target=own.id)
            change.ours, change.theirs = getattr(own, attribute), getattr(new, attribute)
            change.base = getattr(base, attribute, None)
            yield self._judge(change, getattr(older, attribute, None))

    def _listed(self, row: RowValues, ours: RowValues, base: RowValues | None) -> list[EffectValues]:
        """A flat row gives one text and the highest severity. It is spread over the project's effects."""
        if len(row.effects) > 1 or (row.effects and len(ours.effects) == 1):
            return row.effects
        text, severity = row.get("effect"), row.get(self.severity)
        is_undecided = self.severity in row.undecided
        if len(ours.effects) == 1:
            return [EffectValues(text, severity, is_undecided)] if text or severity else []
        is_as_before = "effect" not in self.keys or (base and len(base.effects) < 2 and same(text, base.get("effect")))
        names = [effect.name for effect in ours.effects] if is_as_before else list(filter(None, text.split("; ")))
        pairs = pair_texts([effect.name for effect in ours.effects], names)
        terms = [ours.effects[pairs[index]].severity if index in pairs else severity for index in range(len(names))]
        highest = max(map(self._value, terms), default=0)
        effects = []
        for name, term in zip(names, terms, strict=True):
            takes_it = self._value(term) == highest or (severity and self._value(term) > self._value(severity))
            effects.append(EffectValues(name, severity if takes_it else term, is_undecided))
        return effects

    def _value(self, term: str) -> float:
        return self.scale.severity.term(term).value if term and self.scale.severity else 0

    def _actions(self, ours: RowValues, theirs: RowValues) -> Iterator[Change | None]:
        base_row, older_row = self.past.base(ours.id, ACTIONS), self.past.older_row(ours.id)
        lists = [row.actions if row else [] for row in (ours, theirs, base_row, older_row)]
        titles = [[action["title"] for action in actions] for actions in lists]
        for number, indexes in enumerate(line_up(*titles)):
            own, new, base, older = (None if at is None else one[at] for one, at in zip(lists, indexes, strict=True))
            change = Change(f"{ours.id}:action:{number}", "action", "new", ours.id, _("Action"), target=str(indexes[0]))
            if own and new:
                yield from self._action_details(change, own, new, base, older)
                continue
            change.ours, change.theirs = self._action_text(own), self._action_text(new)
            change.base = self._action_text(base) if base_row else None
            change.kind, change.entry = ("gone", {}) if own else ("new", new or {})
            judged = self._judge(change, self._action_text(older) if older_row else None)
            if judged and own:
                judged.doubt = "action_gone"
            yield judged

    def _action_details(
        self, whole: Change, own: ActionTexts, new: ActionTexts, base: ActionTexts | None, older: ActionTexts | None
    ) -> Iterator[Change | None]:
        labels = {
            "title": _("Action"),
            "owner": _("Owner of “%s”") % own["title"],
            "due": _("Due date of “%s”") % own["title"],
            "status": _("Status of “%s”") % own["title"],
            "evidence": _("Evidence of “%s”") % own["title"],
            "completed": _("Completion date of “%s”") % own["title"],
        }
        for key, label in labels.items():
            if key == "title" or key in self.keys:
                change = replace(whole, id=f"{whole.id}:{key}", kind="changed", label=label, key=key)
                change.ours, change.theirs = own[key], new[key]
                change.base = base[key] if base else None
                yield self._judge(change, older[key] if older else None)

    def _action_text(self, action: ActionTexts | None) -> str:
        if action is None:
            return ""
        texts = action | {"status": str(Action.Status(action["status"]).label)}
        keys = ["title", *(key for key in ACTION_DETAILS if key in self.keys)]
        return ", ".join(texts[key] for key in keys if texts[key])


def line_up(
    ours: list[str], theirs: list[str], base: list[str], older: list[str], *, pairs_singles: bool = False
) -> Iterator[tuple[int | None, int | None, int | None, int | None]]:
    """For each entry of ours or of theirs, its index in the four lists. The base links what both sides reworded."""

    def paired(old: list[str], new: list[str]) -> dict[int, int]:
        return pair_texts(old, new, pairs_the_rest=pairs_singles and len(old) == len(new) == 1)

    our_base, their_base = paired(base, ours), paired(base, theirs)
    our_older, their_older = paired(older, ours), paired(older, theirs)
    partners = paired(theirs, ours)
    by_base = {was: their for their, was in their_base.items()}
    for our, was in our_base.items():
        if our not in partners and was in by_base and by_base[was] not in partners.values():
            partners[our] = by_base[was]
    for our in range(len(ours)):
        their = partners.get(our)
        if their is None:
            yield our, None, our_base.get(our), our_older.get(our)
        else:
            yield our, their, their_base.get(their, our_base.get(our)), their_older.get(their)
    for their in sorted(set(range(len(theirs))) - set(partners.values())):
        yield None, their, their_base.get(their), their_older.get(their)


def _effect_text(effect: EffectValues | None) -> str:
    if effect is None:
        return ""
    return f"{effect.name} ({effect.severity})" if effect.severity else effect.name

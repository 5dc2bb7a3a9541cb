"""Gives the causes of a failure mode their effects, and with them their severity."""

import math
import re

from apps.engine.language import Translatable
from apps.engine.limits import MAX_EFFECTS_PER_ROW
from apps.engine.recipes import phrase
from apps.engine.study.columns import EFFECT_COLUMNS
from apps.spreadsheets.recognition.cells import is_dash, is_placeholder, quoted, rating_number, rpn_number
from apps.spreadsheets.recognition.drafts import Draft, DraftEffect, line_text
from apps.spreadsheets.recognition.rating_scale import RatingScale
from apps.spreadsheets.recognition.table import Row
from apps.spreadsheets.recognition.worksheet import Worksheet

RATED_EFFECT = re.compile(r"(.+) \(([^()]{1,16}?)[*!]*\)")
AS_ABOVE = Translatable("A cause with neither effect nor severity was given those of the cause above it.")


class EffectReader:
    def __init__(self, worksheet: Worksheet, scale: RatingScale) -> None:
        self.worksheet = worksheet
        self.scale = scale
        self.factor = scale.scale.severity
        self.code = self.factor.code if self.factor else ""
        self.names = worksheet.columns.all("effect")
        self.severity = worksheet.columns.ratings.get(self.code)
        self.others = [column for code, column in worksheet.columns.ratings.items() if code != self.code]
        self.rpn = worksheet.columns.one("rpn")
        self.known: dict[tuple[object, ...], list[DraftEffect]] = {}

    def read(self, causes: list[Draft]) -> None:
        for place, draft in enumerate(causes):
            first, *further = draft.lines
            if place and self._has_none(first) and causes[place - 1].effects:
                draft.effects = causes[place - 1].effects[:MAX_EFFECTS_PER_ROW]
                self.worksheet.warn(None, AS_ABOVE)
            else:
                draft.effects = list(self._of_line(first))
            for line in further:
                draft.effects += self._of_further_line(line)
            draft.effects = list(dict.fromkeys(draft.effects))
        effects = list(dict.fromkeys(effect for draft in causes for effect in draft.effects))
        are_lists = 1 < len(effects) <= MAX_EFFECTS_PER_ROW and self._are_lists(causes, effects)
        for draft in causes:
            if are_lists:
                draft.effects = effects
            self._take_governing(draft)

    def _take_governing(self, draft: Draft) -> None:
        for effect in draft.effects:
            for key, text in ({"effect": effect.name} | effect.texts).items():
                draft.add_text(key, text)
        governing = self._governing(draft.effects)
        draft.severity_line = governing.line
        if governing.severity:
            draft.content.setdefault("agreed", {})[self.code] = governing.severity
        if governing.rationale:
            draft.content.setdefault("rationale", {})[self.code] = governing.rationale

    def _governing(self, effects: list[DraftEffect]) -> DraftEffect:
        rated = [effect for effect in effects if effect.severity]
        if self.factor is None or not rated:
            return effects[0]
        index = self.factor.index
        return max(rated, key=lambda effect: index(effect.severity))

    def _severity_text(self, line: Row) -> str:
        return "" if self.severity is None else line.cells[self.severity]

    def _has_none(self, line: Row) -> bool:
        """Whether the line repeats an effect from above, and leaves its severity blank."""
        repeats = any(column in line.inherited for column in self.names) and not any(map(line.own, self.names))
        return self.severity is not None and repeats and not self._severity_text(line)

    def _of_further_line(self, line: Row) -> list[DraftEffect]:
        text = "" if self.severity is None else line.own(self.severity)
        if not is_placeholder(text) and not self.scale.term(self.code, text):
            self.worksheet.warn(line, self.scale.fault(Translatable("The severity of this effect"), text))
        return self._of_line(line) if text or any(map(line.own, self.names)) else []

    def _of_line(self, line: Row) -> list[DraftEffect]:
        """Lines that share the effect's cell share the effect, unless they say something else of it."""
        name = line_text(self.worksheet, line, "effect")
        texts = {column.key: text for column in EFFECT_COLUMNS if (text := line_text(self.worksheet, line, column.key))}
        rationale = line_text(self.worksheet, line, f"rationale_{self.code}")
        severity = self.scale.codes.get(self.code, {}).get(self._severity_text(line), "")
        holders = [line.holder(column) for column in self.names if line.cells[column]] or [line.number]
        key = (name, severity, rationale, *holders, *texts.items())
        if key not in self.known:
            whole = DraftEffect(name, severity, texts, rationale, line)
            self.known[key] = self._listed_in_cell(whole) or [whole]
        return self.known[key]

    def _listed_in_cell(self, whole: DraftEffect) -> list[DraftEffect]:
        """A cell with a line for each effect, as in "Drink spoils (9)", of which the highest is the row's severity."""
        if len(self.names) != 1 or not self.factor or not whole.name.endswith(")"):
            return []
        lines = self.worksheet.table.lines(whole.line, self.names[0])
        effects = []
        for place, text in enumerate(lines):
            rated = RATED_EFFECT.fullmatch(text)
            if not rated or not (self.scale.term(self.code, rated[2]) or is_dash(rated[2])):
                return []
            texts = {key: own for key in whole.texts if (own := self._nth_line(whole, key, place, len(lines)))}
            effects.append(DraftEffect(rated[1], self.scale.term(self.code, rated[2]), texts, "", whole.line))
        if len(effects) < 2 or self._governing(effects).severity != whole.severity:
            return []
        self._governing(effects).rationale = whole.rationale
        return effects

    def _nth_line(self, whole: DraftEffect, key: str, place: int, count: int) -> str:
        lines = self.worksheet.table.lines(whole.line, self.worksheet.columns.all(key)[0])
        text = lines[place] if len(lines) == count and " ".join(lines) == whole.texts[key] else whole.texts[key]
        return "" if is_dash(text) else text

    def _are_lists(self, causes: list[Draft], effects: list[DraftEffect]) -> bool:
        """Whether effects and causes only stand side by side. The sheet's RPNs tell, or else their unequal lengths."""
        highest = self._governing(effects)
        votes = 0
        lower = [draft for draft in causes if self._governing(draft.effects).severity != highest.severity]
        for draft in lower:
            votes += self._rpn_fits(draft, highest) - self._rpn_fits(draft, self._governing(draft.effects))
        if votes:
            return votes > 0
        further = [line for draft in causes for line in draft.lines[1:] if self._of_further_line(line)]
        has_more_effects = any(map(self._severity_text, further))
        has_more_causes = any(self._has_none(draft.lines[0]) for draft in causes)
        if lower and (has_more_effects or has_more_causes):
            name = quoted(causes[0].text("name"))
            message = phrase(
                "The effects and causes of %(name)s were read as two lists, so each cause takes the highest "
                "severity, %(severity)s.",
                name=name,
                severity=highest.severity,
            )
            self.worksheet.warn(causes[0].lines[0], message)
        return has_more_effects or has_more_causes

    def _rpn_fits(self, draft: Draft, effect: DraftEffect) -> bool:
        line = draft.lines[0]
        texts = [self._severity_text(effect.line), *(line.cells[column] for column in self.others)]
        product = math.prod(rating_number(text) or math.nan for text in texts)
        return self.rpn is not None and rpn_number(line.cells[self.rpn]) == product

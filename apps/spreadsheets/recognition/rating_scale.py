"""The scale of a sheet, and the term that each text in its rating columns stands for."""

from dataclasses import dataclass, field
from typing import Any

from apps.engine.language import Translatable
from apps.engine.recipes import in_turn, lowered, phrase
from apps.engine.scales import PRESETS, Factor, Scale, parse_scale
from apps.spreadsheets.formats.xlsx import UNCALCULATED
from apps.spreadsheets.layout import Choices
from apps.spreadsheets.recognition.cells import DATE, number, quoted
from apps.spreadsheets.recognition.legend import Legend
from apps.spreadsheets.recognition.measured import measured_factor
from apps.spreadsheets.recognition.notation import LETTERS, PERCENTAGES, ROMAN, STEPS, WORDS, Notation
from apps.spreadsheets.recognition.rating_words import is_amount
from apps.spreadsheets.recognition.scale_guess import because_of, guess_preset
from apps.spreadsheets.recognition.terms import named_terms

MEASURED_TOP = 100
LISTED_TERMS = 10


@dataclass
class RatingScale:
    scale: Scale
    reason: str
    backwards: set[str]
    codes: dict[str, dict[str, str]] = field(default_factory=dict)
    """By factor, the term code of each text that can be read."""
    statements: list[str] = field(default_factory=list)
    """Everything that was assumed, for the user to check."""
    rounded: set[tuple[str, str]] = field(default_factory=set)
    """The factors and texts that lie between two terms."""

    def term(self, code: str, text: str) -> str:
        """Also for a text that stands in no rating column. Empty if it is no rating."""
        if text in self.codes.get(code, {}):
            return self.codes[code][text]
        factor = self.scale.factor(code)
        index = named_terms(factor, [text]).get(text, _nearest(factor, text, code in self.backwards))
        return "" if index is None else factor.terms[-1 - index if code in self.backwards else index].code

    def fault(self, subject: str, text: str) -> str:
        """Why a text is no rating. The `subject` begins the sentence, such as "Severity"."""
        if text == UNCALCULATED:
            return phrase(
                "%(subject)s is a formula without a stored result (open the file in a spreadsheet program and "
                "save it).",
                subject=subject,
            )
        if DATE.fullmatch(text):
            return phrase("%(subject)s is a date, %(value)s, not a rating.", subject=subject, value=text[:20])
        return phrase(
            "%(subject)s %(value)s is not on the %(scale)s scale.",
            subject=subject,
            value=quoted(text),
            scale=self.scale.name,
        )


def choose_scale(notations: dict[str, Notation], legend: Legend, choices: Choices) -> RatingScale:
    if choices.scale is None:
        preset, cause = guess_preset(list(notations.values()), legend)
        reading = RatingScale(
            PRESETS[preset],
            phrase("The ratings were read on the %(preset)s scale, because %(cause)s.", preset=preset, cause=cause),
            set(),
        )
        reading.statements.append(
            in_turn(reading.reason, Translatable("If that is wrong, import or rank the file with another scale."))
        )
        if legend.scale_name and not legend.scale_name.startswith(preset):
            message = phrase(
                "The form was rated on the scale %(scale_name)s, which it does not hold.",
                scale_name=quoted(legend.scale_name),
            )
            reading.statements.append(in_turn(message, Translatable("Choose that scale, or the ranking may differ.")))
    else:
        reading = RatingScale(parse_scale(choices.scale), Translatable("You chose this scale."), set())
    is_preset = not isinstance(choices.scale, dict)
    notations = {code: notation for code, notation in notations.items() if code in reading.scale.codes}
    if is_preset and notations.keys() == {"S", "O"}:
        _drop_detection(reading)
    _choose_backwards(reading, notations, legend, choices)
    if is_preset and any(notation.is_measured for notation in notations.values()) and choices.scale is None:
        _measure(reading, notations)
    for code, notation in notations.items():
        if code not in reading.codes:
            reading.codes[code] = _read_terms(reading, reading.scale.factor(code), notation)
    return reading


def _drop_detection(reading: RatingScale) -> None:
    scale = reading.scale
    reading.scale = Scale(f"{scale.name} without detection", scale.top, scale.factors[:2])
    reading.statements.append(
        Translatable("No column holds detection ratings, so the scale has only severity and occurrence.")
    )


def _choose_backwards(reading: RatingScale, notations: dict[str, Notation], legend: Legend, choices: Choices) -> None:
    if choices.backwards is not None:
        reading.backwards = {reading.scale.factor(code, "backwards").code for code in choices.backwards}
        return
    for code, notation in notations.items():
        if cause := _why_backwards(notation, notations, legend):
            reading.backwards.add(code)
            name = reading.scale.factor(code).name
            reading.statements.append(
                phrase(
                    "%(name)s was read backwards, with its lowest rating as the worst, because %(cause)s.",
                    name=name,
                    cause=cause,
                )
            )
        elif code == "D" and notation.kind == STEPS and legend.low_detection and code not in legend.first_is_worst:
            reading.statements.append(
                in_turn(
                    phrase(
                        "Detection was read with 1 as the best, though %(source)s may mean that 1 is the "
                        "hardest to detect.",
                        source=legend.low_detection,
                    ),
                    _how_to_turn(reading.scale.factor(code)),
                )
            )


def _how_to_turn(factor: Factor) -> str:
    return phrase(
        "If that is upside down, import or rank the file with %(name)s marked as backwards (in the "
        "preview, or with --backwards %(code)s).",
        name=lowered(factor.name),
        code=factor.code,
    )


def _why_backwards(notation: Notation, notations: dict[str, Notation], legend: Legend) -> str:
    if notation.kind == PERCENTAGES:
        return (
            Translatable("a percentage was taken as the chance of detection") if notation.is_chance_of_detection else ""
        )
    if notation.kind != WORDS and notation.code in legend.first_is_worst:
        is_worst, source = legend.first_is_worst[notation.code]
        return because_of(source) if is_worst else ""
    has_categories = "S" in notations and notations["S"].kind == ROMAN
    if has_categories and (notation.code, notation.kind) in (("S", ROMAN), ("O", LETTERS)):
        return Translatable("severity categories I to IV and occurrence levels A to E run that way by convention")
    return ""


def _measure(reading: RatingScale, notations: dict[str, Notation]) -> None:
    document: dict[str, Any] = reading.scale.to_object() | {"name": "Worksheet's own"}
    if "S" in notations and notations["S"].is_measured:
        document["top"] = MEASURED_TOP
    for factor in document["factors"]:
        notation = notations.get(factor["code"])
        if notation and notation.is_measured:
            measured = measured_factor(notation, document["top"], notation.code in reading.backwards)
            factor["terms"], reading.codes[notation.code] = measured.terms, measured.codes
            reading.statements.append(
                _own_numbers(reading.scale.factor(notation.code).name, notation, measured.explanation)
            )
    reading.scale = parse_scale(document)
    if all(notation.is_measured for notation in notations.values()):
        reading.reason = reading.statements[0] = Translatable("The scale was made from the sheet's own numbers.")


def _own_numbers(name: str, notation: Notation, explanation: str) -> str:
    if notation.kind == PERCENTAGES:
        return phrase("%(name)s has the sheet's own percentages: %(explanation)s.", name=name, explanation=explanation)
    return phrase("%(name)s has the sheet's own amounts: %(explanation)s.", name=name, explanation=explanation)


def _read_terms(reading: RatingScale, factor: Factor, notation: Notation) -> dict[str, str]:
    indexes = named_terms(factor, list(notation.counts))
    translated = {text: index for text, index in _translate(factor, notation).items() if text not in indexes}
    if notation.kind == WORDS and translated and reading.scale.name.startswith("1-"):
        # A word of the scale's own must not overtake a stronger one that had to be translated.
        translated = _translate(factor, notation)
    indexes |= translated
    for text in notation.counts:
        if text not in indexes and (nearest := _nearest(factor, text, factor.code in reading.backwards)) is not None:
            indexes[text] = nearest
            reading.rounded.add((factor.code, text))
    if factor.code in reading.backwards:
        indexes = {text: len(factor.terms) - 1 - index for text, index in indexes.items()}
    if translated:
        pairs = {
            text.casefold(): f"{text} = {factor.terms[indexes[text]].value:g}"
            for text in sorted(translated, key=indexes.__getitem__)
        }
        listed = ", ".join(list(pairs.values())[:LISTED_TERMS])
        hint = (
            Translatable("Words such as “high” were taken as the chance of detection.")
            if _reads_chance(notation)
            else ""
        )
        reading.statements.append(
            in_turn(
                phrase("%(name)s was read as %(listed)s.", name=factor.name, listed=listed), hint, _how_to_turn(factor)
            )
        )
    return {text: factor.terms[index].code for text, index in indexes.items()}


def _nearest(factor: Factor, text: str, backwards: bool) -> int | None:
    """The term nearest to a decimal. A half goes to the worse one."""
    value, values = number(text), [term.value for term in factor.terms]
    if value is None or value.is_integer() or not values[0] < value < values[-1]:
        return None
    worst_first = range(len(values)) if backwards else reversed(range(len(values)))
    return min(worst_first, key=lambda index: round(abs(values[index] - value), 9))


def _reads_chance(notation: Notation) -> bool:
    return notation.kind == WORDS and notation.is_chance_of_detection and any(map(is_amount, notation.levels))


def _translate(factor: Factor, notation: Notation) -> dict[str, int]:
    """Term indexes for letters, and for words that are not the scale's own. Only a numbered scale takes them."""
    count = len(factor.terms)
    if [term.code for term in factor.terms] != [str(step) for step in range(1, count + 1)]:
        return {}
    if notation.kind in (LETTERS, ROMAN):
        return {text: int(step) - 1 for text, step in notation.numbers.items() if step <= count}
    return notation.word_steps(count) if notation.kind == WORDS else {}

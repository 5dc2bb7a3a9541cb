"""What stands above the table: the title, the header's fields and the legend."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date

from apps.engine.fields import tidy
from apps.engine.language import Translatable
from apps.engine.recipes import in_turn, phrase
from apps.engine.scales import Factor
from apps.engine.study import Study
from apps.engine.study.own_columns import HEADER_FIELDS, header_label
from apps.spreadsheets.effect_lists import NOTHING
from apps.spreadsheets.forms.entries import DISPUTED, UNDECIDED, Entry, effect_severities

# The form itself fills these in. A project that was imported from a form may hold former ones, which are left out.
REVISION, DATE, SCALE, APPROVAL = GENERATED_FIELDS = (
    Translatable("Form revision"),
    Translatable("Form date"),
    Translatable("Rating scale"),
    Translatable("Form approval"),
)
DRAFT = Translatable("Draft")
MARKS = {
    UNDECIDED: Translatable(
        "Not decided yet: the team's value, rounded to the nearest rating, or a figure that follows from one."
    ),
    DISPUTED: Translatable(
        "High severity vote: at least one vote on an effect is high, while the undecided rating here is not."
    ),
}
SHORT_MARKS = {UNDECIDED: Translatable("not decided yet"), DISPUTED: Translatable("high severity vote")}


@dataclass(frozen=True)
class Edition:
    revision: str
    day: date
    has_blank_fields: bool  # a standard form shows all its fields, to be filled in by hand
    approval: Sequence[str] = ()  # whether the revision is approved, and then by whom

    @property
    def name(self) -> str:
        return self.revision or DRAFT

    @property
    def status(self) -> str:
        return self.approval[0] if self.approval else self.name


def header_fields(study: Study, edition: Edition) -> dict[str, str]:
    blank = dict.fromkeys(HEADER_FIELDS, "") if edition.has_blank_fields else {}
    fields = {header_label(key): text for key, text in (blank | study.header).items() if key not in GENERATED_FIELDS}
    return fields | {REVISION: edition.name, DATE: edition.day.isoformat(), SCALE: str(study.scale.name)}


def marks_in_use(study: Study, entries: Sequence[Entry]) -> list[str]:
    used = {rating.mark for entry in entries for rating in entry.before.ratings if rating}
    severities = effect_severities(study)
    used |= {severities[index] for entry in entries for index in study.effects_of(entry.row)}
    return [mark for mark in MARKS if any(mark in text for text in used)]


def legend(study: Study, entries: Sequence[Entry], marks: Sequence[str]) -> list[str]:
    """Only what this form needs."""
    lines = [in_turn(mark, MARKS[mark]) for mark in marks]
    if any(entry.lacks_a_severity for entry in entries):
        lines.append(
            in_turn(f"({NOTHING})", Translatable("This effect is not rated yet, so the row's severity may be higher."))
        )
    if count := sum(bool(entry.row.outdated_after) for entry in entries):
        lines.append(phrase("Re-ratings that are out of date, and therefore left out: %(count)s.", count=count))
    return lines + [_terms(factor) for factor in study.scale.factors if _is_rated_in_words(factor)]


def _is_rated_in_words(factor: Factor) -> bool:
    return any(term.code != str(tidy(term.value)) for term in factor.terms)


def _terms(factor: Factor) -> str:
    pairs = (in_turn(f"{tidy(term.value)} =", term.label or term.code) for term in factor.terms)
    terms = in_turn(*pairs, between="; ")
    return phrase("The numbers under %(name)s stand for: %(terms)s.", name=factor.name, terms=terms)

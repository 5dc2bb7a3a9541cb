"""A snapshot is stored in English. This shows our part of it in the reader's language, and leaves the team's alone."""

import re

from django.utils.translation import gettext, gettext_noop

from apps.engine.language import shown, with_local_separators
from apps.engine.scales import stock_words
from apps.engine.study.columns import COLUMNS
from apps.engine.study.own_columns import HEADER_FIELDS
from apps.languages.stored import our_word, parts_of, said_again

AGREED = gettext_noop("%(value)s (agreed)")
OUT_OF_DATE = gettext_noop("Out of date")
OWN_COLUMN = gettext_noop("%(name)s (own column)")
TERM = gettext_noop("Term %(code)s")
OF_FACTOR = (
    gettext_noop("%(factor)s: first rating"),
    gettext_noop("%(factor)s: rationale"),
    gettext_noop("%(factor)s after the actions"),
)
# Of the other areas, these are the only labels that are not a team's own.
OURS = {
    "worksheet": {column.label for column in COLUMNS.values()},
    "project": {*HEADER_FIELDS.values(), "Title", "Description", "Kind", "Anonymous", "Waived"},
}
CHOICES = {"Kind", "Anonymous", "Role", "Status", "Column", "Effectiveness"}
SUBJECTS = {"Header", "Outline"}
# Words of a snapshot that no page has.
LABELS = (
    *(gettext_noop("Header"), gettext_noop("Outline"), gettext_noop("Entry"), gettext_noop("Waived")),
    *(gettext_noop("Yes"), gettext_noop("No"), gettext_noop("Anonymous"), gettext_noop("Rationale")),
    *(gettext_noop("Choices"), gettext_noop("Classes"), gettext_noop("Top"), gettext_noop("Question")),
    *(gettext_noop("Mamdani rules"), gettext_noop("Matrix zones"), gettext_noop("Completed")),
    *(gettext_noop("Effectiveness"), gettext_noop("Note on effectiveness"), gettext_noop("Review date")),
)
DEFINED_TERM = re.compile(r"(.*?) \(([\d.]+)\)\. (.*)")
RATING = re.compile(r"([\d.]+)( \(agreed\))?")


def change_words(change: dict[str, str]) -> dict[str, str]:
    area, label = change["area"], change["field"]
    texts = {side: fact_words(area, label, change[side]) for side in ("before", "after")}
    return change | texts | {"subject": subject_words(area, change["subject"]), "field": label_words(area, label)}


def subject_words(area: str, subject: str) -> str:
    if area == "scale":
        return _factor(subject)
    return gettext(subject) if area in ("project", "structure") and subject in SUBJECTS else subject


def label_words(area: str, label: str) -> str:
    if area in OURS:
        return gettext(label) if label in OURS[area] else said_again(label, OWN_COLUMN)
    if area != "ratings":
        return said_again(label, TERM) if parts_of(label, TERM) else gettext(label)
    for template in OF_FACTOR:
        if parts := parts_of(label, template):
            return gettext(template) % {"factor": _factor(parts["factor"])}
    return _factor(label)


def fact_words(area: str, label: str, text: str) -> str:
    if area == "worksheet":
        return text
    if label in CHOICES:
        return our_word(text)
    if area == "scale":
        return _of_scale(text)
    is_rating = not label.endswith(": rationale") if area == "ratings" else label in ("Severity", "Weight")
    if is_rating and (rating := RATING.fullmatch(text)):
        return said_again(with_local_separators(rating[1]) + (rating[2] or ""), AGREED)
    return gettext(text) if is_rating and text == OUT_OF_DATE else text


def _factor(name: str) -> str:
    return shown(stock_words.NAMES.get(name, name))


def _of_scale(text: str) -> str:
    if term := DEFINED_TERM.fullmatch(text):
        label, criterion = stock_words.TERMS.get((term[1], term[3]), (term[1], term[3]))
        return f"{shown(label)} ({with_local_separators(term[2])}). {shown(criterion)}"
    return _factor(shown(stock_words.QUESTIONS.get(text, text)))

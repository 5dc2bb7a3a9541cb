"""The names by which a cell may refer to a term of a scale."""

import re

from apps.engine.fields import fold
from apps.engine.scales import Factor
from apps.spreadsheets.recognition.cells import rating_number

# People write "High" for the label "High chance of detection".
LABEL_PADDING = re.compile(r"^detection | chance of detection$")


def term_names(factor: Factor) -> dict[str, int]:
    """Term indexes by folded code and label."""
    labels = {fold(term.label): index for index, term in enumerate(factor.terms)}
    short_labels = {LABEL_PADDING.sub("", label): index for label, index in labels.items()}
    return short_labels | labels | {fold(term.code): index for index, term in enumerate(factor.terms)}


def named_terms(factor: Factor, texts: list[str]) -> dict[str, int]:
    """The term index of each text that is a term's code, label or value."""
    names = term_names(factor)
    values = {term.value: index for index, term in enumerate(factor.terms)}
    indexes = {}
    for text in texts:
        value = rating_number(text)
        index = names.get(fold(text))
        if index is None and value is not None:
            index = names.get(fold(value), values.get(value))
        if index is not None:
            indexes[text] = index
    return indexes

"""The sentences of the history. A line is stored as a code with parameters, and worded in its reader's language."""

from dataclasses import dataclass, field, replace
from typing import Any

from django.utils.translation import gettext, gettext_noop

from apps.engine.language import ENGLISH, current_language, shown
from apps.engine.recipes import in_readers_words
from apps.engine.scales import stock_words
from apps.engine.study.columns import COLUMNS
from apps.engine.study.own_columns import HEADER_FIELDS
from apps.languages.stored import our_word

# A parameter with this ending holds one of our own English words, which is translated too.
LABEL = "_label"
# A parameter with this ending words the parameter that it is named after, in any language.
RECIPE = "_recipe"
A_MEMBER = gettext_noop("A member")
ROUND = gettext_noop("Round %(number)d")
FILE_ROW = gettext_noop("Row %(number)d")
ALL_ROWS = gettext_noop("all failure modes")
OUR_COLUMNS = {*(column.label.lower() for column in COLUMNS.values()), *HEADER_FIELDS.values()}
FIELD_WORDS = {
    "due": gettext_noop("due date"),
    "completed": gettext_noop("completion date"),
    "outside_owner": "owner",
    "weights_from": gettext_noop("source of the factor weights"),
    "raters_edit": gettext_noop("raters' right to edit"),
    "restrict_exports": gettext_noop("restriction of exports"),
}
CHOICE_FIELDS = {"kind", "role", "status", FIELD_WORDS["raters_edit"], FIELD_WORDS["restrict_exports"]}
FLAGS = {"True": "Yes", "False": "No"}

_templates: dict[str, str] = {}


@dataclass(frozen=True)
class Line:
    code: str
    parameters: dict[str, Any] = field(default_factory=dict)

    def __call__(self, **parameters: Any) -> "Line":
        return replace(self, parameters=parameters)

    @property
    def in_english(self) -> str:
        return _templates[self.code] % self.parameters


def line(code: str, template: str) -> Line:
    """Declares a sentence, beside the service that writes it. A released code keeps its parameters."""
    if _templates.setdefault(code, template) != template:
        raise ValueError(f"The history has two sentences with the code {code}.")
    return Line(code)


def worded(code: str, parameters: dict[str, Any]) -> str:
    """Empty for an unknown code."""
    if code not in _templates:
        return ""
    words = {name: _in_words(name, value) for name, value in parameters.items()}
    for name in filter(lambda name: name + RECIPE in parameters, parameters):
        words[name] = in_readers_words(parameters[name + RECIPE])
    return gettext(_templates[code]) % words


def _in_words(name: str, value: Any) -> Any:
    if name == "factor":
        return shown(stock_words.NAMES.get(value, value))
    is_own_column = name == "column_label" and value not in OUR_COLUMNS
    return our_word(value) if name.endswith(LABEL) and not is_own_column else value


def value_words(code: str, parameters: dict[str, Any], value: str) -> str:
    """What a line shows as before or after. Mostly it is the team's text, which stays as it is."""
    if code == "changed" and parameters["field_label"] in CHOICE_FIELDS:
        return our_word(FLAGS.get(value, value)) if current_language() != ENGLISH else value
    return value

"""The sentences of the history. A line is stored as a code with parameters, and worded in its reader's language."""

from dataclasses import dataclass, field, replace
from typing import Any

from django.utils.translation import gettext, gettext_noop

# A parameter with this ending holds one of our own English words, which is translated too.
LABEL = "_label"
A_MEMBER = gettext_noop("A member")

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
    words = {name: gettext(value) if name.endswith(LABEL) else value for name, value in parameters.items()}
    return gettext(_templates[code]) % words

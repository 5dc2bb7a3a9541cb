from typing import Any

from django import forms
from django.utils.translation import gettext as _

from apps.engine.study.columns import COLUMNS
from apps.projects.forms import paragraph


class FailureModeForm(forms.Form):
    """The basic columns of one row."""

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        for key, column in COLUMNS.items():
            if column.basic:
                lines = 2 if column.level in ("effect", "cause") else 1
                self.fields[key] = paragraph(
                    _(column.label), rows=lines, required=key == "name", help_text=_(column.hint)
                )

    def texts(self) -> dict[str, str]:
        return {key: self.cleaned_data[key] for key in self.fields}

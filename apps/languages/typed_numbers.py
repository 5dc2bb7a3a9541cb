"""Decimals as people type them. A browser's number field is no use: an English one reads "0,5" as 5."""

import re
from typing import Any

from django import forms
from django.utils.translation import gettext as _

from apps.engine.language import number, with_local_separators

AS_POINT = str.maketrans(",٫，。", "....")
MAYBE_THOUSANDS = re.compile(r"[+-]?(?!0)\d{1,3}([.,])\d{3}")


def with_point(typed: str) -> str:
    """Either mark is a decimal point, except where the reader's language would also write thousands so."""
    doubtful = MAYBE_THOUSANDS.fullmatch(typed.strip())
    if doubtful and doubtful[1] != with_local_separators("."):
        raise forms.ValidationError(_("Write it without a thousands separator, such as %s.") % number(1234.5, "g"))
    return typed.translate(AS_POINT)


class DecimalInput(forms.TextInput):
    def __init__(self) -> None:
        super().__init__({"inputmode": "decimal", "autocomplete": "off"})

    def format_value(self, value: Any) -> str | None:
        return with_local_separators(str(value)) if isinstance(value, float) else super().format_value(value)


class DecimalField(forms.FloatField):
    def __init__(self, **options: Any) -> None:
        super().__init__(widget=DecimalInput(), **options)

    def to_python(self, value: Any) -> Any:
        return super().to_python(with_point(value) if isinstance(value, str) else value)

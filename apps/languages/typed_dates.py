"""Dates as people type them."""

from datetime import date
from typing import Any

from django import forms
from django.core.validators import MinValueValidator
from django.utils.translation import gettext_lazy as _

# Persian pages show the Solar Hijri year, such as 1405, so somebody will type it.
GREGORIAN = MinValueValidator(date(1900, 1, 1), _("Write the year in full, in the Gregorian calendar, such as 2030."))


def date_field(label: Any, **options: Any) -> forms.DateField:
    widget = forms.DateInput({"type": "date"}, "%Y-%m-%d")
    return forms.DateField(label=label, required=False, widget=widget, validators=[GREGORIAN], **options)

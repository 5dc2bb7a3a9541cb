"""The user's corrections to an import. They live in the preview's address, so that Back undoes one."""

from typing import Any

from django import forms
from django.utils.translation import gettext as _

from apps.accounts.models import User
from apps.engine.scales import parse_scale
from apps.projects.forms import line
from apps.projects.saved_scales import chosen_scale, scale_choices
from apps.spreadsheets.layout import is_repeatable
from apps.spreadsheets.limits import MAX_ROW_NUMBER
from apps.spreadsheets.reading import ROLES, Choices, Column, Layout

Corrections = dict[str, str]

COLUMN = "column_"
# A factor's code may hold a comma.
SEPARATOR = "\n"


def choices_of(corrections: Corrections, user: User) -> Choices:
    columns = {
        index: role
        for name, role in corrections.items()
        if name.startswith(COLUMN) and (index := _number(name.removeprefix(COLUMN))) is not None
    }
    backwards = corrections.get("backwards")
    return Choices(
        sheet=corrections.get("sheet"),
        header_row=_number(corrections.get("header_row", "")),
        columns=columns,
        scale=chosen_scale(user, corrections["scale"]) if corrections.get("scale") else None,
        backwards=None if backwards is None else set(filter(None, backwards.split(SEPARATOR))),
    )


class PreviewForm(forms.Form):
    """Its initial values are what the preview shows, so whatever differs from them is a correction."""

    def __init__(self, data: Any, user: User, corrections: Corrections, layout: Layout | None, title: str) -> None:
        super().__init__(data)
        self.user, self.corrections, self.layout = user, corrections, layout
        self.fields["title"] = line(_("Title of the project"), required=False, initial=corrections.get("title", title))
        if layout:
            self.fields |= _layout_fields(layout, corrections, user)
            roles = list(layout.roles.items())
            for column in layout.columns:
                self.fields[f"{COLUMN}{column.index}"] = forms.ChoiceField(choices=roles, initial=column.role)

    def columns(self) -> list[tuple[Column, forms.BoundField]]:
        return [(column, self[f"{COLUMN}{column.index}"]) for column in self.layout.columns] if self.layout else []

    def corrects_the_reading(self) -> bool:
        return bool(set(self.changed_data) - {"title"})

    def revised(self) -> Corrections:
        """The corrections so far with the new ones, less those that the new ones make meaningless."""
        new = {name: _text(self.cleaned_data[name]) for name in self.changed_data}
        if "sheet" in new:
            return {name: text for name, text in (self.corrections | new).items() if name in ("sheet", "title")}
        taken = {role for name, role in new.items() if name.startswith(COLUMN) and not is_repeatable(role)}
        kept = {
            name: text
            for name, text in self.corrections.items()
            if not (name.startswith(COLUMN) and ("header_row" in new or text in taken))
        }
        return self._fitting_the_scale(kept | new) if "scale" in new else kept | new

    def _fitting_the_scale(self, corrections: Corrections) -> Corrections:
        codes = parse_scale(chosen_scale(self.user, corrections["scale"])).codes
        fitting = {
            name: text
            for name, text in corrections.items()
            if not name.startswith(COLUMN) or text in ROLES or text.partition("_")[2] in codes
        }
        if "backwards" in fitting:
            fitting["backwards"] = _text([code for code in fitting["backwards"].split(SEPARATOR) if code in codes])
        return fitting


def _layout_fields(layout: Layout, corrections: Corrections, user: User) -> dict[str, forms.Field]:
    is_guessed = layout.scale_reason and not corrections.get("scale")
    guess = _("Guessed: %s") % layout.scale_name if is_guessed else _("Guess it from the file")
    fields = {
        "header_row": forms.IntegerField(
            label=_("Header row"),
            min_value=0,
            max_value=MAX_ROW_NUMBER,
            initial=min(layout.header_rows, default=0),
            help_text=_("0 if there is none."),
        ),
        "scale": forms.ChoiceField(
            label=_("Scale"),
            choices=[("", guess), *scale_choices(user)],
            required=False,
            initial=corrections.get("scale", ""),
        ),
        "backwards": forms.MultipleChoiceField(
            label=_("Runs backwards"),
            choices=list(layout.factors.items()),
            required=False,
            initial=sorted(layout.backwards),
            widget=forms.CheckboxSelectMultiple,
            help_text=_("Tick a factor if the file's lowest rating is its worst."),
        ),
    }
    if len(layout.sheets) > 1:
        sheets = [(name, name) for name in layout.sheets]
        fields["sheet"] = forms.ChoiceField(label=_("Sheet"), choices=sheets, initial=layout.sheet)
    return fields


def _text(value: Any) -> str:
    return SEPARATOR.join(value) if isinstance(value, list) else str(value)


def _number(text: str) -> int | None:
    return int(text) if text.isdecimal() and len(text) < 10 else None

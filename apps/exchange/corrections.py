"""The user's corrections to an import. They live in the preview's address, so that Back undoes one."""

from typing import Any

from django import forms
from django.utils.translation import gettext as _

from apps.accounts.models import User
from apps.engine.limits import MAX_TEXT_LENGTH
from apps.engine.scales import parse_scale
from apps.engine.study.own_columns import header_label
from apps.projects.forms import line
from apps.projects.saved_scales import chosen_scale, scale_choices
from apps.spreadsheets.layout import ALL_SHEETS, IGNORE, JOINED, PART, is_repeatable
from apps.spreadsheets.limits import MAX_ROW_NUMBER
from apps.spreadsheets.reading import ROLES, Choices, Column, Layout

Corrections = dict[str, str]

COLUMN = "column_"
OTHER_SHEET = "sheet:"
HEADER_FIELD = "field:"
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
        link=True,
        other_sheets={name: use for name, use in _with_prefix(corrections, OTHER_SHEET).items() if use},
    )


class PreviewForm(forms.Form):
    """Its initial values are what the preview shows, so whatever differs from them is a correction."""

    def __init__(
        self,
        data: Any,
        user: User,
        corrections: Corrections,
        layout: Layout | None,
        title: str,
        header: dict[str, str] | None = None,
    ) -> None:
        super().__init__(data)
        self.user, self.corrections, self.layout = user, corrections, layout
        self.fields["title"] = line(_("Title of the project"), required=False, initial=corrections.get("title", title))
        if layout:
            self.fields |= _layout_fields(layout, corrections, user)
            self.fields |= _sheet_fields(layout, corrections) | _header_fields(header or {}, corrections)
            roles = list(layout.roles.items())
            for column in layout.columns:
                self.fields[f"{COLUMN}{column.index}"] = forms.ChoiceField(choices=roles, initial=column.role)

    def columns(self) -> list[tuple[Column, forms.BoundField]]:
        return [(column, self[f"{COLUMN}{column.index}"]) for column in self.layout.columns] if self.layout else []

    def other_sheets(self) -> list[forms.BoundField]:
        return [self[name] for name in self.fields if name.startswith(OTHER_SHEET)]

    def header_fields(self) -> list[forms.BoundField]:
        return [self[name] for name in self.fields if name.startswith(HEADER_FIELD)]

    def header(self) -> dict[str, str] | None:
        """As corrected, or None if the preview shows none."""
        if not self.header_fields():
            return None
        shown = {name: field.initial for name, field in self.fields.items()}
        return _with_prefix(shown | self._changes(), HEADER_FIELD)

    def corrects_the_reading(self) -> bool:
        return any(name != "title" and not name.startswith(HEADER_FIELD) for name in self._changes())

    def _changes(self) -> Corrections:
        """A sheet or a field of the header that was not sent stays as it is shown."""
        sent = [name for name in self.changed_data if name in self.data or ":" not in name]
        return {name: _text(self.cleaned_data[name]) for name in sent}

    def revised(self) -> Corrections:
        """The corrections so far with the new ones, less those that the new ones make meaningless."""
        new = self._changes()
        if "sheet" in new:
            return {name: text for name, text in (self.corrections | new).items() if name in ("sheet", "title")}
        taken = {role for name, role in new.items() if name.startswith(COLUMN) and not is_repeatable(role)}
        kept = {
            name: text
            for name, text in self.corrections.items()
            if not (name.startswith(COLUMN) and ("header_row" in new or text in taken))
            and not (name.startswith(OTHER_SHEET) and OTHER_SHEET + ALL_SHEETS in new)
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


def _sheet_fields(layout: Layout, corrections: Corrections) -> dict[str, forms.Field]:
    uses = [(IGNORE, _("Not read")), (PART, _("More rows")), (JOINED, _("Joined by failure mode"))]
    fields: dict[str, forms.Field] = {}
    if len(layout.other_sheets) > 2:
        name, choices = OTHER_SHEET + ALL_SHEETS, [("", _("One by one")), *uses]
        initial = corrections.get(name, "")
        fields[name] = forms.ChoiceField(label=_("All of them"), choices=choices, required=False, initial=initial)
    for sheet, use in layout.other_sheets.items():
        fields[OTHER_SHEET + sheet] = forms.ChoiceField(label=sheet, choices=uses, required=False, initial=use)
    return _numbered(fields, "other-sheet")


def _header_fields(header: dict[str, str], corrections: Corrections) -> dict[str, forms.Field]:
    fields: dict[str, forms.Field] = {}
    for key, text in header.items():
        fields[HEADER_FIELD + key] = forms.CharField(
            label=header_label(key),
            required=False,
            max_length=MAX_TEXT_LENGTH,
            initial=corrections.get(HEADER_FIELD + key, text),
            widget=forms.TextInput({"dir": "auto", "autocomplete": "off"}),
        )
    return _numbered(fields, "header-field")


def _numbered(fields: dict[str, forms.Field], prefix: str) -> dict[str, forms.Field]:
    """Their names hold the file's own words, which make no ids."""
    for number, field in enumerate(fields.values()):
        field.widget.attrs["id"] = f"{prefix}-{number}"
    return fields


def _with_prefix(corrections: Corrections, prefix: str) -> dict[str, str]:
    return {name.removeprefix(prefix): text for name, text in corrections.items() if name.startswith(prefix)}


def _text(value: Any) -> str:
    return SEPARATOR.join(value) if isinstance(value, list) else str(value)


def _number(text: str) -> int | None:
    return int(text) if text.isdecimal() and len(text) < 10 else None

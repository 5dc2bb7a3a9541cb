from datetime import datetime, timedelta
from typing import Any

from django import forms
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from apps.engine.language import number, shown
from apps.engine.limits import MAX_NAME_LENGTH
from apps.engine.weights import IMPORTANCE_TERMS
from apps.engine.weights.profile import EDUCATION, MAX_YEARS, POSITION, profile_score
from apps.languages.typed_numbers import DecimalField
from apps.projects.models import Role

NOT_USED = [("", _("Not used"))]


def line(label: Any, **options: Any) -> forms.CharField:
    widget = forms.TextInput({"dir": "auto", "autocomplete": "off"})
    return forms.CharField(label=label, max_length=MAX_NAME_LENGTH, widget=widget, **options)


def paragraph(label: Any, *, rows: int = 2, required: bool = False, **options: Any) -> forms.CharField:
    widget = forms.Textarea({"dir": "auto", "rows": rows})
    return forms.CharField(label=label, required=required, widget=widget, **options)


def _importance_choices() -> list[tuple[str, str]]:
    return [(code, f"{shown(term.label)} ({number(term.value, '.2f')})") for code, term in IMPORTANCE_TERMS.items()]


class JoinForm(forms.Form):
    name = line(_("Your name"))
    form_key = forms.CharField(widget=forms.HiddenInput, required=False)

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["name"].widget.attrs.update(autofocus=True, autocomplete="name", enterkeyhint="go")


class SeatCodeForm(forms.Form):
    code = line(_("Your code"))

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["code"].widget.attrs.update(
            dir="ltr", autocomplete="off", autocapitalize="characters", spellcheck="false", enterkeyhint="go"
        )


class InvitationForm(forms.Form):
    role = forms.ChoiceField(label=_("Join as"), choices=[(role, role.label) for role in (Role.RATER, Role.OBSERVER)])
    hours = forms.TypedChoiceField(
        label=_("Expires"),
        choices=[
            (720, _("In 30 days")),
            (168, _("In a week")),
            (24, _("In a day")),
            (1, _("In an hour")),
            ("", _("Never")),
        ],
        coerce=int,
        empty_value=None,
        required=False,
        initial=720,
    )

    def expires_at(self) -> datetime | None:
        hours = self.cleaned_data["hours"]
        return timezone.now() + timedelta(hours=hours) if hours else None


class NewMemberForm(forms.Form):
    name = line(_("Name"), required=False)
    username = line(_("Account, if they have one"), required=False, help_text=_("Username or e-mail address."))
    role = forms.ChoiceField(label=_("Role"), choices=Role.choices, initial=Role.RATER)
    weight = DecimalField(label=_("Weight"), initial=1)
    group = line(_("Professional group"), required=False)


class MemberForm(forms.Form):
    name = line(_("Name"))
    role = forms.ChoiceField(
        label=_("Role"), choices=Role.choices, help_text=_("Observers see what is revealed, and never count.")
    )
    group = line(
        _("Professional group"),
        required=False,
        help_text=_("Such as Quality or Design. Only the F-AHP method uses it."),
    )
    basis = forms.ChoiceField(
        label=_("Set the weight"),
        choices=[("number", _("As a number")), ("term", _("In words")), ("profile", _("From a profile"))],
        initial="number",
        widget=forms.RadioSelect,
    )
    weight = DecimalField(label=_("Weight"), required=False)
    term = forms.ChoiceField(
        label=_("How much their view counts"),
        choices=_importance_choices,
        initial="M",
        required=False,
    )
    education = forms.ChoiceField(
        label=_("Education"), choices=[*NOT_USED, *((code, row[0]) for code, row in EDUCATION.items())], required=False
    )
    position = forms.ChoiceField(
        label=_("Position"), choices=[*NOT_USED, *((code, row[0]) for code, row in POSITION.items())], required=False
    )
    years = forms.IntegerField(label=_("Years in the job"), min_value=0, max_value=MAX_YEARS, required=False)
    age = forms.IntegerField(label=_("Age (usually left out)"), min_value=0, max_value=MAX_YEARS, required=False)

    def clean(self) -> dict[str, Any]:
        data = self.cleaned_data
        if data.get("basis") == "term":
            data["weight"] = data.get("term")
        if data.get("basis") == "profile":
            data["weight"] = profile_score(
                data.get("education") or None, data.get("position") or None, data.get("years"), data.get("age")
            )
            if not data["weight"]:
                self.add_error("basis", _("Fill in at least one part of the profile."))
        return data

    def member_fields(self) -> dict[str, Any]:
        return {name: self.cleaned_data[name] for name in ("name", "role", "group", "weight")}

from math import isnan
from typing import Any

from django import forms
from django.db.models import Q
from django.utils.translation import gettext_lazy as _

from apps.actions.models import Action
from apps.engine.scales import Factor, Scale
from apps.languages.typed_dates import date_field
from apps.projects.forms import line, paragraph
from apps.projects.models import Member, Project
from apps.rankings.scoring import value_text


class ProgressForm(forms.Form):
    status = forms.ChoiceField(label=_("Status"), choices=Action.Status.choices, initial=Action.Status.OPEN)
    evidence = paragraph(_("Evidence"), rows=3, help_text=_("What was done, and where an auditor can check it."))
    completed = date_field(_("Completed on"))

    def __init__(self, data: Any, project: Project, action: Action | None = None) -> None:
        super().__init__(data, initial={name: getattr(action, name) for name in self.base_fields} if action else None)
        for field in self.fields.values():
            field.show_hidden_initial = action is not None

    def changes(self) -> dict[str, Any]:
        """Only what was edited, so that a form left open does not undo what someone else has saved since."""
        return {name: self.cleaned_data[name] for name in self.changed_data}


class OwnerField(forms.ModelChoiceField):
    def label_from_instance(self, member: Member) -> str:
        return member.name


class ActionForm(ProgressForm):
    title = paragraph(_("What will be done?"), required=True)
    kind = forms.ChoiceField(
        label=_("Kind"),
        choices=[
            (Action.Kind.PREVENTION, _("Prevention: makes the failure rarer or less harmful")),
            (Action.Kind.DETECTION, _("Detection: catches it sooner")),
        ],
        initial=Action.Kind.PREVENTION,
        widget=forms.RadioSelect,
    )
    owner = OwnerField(
        Member.objects.none(),
        label=_("Owner"),
        required=False,
        empty_label=_("Nobody on the team"),
        help_text=_("They can report progress themselves."),
    )
    outside_owner = line(_("Or an owner outside the team"), required=False, help_text=_("Such as a supplier."))
    due = date_field(_("Due"))
    effectiveness = forms.ChoiceField(
        label=_("Did it work?"), choices=[("", _("Not checked yet")), *Action.Effectiveness.choices], required=False
    )
    effectiveness_note = paragraph(_("How was that checked?"))
    checked_by = line(_("Checked by"), required=False, help_text=_("If empty, you."))
    checked_on = date_field(_("Checked on"), help_text=_("If empty, today."))

    def __init__(self, data: Any, project: Project, action: Action | None = None) -> None:
        super().__init__(data, project, action)
        # An owner who has left the team stays the owner until someone else is chosen.
        owners = project.members.filter(Q(removed_at=None) | Q(pk=action and action.owner_id))
        self.fields["owner"].queryset = owners  # type: ignore[attr-defined]

    def clean(self) -> dict[str, Any]:
        data = self.cleaned_data
        if data.get("status") != Action.Status.DONE:
            data["completed"] = None
        if data.get("owner") and data.get("outside_owner") and "outside_owner" in self.changed_data:
            self.add_error("outside_owner", _("An action has one owner. Choose “Nobody on the team”, or clear this."))
        return data


class BulkForm(forms.Form):
    owner = OwnerField(Member.objects.none(), label=_("Owner"), required=False, empty_label="")
    outside_owner = line(_("Or an owner outside the team"), required=False)
    due = date_field(_("Due"))
    status = forms.ChoiceField(label=_("Status"), choices=[("", ""), *Action.Status.choices], required=False)
    completed = date_field(_("Completed on"))

    def __init__(self, data: Any, project: Project) -> None:
        super().__init__(data)
        self.fields["owner"].queryset = project.members.present()  # type: ignore[attr-defined]

    def clean(self) -> dict[str, Any]:
        if self.cleaned_data.get("owner") and self.cleaned_data.get("outside_owner"):
            self.add_error("outside_owner", _("An action has one owner."))
        return self.cleaned_data

    def changes(self) -> dict[str, Any]:
        given = {name: value for name, value in self.cleaned_data.items() if value}
        return given | {"owner": None} if "outside_owner" in given else given


class ReratingForm(forms.Form):
    """A field for each factor. An empty answer leaves the factor's ratings exactly as they are."""

    def __init__(self, data: Any, scale: Scale, values: list[float], after: dict[str, str]) -> None:
        super().__init__(data)
        self.factors = {f"factor_{index}": factor for index, factor in enumerate(scale.factors)}
        self.values = values
        for name, factor in self.factors.items():
            choices = [(term.code, term.label) for term in factor.terms]
            self.fields[name] = forms.ChoiceField(choices=choices, required=False, initial=after.get(factor.code, ""))

    def terms(self) -> dict[str, str]:
        return {factor.code: term for name, factor in self.factors.items() if (term := self.cleaned_data[name])}

    def questions(self) -> list[dict[str, Any]]:
        pairs = zip(self.factors.items(), self.values, strict=True)
        return [{"field": self[name], "factor": factor, **_now(factor, value)} for (name, factor), value in pairs]


def _now(factor: Factor, value: float) -> dict[str, Any]:
    if isnan(value):
        return {"nearest": None}
    nearest = factor.nearest(value)
    return {"nearest": nearest, "value": value_text(value), "is_exact": value_text(value) == value_text(nearest.value)}

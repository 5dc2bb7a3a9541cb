from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from apps.accounts.models import User
from apps.engine.scales import DEFAULT_SCALE, Scale
from apps.engine.study import FORMAT, VERSION
from apps.projects.forms import line, paragraph
from apps.projects.models import Project
from apps.projects.saved_scales import chosen_scale, scale_choices

EACH_METHOD = "each_method"


class ProjectForm(forms.Form):
    title = line(_("Title"))
    description = paragraph(_("Scope"), rows=3, help_text=_("What the analysis covers. Optional; the report shows it."))
    kind = forms.ChoiceField(label=_("Kind"), choices=Project.Kind.choices, initial=Project.Kind.PROCESS)
    anonymous = forms.BooleanField(
        label=_("Keep ratings anonymous after the reveal"),
        help_text=_("Members then appear as Voice 1, Voice 2 and so on, to facilitators too."),
        required=False,
    )


class SettingsForm(ProjectForm):
    restrict_exports = forms.BooleanField(
        label=_("Only facilitators download each member's votes"),
        help_text=_("That is the workbook and the study file. Everyone can still download the form and the worksheet."),
        required=False,
    )


class NewProjectForm(ProjectForm):
    field_order = ["title", "description", "kind", "scale", "anonymous"]

    def __init__(self, user: User, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.user = user
        self.fields["title"].widget.attrs["autofocus"] = True
        self.fields["scale"] = forms.ChoiceField(
            label=_("Scale"),
            choices=scale_choices(user),
            initial=DEFAULT_SCALE,
            help_text=_("You can change it, or design your own, until the first rating."),
        )
        self.order_fields(self.field_order)

    def study_document(self) -> dict[str, Any]:
        scale = chosen_scale(self.user, self.cleaned_data["scale"])
        return {"format": FORMAT, "version": VERSION, **self.cleaned_data, "scale": scale, "failure_modes": []}


class FactorWeightsForm(forms.Form):
    def __init__(self, scale: Scale, weights: dict[str, float] | None, data: Any = None, source: str = "") -> None:
        super().__init__(data)
        # Named as the service names their places, so that its errors land beside them.
        self.codes = {f"factor_weights.{factor.code}": factor.code for factor in scale.factors}
        for name, factor in zip(self.codes, scale.factors, strict=True):
            self.fields[name] = forms.FloatField(
                label=factor.name, required=False, initial=(weights or {}).get(factor.code)
            )

        if weights:
            sources = list(Project.WeightsFrom.choices)
            if not source:
                sources.append((EACH_METHOD, _("The members' answers in FWGM and F-AHP, if they gave any; else these")))
            self.fields["weights_from"] = forms.ChoiceField(
                label=_("Whose weights count"),
                choices=sources,
                initial=source or EACH_METHOD,
                required=False,
                widget=forms.RadioSelect,
            )

    def weight_fields(self) -> list[forms.BoundField]:
        return [self[name] for name in self.codes]

    def chosen_source(self) -> str | None:
        """None where typing weights decides it."""
        is_chosen = "weights_from" in self.changed_data and self.cleaned_data["weights_from"]
        if is_chosen or not any(name in self.changed_data for name in self.codes):
            return self.cleaned_data.get("weights_from") or None
        return None

    def weights(self) -> dict[str, float | None]:
        return {code: self.cleaned_data[name] for name, code in self.codes.items()}

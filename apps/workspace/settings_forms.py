from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from apps.engine.scales import Scale
from apps.languages.typed_numbers import DecimalField
from apps.projects.models import Project
from apps.workspace.forms import ProjectForm

EACH_METHOD = "each_method"


class SettingsForm(ProjectForm):
    restrict_exports = forms.BooleanField(
        label=_("Only facilitators download each member's votes"),
        help_text=_("That is the workbook and the study file. Everyone can still download the form and the worksheet."),
        required=False,
    )
    raters_edit = forms.BooleanField(
        label=_("Raters may edit the worksheet"),
        help_text=_("Its texts and structure. Only facilitators decide ratings, and delete what rows share."),
        required=False,
    )


class FactorWeightsForm(forms.Form):
    def __init__(self, scale: Scale, weights: dict[str, float] | None, data: Any = None, source: str = "") -> None:
        super().__init__(data)
        # Named as the service names their places, so that its errors land beside them.
        self.codes = {f"factor_weights.{factor.code}": factor.code for factor in scale.factors}
        for name, factor in zip(self.codes, scale.factors, strict=True):
            self.fields[name] = DecimalField(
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

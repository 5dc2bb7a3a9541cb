from collections.abc import Mapping
from typing import Any

from django import forms
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from apps.engine.errors import InputError
from apps.engine.limits import MAX_FAILURE_MODES
from apps.engine.methods import Method, Option
from apps.engine.stability import MAX_DRAWS, MIN_DRAWS, RESAMPLINGS
from apps.languages.dates import moment
from apps.languages.typed_numbers import DecimalField
from apps.projects.models import Project
from apps.rankings.models import Run
from apps.rankings.naming import method_name, options_in_words
from apps.rankings.runs import DEFAULT_DRAWS


class OptionsForm(forms.Form):
    """A field for each option that a method declares. The engine checks the values."""

    def __init__(self, method: Method, data: Any = None, initial: Mapping[str, Any] | None = None) -> None:
        super().__init__(data, initial=dict(initial or {}))
        self.fields.update({option.name: _option_field(option) for option in method.options})

    def refuse(self, error: InputError) -> None:
        name = error.place.removeprefix("options.")
        self.add_error(name if name in self.fields else None, error.message)


def _option_field(option: Option) -> forms.Field:
    common: dict[str, Any] = {"label": option.label, "help_text": option.help, "initial": option.default}
    if option.kind == "number":
        return DecimalField(required=False, **common)
    widget: forms.Widget
    if option.kind == "choice":
        widget = forms.Select(choices=[(choice, gettext(choice).capitalize()) for choice in option.choices])
    else:
        limits = {"min": option.minimum, "max": option.maximum, "step": 1}
        widget = forms.NumberInput({name: limit for name, limit in limits.items() if limit is not None})
    return forms.CharField(required=False, widget=widget, **common)


class TopForm(forms.Form):
    top = forms.IntegerField(label=_("Size of the top"), min_value=1, max_value=MAX_FAILURE_MODES, required=False)


class RunChoiceField(forms.ModelChoiceField):
    def label_from_instance(self, run: Any) -> str:
        when = moment(run.created_at, "H:i:s")
        round_ = _("round %d") % run.frozen.round_number if run.frozen.round_number else ""
        basis = _("of the votes") if run.basis == Run.Basis.VOTES else ""
        return " · ".join(map(str, filter(None, [method_name(run.method), basis, when, round_, options_in_words(run)])))


class TwoRunsForm(forms.Form):
    first = RunChoiceField(None, label=_("First run"), empty_label=None)
    second = RunChoiceField(None, label=_("Second run"), empty_label=None)

    def __init__(self, project: Project, data: Any = None) -> None:
        super().__init__(data)
        for field in self.fields.values():
            field.queryset = project.runs.filter(kind=Run.Kind.RANKING, status=Run.Status.DONE).light()  # type: ignore[attr-defined]


class StabilityForm(forms.Form):
    top = forms.IntegerField(
        label=_("Size of the top"),
        help_text=_("How many failure modes you can act on. Leave it empty to suit the worksheet."),
        min_value=1,
        required=False,
    )
    draws = forms.IntegerField(
        label=_("Draws"),
        help_text=_("How many times to rank again. More draws give steadier figures, and take longer."),
        initial=DEFAULT_DRAWS,
        min_value=MIN_DRAWS,
        max_value=MAX_DRAWS,
    )
    seed = forms.IntegerField(
        label=_("Seed"),
        help_text=_("The same seed gives the same draws, so the test can be repeated."),
        initial=0,
        min_value=0,
    )
    basis = forms.ChoiceField(
        label=_("Ratings"),
        help_text=_("A decision is the same in every draw. If most ratings are decided, test the votes behind them."),
        choices=Run.Basis.choices,
        required=False,
    )
    resampling = forms.ChoiceField(
        label=_("Teams"),
        help_text=_("Picking from your own few members gives intervals that are too narrow."),
        choices=list(zip(RESAMPLINGS, [_("Simulate new teams"), _("Pick from the members")], strict=True)),
        required=False,
    )

from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from apps.accounts.models import User
from apps.engine.scales import scale_for_kind
from apps.engine.study import FORMAT, VERSION
from apps.projects.forms import line, paragraph
from apps.projects.models import Project
from apps.projects.saved_scales import chosen_scale, scale_choices


class ProjectForm(forms.Form):
    title = line(_("Title"))
    description = paragraph(_("Scope"), rows=3, help_text=_("What the analysis covers. Optional; the report shows it."))
    kind = forms.ChoiceField(label=_("Kind"), choices=Project.Kind.choices, initial=Project.Kind.PROCESS)
    anonymous = forms.BooleanField(
        label=_("Keep ratings anonymous after the reveal"),
        help_text=_("Members then appear as Voice 1, Voice 2 and so on, to facilitators too."),
        required=False,
    )


class NewProjectForm(ProjectForm):
    field_order = ["title", "description", "kind", "scale", "anonymous"]

    def __init__(self, user: User, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.user = user
        self.fields["title"].widget.attrs["autofocus"] = True
        self.fields["kind"].help_text = _(
            "It sets the words that the team rates in. Process has a factory's words, and Other has everyday ones."
        )
        self.fields["scale"] = forms.ChoiceField(
            label=_("Scale"),
            choices=[("", _("1 to 10, in the words of this kind")), *scale_choices(user)],
            required=False,
            help_text=_("You can change it, or design your own, until the first rating."),
        )
        self.order_fields(self.field_order)

    def study_document(self) -> dict[str, Any]:
        choice = self.cleaned_data["scale"] or scale_for_kind(self.cleaned_data["kind"])
        scale = chosen_scale(self.user, choice)
        return {"format": FORMAT, "version": VERSION, **self.cleaned_data, "scale": scale, "failure_modes": []}

from django import forms
from django.utils.translation import gettext_lazy as _

from apps.analysis.models import FailureMode
from apps.projects.forms import paragraph


class FailureModeForm(forms.Form):
    name = paragraph(_("Failure mode"), rows=1, required=True, help_text=_("What can go wrong?"))
    item = paragraph(_("Item"), rows=1, help_text=_("The part or process step."))
    function = paragraph(_("Function"), rows=1, help_text=_("What it should do."))
    effect = paragraph(_("Effect"), help_text=_("What happens then?"))
    cause = paragraph(_("Cause"), help_text=_("Why would it go wrong?"))
    prevention_controls = paragraph(_("Prevention controls"), help_text=_("What prevents it today?"))
    detection_controls = paragraph(_("Detection controls"), help_text=_("What would catch it today?"))

    def texts(self) -> dict[str, str]:
        return {field: self.cleaned_data[field] for field in FailureMode.TEXT_FIELDS}

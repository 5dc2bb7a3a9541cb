from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from apps.projects.forms import line
from apps.spreadsheets.limits import MAX_FILE_BYTES, MEGABYTE

TOO_LARGE = _("The file is larger than the limit of %(limit)d MB. Remove pictures and unused sheets, or split it.")


def too_large_message() -> str:
    return TOO_LARGE % {"limit": MAX_FILE_BYTES // MEGABYTE}


class UploadForm(forms.Form):
    file = forms.FileField(label=_("Worksheet or study file"), error_messages={"required": _("Choose a file.")})

    def __init__(self, *args: Any) -> None:
        super().__init__(*args)
        self.fields["file"].widget.attrs |= {"data-max-bytes": MAX_FILE_BYTES, "data-too-large": too_large_message()}


class RevisionForm(forms.Form):
    name = line(_("Name"), help_text=_("Such as “Design review” or “Rev. B”."))


class CopyForm(forms.Form):
    title = line(_("Title of the copy"))
    keep_ratings = forms.BooleanField(
        label=_("Start from the current ratings"),
        required=False,
        help_text=_(
            "The term nearest to the team's value becomes the agreed rating in the copy. "
            "Members' own ratings, and anything still blind, are never copied."
        ),
    )

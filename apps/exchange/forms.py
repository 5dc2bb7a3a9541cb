from typing import Any, cast

from django import forms
from django.utils.translation import gettext_lazy as _

from apps.accounts.models import User
from apps.engine.study import Study
from apps.exchange.study_import import NO_SEAT, own_seat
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


class ImportOptionsForm(forms.Form):
    """What the import asks beside how to read the file."""

    seat = forms.ChoiceField(
        label=_("Are you one of the file's members?"),
        required=False,
        help_text=_("If so, their ratings become yours, and you do not count twice."),
    )
    keep_apart = forms.BooleanField(
        label=_("Keep repeated texts apart"),
        required=False,
        help_text=_(
            "Otherwise equal failure modes are linked, and equal effects with equal severity. No score changes."
        ),
    )

    def __init__(self, data: Any, user: User, study: Study | None) -> None:
        super().__init__(data)
        if study is None or not study.members:
            del self.fields["seat"]
            return
        seats = [(NO_SEAT, _("No")), *((member.id, member.label) for member in study.members)]
        cast(forms.ChoiceField, self.fields["seat"]).choices = seats
        if study.anonymous:
            self.fields["seat"].help_text = _(
                "The file names nobody, and its voices keep counting. Whoever votes again counts twice, until you "
                "remove the voices under Team."
            )
        self.initial["seat"] = own_seat(user, study)

    def options(self) -> dict[str, Any]:
        seat = self.cleaned_data.get("seat") if "seat" in self.data else None
        return {"seat": seat, "link": not self.cleaned_data["keep_apart"]}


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
    before_actions = forms.BooleanField(
        label=_("Leave out the ratings after the actions"),
        required=False,
        help_text=_("Otherwise a row that was rated again starts from that, unless its re-rating is out of date."),
    )

import zlib
from typing import Any

from django import forms
from django.contrib import messages
from django.core.exceptions import PermissionDenied
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _

from apps.analysis.models import Structure
from apps.engine.errors import InputError
from apps.engine.fields import fold
from apps.engine.study.own_columns import HEADER_FIELDS
from apps.projects.access import can_view, project_view
from apps.projects.forms import line, paragraph
from apps.projects.models import Member
from apps.projects.web import errors_onto, next_url
from apps.worksheet.form_setup import set_header


class HeaderForm(forms.Form):
    def __init__(self, header: dict[str, str], data: Any) -> None:
        super().__init__(data)
        self.header = header
        # By the form field's name. The team's own are named after their label, so that an older page fills no other.
        self.keys = {key: key for key in HEADER_FIELDS}
        self.keys |= {f"own_{zlib.crc32(key.encode())}": key for key in header if key not in HEADER_FIELDS}
        for name, key in self.keys.items():
            label = _(HEADER_FIELDS[key]) if key in HEADER_FIELDS else key
            self.fields[name] = paragraph(label, rows=1, initial=header.get(key, ""))
        self.fields["new_name"] = line(_("Name of a further field"), required=False)
        self.fields["new_text"] = paragraph(_("Its text"), rows=1)

    def header_fields(self) -> list[forms.BoundField]:
        return [self[name] for name in self.keys]

    def entered(self) -> dict[str, str]:
        header = self.header | {key: self.cleaned_data[name] for name, key in self.keys.items() if name in self.data}
        name, text = self.cleaned_data["new_name"], self.cleaned_data["new_text"]
        if bool(name) != bool(text):
            raise InputError("new_text" if name else "new_name", _("A further field needs a name and a text."))
        if any(fold(name) == fold(key) and value for key, value in header.items()):
            raise InputError("new_name", _("There is such a field already."))
        return header | ({name: text} if name else {})


@project_view(can_view, ("GET", "POST"))
def header(request: HttpRequest, me: Member) -> HttpResponse:
    if request.method == "POST" and not me.is_facilitator:
        raise PermissionDenied(_("Only a facilitator changes the header."))
    form = HeaderForm(dict(Structure.of(me.project).header), request.POST or None)
    if form.is_valid():
        with errors_onto(form):
            set_header(me, form.entered())
            messages.success(request, _("The header is saved."))
            return redirect(next_url(request, me, "structure:header"))
    return render(request, "structure/header.html", {"form": form})

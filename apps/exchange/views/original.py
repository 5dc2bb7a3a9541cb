"""The team's own file: what handing it back would do, the download, and deleting it."""

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _

from apps.engine.errors import InputError
from apps.exchange import originals
from apps.exchange.approval.stamps import stamp_of
from apps.projects.access import can_export_ratings, can_facilitate, project_view
from apps.projects.models import Member


@project_view(can_export_ratings)
def original_page(request: HttpRequest, me: Member) -> HttpResponse:
    original = originals.find_original(me.project)
    context: dict[str, object] = {"original": original, "stamp": stamp_of(me.project)}
    if original:
        try:
            filled = originals.filled_original(original)
            context |= {"notes": filled.notes, "is_unchanged": filled.data == bytes(original.data)}
        except InputError as error:
            context["refusal"] = error.message
    return render(request, "updating/original.html", context)


@project_view(can_export_ratings)
def download(request: HttpRequest, me: Member) -> HttpResponse:
    return originals.original_download(me.project)


@project_view(can_facilitate, methods=("POST",))
def delete(request: HttpRequest, me: Member) -> HttpResponse:
    originals.delete_original(me)
    messages.success(request, _("The stored file is deleted. The project stays as it is."))
    return redirect("exchange:original", me.project_id)

from django.contrib import messages
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from apps.engine.fields import printable
from apps.engine.limits import MAX_NAME_LENGTH, MAX_TEXT_LENGTH
from apps.projects.access import project_view
from apps.projects.models import Member
from apps.projects.web import page_of
from apps.reuse import offers
from apps.reuse.sources import can_reuse


@project_view(can_reuse)
def texts(request: HttpRequest, me: Member) -> HttpResponse:
    """For the worksheet's cell editor."""
    field, typed, mode = (request.GET.get(name, "") for name in ("field", "text", "mode"))
    found = [
        {"text": text, "note": _("From %(project)s, %(row)s") % {"project": source.project.title, "row": source.key}}
        for text, source in offers.offer_texts(me, field, typed, mode)
    ]
    return JsonResponse({"offers": found})


@project_view(can_reuse, ("GET", "POST"))
def rows(request: HttpRequest, me: Member) -> HttpResponse:
    item = printable(request.GET.get("item", ""), MAX_TEXT_LENGTH)
    search = printable(request.GET.get("q", ""), MAX_NAME_LENGTH)
    if request.method == "POST":
        count = len(offers.take_rows(me, item, set(request.POST.getlist("row"))))
        messages.success(request, ngettext("Added %d row.", "Added %d rows.", count) % count)
        return redirect("workspace:worksheet", me.project_id)
    page = page_of(request, offers.offer_rows(me, item, search), 50)
    return render(request, "reuse/rows.html", {"item": item, "search": search, "page": page})

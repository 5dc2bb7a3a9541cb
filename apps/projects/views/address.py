"""Which of the machine's addresses the QR code carries."""

from django.http import HttpRequest, HttpResponse
from django.utils.translation import gettext as _
from django_htmx.http import HttpResponseClientRefresh

from apps.accounts.links import choose_room_url, room_urls
from apps.engine.errors import InputError
from apps.projects.access import can_facilitate, project_view
from apps.projects.models import Member
from apps.projects.web import go_back


@project_view(can_facilitate, ("GET", "POST"))
def address(request: HttpRequest, me: Member) -> HttpResponse:
    """GET is the board's poll, which reloads it once the addresses are no longer those that it shows."""
    if request.method != "POST":
        is_current = request.GET.get("shown", "").split() == room_urls()
        return HttpResponse(status=204) if is_current else HttpResponseClientRefresh()
    if request.POST.get("url") not in room_urls():
        raise InputError("", _("This computer no longer has that address."))
    choose_room_url(request.POST["url"])
    return go_back(request, me)

from django.http import HttpRequest
from django.shortcuts import get_object_or_404

from apps.engine.fields import read_whole_number
from apps.exchange.models import Revision
from apps.projects.models import Member

LARGEST_ID = 2**53


def chosen_revision(request: HttpRequest, me: Member) -> Revision | None:
    """The one that `?revision=` names. None stands for the project as it is now."""
    if not request.GET.get("revision"):
        return None
    return get_object_or_404(
        me.project.revisions, pk=read_whole_number(request.GET["revision"], "revision", 1, LARGEST_ID)
    )

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils import timezone

from apps.exchange.exporting.formats import FORMATS
from apps.exchange.exporting.versions import chosen_revision
from apps.exchange.models import Workbook
from apps.exchange.workbooks.jobs import ask_for_workbook
from apps.projects.access import project_view
from apps.projects.models import Member
from apps.rankings.worker.jobs import USUAL_WAIT


@project_view(FORMATS["xlsx"].right, ("GET", "POST"))
def workbook_progress(request: HttpRequest, me: Member) -> HttpResponse:
    """POST asks the worker for the workbook. The answer polls until it is built, and then starts the download."""
    revision = chosen_revision(request, me)
    if request.method == "POST":
        ask_for_workbook(me.project, revision)
    workbook = Workbook.objects.defer("data").filter(project=me.project, revision=revision).first()
    context = {
        "revision": revision,
        "workbook": workbook,
        "is_held_up": workbook and workbook.status == "queued" and timezone.now() - workbook.asked_at > USUAL_WAIT,
    }
    return render(request, "exporting/workbook_progress.html", context)

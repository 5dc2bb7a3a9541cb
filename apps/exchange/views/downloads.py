from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404

from apps.engine.fields import read_choice
from apps.exchange.exporting import formats
from apps.exchange.exporting.formats import FORMATS
from apps.exchange.exporting.versions import chosen_revision
from apps.projects.access import project_view
from apps.projects.models import Member
from apps.spreadsheets.csv_output import DEFAULT_DIALECT, DIALECTS


@project_view(FORMATS["form"].right, ("GET", "POST"))
def form(request: HttpRequest, me: Member) -> HttpResponse:
    """The page posts its choices, since the names of a hundred columns would not fit in an address."""
    choices = request.POST or request.GET
    layout = choices.get("layout", "")
    # The page sends its choice of columns along with every layout.
    columns = choices.getlist("columns") if layout in ("", "worksheet") else []
    return formats.form(me.project, chosen_revision(request, me), layout=layout, columns=columns or None)


@project_view(FORMATS["control-plan"].right)
def control_plan(request: HttpRequest, me: Member) -> HttpResponse:
    return formats.control_plan(me.project, chosen_revision(request, me))


@project_view(FORMATS["xlsx"].right)
def workbook(request: HttpRequest, me: Member) -> HttpResponse:
    return formats.workbook(me.project, chosen_revision(request, me))


@project_view(FORMATS["csv"].right)
def worksheet_csv(request: HttpRequest, me: Member) -> HttpResponse:
    dialect = read_choice(request.GET.get("dialect"), "dialect", DIALECTS, DEFAULT_DIALECT)
    return formats.worksheet_csv(me.project, chosen_revision(request, me), dialect=dialect)


@project_view(FORMATS["study"].right)
def study_file(request: HttpRequest, me: Member) -> HttpResponse:
    return formats.study_file(me.project, chosen_revision(request, me))


@project_view(FORMATS["study"].right)
def revision_file(request: HttpRequest, me: Member, revision_id: int) -> HttpResponse:
    return formats.study_file(me.project, get_object_or_404(me.project.revisions, pk=revision_id))

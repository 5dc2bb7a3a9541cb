from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404

from apps.exchange.exports import export_study, export_worksheet_csv, export_xlsx
from apps.projects.access import can_export_ratings, can_view, project_view
from apps.projects.downloads import attachment
from apps.projects.models import Member

XLSX = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"


@project_view(can_export_ratings)
def workbook(request: HttpRequest, me: Member) -> HttpResponse:
    return attachment(export_xlsx(me.project), f"{me.project.title}.xlsx", XLSX)


@project_view(can_view)
def worksheet_csv(request: HttpRequest, me: Member) -> HttpResponse:
    return attachment(export_worksheet_csv(me.project), f"{me.project.title}.csv", "text/csv; charset=utf-8")


@project_view(can_export_ratings)
def study_file(request: HttpRequest, me: Member) -> HttpResponse:
    return attachment(export_study(me.project), f"{me.project.title}.json", "application/json")


@project_view(can_export_ratings)
def revision_file(request: HttpRequest, me: Member, revision_id: int) -> HttpResponse:
    revision = get_object_or_404(me.project.revisions, pk=revision_id)
    return attachment(revision.document_json.encode(), f"{revision.name} - {me.project.title}.json", "application/json")

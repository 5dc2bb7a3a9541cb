"""Downloading a project as a file."""

from django.http import HttpResponse
from drf_spectacular.types import OpenApiTypes

from apps.api.base import ProjectView, operation
from apps.api.documents import StudyFile
from apps.api.routing import PROJECT, route
from apps.api.shapes import Data, OneOf, Shape
from apps.exchange import exports
from apps.projects.access import can_export_ratings
from apps.projects.downloads import attachment

XLSX = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"
EXPORTS = {
    "study": (exports.export_study, "study.json", "application/json"),
    "xlsx": (exports.export_xlsx, "xlsx", XLSX),
    "csv": (exports.export_worksheet_csv, "csv", "text/csv; charset=utf-8"),
}


class ExportFormat(Shape):
    format = OneOf(list(EXPORTS), default="study")


class ExportView(ProjectView):
    @operation(
        can_export_ratings,
        query=ExportFormat,
        returns=StudyFile(),
        also={(200, XLSX): OpenApiTypes.BINARY, (200, "text/csv"): OpenApiTypes.STR},
    )
    def get(self, query: Data) -> HttpResponse:
        """Download the study file, the Excel workbook or the worksheet as CSV."""
        export, extension, content_type = EXPORTS[query["format"]]
        return attachment(export(self.project), f"{self.project.title}.{extension}", content_type)


routes = [route(f"{PROJECT}export/", ExportView, "export")]

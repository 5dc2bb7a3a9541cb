"""A project as a file."""

import csv

from django.http import HttpResponse
from drf_spectacular.types import OpenApiTypes
from rest_framework import serializers
from rest_framework.exceptions import PermissionDenied

from apps.api.base import ProjectView, find, operation
from apps.api.documents import StudyFile
from apps.api.routing import PROJECT, route
from apps.api.shapes import Data, OneOf, Shape, Text
from apps.engine.errors import InputError
from apps.engine.methods import METHODS
from apps.exchange.exporting.formats import FORMATS, XLSX
from apps.exchange.exporting.versions import LARGEST_ID
from apps.exchange.originals import CONTENT_TYPES
from apps.exchange.pdf.download import PDF, report_download
from apps.projects.access import can_view
from apps.rankings.runs import options_in_use
from apps.ratings.study import current_study
from apps.spreadsheets.csv_output import DIALECTS
from apps.spreadsheets.forms import LAYOUTS


class ExportFormat(Shape):
    format = OneOf([*FORMATS, "pdf"], default="study")
    revision = serializers.IntegerField(
        min_value=1, max_value=LARGEST_ID, required=False, help_text="A revision's id; by default the project as it is."
    )
    layout = OneOf(list(LAYOUTS), required=False, help_text="For `form`; by default the one that fits the project.")
    columns = Text(help_text="For the layout `worksheet`, as a line of CSV: `id,name,rating:S,ap,own:Remarks`.")
    dialect = OneOf(list(DIALECTS), required=False, help_text="For `csv`: `semicolon` also gives decimal commas.")
    method = OneOf(list(METHODS), required=False, help_text="For `pdf`; by default the project's method.")

    def validate_columns(self, text: str) -> list[str] | None:
        return [key.strip() for line in csv.reader(text.splitlines()) for key in line] or None


class ExportView(ProjectView):
    @operation(
        can_view,
        query=ExportFormat,
        returns=StudyFile(),
        also={
            (200, XLSX): OpenApiTypes.BINARY,
            (200, CONTENT_TYPES["xlsm"]): OpenApiTypes.BINARY,
            (200, PDF): OpenApiTypes.BINARY,
            (200, "text/csv"): OpenApiTypes.STR,
        },
    )
    def get(self, query: Data) -> HttpResponse:
        """Download the study file, the workbook, the CSV, the form, the team's own file, or the report as a PDF.

        The form, the CSV and the PDF hold no member's votes. A project may keep the others to its facilitators.
        """
        key = query.pop("format")
        if key == "pdf":
            return self._report(query)
        chosen = FORMATS[key]
        if not chosen.right(self.member):
            raise PermissionDenied("Your role in this project does not allow this. Try csv, form or pdf.")
        _refuse_other_options(query, key, chosen.options)
        if "revision" in query:
            query["revision"] = find(self.project.revisions.all(), "revision", pk=query["revision"])
        return chosen.download(self.project, **query)

    def _report(self, query: Data) -> HttpResponse:
        _refuse_other_options(query, "pdf", ("method",))
        if "method" in query and query["method"] not in options_in_use(self.project, current_study(self.project)):
            raise InputError("method", "This method does not fit the project's scale.")
        return report_download(self.request._request, self.member, **query)


def _refuse_other_options(query: Data, key: str, options: tuple[str, ...]) -> None:
    for name in query:
        if name not in options:
            raise InputError(name, f'The format "{key}" has no such option.')


routes = [route(f"{PROJECT}export/", ExportView, "export")]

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
from apps.exchange.exporting.formats import FORMATS, XLSX
from apps.exchange.exporting.versions import LARGEST_ID
from apps.exchange.originals import CONTENT_TYPES
from apps.projects.access import can_view
from apps.spreadsheets.csv_output import DIALECTS
from apps.spreadsheets.forms import LAYOUTS


class ExportFormat(Shape):
    format = OneOf(list(FORMATS), default="study")
    revision = serializers.IntegerField(
        min_value=1, max_value=LARGEST_ID, required=False, help_text="A revision's id; by default the project as it is."
    )
    layout = OneOf(list(LAYOUTS), required=False, help_text="For `form`; by default the one that fits the project.")
    columns = Text(help_text="For the layout `worksheet`, as a line of CSV: `id,name,rating:S,ap,own:Remarks`.")
    dialect = OneOf(list(DIALECTS), required=False, help_text="For `csv`: `semicolon` also gives decimal commas.")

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
            (200, "text/csv"): OpenApiTypes.STR,
        },
    )
    def get(self, query: Data) -> HttpResponse:
        """Download the study file, the Excel workbook, the worksheet as CSV, the form, or the team's own file.

        Only the form and the CSV are sure to hold no member's votes. A project may keep the others to its facilitators.
        """
        key = query.pop("format")
        chosen = FORMATS[key]
        if not chosen.right(self.member):
            raise PermissionDenied("Your role in this project does not allow this. The formats csv and form are open.")
        for name in query:
            if name not in chosen.options:
                raise InputError(name, f'The format "{key}" has no such option.')
        if "revision" in query:
            query["revision"] = find(self.project.revisions.all(), "revision", pk=query["revision"])
        return chosen.download(self.project, **query)


routes = [route(f"{PROJECT}export/", ExportView, "export")]

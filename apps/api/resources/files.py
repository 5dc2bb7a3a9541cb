"""Importing spreadsheets and study files."""

import re
from typing import Any

from django.core.files.uploadedfile import SimpleUploadedFile, UploadedFile
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.parsers import MultiPartParser

from apps.api.base import ApiView, operation
from apps.api.documents import StudyFile
from apps.api.media import check_length
from apps.api.resources.projects import CreatedProject, SeatChoice
from apps.api.routing import route
from apps.api.shapes import Body, Data, Json, Shape, Text
from apps.engine.errors import InputError
from apps.engine.fields import quote
from apps.engine.study.documents import ScaleDocument
from apps.exchange.uploads import import_reading
from apps.projects.models import Member
from apps.spreadsheets import reading
from apps.spreadsheets.layout import ALL_SHEETS, SHEET_USES
from apps.spreadsheets.study_json import load_json

FILE_NAME_FIELD = re.compile(rb"(?:[^\n]{0,1000}&)?file=[^\n]{0,1000}")
SEND_A_FILE = "This is a file's name or other text, not a file. With curl, write -F file=@NAME, with the @."
COLUMN_ROLE = re.compile(r"([0-9]{1,4})\s*:\s*(\S+)")


class ReadingCorrections(Body):
    sheet = Text()
    header_row = serializers.IntegerField(min_value=0, required=False, help_text="Counted from 1; 0 if there is none.")
    columns = Text(help_text="Roles by column index, counted from 0: `2:name,5:rating_S`.")
    scale = Text(help_text="A preset's name, or a scale as JSON.")
    backwards = Text(help_text="The factors whose lowest rating is the worst: `O,D`, or `none`.")
    other_sheets = Text(
        help_text='How other sheets come in: `part`, `joined` or `ignore` for all, or JSON as in `{"Valve": "part"}`.'
    )

    def validate_columns(self, text: str) -> dict[int, str]:
        roles = {}
        for entry in _entries(text):
            if not (match := COLUMN_ROLE.fullmatch(entry)):
                raise serializers.ValidationError(f'Expected an index and a role, as in "2:name", not {quote(entry)}.')
            roles[int(match[1])] = match[2]
        return roles

    def validate_scale(self, text: str) -> Any:
        try:
            return load_json(text.encode()) if text.startswith("{") else text or None
        except InputError as error:
            raise serializers.ValidationError(str(error)) from None

    def validate_other_sheets(self, text: str) -> dict[str, str] | None:
        try:
            uses = load_json(text.encode()) if text.startswith("{") else {ALL_SHEETS: text} if text else {}
        except InputError as error:
            raise serializers.ValidationError(str(error)) from None
        if not isinstance(uses, dict) or not all(isinstance(use, str) and use in SHEET_USES for use in uses.values()):
            raise serializers.ValidationError(f"Give each sheet one of {', '.join(SHEET_USES)}.")
        return uses or None

    def validate_backwards(self, text: str) -> set[str] | None:
        """A field that a form sends empty must not overrule the guess."""
        return set() if text.lower() == "none" else set(_entries(text)) or None


class Corrections(SeatChoice, ReadingCorrections):
    """Whatever is left out or empty is guessed."""

    title = Text(help_text="By default the study file's title, or the file's name.")
    link = serializers.BooleanField(
        required=False, help_text="Whether merged cells, lists and repeated texts are linked. No score changes."
    )


class TakesFile(Body):
    file = Json(OpenApiTypes.BINARY, help_text="xlsx, xlsm, xls, ods, CSV, TSV, docx, HTML, Markdown or a study file.")

    def validate_file(self, file: Any) -> UploadedFile:
        if not isinstance(file, UploadedFile):
            raise serializers.ValidationError(SEND_A_FILE)
        return file


class Upload(TakesFile, Corrections):
    pass


class Column(Shape):
    index = Json(int)
    letter = Json(str)
    header = Json(str)
    role = Json(str)
    samples = Json(list[str])


class Layout(Shape):
    sheets = Json(list[str])
    sheet = Json(str)
    other_sheets = Json(dict[str, str], help_text="How each other sheet with failure modes was used.")
    header_rows = Json(list[int])
    columns = Column(many=True)
    roles = Json(dict[str, str], help_text="The roles that a column can have, and what each means.")
    scale = Json(ScaleDocument)
    scale_reason = Json(str)
    backwards = serializers.SerializerMethodField()

    def get_backwards(self, layout: reading.Layout) -> list[str]:
        return sorted(layout.backwards)


class RowWarning(Shape):
    row = Json(int | None)
    message = Json(str)
    left_out = Json(bool)


class Preview(Shape):
    study = StudyFile(allow_null=True, help_text="What an import would store; null if there is a problem.")
    layout = Layout(allow_null=True, help_text="Null for a file in which there is nothing to map.")
    warnings = RowWarning(many=True)
    problem = Json(str | None, help_text="Why no failure modes were found. Corrections may mend it.")


takes_a_file = extend_schema(
    request={"multipart/form-data": Upload, "application/octet-stream": OpenApiTypes.BINARY}, parameters=[Corrections]
)


class UploadView(ApiView):
    """A route that takes a file: as the part `file` of a form, or as the whole body."""

    parser_classes = [MultiPartParser]
    fields_in_query = list(Corrections().fields)

    def body_data(self) -> Data:
        request = self.request
        if not check_length(request):
            return {}
        query = {name: text for name, text in request.query_params.dict().items() if name in self.fields_in_query}
        if request.content_type.startswith("multipart/"):
            if len(request.FILES.getlist("file")) > 1:
                raise InputError("file", "Send one file at a time.")
            return query | request.POST.dict() | request.FILES.dict()
        if FILE_NAME_FIELD.fullmatch(request.body):
            raise InputError("file", SEND_A_FILE)
        return query | {"file": SimpleUploadedFile("Imported FMEA", request.body)}


class ImportView(UploadView):
    @takes_a_file
    @operation(body=Upload, returns=CreatedProject(), status=201)
    def post(self, body: Data) -> tuple[Member, list[str]]:
        """Create a project from a spreadsheet or a study file.

        Send the file as the part `file` of a form, or as the whole body. Corrections go in the form or the query.
        """
        self.refuse_limited_token()
        data, choices = body["file"].read(), _choices(body)
        found = reading.read_file(data, body["file"].name, choices)
        options = {"seat": body.get("seat"), "link": body.get("link", False), "data": data, "choices": choices}
        seat = import_reading(self.token.user, found, body["file"].name, body.get("title") or None, **options)
        return seat, [str(warning) for warning in found.warnings]


class ImportPreviewView(UploadView):
    @takes_a_file
    @operation(body=Upload, returns=Preview())
    def post(self, body: Data) -> Data:
        """See how a file would be read, and store nothing."""
        self.refuse_limited_token()
        try:
            found = reading.read_file(body["file"].read(), body["file"].name, _choices(body))
        except reading.LayoutError as error:
            return {"study": None, "layout": error.layout, "warnings": [], "problem": str(error)}
        return {"study": found.document, "layout": found.layout, "warnings": found.warnings, "problem": None}


def _choices(upload: Data) -> reading.Choices:
    return reading.Choices(**{name: upload[name] for name in upload.keys() - {"file", "title", "seat"}})


def _entries(text: str) -> list[str]:
    return [entry.strip() for entry in text.split(",") if entry.strip()]


routes = [
    route("import/", ImportView, "import"),
    route("import/preview/", ImportPreviewView, "preview_import"),
]

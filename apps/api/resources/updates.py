"""The team's own file, and updating a project from a newer one."""

from typing import Any, Literal

from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.exceptions import NotFound

from apps.api.base import ProjectView, operation
from apps.api.resources.files import ReadingCorrections, TakesFile, UploadView
from apps.api.routing import PROJECT, route
from apps.api.shapes import Data, Json, OneOf, Shape, Text
from apps.engine.errors import InputError
from apps.exchange import originals
from apps.exchange.models import Exchange, Original
from apps.exchange.updating import changes
from apps.exchange.updating.applying import apply_update
from apps.exchange.updating.preview import NewerFile, Preview, preview_update, read_newer_file
from apps.projects.access import can_export_ratings, can_facilitate
from apps.spreadsheets.study_json import load_json


class UpdateOptions(ReadingCorrections):
    """The file is read as the last one of its layout was, and on the project's scale."""

    choices = Text(help_text='Settles conflicts, as a JSON object by their ids: `{"FM2:rating_O": "file"}`.')
    conflicts = OneOf(
        [changes.PROJECT, changes.FILE],
        required=False,
        allow_blank=True,
        help_text="Settles the other conflicts, but no doubtful match.",
    )
    version = Text(help_text="The preview's `version`. If the project has changed since, the update is refused.")

    def validate_choices(self, text: str) -> dict[str, str]:
        try:
            choices = load_json(text.encode()) if text else {}
        except InputError as error:
            raise serializers.ValidationError(str(error)) from None
        if not isinstance(choices, dict) or not all(isinstance(choice, str) for choice in choices.values()):
            raise serializers.ValidationError('Expected an object such as {"FM2:rating_O": "file"}.')
        return choices


class UpdateUpload(TakesFile, UpdateOptions):
    pass


class FileChange(Shape):
    id = Json(str)
    part = Json(changes.Part)
    failure_mode = serializers.SerializerMethodField(help_text="Null for the header, and for a row yet to be added.")
    subject = Json(str)
    field = Json(str, source="key", help_text="Such as `cause`, `rating_S`, `after_O` or `status`; empty for a whole.")
    title = Json(str, source="label", help_text="The field in words.")
    project = Json(str, source="ours")
    file = Json(str, source="theirs")
    exchanged = Json(str | None, source="base", help_text="In the version last exchanged.")
    lowers_high_severity = Json(bool)
    also = Json(list[str], help_text="Rows that the file lacks, and that share what is changed.")

    def get_failure_mode(self, change: changes.Change) -> str | None:
        return change.row or None


class FileConflict(FileChange):
    reason = Json(Literal[*changes.DOUBTS], source="doubt")
    message = Json(str, source="reason")
    options = Json(list[str])
    outcome = Json(str, help_text="The choice, or else the first option, which loses nothing.")
    settled = serializers.BooleanField(source="choice")


class LastExchanged(Shape):
    kind = Json(Literal[*Exchange.Kind.values])
    filename = Json(str)
    created_at = serializers.DateTimeField()


class UpdatePreview(Shape):
    version = Json(str)
    compared_with = LastExchanged(allow_null=True)
    new = FileChange(many=True)
    changed = FileChange(many=True)
    gone = FileChange(many=True)
    conflicts = FileConflict(many=True)
    unchanged = Json(int, help_text="How many of the file's rows change nothing.")
    warnings = Json(list[str])


class UpdateOutcome(UpdatePreview):
    revision = Json(int | None, help_text="The revision that was saved first. Null if nothing has changed.")


class FileNote(Shape):
    code = Json(str)
    message = Json(str)
    places = Json(list[str])


class StoredFile(Shape):
    filename = Json(str)
    stored_at = serializers.DateTimeField()
    notes = FileNote(many=True, help_text="What to know about the file if it is handed back now.")


takes_a_newer_file = extend_schema(
    request={"multipart/form-data": UpdateUpload, "application/octet-stream": OpenApiTypes.BINARY},
    parameters=[UpdateOptions],
)


class NewerFileView(UploadView, ProjectView):
    fields_in_query = list(UpdateOptions().fields)

    def newer_file(self, body: Data) -> NewerFile:
        corrections = {
            name: body[name] for name in list(ReadingCorrections().get_fields()) if body.get(name) not in (None, "", {})
        }
        return read_newer_file(self.project, body["file"].read(), body["file"].name, corrections)


class UpdatePreviewView(NewerFileView):
    @takes_a_newer_file
    @operation(can_facilitate, body=UpdateUpload, returns=UpdatePreview())
    def post(self, body: Data) -> Data:
        """See what a newer file would change, and change nothing."""
        choices, rest = body.get("choices", {}), body.get("conflicts", "")
        return _summary(preview_update(self.project, self.newer_file(body), choices, rest))


class UpdateView(NewerFileView):
    @takes_a_newer_file
    @operation(can_facilitate, body=UpdateUpload, returns=UpdateOutcome())
    def post(self, body: Data) -> Data:
        """Update the project from a newer file, whole or not at all, after saving a revision.

        A conflict that is not settled keeps what the project has. The answer lists it, and it comes up again.
        """
        options: dict[str, Any] = {"conflicts": body.get("conflicts", ""), "seen": body.get("version", "")}
        outcome = apply_update(self.member, self.newer_file(body), body.get("choices", {}), **options)
        return _summary(outcome) | {"revision": outcome.revision.pk if outcome.revision else None}


class OriginalView(ProjectView):
    @operation(can_export_ratings, returns=StoredFile())
    def get(self) -> Data:
        """The stored workbook, with the notes on handing it back. `export/?format=original` gives the file."""
        original = self._original()
        notes = originals.filled_original(original).notes
        return {"filename": original.filename, "stored_at": original.stored_at, "notes": notes}

    @operation(can_facilitate)
    def delete(self) -> None:
        """Delete the stored workbook. The project stays as it is."""
        self._original()
        originals.delete_original(self.member)

    def _original(self) -> Original:
        original = originals.find_original(self.project)
        if original is None:
            raise NotFound(str(originals.NO_ORIGINAL))
        return original


def _summary(preview: Preview) -> Data:
    comparison = preview.comparison
    return {
        "version": preview.version,
        "compared_with": preview.base,
        "new": comparison.listed("new"),
        "changed": comparison.listed("changed"),
        "gone": comparison.listed("gone"),
        "conflicts": comparison.conflicts,
        "unchanged": comparison.unchanged_rows,
        "warnings": preview.file.warnings,
    }


routes = [
    route(f"{PROJECT}original/", OriginalView, "original"),
    route(f"{PROJECT}update/", UpdateView, "update"),
    route(f"{PROJECT}update/preview/", UpdatePreviewView, "preview_update"),
]

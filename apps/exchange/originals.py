"""The team's own workbook: kept since its import, and handed back brought up to date."""

from pathlib import PurePath

from django.http import HttpResponse
from django.utils import timezone
from django.utils.translation import gettext_lazy, gettext_noop

from apps.actions.study import full_study
from apps.engine.study import parse_study
from apps.exchange.models import Exchange, Original
from apps.exchange.updating.exchanges import record_exchange
from apps.exchange.updating.manner import Manner, choices_document, stored_choices
from apps.exchange.updating.version import Version, version_of
from apps.projects.changes import changing, record
from apps.projects.downloads import attachment
from apps.projects.errors import Conflict
from apps.projects.history import line
from apps.projects.models import Event, Member, Project
from apps.spreadsheets.original.editor.package import extension_of
from apps.spreadsheets.original.filling import FilledFile, can_be_filled, fill_in
from apps.spreadsheets.original.places import position
from apps.spreadsheets.reading import Choices, Reading

DELETED = line("original_deleted", gettext_noop("Deleted the stored file"))
NO_ORIGINAL = gettext_lazy(
    "This project has no file of its own to hand back: it did not come from your own xlsx or xlsm, or the file was "
    "deleted. Update it from such a file, or export the form."
)
CONTENT_TYPES = {
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
    "xlsm": "application/vnd.ms-excel.sheet.macroEnabled.12",
}


def keep_file(
    project: Project,
    kind: Exchange.Kind,
    filename: str,
    data: bytes,
    reading: Reading,
    choices: Choices,
    version: Version,
    ids: dict[str, str],
) -> None:
    """For a file that has come in. `ids` has the project's id for each of the reading's."""
    record_exchange(project, kind, version, Manner.of(reading, choices), filename)
    if reading.sources is None or not can_be_filled(data, reading):
        return
    stored = {
        "filename": f"{_stem(filename)}.{extension_of(data)}",
        "data": data,
        "choices": choices_document(choices),
        "ids": {position(source): ids[id] for id, source in reading.sources.rows.items() if id in ids},
        "stored_at": timezone.now(),
    }
    Original.objects.update_or_create(project=project, defaults=stored)


def keep_imported(project: Project, filename: str, data: bytes, reading: Reading, choices: Choices) -> None:
    version = version_of(parse_study(reading.document), reading.sources)
    ids = {id: id for id in version.rows}
    keep_file(project, Exchange.Kind.IMPORT, filename, data, reading, choices, version, ids)


def find_original(project: Project) -> Original | None:
    """Without its content, until that is asked for."""
    return Original.objects.filter(project=project).defer("data", "ids").first()


def filled_original(original: Original) -> FilledFile:
    study = full_study(original.project)
    return fill_in(bytes(original.data), study, stored_choices(original.choices), original.ids)


def hand_back(original: Original) -> FilledFile:
    """The same, and it is now the version last exchanged."""
    filled = filled_original(original)
    if filled.reading:
        version = version_of(parse_study(filled.reading.document), filled.reading.sources).renamed(filled.ids)
        manner = Manner.of(filled.reading, stored_choices(original.choices))
        record_exchange(original.project, Exchange.Kind.ORIGINAL, version, manner, original.filename)
    return filled


def original_download(project: Project) -> HttpResponse:
    original = find_original(project)
    if original is None:
        raise Conflict(str(NO_ORIGINAL), "format")
    filled = hand_back(original)
    response = attachment(filled.data, original.filename, CONTENT_TYPES[original.filename.rpartition(".")[2]])
    response["Riskroom-Notes"] = ", ".join(note.code for note in filled.notes)
    return response


def delete_original(actor: Member) -> None:
    with changing(actor.project):
        if original := find_original(actor.project):
            record(actor, Event.Area.PROJECT, "", DELETED, before=original.filename)
            original.delete()


def _stem(filename: str) -> str:
    path = PurePath(filename)
    return path.stem if path.suffix.lower().startswith(".xl") else filename

"""A file on its way to becoming a project."""

from typing import Any

from django.core.files.uploadedfile import UploadedFile
from django.db import transaction
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from apps.accounts.models import User
from apps.engine.fields import printable
from apps.engine.recipes import recipe_of
from apps.exchange.models import Upload
from apps.exchange.originals import keep_imported
from apps.exchange.study_import import import_study
from apps.projects.changes import event
from apps.projects.errors import Conflict
from apps.projects.history import FILE_ROW, Line, line
from apps.projects.models import Event, Member, Project
from apps.rankings.runs import start_all_methods
from apps.ratings.setup import has_ratings
from apps.spreadsheets.formats.sheet import check_file_size
from apps.spreadsheets.limits import MAX_FILE_BYTES
from apps.spreadsheets.reading import Choices, Reading
from apps.worksheet.linking import link_repeated

IMPORTED = line("file_imported", gettext_noop("Imported “%(filename)s”"))
WARNED = line("import_warning", gettext_noop("Import warning: %(warning)s"))

KEPT_PER_USER = 10
MAX_FILENAME_LENGTH = 250


def keep_upload(user: User, file: UploadedFile) -> Upload:
    data = file.read(MAX_FILE_BYTES + 1)
    check_file_size(data)
    with transaction.atomic():
        surplus = list(user.uploads.order_by("-created_at").values_list("pk", flat=True)[KEPT_PER_USER - 1 :])
        user.uploads.filter(pk__in=surplus).delete()
        return user.uploads.create(filename=printable(file.name or "", MAX_FILENAME_LENGTH), data=data)


def forget_expired_uploads() -> None:
    # Asking first keeps a mere visit from waiting for SQLite's write lock.
    if Upload.objects.expired().exists():
        Upload.objects.expired().delete()


def import_upload(
    upload: Upload,
    reading: Reading,
    title: Any,
    *,
    seat: str | None = None,
    link: bool = False,
    choices: Choices | None = None,
    header: dict[str, str] | None = None,
) -> Project:
    """Makes one project, however often it is asked."""
    with transaction.atomic():
        locked = Upload.objects.select_for_update().defer("data").filter(pk=upload.pk).first()
        if locked is None:
            raise Conflict(_("This upload has just expired. Please choose the file again."))
        if locked.project is None:
            facilitator = import_reading(
                locked.user,
                reading,
                locked.filename,
                title,
                seat=seat,
                link=link,
                restrict_exports=True,
                data=bytes(upload.data),
                choices=choices,
                header=header,
            )
            if has_ratings(facilitator.project):
                start_all_methods(facilitator)
            locked.project = facilitator.project
            locked.data = b""
            locked.save(update_fields=["project", "data"])
        return locked.project


@transaction.atomic
def import_reading(
    user: User,
    reading: Reading,
    filename: str,
    title: Any = None,
    *,
    seat: str | None = None,
    link: bool = False,
    restrict_exports: bool = False,
    data: bytes = b"",
    choices: Choices | None = None,
    header: dict[str, str] | None = None,
) -> Member:
    """Imports what was read from a file, and keeps the reader's warnings in the project's history.

    Given the file's `data` and the `choices` with which it was read, a team's own workbook is kept to be handed back.
    """
    document = reading.document if header is None else reading.document | {"header": header}
    if title is not None:
        # A study file may spell its keys in any letter case.
        document = {key: value for key, value in document.items() if key.strip().lower() != "title"} | {"title": title}
    summary = IMPORTED(filename=printable(filename, MAX_FILENAME_LENGTH))
    facilitator = import_study(user, document, summary, seat=seat, restrict_exports=restrict_exports)
    if link:
        link_repeated(facilitator)
    keep_imported(facilitator.project, printable(filename, MAX_FILENAME_LENGTH), data, reading, choices or Choices())
    # The history shows the latest first, so this puts the first row on top.
    Event.objects.bulk_create(
        event(
            facilitator,
            Event.Area.WORKSHEET,
            "" if warning.row is None else FILE_ROW % {"number": warning.row},
            _warned(warning.message),
        )
        for warning in reversed(reading.warnings)
    )
    return facilitator


def _warned(message: str) -> Line:
    english = printable(str(message), len(message))
    # The recipe holds the same texts, so one that a database would refuse is kept in English alone.
    return WARNED(warning=english, warning_recipe=recipe_of(message) if english == message else english)

"""Keeps the versions that came in or went out as files, for a later update to compare with."""

from contextlib import suppress
from hashlib import sha256

from django.db import transaction

from apps.engine.errors import InputError
from apps.engine.study import Study, parse_study
from apps.exchange.models import Exchange
from apps.exchange.updating.manner import LEAST_LIKENESS, Manner
from apps.exchange.updating.matching import match_rows
from apps.exchange.updating.version import Version, version_of
from apps.projects.models import Project
from apps.spreadsheets.formats.archive import Archive
from apps.spreadsheets.reading import Choices, read_file

FORM_SHEET = "xl/worksheets/sheet1.xml"
KEPT_INCOMING = 4
KEPT_HANDED_OUT = 8
SAME_LAYOUT_MARGIN = 0.15
INCOMING = (Exchange.Kind.IMPORT, Exchange.Kind.UPDATE)


@transaction.atomic
def record_exchange(
    project: Project, kind: Exchange.Kind, version: Version, manner: Manner, filename: str = "", form: bytes = b""
) -> None:
    exchanges = Exchange.objects.filter(project=project)
    text = version.to_json()
    # The sheet tells a form's layouts apart. Its other parts hold the time.
    digest = sha256(text.encode() + (Archive(form).read(FORM_SHEET) if form else b"")).hexdigest()
    exchanges.filter(kind=kind, digest=digest).delete()
    content = {"version_json": text, "manner": manner.to_document(), "form": form, "digest": digest}
    exchanges.create(project=project, kind=kind, filename=filename, **content)
    for is_incoming, kept in ((True, KEPT_INCOMING), (False, KEPT_HANDED_OUT)):
        kinds = [one for one in Exchange.Kind if (one in INCOMING) == is_incoming]
        surplus = list(exchanges.filter(kind__in=kinds).values_list("pk", flat=True)[kept:])
        exchanges.filter(pk__in=surplus).delete()


def record_form(project: Project, study: Study, form: bytes) -> None:
    """The form itself is kept until an update needs it, since reading it takes longer than writing it."""
    record_exchange(project, Exchange.Kind.FORM, version_of(study), Manner(Choices(link=True)), form=form)


def exchanges_of(project: Project) -> list[Exchange]:
    """The last first."""
    exchanges = list(Exchange.objects.filter(project=project))
    for exchange in exchanges:
        if exchange.form:
            _read_form(project, exchange)
    return exchanges


def same_layout_first(exchanges: list[Exchange], manner: Manner) -> list[Exchange]:
    """A team's own file that comes back answers to the last of its kind, and not to a form printed meanwhile."""
    likeness = {one.pk: Manner.from_document(one.manner).likeness(manner.headers) for one in exchanges}
    least = max(max(likeness.values(), default=0) - SAME_LAYOUT_MARGIN, LEAST_LIKENESS)
    return sorted(exchanges, key=lambda exchange: likeness[exchange.pk] < least)


def _read_form(project: Project, exchange: Exchange) -> None:
    """What counts is how the form reads, since a cell that comes back unchanged will read the same."""
    choices = Choices(scale=project.scale.to_document(), link=True)
    with suppress(InputError):
        reading = read_file(bytes(exchange.form), choices=choices)
        read = version_of(parse_study(reading.document), reading.sources)
        written = Version.from_json(exchange.version_json)
        matches = match_rows(read, {id: [row] for id, row in written.rows.items()}, {})
        exchange.version_json = read.renamed(matches.sure | matches.doubtful).to_json()
        exchange.manner = Manner.of(reading, choices).to_document()
    exchange.form = b""
    Exchange.objects.filter(pk=exchange.pk).update(version_json=exchange.version_json, manner=exchange.manner, form=b"")

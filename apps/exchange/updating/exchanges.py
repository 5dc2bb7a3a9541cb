"""Keeps the versions that came in or went out as files, for a later update to compare with."""

from contextlib import suppress

from django.db import transaction

from apps.engine.errors import InputError
from apps.engine.study import Study, parse_study
from apps.exchange.models import Exchange
from apps.exchange.updating.manner import Manner
from apps.exchange.updating.matching import match_rows
from apps.exchange.updating.version import Version, version_of
from apps.projects.models import Project
from apps.spreadsheets.reading import Choices, read_file

# Beside the last one that came in.
KEPT_HANDED_OUT = 8
INCOMING = (Exchange.Kind.IMPORT, Exchange.Kind.UPDATE)


@transaction.atomic
def record_exchange(
    project: Project, kind: Exchange.Kind, version: Version, manner: Manner, filename: str = "", form: bytes = b""
) -> None:
    exchanges = Exchange.objects.filter(project=project)
    content = {"kind": kind, "version_json": version.to_json()}
    new = exchanges.create(project=project, filename=filename, manner=manner.to_document(), form=form, **content)
    earlier = exchanges.exclude(pk=new.pk)
    if not form:
        earlier.filter(**content).delete()
    for is_incoming, kept in ((True, 2), (False, KEPT_HANDED_OUT)):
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

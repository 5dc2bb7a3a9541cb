"""The step of an update that sets the header's fields, and adds the columns and classes that new texts need."""

from django.utils.translation import gettext_noop

from apps.analysis.models import Structure
from apps.analysis.rows import WORKSHEET
from apps.engine.study import Study
from apps.engine.study.own_columns import header_label, parse_choices, parse_header
from apps.exchange.updating.changes import Change
from apps.projects.changes import record
from apps.projects.history import line
from apps.projects.models import Member
from apps.spreadsheets.original.values import FIELD, RowValues

SET = line("update_header", gettext_noop("Changed the header"))


def widen(actor: Member, study: Study, taken: list[Change], new_rows: list[RowValues]) -> None:
    structure = Structure.of(actor.project)
    header = dict(structure.header)
    for change in taken:
        if change.part == "header":
            header[change.key] = change.theirs
            record(actor, WORKSHEET, header_label(change.key), SET, change.ours, change.theirs)
    structure.header = list(parse_header(header, "header").items())
    texts = [(change.key, change.theirs) for change in taken if change.part == "cell" and change.theirs]
    texts += [entry for row in new_rows for entry in row.texts.items()]
    structure.classes = list(parse_choices([*structure.classes, *{t for key, t in texts if key == "class"}], "class"))
    own = structure.own_columns
    for column in study.columns:
        if column.name not in own.by_name and any(key == FIELD + column.name for key, _text in texts):
            own.add(column, column.name)
    structure.columns = [column.to_document() for column in own.by_name.values()]
    structure.save()

"""The step of an update that sets the header's fields, and adds the columns and classes that new texts need."""

from apps.analysis.models import Structure
from apps.engine.fields import fold
from apps.engine.study import Study
from apps.exchange.updating.changes import Change
from apps.projects.models import Member
from apps.spreadsheets.original.values import FIELD, RowValues
from apps.worksheet.form_setup import add_class, add_column, set_header


def widen(actor: Member, study: Study, taken: list[Change], new_rows: list[RowValues]) -> None:
    structure = Structure.of(actor.project)
    if fields := {change.key: change.theirs for change in taken if change.part == "header"}:
        set_header(actor, dict(structure.header) | fields)
    texts = [(change.key, change.theirs) for change in taken if change.part == "cell" and change.theirs]
    texts += [entry for row in new_rows for entry in row.texts.items()]
    classes = {fold(text): text for key, text in texts if key == "class"}
    for folded, name in classes.items():
        if folded not in map(fold, structure.classes):
            add_class(actor, name)
    keys = {key for key, _text in texts}
    for column in study.columns:
        if FIELD + column.name in keys and column.name not in structure.own_columns.by_name:
            add_column(actor, column.to_document())

"""The control plan as a form, under the same head as the FMEA's."""

import io
from dataclasses import replace

from apps.engine.language import Translatable
from apps.engine.recipes import phrase
from apps.engine.study import Study
from apps.engine.study.control_plan import LINE_COLUMNS, is_uncontrolled, plan_lines
from apps.spreadsheets.forms import head
from apps.spreadsheets.forms.columns import Catalogue, FormColumn
from apps.spreadsheets.forms.entries import entries_of
from apps.spreadsheets.forms.sheet import FormWriter
from apps.spreadsheets.recognition.cells import clean
from apps.spreadsheets.study_workbook import new_workbook

TITLE = Translatable("Control plan")
GROUPS = {
    Translatable("Process"): ("step", "item", "machine"),
    Translatable("Characteristics"): ("product_characteristic", "process_characteristic", "class"),
    Translatable("Methods"): ("specification", "measurement", "sample_size", "sample_frequency", "control_method"),
    Translatable("Reaction"): ("reaction", "reaction_owner"),
}
MOST_NAMED = 30


def control_plan_form(study: Study, edition: head.Edition) -> bytes:
    """An xlsx file."""
    entries = {entry.row.id: entry for entry in entries_of(study, gather_items=False)}
    lines = [entries[row.id] for row in plan_lines(study)]
    fields = head.header_fields(study, edition)
    del fields[head.SCALE]
    stream = io.BytesIO()
    with new_workbook(stream) as workbook:
        workbook.set_properties({"title": clean(study.title)})
        writer = FormWriter(workbook, _columns(study), lines, TITLE)
        writer.write_title(study.title, TITLE)
        writer.write_fields(fields)
        if edition.approval:
            writer.write_wide_field(head.APPROVAL, "\n".join(edition.approval))
        writer.write_notes(_notes(study))
        writer.write_table()
        writer.finish([TITLE, study.header.get("number", ""), edition.status])
    return stream.getvalue()


def _columns(study: Study) -> list[FormColumn]:
    catalogue = Catalogue(study)
    columns = [catalogue.id.headed(Translatable("FMEA row"))]
    for group, keys in GROUPS.items():
        for column in map(LINE_COLUMNS.__getitem__, keys):
            columns.append(replace(catalogue.texts[column.source.key], header=Translatable(column.label), group=group))
    return columns


def _notes(study: Study) -> list[str]:
    """The form must not look complete while it leaves a special characteristic out."""
    ids = [row.id for row in study.failure_modes if is_uncontrolled(row)]
    named = ", ".join(ids[:MOST_NAMED]) + (", …" if len(ids) > MOST_NAMED else "")
    return (
        [phrase("Special characteristics that have no control (%(count)s): %(named)s", count=len(ids), named=named)]
        if ids
        else []
    )

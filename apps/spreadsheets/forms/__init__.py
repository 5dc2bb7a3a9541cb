"""The form: one sheet for the customer, with whole ratings and nobody's votes."""

import io
from collections.abc import Sequence
from datetime import date

from apps.engine.study import Study
from apps.spreadsheets.forms.entries import entries_of
from apps.spreadsheets.forms.head import Edition
from apps.spreadsheets.forms.layouts import LAYOUTS, column_keys, default_layout, get_layout
from apps.spreadsheets.forms.sheet import write_form
from apps.spreadsheets.study_workbook import new_workbook

__all__ = ["LAYOUTS", "column_keys", "default_layout", "export_form"]


def export_form(
    study: Study,
    layout: str = "",
    *,
    columns: Sequence[str] | None = None,
    revision: str = "",
    day: date | None = None,
    approval: Sequence[str] = (),
) -> bytes:
    """An xlsx file. `columns` arranges the layout "worksheet", by `column_keys`; without a `revision` it is a draft."""
    chosen = get_layout(layout or ("worksheet" if columns is not None else default_layout(study)))
    stream = io.BytesIO()
    with new_workbook(stream) as workbook:
        entries = entries_of(study, gather_items=chosen.is_standard)
        edition = Edition(revision, day or date.today(), chosen.is_standard, approval)
        write_form(workbook, study, chosen.columns(study, columns), entries, edition)
    return stream.getvalue()

"""The worksheet as CSV: the team's values, and no member's own ratings."""

from collections.abc import Iterator, Sequence
from decimal import Decimal

from apps.engine.fields import tidy
from apps.engine.study import Action, FailureMode, Study
from apps.engine.study.columns import columns_in_use
from apps.engine.study.own_columns import OwnColumn
from apps.engine.study.severity import effect_values
from apps.spreadsheets.csv_output import DEFAULT_DIALECT, DIALECTS, Dialect, write_csv
from apps.spreadsheets.effect_lists import effect_text
from apps.spreadsheets.workbook import names
from apps.spreadsheets.workbook.summary import rounded, severity_notes, summarise

ACTION_HEADINGS = ("Action", "Detection action", "Action owner", "Due date", "Action status", "Evidence")
OUT_OF_DATE_NOTE = "The re-rating is out of date, and is left out."


def worksheet_csv(study: Study, dialect: str = DEFAULT_DIALECT) -> bytes:
    """Each further action of a row takes a further line."""
    return write_csv(_lines(study, DIALECTS[dialect]), dialect=dialect)


def _lines(study: Study, dialect: Dialect) -> Iterator[list[object]]:
    rows = study.failure_modes
    columns = columns_in_use(rows)
    notes = [_note(row, note) for row, note in zip(rows, severity_notes(study), strict=True)]
    has_dates = any(action.completed for row in rows for action in row.actions)
    factors = [factor.name for factor in study.scale.factors]
    analysis = [*(column.label for column in columns), *factors, names.RPN]
    action_headings = [*ACTION_HEADINGS, names.COMPLETED] if has_dates else list(ACTION_HEADINGS)
    rest = [*(f"{name} after the actions" for name in factors), *(own.name for own in study.columns)]
    if any(notes):
        rest.append(names.NOTE)
    yield [names.ID, *analysis, *action_headings, *rest]

    values = _numbers([rounded(value) for value in effect_values(study).tolist()])
    severities = ["" if value is None else dialect.spell(value) for value in values]
    for row, summary, note in zip(rows, summarise(study), notes, strict=True):
        texts = [effect_text(study, row, column, severities) for column in columns]
        actions = [_action_cells(action)[: len(action_headings)] for action in row.actions]
        first, *further = actions or [_blanks(action_headings)]
        fields = [_own_value(own, row.fields.get(own.name, "")) for own in study.columns]
        ending = [*_numbers(summary.after), *fields, note][: len(rest)]
        yield [row.id, *texts, *_numbers([*summary.values, summary.rpn]), *first, *ending]
        for cells in further:
            yield [row.id, *_blanks(analysis), *cells, *_blanks(rest)]


def _note(row: FailureMode, severity_note: str) -> str:
    return f"{severity_note} {OUT_OF_DATE_NOTE}".strip() if row.outdated_after else severity_note


def _action_cells(action: Action) -> list[object]:
    titles = [None, action.title] if action.kind == "detection" else [action.title, None]
    return [*titles, action.owner, action.due, action.status.replace("_", " "), action.evidence, action.completed]


def _own_value(column: OwnColumn, text: str) -> str | Decimal:
    return Decimal(text) if text and column.kind == "number" else text


def _numbers(values: list[float | None]) -> list[float | None]:
    return [None if value is None else tidy(value) for value in values]


def _blanks(headings: Sequence[str]) -> list[object]:
    return [None] * len(headings)

"""A project as files. Like every reader of a study, they hold nothing that is still blind."""

import io
from collections.abc import Iterator
from typing import Any

import orjson

from apps.actions.study import full_study_document
from apps.engine.fields import tidy
from apps.engine.study import Action, Study, parse_study
from apps.exchange.ranking_sheets import write_ranking_sheets
from apps.projects.models import Project
from apps.rankings.runs import options_in_use
from apps.spreadsheets.csv_output import write_csv
from apps.spreadsheets.study_workbook import new_workbook, write_study_sheets
from apps.spreadsheets.workbook import names
from apps.spreadsheets.workbook.summary import summarise

ACTION_HEADINGS = ("Action", "Detection action", "Action owner", "Due date", "Action status", "Evidence")


def export_study(project: Project) -> bytes:
    return orjson.dumps(full_study_document(project), option=orjson.OPT_INDENT_2 | orjson.OPT_APPEND_NEWLINE)


def export_xlsx(project: Project) -> bytes:
    """The study's sheets, and its rankings by every method that fits, computed on that very study."""
    document = full_study_document(project)
    study = parse_study(document)
    stream = io.BytesIO()
    with new_workbook(stream) as workbook:
        write_study_sheets(workbook, document)
        write_ranking_sheets(workbook, study, options_in_use(project, study))
    return stream.getvalue()


def export_worksheet_csv(project: Project) -> bytes:
    """The team's values, and no member's own ratings. Each further action of a failure mode takes a further row."""
    return write_csv(_worksheet_rows(parse_study(full_study_document(project))))


def _worksheet_rows(study: Study) -> Iterator[list[Any]]:
    factors = [factor.name for factor in study.scale.factors]
    after = [f"{name} after the actions" for name in factors]
    yield [names.ID, *names.TEXT_COLUMNS.values(), *factors, names.RPN, *ACTION_HEADINGS, *after]
    for row, summary in zip(study.failure_modes, summarise(study), strict=True):
        analysis = [*(getattr(row, field) for field in names.TEXT_COLUMNS), *_numbers([*summary.values, summary.rpn])]
        first, *further = [_action_cells(action) for action in row.actions] or [[None] * len(ACTION_HEADINGS)]
        yield [row.id, *analysis, *first, *_numbers(summary.after)]
        for cells in further:
            yield [row.id, *[None] * len(analysis), *cells, *[None] * len(after)]


def _action_cells(action: Action) -> list[Any]:
    titles = [None, action.title] if action.kind == "detection" else [action.title, None]
    return [*titles, action.owner, action.due, action.status.replace("_", " "), action.evidence]


def _numbers(values: list[float | None]) -> list[float | None]:
    return [None if value is None else tidy(value) for value in values]

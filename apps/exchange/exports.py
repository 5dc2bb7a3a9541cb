"""A project as files. Like every reader of a study, they hold nothing that is still blind."""

import io

import orjson

from apps.actions.study import full_study_document
from apps.engine.study import parse_study
from apps.exchange.ranking_sheets import write_ranking_sheets
from apps.projects.models import Project
from apps.rankings.runs import options_in_use
from apps.spreadsheets.csv_output import DEFAULT_DIALECT
from apps.spreadsheets.study_workbook import new_workbook, write_study_sheets
from apps.spreadsheets.worksheet_csv import worksheet_csv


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


def export_worksheet_csv(project: Project, dialect: str = DEFAULT_DIALECT) -> bytes:
    return worksheet_csv(parse_study(full_study_document(project)), dialect)

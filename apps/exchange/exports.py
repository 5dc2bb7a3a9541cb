"""A project, or one of its revisions, as files. Like every reader of a study, they hold nothing that is still blind."""

from collections.abc import Sequence
from typing import Any

import orjson
from django.utils import timezone

from apps.actions.study import full_study_document
from apps.engine.study import parse_study
from apps.exchange.models import Revision
from apps.exchange.updating.exchanges import record_form
from apps.exchange.workbooks.writing import Source, write_workbook
from apps.projects.models import Project
from apps.rankings.runs import fitting_options, options_in_use
from apps.spreadsheets import forms
from apps.spreadsheets.csv_output import DEFAULT_DIALECT
from apps.spreadsheets.worksheet_csv import worksheet_csv


def exported_document(project: Project, revision: Revision | None = None) -> Any:
    return orjson.loads(revision.document_json) if revision else full_study_document(project)


def unchanged_revision(project: Project, document: Any) -> Revision | None:
    """The latest revision, if the project's document is still just that."""
    latest = project.revisions.defer("snapshot_json").first()
    return latest if latest and latest.document_json == orjson.dumps(document).decode() else None


def export_study(project: Project, revision: Revision | None = None) -> bytes:
    return orjson.dumps(exported_document(project, revision), option=orjson.OPT_INDENT_2 | orjson.OPT_APPEND_NEWLINE)


def export_xlsx(project: Project, revision: Revision | None = None) -> bytes:
    return write_workbook(workbook_source(project, revision))


def workbook_source(project: Project, revision: Revision | None = None) -> Source:
    document = exported_document(project, revision)
    # Whether an option fits depends on the set-up alone.
    study = parse_study(document | {"failure_modes": [], "effects": []})
    if revision:
        rankings = revision.snapshot["rankings"]
        options = {key: fitting_options(study, key, ranking["options"]) for key, ranking in rankings.items()}
    else:
        options = options_in_use(project, study)
    return Source(orjson.dumps(document), options)


def export_worksheet_csv(project: Project, revision: Revision | None = None, dialect: str = DEFAULT_DIALECT) -> bytes:
    return worksheet_csv(parse_study(exported_document(project, revision)), dialect)


def export_form(
    project: Project, revision: Revision | None = None, layout: str = "", columns: Sequence[str] | None = None
) -> bytes:
    """A revision's form bears its name and its date. Any other is a draft of today."""
    document = exported_document(project, revision)
    study = parse_study(document)
    shown = revision or unchanged_revision(project, document)
    day = timezone.localdate(shown.created_at if shown else None)
    form = forms.export_form(study, layout, columns=columns, revision=shown.name if shown else "", day=day)
    # If the form comes back with edits, the update compares it with this version.
    record_form(project, study, form)
    return form

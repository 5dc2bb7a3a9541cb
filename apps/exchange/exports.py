"""A project, or one of its revisions, as files. Like every reader of a study, they hold nothing that is still blind."""

from collections.abc import Sequence
from typing import Any

import orjson
from django.utils import timezone
from django.utils.translation import gettext as _

from apps.actions.study import current_whole, full_study, whole
from apps.engine.study import Study, parse_study
from apps.engine.study.control_plan import has_plan
from apps.exchange.approval.stamps import stamp_of
from apps.exchange.models import Revision
from apps.exchange.updating.exchanges import record_form
from apps.exchange.workbooks.writing import Source, write_workbook
from apps.projects.errors import Conflict
from apps.projects.models import Project
from apps.rankings.runs import fitting_options, options_in_use
from apps.ratings.study import read_now
from apps.spreadsheets import forms
from apps.spreadsheets.csv_output import DEFAULT_DIALECT
from apps.spreadsheets.forms.control_plan import control_plan_form
from apps.spreadsheets.forms.head import Edition
from apps.spreadsheets.worksheet_csv import worksheet_csv


def exported_document(project: Project, revision: Revision | None = None) -> Any:
    """Never change it."""
    return orjson.loads(revision.document_json) if revision else whole(read_now(project)).document


def exported_study(project: Project, revision: Revision | None = None) -> Study:
    return parse_study(orjson.loads(revision.document_json)) if revision else full_study(project)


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
    return worksheet_csv(exported_study(project, revision), dialect)


def export_form(
    project: Project, revision: Revision | None = None, layout: str = "", columns: Sequence[str] | None = None
) -> bytes:
    study, edition = _stamped(project, revision)
    form = forms.export_form(
        study, layout, columns=columns, revision=edition.revision, day=edition.day, approval=edition.approval
    )
    # If the form comes back with edits, the update compares it with this version.
    record_form(project, study, form)
    return form


def export_control_plan(project: Project, revision: Revision | None = None) -> bytes:
    study, edition = _stamped(project, revision)
    if not has_plan(study):
        raise Conflict(_("Only a process FMEA has a control plan."))
    return control_plan_form(study, edition)


def _stamped(project: Project, revision: Revision | None) -> tuple[Study, Edition]:
    """A revision's form bears its name, its date and its approvals. Any other is a draft of today."""
    stamp = stamp_of(project, revision)
    # Drawn from the revision itself, so that a change at this very moment cannot get under its approvals.
    shown = None if stamp.is_draft else stamp.revision
    study = exported_study(project, shown) if shown else current_whole(Project._base_manager.get(pk=project.pk)).study
    name, approval = (shown.name, stamp.lines) if shown else (stamp.headline, [])
    day = timezone.localdate(shown.created_at if shown else None)
    return study, Edition(name, day, has_blank_fields=True, approval=approval)

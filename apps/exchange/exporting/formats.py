"""The formats in which a project goes out, and who may have each. The pages and the API both serve from here."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from django.http import HttpResponse

from apps.exchange import exports
from apps.exchange.models import Revision
from apps.exchange.originals import original_download
from apps.exchange.workbooks.keeping import workbook_file
from apps.projects.access import Right, can_export_ratings, can_view
from apps.projects.downloads import attachment
from apps.projects.models import Project

XLSX = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"


Download = Callable[..., HttpResponse]


@dataclass(frozen=True)
class Format:
    download: Download  # takes the project and the options
    right: Right  # a file with the members' votes needs more than one without
    options: tuple[str, ...] = ()


def _named_after_the_project(export: Callable[..., bytes], extension: str, content_type: str) -> Download:
    def download(project: Project, revision: Revision | None = None, **options: Any) -> HttpResponse:
        stem = f"{revision.name} - {project.title}" if revision else project.title
        return attachment(export(project, revision, **options), f"{stem}.{extension}", content_type)

    return download


study_file = _named_after_the_project(exports.export_study, "study.json", "application/json")
workbook = _named_after_the_project(workbook_file, "xlsx", XLSX)
worksheet_csv = _named_after_the_project(exports.export_worksheet_csv, "csv", "text/csv; charset=utf-8")
form = _named_after_the_project(exports.export_form, "form.xlsx", XLSX)
control_plan = _named_after_the_project(exports.export_control_plan, "control-plan.xlsx", XLSX)

FORMATS = {
    "study": Format(study_file, can_export_ratings, ("revision",)),
    "xlsx": Format(workbook, can_export_ratings, ("revision",)),
    "csv": Format(worksheet_csv, can_view, ("revision", "dialect")),
    "form": Format(form, can_view, ("revision", "layout", "columns")),
    "control-plan": Format(control_plan, can_view, ("revision",)),
    "original": Format(original_download, can_export_ratings),
}

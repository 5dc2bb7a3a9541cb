"""The formats in which a project goes out, and who may have each. The pages and the API both serve from here."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from django.http import HttpResponse

from apps.engine.errors import InputError
from apps.exchange import exports
from apps.exchange.models import Revision
from apps.projects.access import Right, can_export_ratings, can_view
from apps.projects.downloads import attachment
from apps.projects.models import Project

XLSX = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"


@dataclass(frozen=True)
class Format:
    export: Callable[..., bytes]
    right: Right  # a file with the members' votes needs more than one without
    extension: str
    content_type: str
    options: tuple[str, ...] = ()


FORMATS = {
    "study": Format(exports.export_study, can_export_ratings, "json", "application/json"),
    "xlsx": Format(exports.export_xlsx, can_export_ratings, "xlsx", XLSX),
    "csv": Format(exports.export_worksheet_csv, can_view, "csv", "text/csv; charset=utf-8", ("dialect",)),
    "form": Format(exports.export_form, can_view, "form.xlsx", XLSX, ("layout", "columns")),
}


def download(
    project: Project, key: str, revision: Revision | None = None, *, extension: str = "", **options: Any
) -> HttpResponse:
    chosen = FORMATS[key]
    for name in options:
        if name not in chosen.options:
            raise InputError(name, f'The format "{key}" has no such option.')
    stem = f"{revision.name} - {project.title}" if revision else project.title
    content = chosen.export(project, revision, **options)
    return attachment(content, f"{stem}.{extension or chosen.extension}", chosen.content_type)

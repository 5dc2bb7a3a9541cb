"""Reads a newer file, and compares it with a project."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any
from uuid import uuid5

from django.utils.translation import gettext as _

from apps.actions.study import full_study
from apps.engine.errors import InputError
from apps.engine.fields import printable
from apps.engine.language import shown
from apps.engine.scales import Scale
from apps.engine.study import Study, parse_study
from apps.exchange.models import Exchange
from apps.exchange.updating.comparison import Comparison, compare
from apps.exchange.updating.exchanges import exchanges_of, same_layout_first
from apps.exchange.updating.manner import Manner, read_like
from apps.exchange.updating.version import Version, version_of
from apps.projects.models import Project
from apps.spreadsheets.original.ratings import scale_terms
from apps.spreadsheets.reading import Choices, Reading

MAX_FILENAME_LENGTH = 240


@dataclass
class NewerFile:
    name: str
    data: bytes
    reading: Reading
    choices: Choices
    study: Study
    version: Version

    @property
    def warnings(self) -> list[str]:
        warnings = [str(warning) for warning in self.reading.warnings]
        if any(row.undecided for row in self.version.rows.values()):
            warnings.append(_("The file holds members' own ratings. An update takes only decided ones."))
        return warnings


@dataclass
class Preview:
    file: NewerFile
    comparison: Comparison
    base: Exchange | None
    version: str
    """Of the project and of the version last exchanged, so that an update can tell that either has changed."""


def read_newer_file(project: Project, data: bytes, filename: str, corrections: dict[str, Any]) -> NewerFile:
    """`corrections` are fields of `Choices`."""
    manners = [Manner.from_document(exchange.manner) for exchange in exchanges_of(project)]
    reading, choices = read_like(data, filename, manners, project.scale, corrections)
    study = parse_study(reading.document)
    _refuse_other_scale(study.scale, project.scale)
    name = printable(filename, MAX_FILENAME_LENGTH)
    return NewerFile(name, data, reading, choices, study, version_of(study, reading.sources))


def preview_update(project: Project, file: NewerFile, choices: Mapping[str, str], rest: str = "") -> Preview:
    """`rest` settles the conflicts that `choices` does not name, but no doubtful match."""
    project.refresh_from_db()
    exchanges = same_layout_first(exchanges_of(project), Manner.of(file.reading, file.choices))
    base = exchanges[0] if exchanges else None
    version = str(uuid5(project.version, base.digest if base else ""))
    versions = [Version.from_json(exchange.version_json) for exchange in exchanges]
    comparison = compare(project_version(project), file.version, versions, project.scale, choices)
    for change in comparison.unsettled:
        change.choice = rest if rest in change.options else ""
    return Preview(file, comparison, base, version)


def project_version(project: Project) -> Version:
    return version_of(full_study(project))


def _refuse_other_scale(theirs: Scale, ours: Scale) -> None:
    """A 4 of 5 is not a 4 of 10."""
    for factor in theirs.factors:
        if scale_terms(theirs, factor.code) != scale_terms(ours, factor.code):
            message = _("The file rates %(factor)s on another scale (%(theirs)s) than the project does (%(ours)s).")
            raise InputError(
                "scale", message % {"factor": shown(factor.name), "theirs": theirs.name, "ours": ours.name}
            )

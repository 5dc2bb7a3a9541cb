"""The risk matrix as a table of zones, for the pages that show it and the one that paints it."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from django.db import transaction
from django.utils.translation import gettext as _

from apps.engine.errors import InputError
from apps.engine.fields import read_choice
from apps.engine.language import joined, shown
from apps.engine.methods.matrix import axes_of
from apps.engine.methods.shared import matrix_cells
from apps.engine.scales import Factor, Scale, Term
from apps.engine.study import Study
from apps.engine.study.matrix_zones import ZONES
from apps.engine.study.panel import Panel
from apps.projects.details import set_matrix_zones
from apps.projects.models import Member
from apps.rankings.models import Run
from apps.rankings.runs import start_run


@dataclass(frozen=True)
class ZoneCell:
    field: str
    occurrence: Term
    zone: str
    rows: int
    is_chosen: bool


@dataclass(frozen=True)
class ZoneLine:
    severity: Term
    is_high: bool
    cells: list[ZoneCell]


@dataclass(frozen=True)
class ZoneTable:
    severity: Factor
    occurrence: Factor
    lines: list[ZoneLine]  # from the worst severity down
    names: dict[str, str]

    @classmethod
    def of(cls, study: Study, zones: Sequence[Sequence[str]], chosen: Sequence[int] = ()) -> "ZoneTable":
        severity, occurrence = axes_of(study.scale)
        counts = Counter(zip(*(axis.tolist() for axis in matrix_cells(Panel.of(study))), strict=True))
        lines = []
        for line, harm in enumerate(severity.terms):
            cells = [
                ZoneCell(
                    _field(line, column), chance, zones[line][column], counts[line, column], [line, column] == chosen
                )
                for column, chance in enumerate(occurrence.terms)
            ]
            lines.append(ZoneLine(harm, study.scale.is_high_severity(harm.value), cells))
        names = {"acceptable": _("Acceptable"), "review": _("Review"), "unacceptable": _("Unacceptable")}
        return cls(severity, occurrence, lines[::-1], names)


def read_zones(fields: Mapping[str, str], scale: Scale) -> list[list[str]]:
    severity, occurrence = axes_of(scale)

    def zone(line: int, column: int) -> str:
        axes = [(severity, line), (occurrence, column)]
        place = joined(f"{shown(axis.name)} {axis.terms[at].code}" for axis, at in axes)
        if not (found := read_choice(fields.get(_field(line, column)), place, ZONES, "")):
            raise InputError(place, _("This cell has no zone. Reload the page, and paint it again."))
        return found

    return [[zone(line, column) for column in range(len(occurrence.terms))] for line in range(len(severity.terms))]


def rank_by_zones(actor: Member, zones: list[list[str]] | None) -> Run | None:
    """Stores the project's own zones, or removes them, and ranks again."""
    with transaction.atomic():
        set_matrix_zones(actor, zones)
        return start_run(actor, "matrix") if actor.project.failure_modes.active().exists() else None


def _field(line: int, column: int) -> str:
    return f"zone-{line}-{column}"

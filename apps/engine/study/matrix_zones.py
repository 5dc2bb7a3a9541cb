"""The zones that a team paints on its risk matrix."""

from typing import Any, get_args

from apps.engine.errors import InputError
from apps.engine.fields import is_absent, read_choice, read_list
from apps.engine.language import gettext as _
from apps.engine.language import joined, shown
from apps.engine.scales import Factor, Scale
from apps.engine.study.documents import Zone

ZONES = get_args(Zone)
# A line for each term of severity, and in it a zone for each term of occurrence, both from the mildest.
Zones = tuple[tuple[str, ...], ...]


def parse_zones(document: Any, scale: Scale, place: str) -> Zones | None:
    if document is None:
        return None
    if scale.severity is None or scale.occurrence_index is None:
        raise InputError(place, _("A risk matrix needs a scale with severity and occurrence."))
    occurrence = scale.factors[scale.occurrence_index]
    lines = _one_for_each_term(document, scale.severity, place)
    return tuple(_parse_line(line, occurrence, f"{place}[{index}]") for index, line in enumerate(lines))


def _parse_line(document: Any, occurrence: Factor, place: str) -> tuple[str, ...]:
    zones = []
    for index, zone in enumerate(_one_for_each_term(document, occurrence, place)):
        if is_absent(zone):
            raise InputError(
                f"{place}[{index}]", _("This is required. Choose from: %(zones)s.") % {"zones": joined(ZONES)}
            )
        zones.append(read_choice(zone, f"{place}[{index}]", ZONES, ""))
    return tuple(zones)


def _one_for_each_term(document: Any, factor: Factor, place: str) -> list[Any]:
    entries = read_list(document, place)
    if len(entries) != len(factor.terms):
        message = _("Expected one entry for each of the %(terms)s terms of %(factor)s, but found %(count)s.")
        raise InputError(
            place, message % {"terms": len(factor.terms), "factor": shown(factor.name), "count": len(entries)}
        )
    return entries

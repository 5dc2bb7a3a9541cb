"""The risk matrix: severity against occurrence, with zones that the team paints."""

import numpy as np

from apps.engine.figures import rating_figure
from apps.engine.language import Translatable
from apps.engine.language import gettext as _
from apps.engine.methods.base import Assessment, Explanation, Method, Options, RiskClass
from apps.engine.methods.shared import matrix_cells, risk_matrix
from apps.engine.scales import Factor, Scale
from apps.engine.sentences import Wording
from apps.engine.study.matrix_zones import ZONES, Zones
from apps.engine.study.model import Study
from apps.engine.study.panel import Panel

# The default zones, by severity × occurrence as a share of the worst product.
REVIEW_FROM = 0.2
UNACCEPTABLE_FROM = 0.4
# A high severity is unacceptable once its occurrence is above this share of the scale.
RARE = 1 / 3

CLASSES = (
    RiskClass("Unacceptable", Translatable("Unacceptable"), "high"),
    RiskClass("Review", Translatable("Review"), "medium"),
    RiskClass("Acceptable", Translatable("Acceptable"), "low"),
)
THREE_ZONES = Wording("matrix.ties", "The matrix has three zones, so failure modes in one zone share a rank.")
OWN_ZONES = Wording("matrix.own_zones", "The zones are this project's own.")
DEFAULT_ZONES = Wording("matrix.default_zones", "The zones are Riskroom's defaults: the team has not painted its own.")
IGNORED = Wording("matrix.ignored", "The matrix takes no account of %(factors)s.")
ACCEPTS_SEVERE = Wording(
    "matrix.accepts_severe",
    "The project's zones call %(count)s failure mode of high severity acceptable.",
    "The project's zones call %(count)s failure modes of high severity acceptable.",
)
LOOKED_UP = Wording("matrix.looked_up", "It is looked up at severity %(severity)s and occurrence %(occurrence)s.")
IN_ZONE = {
    "acceptable": Wording("matrix.acceptable", "That cell is acceptable."),
    "review": Wording("matrix.review", "That cell calls for a review."),
    "unacceptable": Wording("matrix.unacceptable", "That cell is unacceptable."),
}


def axes_of(scale: Scale) -> list[Factor]:
    """Severity and occurrence."""
    return [scale.factors[axis] for axis in _axes(scale)]


def default_zones(scale: Scale) -> Zones:
    severity, occurrence = axes_of(scale)
    lines = []
    for harm in severity.terms:
        lines.append(tuple(_default_zone(scale, harm.value, chance.value) for chance in occurrence.terms))
    return tuple(lines)


def zones_of(study: Study) -> Zones:
    return study.matrix_zones or default_zones(study.scale)


def score(panel: Panel, options: Options) -> np.ndarray:
    table = np.array([[ZONES.index(zone) + 1.0 for zone in line] for line in zones_of(panel.study)])
    return table[matrix_cells(panel)]


def assess(panel: Panel, options: Options) -> Assessment:
    """Details: `{"zone", "rounded": {factor: the value of the term that was looked up}}`.

    Working: `{"counts": {label: rows}, "zones": [severity][occurrence]}`.
    """
    scores = score(panel, options)
    zones = [ZONES[int(value) - 1] for value in scores]
    labels = [zone.capitalize() for zone in zones]
    working = {
        "counts": {grade.label: labels.count(grade.label) for grade in CLASSES},
        "zones": [list(line) for line in zones_of(panel.study)],
    }
    details = [{"zone": zone, "rounded": terms} for zone, terms in zip(zones, _looked_up(panel), strict=True)]
    return Assessment(scores, labels, details, working, _notes(panel, zones))


def explain(panel: Panel, options: Options, row: int) -> Explanation:
    """Working: `{"zone", "rounded", "zones"}` as for `assess`, and `"risk_matrix"`: see risk_matrix."""
    single = panel.only(row)
    zone = ZONES[int(score(single, options)[0]) - 1]
    rounded = _looked_up(single)[0]
    severity, occurrence = (rating_figure(value, panel.scale) for value in rounded.values())
    working = {
        "zone": zone,
        "rounded": rounded,
        "zones": [list(line) for line in zones_of(panel.study)],
        "risk_matrix": risk_matrix(panel, row),
    }
    return Explanation([LOOKED_UP(severity=severity, occurrence=occurrence), IN_ZONE[zone]()], working)


def unavailable(scale: Scale) -> str:
    return "" if len(_axes(scale)) == 2 else _("It needs the factors severity (S) and occurrence (O).")


def _axes(scale: Scale) -> list[int]:
    return [axis for axis in dict.fromkeys([scale.severity_index, scale.occurrence_index]) if axis is not None]


def _default_zone(scale: Scale, severity: float, occurrence: float) -> str:
    share = round(severity * occurrence / scale.top**2, 9)
    is_severe = scale.is_high_severity(severity)
    if share >= UNACCEPTABLE_FROM or (is_severe and occurrence / scale.top > RARE):
        return "unacceptable"
    return "review" if share >= REVIEW_FROM or is_severe else "acceptable"


def _looked_up(panel: Panel) -> list[dict[str, float]]:
    severity, occurrence = axes_of(panel.scale)
    return [
        {severity.code: severity.terms[line].value, occurrence.code: occurrence.terms[column].value}
        for line, column in zip(*matrix_cells(panel), strict=True)
    ]


def _notes(panel: Panel, zones: list[str]) -> list[str]:
    scale = panel.scale
    axes = _axes(scale)
    notes: list[str] = [THREE_ZONES(), OWN_ZONES() if panel.study.matrix_zones else DEFAULT_ZONES()]
    if others := [factor.name for index, factor in enumerate(scale.factors) if index not in axes]:
        notes.append(IGNORED(factors=others))
    severities = [value for value, zone in zip(panel.values[:, axes[0]], zones, strict=True) if zone == "acceptable"]
    if accepted := sum(map(scale.is_high_severity, severities)):
        notes.append(ACCEPTS_SEVERE(count=accepted))
    return notes


METHOD = Method(
    key="matrix",
    name=Translatable("Matrix"),
    title=Translatable("Risk matrix"),
    summary=Translatable(
        "Looks up severity against occurrence, in zones that your team paints: acceptable, review or unacceptable."
    ),
    when=(
        Translatable(
            "Choose it when you rate only severity and occurrence, or to keep high severities in view. "
            "Settle disagreements first: they change its zones."
        )
    ),
    citation=Translatable("The criticality matrix, described in IEC 60812. The default zones are Riskroom's own."),
    score=score,
    unavailable=unavailable,
    assess=assess,
    explain=explain,
    classes=CLASSES,
)

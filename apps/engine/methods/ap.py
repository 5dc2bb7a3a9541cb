"""Action Priority: a look-up of High, Medium or Low that puts severity first."""

import numpy as np

from apps.engine.language import Translatable
from apps.engine.language import gettext as _
from apps.engine.methods.base import Assessment, Explanation, Method, Options, RiskClass
from apps.engine.methods.shared import nearest, needs_classic_factors, per_factor, risk_matrix, say_values
from apps.engine.scales import Scale
from apps.engine.sentences import Wording
from apps.engine.study.panel import Panel

# Bands of ratings, from the worst down.
SEVERITY_BANDS = ((9, 10), (7, 8), (4, 6), (2, 3), (1, 1))
OCCURRENCE_BANDS = ((8, 10), (6, 7), (4, 5), (2, 3), (1, 1))
DETECTION_BANDS = ((7, 10), (5, 6), (2, 4), (1, 1))
BANDS = (SEVERITY_BANDS, OCCURRENCE_BANDS, DETECTION_BANDS)

# A line for each severity band, a word for each occurrence band, a letter for each detection band.
TABLE = (
    ("HHHH", "HHHH", "HHHM", "HMLL", "LLLL"),
    ("HHHH", "HHHM", "HMMM", "MMLL", "LLLL"),
    ("HHMM", "MMML", "MLLL", "LLLL", "LLLL"),
    ("MMLL", "LLLL", "LLLL", "LLLL", "LLLL"),
    ("LLLL", "LLLL", "LLLL", "LLLL", "LLLL"),
)
LETTERS = "LMH"
CLASSES = (
    RiskClass("H", Translatable("High"), "high"),
    RiskClass("M", Translatable("Medium"), "medium"),
    RiskClass("L", Translatable("Low"), "low"),
)
PRIORITIES = {grade.label: grade.name for grade in CLASSES}
SCORES = np.array([[[LETTERS.index(letter) + 1.0 for letter in word] for word in line] for line in TABLE])

THREE_CLASSES = Wording("ap.ties", "Action Priority has three classes, so failure modes in one class share a rank.")
ROUNDED = Wording("ap.rounded", "The team's values round to %(values)s.")
LOOKED_UP = Wording(
    "ap.looked_up",
    "For severity %(severity)s, occurrence %(occurrence)s and detection %(detection)s, the table gives %(priority)s.",
)


def whole_values(panel: Panel) -> np.ndarray:
    return nearest(np.arange(1, 11), panel.values) + 1


def band_of(bands: tuple[tuple[int, int], ...], ratings: np.ndarray) -> np.ndarray:
    return np.sum([ratings < lowest for lowest, _ in bands], axis=0)


def table_cells(panel: Panel) -> tuple[np.ndarray, ...]:
    """Each row's severity, occurrence and detection band."""
    ratings = whole_values(panel)[:, panel.scale.classic_indexes].T
    return tuple(band_of(bands, column) for bands, column in zip(BANDS, ratings, strict=True))


def score(panel: Panel, options: Options) -> np.ndarray:
    return SCORES[table_cells(panel)]


def assess(panel: Panel, options: Options) -> Assessment:
    """Details: `{"rounded": {factor: whole value}}`. Working: `{"counts": {"H", "M", "L"}}`."""
    scores = score(panel, options)
    labels = [LETTERS[int(value) - 1] for value in scores]
    return Assessment(
        scores,
        labels,
        details=[{"rounded": per_factor(panel.scale, row)} for row in whole_values(panel)],
        working={"counts": {letter: labels.count(letter) for letter in PRIORITIES}},
        notes=[THREE_CLASSES()],
    )


def explain(panel: Panel, options: Options, row: int) -> Explanation:
    """Working: `{"rounded": {factor: whole value}, "priority": "High", "risk_matrix": see risk_matrix,
    "bands": {"severity": ["9–10", …], "occurrence": […], "detection": […]},
    "table": [severity band][occurrence band][detection band] of letters, "cell": this row's three band indexes}`.
    """
    single = panel.only(row)
    rounded = whole_values(single)[0]
    cell = [int(band[0]) for band in table_cells(single)]
    priority = PRIORITIES[TABLE[cell[0]][cell[1]][cell[2]]]
    names = [[f"{low}–{high}" if low < high else str(low) for low, high in bands] for bands in BANDS]
    severity, occurrence, detection = (bands[index] for bands, index in zip(names, cell, strict=True))
    summary = [
        ROUNDED(values=say_values(panel.scale, rounded)),
        LOOKED_UP(severity=severity, occurrence=occurrence, detection=detection, priority=priority),
    ]
    working = {
        "rounded": per_factor(panel.scale, rounded),
        "priority": priority,
        "bands": dict(zip(("severity", "occurrence", "detection"), names, strict=True)),
        "table": [[list(word) for word in line] for line in TABLE],
        "cell": cell,
        "risk_matrix": risk_matrix(panel, row),
    }
    return Explanation(summary, working)


def unavailable(scale: Scale) -> str:
    return needs_classic_factors(scale) or ("" if scale.top == 10 else _("It needs a scale that runs from 1 to 10."))


METHOD = Method(
    key="ap",
    name="AP",
    title=Translatable("Action Priority"),
    summary=Translatable(
        "Looks up High, Medium or Low in a table that puts severity first, then occurrence, then detection."
    ),
    when=(
        Translatable(
            "Choose it for automotive customers and audits. "
            "Settle disagreements first: one extreme or lenient voice changes its classes."
        )
    ),
    citation="AIAG & VDA, FMEA Handbook, 2019.",
    score=score,
    unavailable=unavailable,
    assess=assess,
    explain=explain,
    classes=CLASSES,
)

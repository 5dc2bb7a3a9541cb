"""Mamdani fuzzy inference: 125 if–then rules turn severity, occurrence and detection into a risk."""

from itertools import combinations
from operator import itemgetter
from typing import Any

import numpy as np

from apps.engine.errors import InputError
from apps.engine.language import Translatable, gettext_noop
from apps.engine.language import gettext as _
from apps.engine.methods.base import Assessment, Explanation, Method, Option, Options
from apps.engine.methods.mamdani import inference
from apps.engine.methods.shared import (
    AGGREGATION,
    Formula,
    aggregate,
    explain_members,
    needs_classic_factors,
    per_factor,
)
from apps.engine.phrases import figure
from apps.engine.scales import Scale
from apps.engine.sentences import Wording
from apps.engine.study.mamdani_rules import (
    IN_A_SENTENCE,
    INPUT_TERMS,
    MONOTONE_RULES,
    OUTPUT_TERMS,
    PUBLISHED_RULES,
    RuleTable,
    parse_rules,
    rule_inversions,
)
from apps.engine.study.model import Study
from apps.engine.study.panel import Panel

__all__ = [
    "INPUT_TERMS",
    "METHOD",
    "MONOTONE_RULES",
    "OUTPUT_TERMS",
    "PUBLISHED_RULES",
    "parse_rules",
    "rule_inversions",
]

# With bell-shaped sets every rule fires a little; weaker ones than this are not listed.
FIRED = 0.01
TABLE_NAMES = {
    "monotone": Wording(
        "mamdani.monotone", "the published table, corrected so that no rule gives a worse rating a lower risk"
    )(),
    "published": Wording("mamdani.published", "the table as published")(),
    "custom": Wording("mamdani.custom", "this project's own table")(),
}
RULES = Wording("mamdani.rules", "The rules are %(table)s.")
STRETCHED = Wording(
    "mamdani.stretched",
    "The rules were written for ratings from 1 to 10, so this scale's 1 to %(top)s is stretched to fit: "
    "%(top)s counts as 10. The risk is still from 1 to 10.",
)
INVERSIONS = Wording(
    "mamdani.inversions",
    "At %(count)s step in this table, a worse rating lowers the risk.",
    "At %(count)s steps in this table, a worse rating lowers the risk.",
)
BEST_RULE = Wording(
    "mamdani.best_rule",
    "The rule that fits best says: if severity is %(severity)s, occurrence is %(occurrence)s and the chance of "
    "missing it is %(detection)s, the risk is %(risk)s of 10.",
)
BLENDED = Wording(
    "mamdani.blended",
    "Blending the %(count)s rule that fired gives %(score)s on a scale of 1 to 10.",
    "Blending the %(count)s rules that fired gives %(score)s on a scale of 1 to 10.",
)
MEAN = Wording("mamdani.mean", "The score, %(score)s, is instead the weighted mean of each member's own result.")


def rule_table(study: Study, options: Options) -> RuleTable:
    table = {"monotone": MONOTONE_RULES, "published": PUBLISHED_RULES, "custom": study.mamdani_rules}[options["rules"]]
    if table is None:
        raise InputError("options.rules", _('This study has no rule table of its own ("mamdani_rules").'))
    return table


def check(study: Study, options: Options) -> None:
    rule_table(study, options)


def stretch(scale: Scale, values: np.ndarray) -> np.ndarray:
    """From 1–top onto 1–10."""
    return 1 + (values - 1) * 9 / (scale.top - 1)


def inputs_of(scale: Scale, values: np.ndarray) -> np.ndarray:
    return stretch(scale, values[:, scale.classic_indexes])


def formula(study: Study, options: Options) -> Formula:
    table = rule_table(study, options)
    return lambda values: inference.infer(inputs_of(study.scale, values), table, options["shape"])


def score(panel: Panel, options: Options) -> np.ndarray:
    return aggregate(panel, options, formula(panel.study, options))


def assess(panel: Panel, options: Options) -> Assessment:
    """Details: `{"inputs": {factor: the group value on 1–10}}`. Working: `{"inversions": how many the table has}`."""
    inversions = len(rule_inversions(rule_table(panel.study, options)))
    notes: list[str] = [RULES(table=TABLE_NAMES[options["rules"]])]
    if panel.scale.top != 10:
        notes.append(STRETCHED(top=panel.scale.top))
    if inversions:
        notes.append(INVERSIONS(count=inversions))
    return Assessment(
        score(panel, options),
        details=[{"inputs": per_factor(panel.scale, row)} for row in stretch(panel.scale, panel.values)],
        working={"inversions": inversions},
        notes=notes,
    )


def explain(panel: Panel, options: Options, row: int) -> Explanation:
    """Working: `{"inputs": {factor: the group value on 1–10}, "memberships": {factor: {input term: degree}},
    "fired": see _fired_rules, "output_set": [[risk, membership]], "centroid": of that set,
    "surfaces": see _surfaces, "members": see explain_members}`.
    """
    scale, shape = panel.scale, options["shape"]
    table, risk = rule_table(panel.study, options), formula(panel.study, options)
    values = panel.values[[row]]
    inputs = inputs_of(scale, values)
    fired, centroid = _fired_rules(inputs, table, shape), float(risk(values)[0])
    degrees = inference.input_memberships(stretch(scale, values), shape)[:, :, 0].T.tolist()
    terms = {name: IN_A_SENTENCE[fired[0][name]] for name in ("severity", "occurrence", "detection")}
    summary = [BEST_RULE(**terms, risk=fired[0]["risk_level"]), BLENDED(count=len(fired), score=figure(centroid))]
    if options["aggregation"] == "scores":
        mean = score(panel.only(row), options)[0]
        summary.append(MEAN(score=figure(mean)))
    working = {
        "inputs": per_factor(scale, stretch(scale, values[0])),
        "memberships": {
            code: dict(zip(map(str, INPUT_TERMS), degree, strict=True))
            for code, degree in zip(scale.codes, degrees, strict=True)
        },
        "fired": fired,
        "output_set": np.column_stack([inference.GRID.round(3), inference.output_sets(inputs, table, shape)]).tolist(),
        "centroid": centroid,
        "surfaces": _surfaces(scale, values[0], risk),
        "members": explain_members(panel, row, risk),
    }
    return Explanation(summary, working)


def _fired_rules(inputs: np.ndarray, table: RuleTable, shape: str) -> list[dict[str, Any]]:
    """`[{"severity", "occurrence", "detection", "risk": term names, "risk_level": 1 to 10, "strength"}]`,
    the strongest first.
    """
    strengths = inference.rule_strengths(inputs, shape)[..., 0]
    fired = [
        {
            "severity": INPUT_TERMS[severity],
            "occurrence": INPUT_TERMS[occurrence],
            "detection": INPUT_TERMS[detection],
            "risk": OUTPUT_TERMS[table[severity][occurrence][detection] - 1],
            "risk_level": table[severity][occurrence][detection],
            "strength": float(strengths[severity, occurrence, detection]),
        }
        for severity, occurrence, detection in np.argwhere(strengths >= FIRED).tolist()
    ]
    return sorted(fired, key=itemgetter("strength", "risk_level"), reverse=True)


def _surfaces(scale: Scale, values: np.ndarray, risk: Formula) -> list[dict[str, Any]]:
    """For each pair of factors, the risk while the third keeps this row's value, all in the scale's own units:
    `[{"x", "y", "fixed": factor codes, "fixed_value", "steps": of both axes, "risk": [y][x], "point": [x, y]}]`.
    """
    steps = np.linspace(1, scale.top, min(scale.top, 20))
    surfaces = []
    for y, x in combinations(range(3), 2):
        fixed = 3 - x - y
        grid = np.tile(values, (len(steps), len(steps), 1))
        grid[:, :, x], grid[:, :, y] = steps, steps[:, None]
        surfaces.append(
            {
                "x": scale.codes[x],
                "y": scale.codes[y],
                "fixed": scale.codes[fixed],
                "fixed_value": float(values[fixed]),
                "steps": steps.tolist(),
                "risk": risk(grid.reshape(-1, 3)).reshape(len(steps), -1).tolist(),
                "point": values[[x, y]].tolist(),
            }
        )
    return surfaces


METHOD = Method(
    key="mamdani",
    name="Mamdani",
    title=Translatable("Mamdani fuzzy inference"),
    summary=Translatable(
        "Applies 125 if–then rules, such as “if severity is high and occurrence is low…”, and blends them."
    ),
    when=(
        Translatable(
            "Choose it when your risk policy is best stated as rules, and edit them: "
            "the built-in rules often rank a high severity low."
        )
    ),
    citation=(
        "A. Vaysi, A. Rohani, M. Tabasizadeh, F. Kolahan and R. Khodabakhshian, Fuzzy FMEA analysis to identify and "
        "control failures in CNC lathe machine hydraulic system, 2018."
    ),
    score=score,
    options=(
        Option(
            "rules",
            Translatable("Rule table"),
            Translatable(
                "Monotone: the paper's table, corrected where a worse rating lowered the risk. Published: as printed. "
                "Custom: this project's own table."
            ),
            "choice",
            "monotone",
            choices=(gettext_noop("monotone"), gettext_noop("published"), gettext_noop("custom")),
        ),
        Option(
            "shape",
            Translatable("Shape of the fuzzy sets"),
            Translatable("Gaussian sets overlap smoothly; triangular ones reach only to their neighbours."),
            "choice",
            "gaussian",
            choices=(gettext_noop("gaussian"), gettext_noop("triangular")),
        ),
        AGGREGATION,
    ),
    unavailable=needs_classic_factors,
    check=check,
    assess=assess,
    explain=explain,
)

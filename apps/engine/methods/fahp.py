"""Fuzzy AHP with improved expert weights: pairwise comparisons weigh the factors, and the panel votes on grades."""

from dataclasses import replace
from typing import Any

import numpy as np

from apps.engine.language import Translatable, gettext_noop
from apps.engine.methods.base import Assessment, Explanation, Method, Option, Options
from apps.engine.methods.shared import per_factor, say_shares, say_values
from apps.engine.phrases import figure
from apps.engine.sentences import Wording
from apps.engine.study.model import GAP, Study
from apps.engine.study.panel import Panel, position_table
from apps.engine.weights.pairwise import CONSISTENCY_LIMIT
from apps.engine.weights.team import (
    FactorWeights,
    asks_the_team,
    compared_weights,
    crisp_weights,
    expert_weights,
    inconsistent_members,
    judgements,
)

NONE_CONSISTENT = Wording(
    "fahp.none_consistent",
    "Nobody's pairwise comparisons are consistent, so they were not used and everyone's ratings count.",
)
NONE_COMPARED = Wording(
    "fahp.none_compared", "Nobody has completed the pairwise comparisons, from which this method takes its weights."
)
LEFT_OUT = Wording(
    "fahp.left_out",
    "This method leaves out %(names)s, ratings included, "
    "for pairwise comparisons that contradict themselves (consistency ratio %(limit)s or more).",
)
ROWS_LOST = Wording(
    "fahp.rows_lost", "That leaves %(ids)s without a full set of ratings, and so unrated by this method."
)
MEANS = Wording("fahp.means", "This method takes its own, arithmetic means of the grades: %(values)s.")
SCORE = Wording("fahp.score", "With the weights %(weights)s, they give the score %(score)s.")


def leavers(study: Study) -> list[int]:
    """The members whose comparisons are inconsistent, unless that is true of everyone who compared."""
    return inconsistent_members(study) if expert_weights(study) else []


def kept_panel(study: Study) -> Panel:
    ratings = study.ratings.copy()
    ratings[:, leavers(study)] = GAP
    return replace(Panel.of(replace(study, ratings=ratings)), study=study)


def factor_weights(study: Study, options: Options) -> FactorWeights:
    return compared_weights(study, options["expert_weights"] == "improved") or crisp_weights(study)


def mean_positions(panel: Panel) -> np.ndarray:
    return panel.mean(position_table(panel.scale))


def score(panel: Panel, options: Options) -> np.ndarray:
    return mean_positions(panel) @ factor_weights(panel.study, options).weights


def assess(panel: Panel, options: Options) -> Assessment:
    """Details: `{"positions": {factor: mean position}}`. Working: see `team_working`."""
    return Assessment(
        score(panel, options),
        details=[{"positions": per_factor(panel.scale, row)} for row in mean_positions(panel)],
        working=team_working(panel.study, options),
        notes=_notes(panel, options),
    )


def team_working(study: Study, options: Options) -> dict[str, Any]:
    """`{"factor_weights", "factor_weights_source", "expert_weights": {member id: weight}, "left": [member id],
    "consistency": {member id: {"name", "group", "lambda_max", "ratio", "consistent", "weights": {factor: weight}}}}`.
    """
    members = study.members
    experts = expert_weights(study, options["expert_weights"] == "improved")
    consistency = {
        members[index].id: {
            "name": members[index].label,
            "group": members[index].group,
            "lambda_max": judgement.lambda_max,
            "ratio": judgement.ratio,
            "consistent": judgement.consistent,
            "weights": per_factor(study.scale, np.array(judgement.weights)),
        }
        for index, judgement in judgements(study).items()
    }
    return factor_weights(study, options).working(study) | {
        "consistency": consistency,
        "expert_weights": {members[index].id: weight for index, weight in experts.items()},
        "left": [members[index].id for index in leavers(study)],
    }


def _notes(panel: Panel, options: Options) -> list[str]:
    study = panel.study
    weights = factor_weights(study, options)
    source, notes = weights.source, weights.source_notes(study)
    if source != "comparisons" and judgements(study):
        notes.append(NONE_CONSISTENT())
    elif source != "comparisons" and asks_the_team(study):
        notes.append(NONE_COMPARED())
    if left := leavers(study):
        notes.append(LEFT_OUT(names=[study.members[index].label for index in left], limit=str(CONSISTENCY_LIMIT)))
        if lost := np.setdiff1d(Panel.of(study).rows, panel.rows).tolist():
            notes.append(ROWS_LOST(ids=[study.failure_modes[row].id for row in lost]))
    return notes


def explain(panel: Panel, options: Options, row: int) -> Explanation:
    """Working: all of `team_working`, and `{"positions": {factor: mean position},
    "distribution": {factor: [{"code", "label", "position", "share"}]}, "evaluation": [{"position", "share"}]}`.

    The evaluation is the factors' distributions merged by the factor weights; its mean is the score.
    """
    scale, single = panel.scale, panel.only(row)
    weights, positions = factor_weights(panel.study, options).weights, mean_positions(single)[0]
    distribution = {code: _grades(single, index) for index, code in enumerate(scale.codes)}
    evaluation: dict[float, float] = {}
    for weight, grades in zip(weights.tolist(), distribution.values(), strict=True):
        for grade in grades:
            evaluation[grade["position"]] = evaluation.get(grade["position"], 0) + weight * grade["share"]
    summary = [
        MEANS(values=say_values(scale, positions)),
        SCORE(weights=say_shares(scale, weights), score=figure(positions @ weights)),
    ]
    working = team_working(panel.study, options) | {
        "positions": per_factor(scale, positions),
        "distribution": distribution,
        "evaluation": [{"position": position, "share": share} for position, share in sorted(evaluation.items())],
    }
    return Explanation(summary, working)


def _grades(single: Panel, factor: int) -> list[dict[str, Any]]:
    positions = position_table(single.scale)[factor].round(12).tolist()
    chosen, shares = single.terms[:, 0, factor], single.shares[:, 0, factor]
    return [
        {
            "code": term.code,
            "label": term.label,
            "position": positions[index],
            "share": float(shares[chosen == index].sum()),
        }
        for index, term in enumerate(single.scale.factors[factor].terms)
    ]


METHOD = Method(
    key="fahp",
    name="F-AHP",
    title=Translatable("Fuzzy AHP with improved expert weights"),
    summary=Translatable(
        "Weighs the factors by the members' pairwise comparisons, then takes the mean of the team's grades."
    ),
    when=(
        Translatable(
            "Choose it when a mixed team should decide how much each factor matters. "
            "It buries a high severity less often than RPN."
        )
    ),
    citation=(
        "B. Xia, X. Chen, L. Li, N. Tao and J. Zhang, Improvement and application of PFMEA using fuzzy analytic "
        "hierarchy process, 2017, doi:10.11830/ISSN.1000-5013.201611059."
    ),
    score=score,
    options=(
        Option(
            "expert_weights",
            Translatable("Expert weights"),
            Translatable(
                "Improved: comparisons count for more if they are more consistent, and if more of the member's "
                "professional group passed the check. Equal: all that pass count alike."
            ),
            "choice",
            "improved",
            choices=(gettext_noop("improved"), gettext_noop("equal")),
        ),
    ),
    panel=kept_panel,
    assess=assess,
    explain=explain,
)

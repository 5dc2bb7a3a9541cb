"""Robust data envelopment analysis: each failure mode is judged under the weights that make it look worst, and best."""

from functools import lru_cache

import numpy as np

from apps.engine.errors import InputError
from apps.engine.language import Translatable
from apps.engine.language import gettext as _
from apps.engine.methods.base import Assessment, Explanation, Method, Option, Options
from apps.engine.methods.dea.frontier import Side
from apps.engine.methods.dea.replacements import variant_ranks
from apps.engine.methods.shared import per_factor, say_shares
from apps.engine.phrases import figure
from apps.engine.ranks import ranks_of
from apps.engine.sentences import Wording
from apps.engine.study.model import Study
from apps.engine.study.panel import Panel

PERTURBATIONS = (0, 0.01, 0.05, 0.1)

RELATIVE = Wording(
    "dea.relative", "Scores are relative to the other failure modes in this study: changing one can change the others."
)
OWN_WEIGHTS = Wording(
    "dea.own_weights", "This method finds its own factor weights for each failure mode, and uses no others."
)
SIDES = {
    "maximum": Wording(
        "dea.maximum",
        "It looks worst beside the others under the weights %(weights)s, which give its maximum risk, %(risk)s.",
    ),
    "minimum": Wording(
        "dea.minimum",
        "It looks best beside the others under the weights %(weights)s, which give its minimum risk, %(risk)s.",
    ),
}
YARDSTICKS = Wording(
    "dea.yardsticks",
    "The two use different yardsticks, so the minimum can be the larger number: the maximum is measured against "
    "the riskiest failure modes, and the minimum against the mildest. The score is their geometric mean.",
)
STAYS = Wording("dea.stays", "Allowing for errors of up to %(error)s in the ratings, its rank stays %(rank)s.")
MOVES = Wording(
    "dea.moves", "Allowing for errors of up to %(error)s in the ratings, its rank lies between %(best)s and %(worst)s."
)


def both_risks(values: np.ndarray, options: Options) -> list[tuple[np.ndarray, np.ndarray]]:
    """The maximum risks with their weights, then the minimum risks with theirs."""
    return [side.risks(values, values) for side in Side.both(values.shape[1], options)]


def score(panel: Panel, options: Options) -> np.ndarray:
    (maximum, _), (minimum, _) = both_risks(panel.values, options)
    return np.sqrt(maximum * minimum)


def assess(panel: Panel, options: Options) -> Assessment:
    """Details: `{"maximum_risk", "minimum_risk"}`."""
    (maximum, _), (minimum, _) = both_risks(panel.values, options)
    risks = zip(maximum.tolist(), minimum.tolist(), strict=True)
    return Assessment(
        np.sqrt(maximum * minimum),
        details=[{"maximum_risk": most, "minimum_risk": least} for most, least in risks],
        notes=[RELATIVE(), OWN_WEIGHTS()],
    )


def explain(panel: Panel, options: Options, row: int) -> Explanation:
    """Working: `{"maximum": {"risk", "weights": {factor: weight}, "shares": the weights scaled to sum 1},
    "minimum": likewise, "perturbations": [{"perturbation", "score", "rank"}]}`.
    """
    scale, values = panel.scale, panel.values
    sides = {}
    summary: list[str] = []
    for name, side in zip(SIDES, Side.both(len(scale.codes), options), strict=True):
        (risk,), (weights,) = side.risks(values[[row]], values)
        sides[name] = {
            "risk": float(risk),
            "weights": per_factor(scale, weights),
            "shares": per_factor(scale, weights / weights.sum()),
        }
        summary.append(SIDES[name](weights=say_shares(scale, weights), risk=figure(risk)))
    summary.append(YARDSTICKS())
    perturbations = []
    for perturbation, scores in _perturbed(panel.study, options["budget"], options["weight_ratio"]).items():
        rank = int(ranks_of(scores)[row])
        perturbations.append({"perturbation": perturbation, "score": float(scores[row]), "rank": rank})
    summary.append(_say_robustness([int(entry["rank"]) for entry in perturbations]))
    return Explanation(summary, {**sides, "perturbations": perturbations})


# A reader steps from row to row of one study, and these are the same for all of them.
@lru_cache(maxsize=4)
def _perturbed(study: Study, budget: float, weight_ratio: float) -> dict[float, np.ndarray]:
    panel, options = Panel.of(study), {"budget": budget, "weight_ratio": weight_ratio}
    return {perturbation: score(panel, options | {"perturbation": perturbation}) for perturbation in PERTURBATIONS}


def _say_robustness(ranks: list[int]) -> str:
    error = f"{PERTURBATIONS[-1]:.0%}"
    if min(ranks) == max(ranks):
        return STAYS(error=error, rank=ranks[0])
    return MOVES(error=error, best=min(ranks), worst=max(ranks))


def check(study: Study, options: Options) -> None:
    factors = len(study.scale.factors)
    if options["budget"] > factors:
        raise InputError(
            "options.budget", _("This must be at most %(factors)s, the number of factors.") % {"factors": factors}
        )


METHOD = Method(
    key="dea",
    name=Translatable("Robust DEA"),
    title=Translatable("Robust data envelopment analysis"),
    summary=Translatable(
        "Judges each failure mode beside the others under the weights that make it look worst, and best."
    ),
    when=(
        Translatable(
            "Choose it when the team cannot agree on factor weights. "
            "It is a little less steady than RPN when ratings are noisy."
        )
    ),
    citation=(
        "Potential failure mode and effects analysis using robust data envelopment analysis (in Persian), which joins "
        "Chin et al.'s DEA model of FMEA to Bertsimas and Sim's robust optimisation."
    ),
    score=score,
    options=(
        Option(
            "perturbation",
            Translatable("Error in a rating"),
            Translatable("The fraction by which a value may be off. 0 gives plain DEA."),
            "number",
            0.05,
            minimum=0,
            maximum=0.5,
            below_maximum=True,
        ),
        Option(
            "budget",
            Translatable("Factors in error at once"),
            Translatable("How many factors of one failure mode may be off together, up to the number of factors."),
            "number",
            1,
            minimum=0,
            maximum=6,
        ),
        Option(
            "weight_ratio",
            Translatable("Largest ratio of two weights"),
            Translatable("No factor may count more than this many times as much as another."),
            "number",
            9,
            minimum=1,
            maximum=1000,
        ),
    ),
    check=check,
    assess=assess,
    explain=explain,
    variant_ranks=variant_ranks,
)

"""The fuzzy weighted geometric mean: ratings and weights stay fuzzy until the last step."""

from itertools import product
from typing import Any

import numpy as np

from apps.engine.language import Translatable
from apps.engine.methods.base import Assessment, Explanation, Method, Option, Options
from apps.engine.methods.shared import per_factor
from apps.engine.phrases import figure
from apps.engine.sentences import Wording
from apps.engine.study.model import Study
from apps.engine.study.panel import Panel, corner_table, normalise
from apps.engine.weights.team import crisp_weights, importance_weights, team_importance

NEIGHBOURS = 2

RANGES = Wording(
    "fwgm.ranges",
    "Each rating is read as a range of values, and this method takes its own, arithmetic means of those ranges.",
)
ALLOWED = Wording("fwgm.allowed", "Together they allow a risk from %(low)s to %(high)s, most plausibly %(core)s.")
BETWEEN = Wording("fwgm.between", "between %(low)s and %(high)s")
BALANCE = Wording("fwgm.balance", "The score, %(score)s, is the balance point of that shape.")


def fuzzy_ratings(panel: Panel) -> np.ndarray:
    """Corners × factors × rows: the team's rating of each cell."""
    return np.array([panel.mean(corner_table(panel.scale, corner)).T for corner in range(4)])


def fuzzy_weights(study: Study) -> np.ndarray:
    """Corners × factors. A crisp weight is a fuzzy number whose corners coincide."""
    importance = team_importance(study)
    return np.tile(crisp_weights(study).weights, (4, 1)) if importance is None else importance.T


def cut(corners: np.ndarray, alpha: float) -> tuple[np.ndarray, np.ndarray]:
    return (1 - alpha) * corners[0] + alpha * corners[1], (1 - alpha) * corners[3] + alpha * corners[2]


def alpha_cuts(ratings: np.ndarray, weights: np.ndarray, levels: int) -> tuple[np.ndarray, np.ndarray]:
    """The lower and upper ends of the fuzzy RPNs, each levels × rows.

    A weighted mean is extreme where every weight is at an end of its range, so trying those replaces linear programs.
    """
    at_upper_end = np.array(list(product((False, True), repeat=weights.shape[1])))
    lower, upper = np.empty((2, levels, ratings.shape[2]))
    for level, alpha in enumerate(np.linspace(0, 1, levels)):
        least, most = cut(weights, alpha)
        extremes = np.where(at_upper_end, most, least) if most.any() else at_upper_end.astype(float)
        shares = normalise(extremes[extremes.any(axis=1)].T).T
        lowest, highest = cut(ratings, alpha)
        lower[level] = (shares @ np.log(lowest)).min(axis=0)
        upper[level] = (shares @ np.log(highest)).max(axis=0)
    return np.exp(lower), np.exp(upper)


def centroids(lower: np.ndarray, upper: np.ndarray) -> np.ndarray:
    """Of the polygons through the cuts. Written in widths and middles, which stays exact for very narrow ones."""
    width, middle = np.maximum(upper - lower, 0), (upper + lower) / 2
    area = (width[:-1] + width[1:]).sum(axis=0) / 2
    moment = (width[:-1] * (2 * middle[:-1] + middle[1:]) + width[1:] * (middle[:-1] + 2 * middle[1:])).sum(axis=0) / 6
    return np.divide(moment, area, out=middle[-1].copy(), where=area > 0)


def fuzzy_rpns(panel: Panel, options: Options) -> tuple[np.ndarray, np.ndarray]:
    return alpha_cuts(fuzzy_ratings(panel), fuzzy_weights(panel.study), options["levels"])


def score(panel: Panel, options: Options) -> np.ndarray:
    return centroids(*fuzzy_rpns(panel, options))


def assess(panel: Panel, options: Options) -> Assessment:
    """Details: `{"support": the cut at α = 0, "core": the cut at α = 1}`.

    Working: `{"factor_weights", "factor_weights_source", "fuzzy_weights": {factor: [a, b, c, d]}}`. With importance
    ratings, `factor_weights` holds their centroids, for display only.
    """
    study = panel.study
    lower, upper = fuzzy_rpns(panel, options)
    ends = np.array([lower[0], upper[0], lower[-1], upper[-1]]).T.tolist()
    weights = importance_weights(study) or crisp_weights(study)
    notes = weights.source_notes(study) if weights.source == "importance" else weights.notes(study)
    return Assessment(
        centroids(lower, upper),
        details=[{"support": row[:2], "core": row[2:]} for row in ends],
        working=weights.working(study) | {"fuzzy_weights": per_factor(panel.scale, fuzzy_weights(study).T)},
        notes=notes,
    )


def explain(panel: Panel, options: Options, row: int) -> Explanation:
    """Working: `{"fuzzy_ratings": {factor: [a, b, c, d]}, "fuzzy_weights": likewise, "centroid",
    "cuts": [{"alpha", "lower", "upper"}], "curves": [{"id", "name", "centroid", "points": [[x, membership]]}]}`.

    The curves are this row's and those of its nearest neighbours in the ranking, from the highest score down.
    """
    lower, upper = fuzzy_rpns(panel, options)
    scores = centroids(lower, upper)
    alphas = np.linspace(0, 1, options["levels"]).round(12)
    order = np.argsort(-scores, kind="stable").tolist()
    place = order.index(row)

    def curve(other: int) -> dict[str, Any]:
        failure_mode = panel.study.failure_modes[panel.rows[other]]
        points = np.array([[*lower[:, other], *upper[::-1, other]], [*alphas, *alphas[::-1]]]).T.tolist()
        return {"id": failure_mode.id, "name": failure_mode.name, "centroid": float(scores[other]), "points": points}

    core = _say_range(lower[-1, row], upper[-1, row])
    summary = [
        RANGES(),
        ALLOWED(low=figure(lower[0, row]), high=figure(upper[0, row]), core=core),
        BALANCE(score=figure(scores[row])),
    ]
    cuts = np.array([alphas, lower[:, row], upper[:, row]]).T.tolist()
    working = {
        "fuzzy_ratings": per_factor(panel.scale, fuzzy_ratings(panel.only(row))[:, :, 0].T),
        "fuzzy_weights": per_factor(panel.scale, fuzzy_weights(panel.study).T),
        "cuts": [{"alpha": alpha, "lower": low, "upper": high} for alpha, low, high in cuts],
        "centroid": float(scores[row]),
        "curves": [curve(other) for other in order[max(place - NEIGHBOURS, 0) : place + NEIGHBOURS + 1]],
    }
    return Explanation(summary, working)


def _say_range(low: float, high: float) -> str:
    return figure(low) if figure(low) == figure(high) else BETWEEN(low=figure(low), high=figure(high))


METHOD = Method(
    key="fwgm",
    name="FWGM",
    title=Translatable("Fuzzy weighted geometric mean"),
    summary=Translatable(
        "Treats ratings and factor weights as ranges, and ranks by the middle of the resulting range of risk."
    ),
    when=Translatable("Choose it as a steady general ranking, above all when the factors do not matter equally."),
    citation=(
        "M. Vaziri Sereshk, Failure mode and effects analysis with a fuzzy weighted geometric mean approach "
        "(in Persian), after Wang, Chin, Poon and Yang, Expert Systems with Applications 36(2), 2009."
    ),
    score=score,
    options=(
        Option(
            "levels",
            Translatable("α levels"),
            Translatable("At how many heights each fuzzy number is cut. More levels refine the score only slightly."),
            "integer",
            11,
            minimum=2,
            maximum=201,
        ),
    ),
    assess=assess,
    explain=explain,
    is_geometric_mean=True,
)

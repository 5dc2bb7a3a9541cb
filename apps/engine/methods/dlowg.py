"""The dependent linguistic ordered weighted geometric operator: an outlying opinion counts for less."""

import numpy as np

from apps.engine.language import Translatable, gettext_noop
from apps.engine.methods.base import Assessment, Explanation, Method, Option, Options
from apps.engine.methods.shared import gaps, nearest, per_factor, say_shares, voice_name
from apps.engine.phrases import figure
from apps.engine.scales import Scale
from apps.engine.sentences import Wording
from apps.engine.study.panel import Panel, normalise, position_table
from apps.engine.weights.team import crisp_weights

# Opinions closer than this differ only by rounding error.
UNANIMITY = 1e-12

UNWEIGHTED = Wording(
    "dlowg.unweighted", "This method weighs each opinion by how close it is to the others, not by the member's weight."
)
OPINION = Wording("dlowg.opinion", "A member's ratings become one opinion, by the weights %(weights)s.")
SCORE = Wording("dlowg.score", "The score is %(score)s, nearest to “%(term)s”.")
UNANIMOUS = Wording("dlowg.unanimous", "There is only one opinion.", "All %(count)s opinions are the same.")
EQUAL = Wording("dlowg.equal", "The %(opinions)s opinions run from %(low)s to %(high)s, and count equally.")
UNEQUAL = Wording(
    "dlowg.unequal",
    "The %(opinions)s opinions run from %(low)s to %(high)s; "
    "the most typical counts %(most)s and the most outlying %(least)s.",
)


def log_positions(panel: Panel) -> np.ndarray:
    """Voices × rows × factors. A gap takes the plain geometric mean of the others' positions."""
    logs = panel.look_up(np.log(position_table(panel.scale)))
    means = (logs * panel.given).sum(axis=0) / panel.given.sum(axis=0)
    return np.where(panel.given, logs, means)


def linguistic_rpns(panel: Panel) -> np.ndarray:
    """Voices × rows."""
    return np.exp(log_positions(panel) @ crisp_weights(panel.study).weights)


def opinion_weights(rpns: np.ndarray, present: np.ndarray, weighting: str) -> np.ndarray:
    """Voices × rows: the further from the mean opinion, the less weight."""
    voices = present.sum(axis=0)
    distances = np.abs(rpns - (rpns * present).sum(axis=0) / voices) * present
    distances[:, distances.max(axis=0) < UNANIMITY] = 0
    if weighting == "similarity":
        closeness = 1 - normalise(distances)
    else:
        # d² / 2σ², with σ² = Σd² / voices
        closeness = np.exp(-normalise(distances**2) * voices / 2)
    return normalise(closeness * present)


def score(panel: Panel, options: Options) -> np.ndarray:
    rpns = linguistic_rpns(panel)
    weights = opinion_weights(rpns, panel.present, options["weighting"])
    return np.exp((weights * np.log(rpns)).sum(axis=0))


def in_words(scale: Scale, positions: np.ndarray) -> list[str]:
    """The nearest term of severity, or else of the first factor."""
    index = scale.severity_index or 0
    terms = scale.factors[index].terms
    return [terms[term].label for term in nearest(position_table(scale)[index, : len(terms)], positions)]


def assess(panel: Panel, options: Options) -> Assessment:
    """Details: `{"voices": how many rated}`. Working: `{"factor_weights", "factor_weights_source"}`."""
    study = panel.study
    scores, weights = score(panel, options), crisp_weights(study)
    notes = weights.notes(study)
    if len({member.weight for member in study.members}) > 1:
        notes.append(UNWEIGHTED())
    return Assessment(
        scores,
        in_words(panel.scale, scores),
        details=[{"voices": voices} for voices in panel.present.sum(axis=0).tolist()],
        working=weights.working(study),
        notes=notes,
    )


def explain(panel: Panel, options: Options, row: int) -> Explanation:
    """Working: `{"factor_weights", "factor_weights_source", "mean": of the linguistic RPNs,
    "members": [{"id", "name", "positions": {factor: position}, "gaps", "linguistic_rpn", "label", "weight"}]}`.
    """
    single = panel.only(row)
    voices = np.flatnonzero(single.present[:, 0])
    every_rpn = linguistic_rpns(single)
    rpns = every_rpn[voices, 0]
    weights = opinion_weights(every_rpn, single.present, options["weighting"])[voices, 0]
    positions = np.exp(log_positions(single)[voices, 0]).round(12)
    members = [
        voice_name(panel, voice)
        | {"positions": per_factor(panel.scale, position), "gaps": gaps(single, voice)}
        | {"linguistic_rpn": rpn, "label": label, "weight": weight}
        for voice, position, rpn, label, weight in zip(
            voices.tolist(), positions, rpns.tolist(), in_words(panel.scale, rpns), weights.tolist(), strict=True
        )
    ]
    factor_weights, result = crisp_weights(panel.study), score(single, options)
    summary = [
        OPINION(weights=say_shares(panel.scale, factor_weights.weights)),
        _say_opinions(rpns, weights),
        SCORE(score=figure(result[0]), term=in_words(panel.scale, result)[0]),
    ]
    return Explanation(summary, factor_weights.working(panel.study) | {"mean": float(rpns.mean()), "members": members})


def _say_opinions(rpns: np.ndarray, weights: np.ndarray) -> str:
    if np.ptp(rpns) < UNANIMITY:
        return UNANIMOUS(count=len(rpns))
    spread = {"opinions": len(rpns), "low": figure(rpns.min()), "high": figure(rpns.max())}
    if np.allclose(weights, weights[0]):
        return EQUAL(**spread)
    return UNEQUAL(**spread, most=f"{weights.max():.0%}", least=f"{weights.min():.0%}")


METHOD = Method(
    key="dlowg",
    name="DLOWG",
    title=Translatable("Dependent linguistic ordered weighted geometric operator"),
    summary=Translatable(
        "Scores each member's view separately, then combines them so that an outlying opinion counts for less."
    ),
    when=(
        Translatable(
            "Choose it with three or more raters, when one extreme voice should not sway the ranking. "
            "The normal weighting resists one best."
        )
    ),
    citation=(
        "X. Wang and W. Xiong, Journal of Zhejiang University (Engineering Science), 2012, "
        "doi:10.3785/j.issn.1008-973X.2012.01.29."
    ),
    score=score,
    options=(
        Option(
            "weighting",
            Translatable("Weighting of opinions"),
            Translatable(
                "Similarity: weight falls in step with the distance from the mean. Normal: it follows a bell curve, "
                "which discounts a far outlier more."
            ),
            "choice",
            "similarity",
            choices=(gettext_noop("similarity"), gettext_noop("normal")),
        ),
    ),
    assess=assess,
    explain=explain,
    is_geometric_mean=True,
)

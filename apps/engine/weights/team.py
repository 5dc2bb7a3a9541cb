"""How much each factor matters to the team."""

from collections import Counter
from dataclasses import dataclass
from typing import Any

import numpy as np

from apps.engine.sentences import Wording
from apps.engine.study.model import Study
from apps.engine.study.panel import normalise
from apps.engine.weights import IMPORTANCE_TERMS
from apps.engine.weights.pairwise import Judgement, judge

SOURCE_NOTES = {
    "facilitator": Wording("weights.facilitator", "Factor weights were set by the facilitator.")(),
    "comparisons": Wording("weights.comparisons", "Factor weights come from the team's pairwise comparisons.")(),
    "importance": Wording("weights.importance", "Factor weights come from the team's importance ratings.")(),
    "equal": Wording("weights.equal", "The factors have equal weights.")(),
}
OVERRIDDEN_NOTE = Wording(
    "weights.overridden", "The facilitator's factor weights were not used, because this method prefers the team's."
)()
INCONSISTENT = Wording("weights.inconsistent", "The comparisons of %(names)s contradict themselves and were not used.")


@dataclass(frozen=True, eq=False)
class FactorWeights:
    weights: np.ndarray  # sums to 1
    source: str  # a key of SOURCE_NOTES

    def working(self, study: Study) -> dict[str, Any]:
        weights = dict(zip(study.scale.codes, self.weights.tolist(), strict=True))
        return {"factor_weights": weights, "factor_weights_source": self.source}

    def source_notes(self, study: Study) -> list[str]:
        overridden = has_typed_weights(study) and self.source != "facilitator"
        return [SOURCE_NOTES[self.source], *([OVERRIDDEN_NOTE] if overridden else [])]

    def notes(self, study: Study) -> list[str]:
        notes = self.source_notes(study)
        if self.source != "facilitator" and (inconsistent := inconsistent_members(study)):
            notes.append(INCONSISTENT(names=[study.members[index].label for index in inconsistent]))
        return notes


def has_typed_weights(study: Study) -> bool:
    return bool(study.factor_weights) and study.weights_from != "team"


def asks_the_team(study: Study) -> bool:
    """False where the project says that the facilitator's weights count. Members' views on them then play no part."""
    return not (study.factor_weights and study.weights_from == "facilitator")


def crisp_weights(study: Study) -> FactorWeights:
    """The first that exists: the facilitator's weights, the comparisons, the importance ratings, equal weights."""
    if study.factor_weights and has_typed_weights(study):
        return FactorWeights(normalise(np.array(list(study.factor_weights.values()))), "facilitator")
    equal = FactorWeights(normalise(np.ones(len(study.scale.factors))), "equal")
    return compared_weights(study) or importance_weights(study) or equal


def importance_weights(study: Study) -> FactorWeights | None:
    """The centroids of the team's importance triangles, or None if nobody rated importance."""
    importance = team_importance(study)
    if importance is None:
        return None
    return FactorWeights(normalise(importance[:, [0, 1, 3]].mean(axis=1)), "importance")


def team_importance(study: Study) -> np.ndarray | None:
    """Factors × corners: the weighted mean of the complete importance ratings, or None if there are none."""
    codes = study.scale.codes
    members = [member for member in study.members if len(member.importance) == len(codes)]
    if not members or not asks_the_team(study):
        return None
    corners = np.array([[IMPORTANCE_TERMS[member.importance[code]].fuzzy for code in codes] for member in members])
    return np.tensordot(normalise(np.array([member.weight for member in members])), corners, axes=1)


def judgements(study: Study) -> dict[int, Judgement]:
    """By member index, for those whose comparisons are complete."""
    if not asks_the_team(study):
        return {}
    judged = ((index, judge(member.comparisons, study.scale)) for index, member in enumerate(study.members))
    return {index: judgement for index, judgement in judged if judgement}


def inconsistent_members(study: Study) -> list[int]:
    return [index for index, judgement in judgements(study).items() if not judgement.consistent]


def expert_weights(study: Study, improved: bool = True) -> dict[int, float]:
    """By member index, for those whose comparisons are consistent. They sum to 1.

    The improved weights favour the more consistent experts, and those whose profession has more consistent experts.
    """
    kept = {index: judgement for index, judgement in judgements(study).items() if judgement.consistent}
    groups = {index: study.members[index].group.casefold() or index for index in kept}
    sizes = Counter(groups.values())
    factors = len(study.scale.factors)
    raw = {index: (factors + 2 - kept[index].lambda_max) * sizes[groups[index]] if improved else 1 for index in kept}
    total = sum(raw.values())
    return {index: weight / total for index, weight in raw.items()}


def compared_weights(study: Study, improved: bool = True) -> FactorWeights | None:
    """The weights from the consistent members' comparisons, or None if nobody's are."""
    experts = expert_weights(study, improved)
    if not experts:
        return None
    judged = judgements(study)
    weights = np.array(list(experts.values())) @ np.array([judged[index].weights for index in experts])
    return FactorWeights(weights, "comparisons")

"""How the top of a ranking changes without each member."""

from typing import TypedDict

import numpy as np

from apps.engine.ranks import ranks_of
from apps.engine.stability.baseline import Baseline
from apps.engine.study.model import GAP, Study
from apps.engine.study.severity import governed


class Influence(TypedDict):
    name: str
    entered: list[str]  # ids that are in the top k only without this member
    left: list[str]  # ids that are in the top k only with this member
    unrated: int  # how many failure modes cannot be ranked without this member
    largest_move: int  # the most places that a row of either top k moves


def has_a_say(study: Study, member: int) -> bool:
    if study.members[member].importance or study.members[member].comparisons:
        return True
    if study.effects and (study.effect_ratings[:, member] != GAP).any():
        return True
    return bool((study.ratings[:, member] != GAP).any())


def influence(baseline: Baseline, member: int, top: int) -> Influence:
    study = baseline.study
    others = np.delete(np.arange(len(study.members)), member)
    scores = baseline.rescore(governed(study.with_members(others)))
    rated = ~np.isnan(scores)
    ranks = np.zeros_like(baseline.ranks)
    ranks[rated] = ranks_of(scores[rated])
    with_member, without = baseline.ranks <= top, rated & (ranks <= top)
    moves = np.abs(ranks - baseline.ranks)[rated & (with_member | without)]
    return {
        "name": study.members[member].label,
        "entered": baseline.ids(without & ~with_member),
        "left": baseline.ids(with_member & ~without),
        "unrated": int(np.count_nonzero(~rated)),
        "largest_move": int(moves.max(initial=0)),
    }

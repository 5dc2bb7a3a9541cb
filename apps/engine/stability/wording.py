"""The trust test in sentences."""

from collections.abc import Mapping

import numpy as np

from apps.engine.methods import METHODS
from apps.engine.sentences import Wording
from apps.engine.stability.documents import MethodStability
from apps.engine.stability.drawing import Drawing
from apps.engine.stability.resampling import can_resample_members, tested_rows
from apps.engine.stability.tally import FIRM_CHANCE, Tally
from apps.engine.study.model import GAP
from apps.engine.study.panel import Panel
from apps.engine.study.severity import behind_decisions

DRAWS = {
    "calibrated": Wording(
        "trust.calibrated",
        "Each of the %(draws)s draws moved every cell's votes to where a much larger team might have put them, "
        "judging by how many rated it and how much this team disagrees.",
    ),
    "members": Wording(
        "trust.members",
        "Each of the %(draws)s draws picked a team of the same size from those who rated, with replacement.",
    ),
    "terms": Wording(
        "trust.terms",
        "There is only a single voice, so no team to resample. Instead, each of the %(draws)s draws moved every "
        "rating one term down, one term up or not at all.",
    ),
}
OVERCONFIDENT = Wording("trust.overconfident", "In a small team, this makes ranks look firmer than they are.")
AGREED_STAY = Wording("trust.agreed_stay", "Agreed ratings are the same in every draw.")
VOTES_RANKED = Wording("trust.votes_ranked", "This test ranks the votes behind the decisions, where there are any.")
VOTES_WAITING = Wording("trust.votes_waiting", "To test the team's disagreement, rank the votes behind the decisions.")
THINLY_RATED = Wording(
    "trust.thinly_rated",
    "Some draws held none of the raters of %(count)s failure mode. The whole team's score stood in, so such ranks "
    "look firmer than they are.",
    "Some draws held none of the raters of %(count)s failure modes. The whole team's score stood in, so such ranks "
    "look firmer than they are.",
)
CROWDED = Wording(
    "trust.crowded", "Tied failure modes share the higher rank, which puts %(crowd)s of them in the top %(top)s."
)
NONE_TESTED = Wording(
    "trust.none_tested",
    "The %(count)s ranked failure mode could not be tested: it has only agreed ratings or a single rater.",
    "None of the %(count)s ranked failure modes could be tested: they have only agreed ratings or a single rater.",
)
SOME_TESTED = Wording(
    "trust.some_tested",
    "Only %(tested)s of the %(ranked)s ranked failure modes could be tested. The rest have only agreed ratings or a "
    "single rater.",
)
FIRM = Wording(
    "trust.firm",
    "%(ids)s stays in the top %(top)s in at least %(percent)s%% of the draws under %(scope)s.",
    "%(ids)s stay in the top %(top)s in at least %(percent)s%% of the draws under %(scope)s.",
)
NONE_FIRM = Wording(
    "trust.none_firm",
    "No failure mode stays in the top %(top)s in at least %(percent)s%% of the draws under %(scope)s.",
)
NO_TESTED_FIRM = Wording(
    "trust.no_tested_firm",
    "No tested failure mode stays in the top %(top)s in at least %(percent)s%% of the draws under %(scope)s.",
)
EVERY_METHOD = Wording("trust.every_method", "every method")
NO_INVERSION = Wording(
    "trust.no_inversion", "No failure mode ranks below one that is milder on some factor and worse on none."
)
INVERSIONS = Wording(
    "trust.inversions",
    "Under %(methods)s, a failure mode ranks below one that is milder on some factor and worse on none.",
)
PAIRS = Wording("trust.pairs", "%(method)s (%(count)s pair)", "%(method)s (%(count)s pairs)")


def general_notes(drawing: Drawing, basis: str) -> list[str]:
    study = drawing.study
    notes: list[str] = [DRAWS[drawing.resampling](draws=drawing.draws)]
    if drawing.resampling == "members":
        notes.append(OVERCONFIDENT())
    if basis == "votes":
        notes.append(VOTES_RANKED())
    if drawing.resampling != "terms" and (study.agreed != GAP).any():
        notes.append(AGREED_STAY())
    if drawing.resampling == "terms" and can_resample_members(behind_decisions(study)):
        notes.append(VOTES_WAITING())
    return notes


def method_notes(tally: Tally) -> list[str]:
    notes: list[str] = []
    if thinly_rated := int(tally.ever_unrated.sum()):
        notes.append(THINLY_RATED(count=thinly_rated))
    crowd = int(np.count_nonzero(tally.baseline.ranks <= tally.top))
    if crowd > tally.top:
        notes.append(CROWDED(crowd=crowd, top=tally.top))
    return notes


def summary(drawing: Drawing, methods: Mapping[str, MethodStability]) -> list[str]:
    if not drawing.top or not methods:
        return []
    tested = tested_rows(Panel.of(drawing.study))
    if tested.all():
        return [_say_firm(methods, drawing.top, NONE_FIRM), _say_dominance(methods)]
    if not tested.any():
        return [NONE_TESTED(count=len(tested)), _say_dominance(methods)]
    return [
        SOME_TESTED(tested=int(tested.sum()), ranked=len(tested)),
        _say_firm(methods, drawing.top, NO_TESTED_FIRM),
        _say_dominance(methods),
    ]


def _say_firm(methods: Mapping[str, MethodStability], top: int, otherwise: Wording) -> str:
    firm = [
        [row["id"] for row in entry["rows"] if row["tested"] and row["top_chance"] >= FIRM_CHANCE]
        for entry in methods.values()
    ]
    everywhere = set(firm[0]).intersection(*firm[1:])
    ids = [id for id in firm[0] if id in everywhere]
    scope = EVERY_METHOD() if len(methods) > 1 else METHODS[next(iter(methods))].name
    percent = round(FIRM_CHANCE * 100)
    if not ids:
        return otherwise(top=top, percent=percent, scope=scope)
    return FIRM(ids=ids, count=len(ids), top=top, percent=percent, scope=scope)


def _say_dominance(methods: Mapping[str, MethodStability]) -> str:
    counts = {METHODS[key].name: entry["dominance"]["count"] for key, entry in methods.items()}
    found = [PAIRS(method=name, count=count) for name, count in counts.items() if count]
    return INVERSIONS(methods=found) if found else NO_INVERSION()

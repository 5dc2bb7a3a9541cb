"""What one member needs in order to rate: the round's failure modes, their own answers, and what was revealed."""

from collections import defaultdict
from typing import Any

import numpy as np

from apps.analysis.models import FailureMode
from apps.projects.models import Member
from apps.ratings.choices import now_stamp
from apps.ratings.models import Rating, Round
from apps.ratings.revealed import Revealed
from apps.ratings.rounds import last_counted_round
from apps.ratings.study import current_study

Cells = dict[str, dict[str, Any]]


def rating_sheet(member: Member, round_: Round) -> dict[str, Any]:
    own = Rating.objects.filter(ballot__member=member)
    answers = _by_cell(own.filter(ballot__round=round_), "term", "cannot_judge", "stamp", "reason", "reason_stamp")
    earlier = own.filter(ballot__round__number__lt=round_.number, ballot__counted=True)
    earlier = earlier.exclude(term="", cannot_judge=False).order_by("ballot__round__number")
    extras = {"answers": answers, "earlier": _by_cell(earlier, "term", "cannot_judge"), **_team_view(member)}
    rows = [
        {**row, **{name: cells[row["key"]] for name, cells in extras.items() if row["key"] in cells}}
        for row in round_.failure_modes().values("key", *FailureMode.TEXT_FIELDS)
    ]
    return {"round": round_.number, "premise": round_.premise, "now": now_stamp(), "rows": rows}


def _by_cell(ratings: Any, *fields: str) -> Cells:
    cells: Cells = defaultdict(dict)
    for key, factor, *values in ratings.values_list("failure_mode__key", "factor", *fields):
        cells[key][factor] = dict(zip(fields, values, strict=True))
    return cells


def _team_view(member: Member) -> dict[str, Cells]:
    """For each cell, how many gave each term, and their reasons."""
    project = member.project
    if last_counted_round(project) is None:
        return {}
    study = current_study(project)
    spread: Cells = defaultdict(dict)
    for column, factor in enumerate(study.scale.factors):
        counts = (study.ratings[:, :, column, None] == np.arange(len(factor.terms))).sum(axis=1)
        for row in np.flatnonzero(counts.any(axis=1)):
            spread[study.failure_modes[row].id][factor.code] = counts[row].tolist()
    reasons: Cells = defaultdict(lambda: defaultdict(list))
    for answer in Revealed(project).answers(only_with_reason=True):
        entry = {"name": answer.voice.name, "term": answer.term, "reason": answer.reason}
        reasons[answer.failure_mode][answer.factor].append(entry)
    return {"spread": spread, "reasons": reasons}

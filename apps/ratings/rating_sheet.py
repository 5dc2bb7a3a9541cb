"""What one member needs in order to rate: the round's questions, their own answers, and what was revealed."""

from collections import defaultdict
from collections.abc import Collection, Iterator
from typing import Any

from apps.analysis.models import FailureMode
from apps.engine.scales import Factor, Scale
from apps.engine.study.columns import COLUMNS
from apps.projects.models import Member
from apps.projects.remembering import redo
from apps.ratings.cells import Cell, CellIndex, about
from apps.ratings.choices import now_stamp
from apps.ratings.models import Rating, Round
from apps.ratings.rounds import last_counted_round
from apps.ratings.study import current_tally
from apps.ratings.tally import Tally

Card = dict[str, Any]
ByCell = dict[Cell, Any]
ANSWER = ("term", "cannot_judge", "stamp", "reason", "reason_stamp")


def rating_sheet(member: Member, round_: Round) -> dict[str, Any]:
    """`rows` has a card for each row, and before it one for each of its effects that has had none yet.

    A card has its texts, its `factors`, and by factor whatever there is of `answers`, `earlier`, `decided`, `spread`
    and `reasons`. An effect's card has its id as `effect_id`, and the first of its failure modes as `name`.
    """
    tally = current_tally(member.project)
    own = Rating.objects.filter(ballot__member=member)
    parts = {
        "answers": _by_cell(own.filter(ballot__round=round_), ANSWER),
        "earlier": _earlier_answers(own, round_, tally),
        # Only that there is a decision. Its term would anchor a blind vote.
        "decided": {cell: True for cell, standing in tally.cells.items() if standing.decision},
        **_team_view(member, tally),
    }
    cards = []
    for card, cells in _cards(round_, round_.shares.cells_of(member.pk)):
        for name, by_cell in parts.items():
            if found := {cell.factor: by_cell[cell] for cell in cells if cell in by_cell}:
                card[name] = found
        cards.append(card | {"factors": [cell.factor for cell in cells]})
    return {"round": round_.number, "premise": round_.premise, "now": now_stamp(), "rows": cards}


def factor_kinds(scale: Scale) -> list[tuple[Factor, str]]:
    """Each factor with what it is about, which decides the texts that a phone shows with its question."""
    kinds = {scale.detection_index: "detection", scale.occurrence_index: "occurrence", scale.severity_index: "severity"}
    return [(factor, kinds.get(index, "other")) for index, factor in enumerate(scale.factors)]


def standing_answers(member: Member, tally: Tally, cells: Collection[Cell] | None = None) -> dict[Cell, str]:
    """The terms of the member's own counted votes, but for those that later decisions and votes have retired."""
    counted = Rating.objects.filter(about(cells), ballot__member=member, ballot__counted=True)
    given = counted.exclude(term="", cannot_judge=False).order_by("ballot__round__number")
    latest = _by_cell(given, ("term", "cast_at"))
    terms = {}
    for cell, answer in latest.items():
        if answer["term"] and answer["cast_at"] > tally[cell].votes_since:
            terms[cell] = answer["term"]
    return terms


def _cards(round_: Round, asked: CellIndex) -> Iterator[tuple[Card, list[Cell]]]:
    codes = round_.project.scale.codes
    effects = {effect.pk: effect for effect in round_.project.effects.active()}
    for key, *texts in round_.failure_modes().values_list("key", *FailureMode.TEXT_FIELDS):
        card = {"key": key, **dict(zip(COLUMNS, texts, strict=True))}
        cells = [cell for code in codes for cell in asked.of_row.get((key, code), ())]
        for cell in cells:
            if cell.effect in effects and asked.rows_served[cell][0] == key:
                effect = effects[cell.effect]
                subject = {"key": key, "item": card["item"], "function": card["function"], "name": card["name"]}
                yield subject | effect.texts | {"effect_id": effect.key, "effect": effect.name}, [cell]
        if own_cells := [cell for cell in cells if cell.row]:
            yield card, own_cells


def _by_cell(ratings: Any, fields: tuple[str, ...]) -> ByCell:
    stored = ratings.values_list("failure_mode", "effect", "factor", *fields)
    return {Cell(row, effect, factor): dict(zip(fields, said, strict=True)) for row, effect, factor, *said in stored}


def _earlier_answers(own: Any, round_: Round, tally: Tally) -> ByCell:
    """Only those that still count, so that "keep my answers" never casts a retired vote against a decision."""
    earlier = own.filter(ballot__round__number__lt=round_.number, ballot__counted=True)
    earlier = earlier.exclude(term="", cannot_judge=False).order_by("ballot__round__number")
    answers = {}
    for cell, answer in _by_cell(earlier, ("term", "cannot_judge", "cast_at")).items():
        if answer.pop("cast_at") > tally[cell].votes_since and not tally[cell].decision:
            answers[cell] = answer
    return answers


def _team_view(member: Member, tally: Tally) -> dict[str, ByCell]:
    """For each cell, how many gave each term, and their reasons."""
    if last_counted_round(member.project) is None:
        return {}
    codes = {factor.code: [term.code for term in factor.terms] for factor in tally.scale.factors}
    voted = {cell: standing.votes for cell, standing in tally.cells.items() if standing.votes}

    def count(cells: list[Cell]) -> Iterator[list[int]]:
        for cell in cells:
            terms = list(tally[cell].votes.values())
            yield list(map(terms.count, codes[cell.factor]))

    spread = redo(member.project, _team_view, voted, codes, count)
    reasons = defaultdict(list)
    for answer in tally.revealed.answers(only_with_reason=True):
        reasons[answer.cell].append({"name": answer.voice.name, "term": answer.term, "reason": answer.reason})
    return {"spread": spread, "reasons": reasons}

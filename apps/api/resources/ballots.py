"""What you yourself say in a round. No route writes another member's ballot."""

from itertools import product

from rest_framework import serializers

from apps.api.base import operation
from apps.api.resources.rounds import RoundView
from apps.api.routing import ROUND, route
from apps.api.shapes import Body, Code, Data, Document, Flag, Json, Key, Shape, Text
from apps.engine.errors import InputError
from apps.engine.limits import MAX_FACTORS, MAX_FAILURE_MODES
from apps.engine.scales import Scale
from apps.engine.weights.pairwise import Consistency, consistency
from apps.projects.access import can_rate
from apps.ratings import ballots, choices, models, revealed

MAX_CELLS = MAX_FAILURE_MODES * MAX_FACTORS


class Ballot(Shape):
    round = Json(int, source="round.number")
    submitted_at = serializers.DateTimeField(allow_null=True)
    importance = Json(dict[str, str])
    comparisons = Json(list[list[str]])
    consistency = serializers.SerializerMethodField(help_text="Of the comparisons, with the answer to reconsider.")

    def get_consistency(self, ballot: models.Ballot) -> Consistency:
        return consistency(ballot.comparisons, ballot.round.project.scale)


class Answer(Document):
    failure_mode = Json(str)
    effect = Json(str | None, help_text="For a shared severity. It is listed under each row that the effect serves.")
    factor = Json(str)
    term = Json(str | None)
    cannot_judge = Json(bool)
    reason = Json(str)


class OwnRating(Answer):
    stamp = Json(int)


class CellFilter(Shape):
    failure_mode = Key(required=False)
    factor = Text()


class OfOneCell(Body):
    failure_mode = Key(required=False, help_text="The severity of a row with effects is its governing effect's.")
    effect = Key(required=False, help_text="In place of a failure mode: the effect whose severity this is.")
    factor = Key()

    def validate(self, fields: Data) -> Data:
        if ("failure_mode" in fields) == ("effect" in fields):
            raise serializers.ValidationError({"failure_mode": "Name either a failure mode or an effect."})
        return {"failure_mode": None} | fields


class Choice(OfOneCell):
    """Your answer for one cell, your reason, or both; the other stays as it is. With neither, it clears the answer."""

    term = Json(Code, required=False, allow_null=True)
    cannot_judge = Flag(required=False)
    reason = Text()
    stamp = Json(int, required=False, help_text="When you chose, in ms since 1970. Older never overwrites newer.")


class Choices(Body):
    ratings = serializers.ListField(child=Choice(), max_length=MAX_CELLS)


class Priorities(Body):
    importance = Json(dict[str, str], default=None, help_text="For each factor: VL, L, M, H or VH.")
    comparisons = Json(list[list[Code]], default=None, help_text='["S", "O", "3"]: S matters 3 times as much as O.')


class BallotView(RoundView):
    @operation(can_rate, returns=Ballot())
    def get(self, number: int) -> models.Ballot:
        """Read your own ballot: whether it is submitted, and how you weigh the factors."""
        round_ = self.round(number)
        return round_.ballots.filter(member=self.member).first() or models.Ballot(round=round_)


class OwnRatingsView(RoundView):
    @operation(can_rate, query=CellFilter, returns=OwnRating(many=True))
    def get(self, query: Data, number: int) -> list[Data]:
        """List your own ratings, blind or not."""
        round_ = self.round(number)
        own = models.Rating.objects.filter(ballot__round=round_, ballot__member=self.member)
        by_cell = {rating.cell: rating for rating in own.exclude(term="", cannot_judge=False, reason="")}
        listed = [
            describe_answer(key, round_.cells.key_of(cell) if cell.effect else None, rating) | {"stamp": rating.stamp}
            for key, factor in product(round_.cells.row_pks, sorted(self.project.scale.codes))
            for cell in round_.cells.of_row.get((key, factor), ())
            if (rating := by_cell.get(cell))
        ]
        return [entry for entry in listed if query.items() <= entry.items()]

    @operation(can_rate, body=Choices)
    def patch(self, body: Data, number: int) -> None:
        """Save one rating or many: all of them, or none. Cells that you do not name stay as they are."""
        refuse_repeated_cells(body["ratings"], self.project.scale)
        chosen = [choices.Choice(**choice) for choice in body["ratings"]]
        ballots.save_choices(self.member, self.round(number).number, chosen, "ratings")


class PrioritiesView(RoundView):
    @operation(can_rate, body=Priorities, returns=Ballot())
    def put(self, body: Data, number: int) -> models.Ballot:
        """Replace your importance ratings and pairwise comparisons. Each counts once it is complete."""
        return ballots.save_priorities(self.member, self.round(number).number, **body)


class SubmissionView(RoundView):
    @operation(can_rate, returns=Ballot())
    def post(self, number: int) -> models.Ballot:
        """Say that you have finished. You can still change your answers until the reveal."""
        return ballots.submit_ballot(self.member, self.round(number).number)


def describe_answer(failure_mode: str, effect: str | None, answer: models.Rating | revealed.Answer) -> Data:
    return {
        "failure_mode": failure_mode,
        "effect": effect,
        "factor": answer.cell.factor,
        "term": answer.term or None,
        "cannot_judge": answer.cannot_judge,
        "reason": answer.reason,
    }


def refuse_repeated_cells(ratings: list[Data], scale: Scale) -> None:
    """Only stamps can say which of two entries for one cell is meant."""
    first: dict[tuple[str | None, ...], int] = {}
    for index, rating in enumerate(ratings):
        factor = scale.factor(rating["factor"], f"ratings[{index}].factor")
        earlier = first.setdefault((rating["failure_mode"], rating.get("effect"), factor.code), index)
        if earlier != index and not ("stamp" in rating and "stamp" in ratings[earlier]):
            raise InputError(f"ratings[{index}]", f"This is the same cell as ratings[{earlier}]. Name each cell once.")


routes = [
    route(f"{ROUND}ballot/", BallotView, "ballot"),
    route(f"{ROUND}ballot/ratings/", OwnRatingsView, "own_ratings"),
    route(f"{ROUND}ballot/priorities/", PrioritiesView, "priorities"),
    route(f"{ROUND}ballot/submit/", SubmissionView, "submit"),
]

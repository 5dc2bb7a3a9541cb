"""What the team has said, where it disagrees, and what it has agreed."""

from functools import lru_cache
from uuid import UUID

from django.db.models import QuerySet
from rest_framework import serializers

from apps.api.base import ProjectView, narrowed, operation
from apps.api.resources.ballots import MAX_CELLS, Answer, CellFilter, refuse_repeated_cells
from apps.api.resources.worksheet import RowView
from apps.api.routing import PROJECT, route
from apps.api.shapes import Body, Code, Data, Document, Json, Key, Shape, Text
from apps.engine.discussion import Topic, agreement
from apps.engine.methods import get_method
from apps.projects.access import can_facilitate, can_view
from apps.projects.models import Project
from apps.rankings.topics import cells_to_discuss
from apps.ratings import agreed, concordance, models, revealed
from apps.ratings.rounds import set_aside_for_open_round
from apps.ratings.study import current_study


class RevealedRating(Answer):
    failure_mode = Json(str)
    round = Json(int, source="round_number")
    member = Json(str, source="voice.id", help_text="A pseudonym, if the project is anonymous.")
    name = Json(str, source="voice.name")


class RatingFilter(CellFilter):
    round = serializers.IntegerField(required=False)
    member = Key(required=False)


class AgreedRating(Shape):
    failure_mode = Json(str, source="failure_mode.key")
    factor = Json(str)
    term = Json(str)
    rationale = Json(str)
    recorded_by = Json(str, source="recorded_by.key", allow_null=True)
    recorded_at = serializers.DateTimeField()
    set_aside_at = serializers.DateTimeField(allow_null=True)


class AgreedFilter(CellFilter):
    standing = serializers.BooleanField(default=True, help_text="False lists those that were replaced or set aside.")


class Agreement(Body):
    failure_mode = Key()
    factor = Key()
    term = Json(Code, allow_null=True, help_text="Null withdraws it, so that the members' own ratings count again.")
    rationale = Text(help_text="Left out, it stays as long as the term does.")


class Agreements(Body):
    ratings = serializers.ListField(child=Agreement(), max_length=MAX_CELLS)


class Disagreement(Document):
    id = Json(str)
    factors = Json(dict[str, agreement.Cell], help_text="A spread of 1 reaches from one end of the scale to the other.")


class Concordance(Document):
    round = Json(int)
    kendalls_w = Json(dict[str, float | None])


class CellToDiscuss(Document):
    id = Json(str)
    factor = Json(str)
    lowest = Json(str)
    highest = Json(str)
    rank_if_lowest = Json(int)
    rank_if_highest = Json(int)
    movement = Json(int)


class MethodChoice(Shape):
    method = Text(default="rpn")


class RatingsView(ProjectView):
    @operation(can_view, query=RatingFilter, returns=RevealedRating(many=True))
    def get(self, query: Data) -> list[revealed.Answer]:
        """List every round's revealed ratings, with their reasons. A member's latest answer for a cell stands."""
        answers = _revealed_answers(self.project, self.project.version)
        return [answer for answer in answers if _matches(answer, query)] if query else answers


class AgreedRatingsView(RowView):
    @operation(can_view, query=AgreedFilter, returns=AgreedRating(many=True))
    def get(self, query: Data) -> QuerySet[models.AgreedRating]:
        """List the agreed ratings."""
        ratings = models.AgreedRating.objects.filter(failure_mode__in=self.rows().active())
        listed = ratings.select_related("failure_mode", "recorded_by").order_by("failure_mode__position", "pk")
        return narrowed(
            listed, query, standing="set_aside_at__isnull", failure_mode="failure_mode__key", factor="factor"
        )

    @operation(can_facilitate, body=Agreements)
    def patch(self, body: Data) -> None:
        """Record or withdraw agreed ratings: all of them, or none."""
        self.named_rows([rating["failure_mode"] for rating in body["ratings"]], "ratings[{}].failure_mode")
        refuse_repeated_cells(body["ratings"], self.project.scale)
        agreed.agree(self.member, [agreed.Agreement(**rating) for rating in body["ratings"]], "ratings")


class SettingAsideView(ProjectView):
    @operation(can_facilitate)
    def post(self) -> None:
        """Set aside the agreed ratings of the open round's failure modes, which would replace what the team says."""
        set_aside_for_open_round(self.member)


class DisagreementView(ProjectView):
    @operation(can_view, returns=Disagreement(many=True))
    def get(self) -> list[Data]:
        """List how far the revealed ratings lie apart in each cell."""
        cells = agreement.disagreement(current_study(self.project))
        return [{"id": key, "factors": factors} for key, factors in cells.items()]


class ConcordanceView(ProjectView):
    @operation(can_view, returns=Concordance(many=True))
    def get(self) -> list[concordance.Concordance]:
        """List Kendall's W for each factor, as it stood after each round."""
        return concordance.concordance_by_round(self.project)


class DiscussFirstView(ProjectView):
    @operation(can_view, query=MethodChoice, returns=CellToDiscuss(many=True))
    def get(self, query: Data) -> list[Topic]:
        """List the disputed cells, by how far a rank moves between the lowest and the highest rating given."""
        return cells_to_discuss(self.project, get_method(query["method"]).key)


# A client asks for page after page of one version.
@lru_cache(maxsize=2)
def _revealed_answers(project: Project, version: UUID) -> list[revealed.Answer]:
    return revealed.Revealed(project).answers()


def _matches(answer: revealed.Answer, query: Data) -> bool:
    facts = {
        "round": answer.round_number,
        "member": answer.voice.id,
        "failure_mode": answer.failure_mode,
        "factor": answer.factor,
    }
    return query.items() <= facts.items()


routes = [
    route(f"{PROJECT}ratings/", RatingsView, "ratings"),
    route(f"{PROJECT}agreed-ratings/", AgreedRatingsView, "agreed_ratings"),
    route(f"{PROJECT}agreed-ratings/set-aside/", SettingAsideView, "set_aside"),
    route(f"{PROJECT}disagreement/", DisagreementView, "disagreement"),
    route(f"{PROJECT}concordance/", ConcordanceView, "concordance"),
    route(f"{PROJECT}discuss-first/", DiscussFirstView, "discuss_first"),
]

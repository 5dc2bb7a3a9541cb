"""What the team has said, where it disagrees, and what it has agreed."""

from functools import lru_cache
from uuid import UUID

from rest_framework import serializers

from apps.api.base import ProjectView, operation
from apps.api.resources.ballots import MAX_CELLS, Answer, CellFilter, OfOneCell, describe_answer, refuse_repeated_cells
from apps.api.routing import PROJECT, route
from apps.api.shapes import Body, Code, Data, Document, Json, Key, Shape, Text, Typed
from apps.engine.discussion import Topic, agreement
from apps.engine.errors import InputError
from apps.engine.methods import get_method
from apps.projects.access import can_facilitate, can_view
from apps.projects.changes import changing
from apps.projects.models import Project
from apps.rankings.topics import cells_to_discuss
from apps.ratings import accepting, agreed, concordance
from apps.ratings.cells import Cell, CellIndex
from apps.ratings.decisions import ListedAnswer, ListedDecision, listed_answers, listed_decisions
from apps.ratings.rounds import set_aside_for_open_round
from apps.ratings.study import current_study


class RevealedRating(Answer):
    round = Json(int)
    member = Json(str, help_text="A pseudonym, if the project is anonymous.")
    name = Json(str)
    counts = Json(bool, help_text="False once the member has answered again, or a decision has taken its place.")


class RatingFilter(CellFilter):
    round = serializers.IntegerField(required=False)
    member = Key(required=False)


class AgreedRating(Shape):
    failure_mode = Json(str)
    effect = Json(str | None, help_text="For a shared severity. It is listed under each row that the effect governs.")
    factor = Json(str)
    term = Json(str)
    rationale = Json(str)
    recorded_by = Json(str, source="recorded_by.key", allow_null=True)
    recorded_at = serializers.DateTimeField()
    set_aside_at = serializers.DateTimeField(allow_null=True)
    challenged = Json(bool, help_text="Whether this high severity stands against later votes that are lower.")


class AgreedFilter(CellFilter):
    standing = serializers.BooleanField(default=True, help_text="False lists those replaced, withdrawn or outvoted.")


class Agreement(OfOneCell):
    term = Json(Code, allow_null=True, help_text="Null withdraws it, so that the members' own ratings count again.")
    rationale = Text(help_text="Left out, it is the one that this term last had in this cell.")


class Agreements(Body):
    ratings = serializers.ListField(child=Agreement(), max_length=MAX_CELLS)


class Disagreement(Document):
    id = Json(str)
    factors = Json(dict[str, agreement.Cell], help_text="A spread of 1 reaches from one end of the scale to the other.")


class Concordance(Document):
    round = Json(int)
    kendalls_w = Json(dict[str, float | None])


class CellToDiscuss(Typed):
    shape = Topic


class TeamValue(Shape):
    failure_mode = Json(str, source="votes.row.id", help_text="For an effect, its first row.")
    effect = Json(str, source="votes.effect.id", allow_null=True)
    factor = Json(str, source="cell.factor")
    value = Json(float, source="votes.value")
    term = Json(str, source="term.code", help_text="The nearest one; halves go up.")
    caution = Json(accepting.Caution, help_text="Why it is skipped unless you include it; or empty.")


class Acceptance(Body):
    include = serializers.ListField(
        child=OfOneCell(), max_length=MAX_CELLS, default=list, help_text="Cells to accept in spite of their caution."
    )


class Accepted(Shape):
    accepted = TeamValue(many=True)
    skipped = TeamValue(many=True)


class MethodChoice(Shape):
    method = Text(default="rpn")


class RatingsView(ProjectView):
    @operation(can_view, query=RatingFilter, returns=RevealedRating(many=True))
    def get(self, query: Data) -> "list[Data] | Described":
        """List every round's revealed ratings, with their reasons, and whether each counts."""
        answers = _revealed_answers(self.project, self.project.version)
        described = Described(answers)
        return [answer for answer in described[:] if query.items() <= answer.items()] if query else described


class AgreedRatingsView(ProjectView):
    @operation(can_view, query=AgreedFilter, returns=AgreedRating(many=True))
    def get(self, query: Data) -> list[ListedDecision]:
        """List the agreed ratings."""
        listed = listed_decisions(self.project, standing=query.pop("standing"))
        return [decision for decision in listed if query.items() <= vars(decision).items()]

    @operation(can_facilitate, body=Agreements)
    def patch(self, body: Data) -> None:
        """Record or withdraw agreed ratings: all of them, or none."""
        refuse_repeated_cells(body["ratings"], self.project.scale)
        agreed.agree(self.member, [agreed.Agreement(**rating) for rating in body["ratings"]], "ratings")


class SettingAsideView(ProjectView):
    @operation(can_facilitate)
    def post(self) -> None:
        """Withdraw the agreed ratings of the open round's cells, so that its votes count whatever they are.

        One on which the round brings no counted vote stands again at the reveal.
        """
        set_aside_for_open_round(self.member)


class TeamValuesView(ProjectView):
    @operation(can_view, returns=TeamValue(many=True))
    def get(self) -> list[accepting.Suggestion]:
        """Preview the team's values: for each undecided cell that has votes, the nearest term."""
        return accepting.suggestions(self.project)

    @operation(can_facilitate, body=Acceptance, returns=Accepted())
    def post(self, body: Data) -> Data:
        """Accept the team's values as agreed ratings. A cell with a caution is skipped unless you include it."""
        with changing(self.project):
            offered = accepting.suggestions(self.project)
            included = _included(self.project, offered, body["include"])
            tokens = {one.token for one in offered if not one.caution or one.cell in included}
            accepted = accepting.accept_values(self.member, tokens)
        return {"accepted": accepted, "skipped": [one for one in offered if one.token not in tokens]}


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
        """List where a high severity is at stake, and then the cells whose differing votes move a rank most."""
        return cells_to_discuss(self.project, get_method(query["method"]).key)


# A client asks for page after page of one version.
@lru_cache(maxsize=1)
def _revealed_answers(project: Project, version: UUID) -> list[ListedAnswer]:
    return listed_answers(project)


class Described:
    """Describes only the answers of the page that is asked for."""

    def __init__(self, answers: list[ListedAnswer]) -> None:
        self.answers = answers

    def __len__(self) -> int:
        return len(self.answers)

    def __getitem__(self, part: slice) -> list[Data]:
        return [
            describe_answer(key, effect, answer)
            | {"round": answer.round_number, "member": answer.voice.id, "name": answer.voice.name, "counts": counts}
            for key, effect, answer, counts in self.answers[part]
        ]


def _included(project: Project, offered: list[accepting.Suggestion], entries: list[Data]) -> set[Cell]:
    index, undecided = CellIndex(project), {suggestion.cell for suggestion in offered}
    included: set[Cell] = set()
    for number, entry in enumerate(entries):
        factor = project.scale.factor(entry["factor"], f"include[{number}].factor").code
        named = (
            [index.of_effect(entry["effect"])]
            if "effect" in entry
            else index.of_row.get((entry["failure_mode"], factor), [])
        )
        cells = {cell for cell in undecided.intersection(named) if cell.factor == factor}
        if not cells:
            raise InputError(f"include[{number}]", "This is not an undecided cell with votes.")
        included |= cells
    return included


routes = [
    route(f"{PROJECT}ratings/", RatingsView, "ratings"),
    route(f"{PROJECT}agreed-ratings/", AgreedRatingsView, "agreed_ratings"),
    route(f"{PROJECT}agreed-ratings/set-aside/", SettingAsideView, "set_aside"),
    route(f"{PROJECT}team-values/", TeamValuesView, "team_values"),
    route(f"{PROJECT}disagreement/", DisagreementView, "disagreement"),
    route(f"{PROJECT}concordance/", ConcordanceView, "concordance"),
    route(f"{PROJECT}discuss-first/", DiscussFirstView, "discuss_first"),
]

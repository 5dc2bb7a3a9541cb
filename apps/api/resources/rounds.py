"""Opening, watching and revealing rounds."""

from django.db import transaction
from django.db.models import Prefetch, QuerySet
from rest_framework import serializers

from apps.analysis.models import FailureMode
from apps.api.base import ProjectView, find, narrowed, operation
from apps.api.resources.runs import StartedRuns
from apps.api.routing import PROJECT, ROUND, route
from apps.api.shapes import Body, Data, Document, Flag, Json, Key, Shape, Text
from apps.engine.limits import MAX_FACTORS, MAX_FAILURE_MODES, MAX_MEMBERS
from apps.projects.access import can_facilitate, can_view
from apps.rankings.runs import reveal_and_rank
from apps.ratings import models, progress, rounds
from apps.ratings.outcome import Change
from apps.ratings.session import assigning

MAX_ASSIGNMENTS = 1000


class Round(Shape):
    number = Json(int)
    open = Json(bool, source="is_open")
    blind = Json(bool)
    failure_modes = serializers.SerializerMethodField(help_text="Null if it covers the whole worksheet.")
    factors = serializers.SerializerMethodField(help_text="Null if it asks for all of them.")
    narrowed = Json(dict[str, list[str]], help_text="The factors of each row, if the round was opened on `cells`.")
    effect = Json(str | None, source="only_effect.key", default=None, help_text="If it asks about this one alone.")
    gave_way = serializers.SerializerMethodField(help_text="The agreed ratings that its votes replaced.")
    challenged = serializers.SerializerMethodField(help_text="The high severities that stood against lower votes.")
    opened_at = serializers.DateTimeField()
    revealed_at = serializers.DateTimeField(allow_null=True)

    def get_failure_modes(self, round_: models.Round) -> list[str] | None:
        return None if round_.covers_all else [row.key for row in round_.chosen.all()]

    def get_factors(self, round_: models.Round) -> list[str] | None:
        return round_.factors or None

    def get_gave_way(self, round_: models.Round) -> list[Change]:
        return [change for change in round_.outcome if not change["stands"]]

    def get_challenged(self, round_: models.Round) -> list[Change]:
        return [change for change in round_.outcome if change["stands"]]


class RevealedRound(StartedRuns):
    gave_way = Json(list[Change], help_text="The agreed ratings that the votes replaced, with before and after.")
    challenged = Json(list[Change], help_text="The high severities that stand against lower votes.")


class RoundFilter(Shape):
    open = serializers.BooleanField(required=False)


class RoundCell(Body):
    failure_mode = Key()
    factor = Key()


class Gift(Body):
    item = Text(required=True, help_text="Its path, such as `Line 2 › Capping`. All that lies under it goes along.")
    members = serializers.ListField(child=Key(), max_length=MAX_MEMBERS, help_text="None gives it back to everybody.")


class Gifts(Body):
    assignments = serializers.ListField(child=Gift(), max_length=MAX_ASSIGNMENTS)


class Assignment(Shape):
    item = Json(str, help_text="As it is called now.")
    members = serializers.SerializerMethodField()
    failure_modes = Json(list[str], source="rows")

    def get_members(self, given: assigning.GivenItem) -> list[str]:
        return [member.key for member in given.members]


class NewRound(Body):
    failure_modes = serializers.ListField(
        child=Key(), max_length=MAX_FAILURE_MODES, required=False, allow_null=True, help_text="By default, all."
    )
    factors = serializers.ListField(
        child=Key(), max_length=MAX_FACTORS, required=False, allow_null=True, help_text="By default, all."
    )
    cells = serializers.ListField(
        child=RoundCell(), max_length=MAX_FAILURE_MODES, required=False, help_text="In place of both: just these."
    )
    assignments = serializers.ListField(
        child=Gift(), max_length=MAX_ASSIGNMENTS, required=False, help_text="Items that only some members rate."
    )
    blind = Flag(default=True)

    def validate(self, fields: Data) -> Data:
        if "cells" in fields and fields.keys() & {"failure_modes", "factors"}:
            raise serializers.ValidationError({"cells": "Give either cells, or failure modes and factors."})
        return fields


class Progress(Document):
    cells = Json(int, help_text="How many answers the round asks for. Each member has their own count.")
    expected = Json(int)
    submitted = Json(int)
    unsubmitted = Json(int, help_text="Members who have begun, but not submitted.")
    members = Json(list[progress.MemberProgress])


class Reveal(Body):
    include_unsubmitted = Flag(default=False, help_text="Whether what members saved but did not submit counts.")


class RoundView(ProjectView):
    """A route that deals with a project's rounds."""

    def rounds(self) -> QuerySet[models.Round]:
        return self.project.rounds.prefetch_related(Prefetch("chosen", FailureMode.objects.active().only("key")))

    def round(self, number: int) -> models.Round:
        return find(self.project.rounds.all(), "round", number=number)


class RoundsView(RoundView):
    @operation(can_view, query=RoundFilter, returns=Round(many=True))
    def get(self, query: Data) -> QuerySet[models.Round]:
        """List the rounds. At most one is open."""
        return narrowed(self.rounds(), query, open="revealed_at__isnull")

    @operation(can_facilitate, body=NewRound, returns=Round(), status=201)
    def post(self, body: Data) -> models.Round:
        """Open a round. That changes no rating: an agreed one stands until the reveal brings votes on it.

        An open round in which nobody has rated yet is redrawn. One that is under way gives 409.
        """
        cells = [(cell["failure_mode"], cell["factor"]) for cell in body["cells"]] if "cells" in body else None
        keys, factors = body.get("failure_modes"), body.get("factors")
        with transaction.atomic():
            round_ = rounds.open_round(self.member, keys, blind=body["blind"], factors=factors, cells=cells)
            if "assignments" in body:
                assigning.give_items(self.member, round_.number, body["assignments"], "assignments")
        return round_


class OneRoundView(RoundView):
    @operation(can_view, returns=Round())
    def get(self, number: int) -> models.Round:
        """Read a round."""
        return find(self.rounds(), "round", number=number)

    @operation(can_facilitate)
    def delete(self, number: int) -> None:
        """Cancel an open round in which nobody has rated."""
        rounds.cancel_round(self.member, self.round(number).number)


class AssignmentsView(RoundView):
    @operation(can_view, returns=Assignment(many=True))
    def get(self, number: int) -> list[assigning.GivenItem]:
        """List the items that only some members rate. All other failure modes are asked of everybody."""
        return assigning.given_items(self.round(number))

    @operation(can_facilitate, body=Gifts)
    def patch(self, body: Data, number: int) -> None:
        """Give items of the open round to members. Items that you do not name stay as they are.

        An anonymous project gives 409, since the items that a voice has rated would show whose it is.
        """
        assigning.give_items(self.member, self.round(number).number, body["assignments"], "assignments")


class ProgressView(RoundView):
    @operation(can_facilitate, returns=Progress())
    def get(self, number: int) -> progress.Progress:
        """See who has finished. It tells nothing of what they said."""
        return progress.progress(self.round(number))


class RevealView(RoundView):
    @operation(can_facilitate, body=Reveal, returns=RevealedRound())
    def post(self, body: Data, number: int) -> Data:
        """Reveal a round, and start every method. Revealing it again starts nothing."""
        runs = reveal_and_rank(self.member, self.round(number).number, **body)
        round_ = Round().to_representation(self.round(number))
        return {"runs": runs, "gave_way": round_["gave_way"], "challenged": round_["challenged"]}


class UnsubmittedCountView(RoundView):
    @operation(can_facilitate)
    def post(self, number: int) -> None:
        """Take in, after all, the unsubmitted ratings that a reveal left out."""
        rounds.count_unsubmitted(self.member, self.round(number).number)


routes = [
    route(f"{PROJECT}rounds/", RoundsView, "rounds"),
    route(ROUND, OneRoundView, "round"),
    route(f"{ROUND}assignments/", AssignmentsView, "assignments"),
    route(f"{ROUND}progress/", ProgressView, "progress"),
    route(f"{ROUND}reveal/", RevealView, "reveal"),
    route(f"{ROUND}count-unsubmitted/", UnsubmittedCountView, "count_unsubmitted"),
]

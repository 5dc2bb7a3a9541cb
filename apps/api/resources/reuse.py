"""Rows of your other projects, as the start of this one's."""

from rest_framework import serializers

from apps.api.base import ProjectView, operation
from apps.api.resources.worksheet import FailureModeList
from apps.api.routing import PROJECT, route
from apps.api.shapes import Body, Data, Json, Shape, Text
from apps.engine.limits import MAX_FAILURE_MODES
from apps.reuse import offers
from apps.reuse.sources import Source, can_reuse


class Offer(Shape):
    id = Json(str, source="token")
    project = serializers.UUIDField(source="project.pk")
    project_title = Json(str, source="project.title")
    failure_mode = Json(str, source="key")
    item = Json(str)
    texts = Json(dict[str, str])


class OfferQuery(Shape):
    item = Text(default="", help_text="Offers the rows of items with a similar name, less what this item has.")
    search = Text(default="", help_text="Offers the rows that hold all these words instead.")


class Taking(Body):
    item = Text(default="")
    rows = serializers.ListField(child=Text(), max_length=MAX_FAILURE_MODES, help_text="The ids of offers.")


class ReuseView(ProjectView):
    @operation(can_reuse, query=OfferQuery, returns=Offer(many=True))
    def get(self, query: Data) -> list[Source]:
        """List rows of your other projects. A token that is limited to one project gets 403."""
        self.refuse_limited_token()
        return offers.offer_rows(self.member, query["item"], query["search"])

    @operation(can_reuse, body=Taking, returns=FailureModeList(), status=201)
    def post(self, body: Data) -> Data:
        """Add offered rows under an item: their texts, and no ratings."""
        self.refuse_limited_token()
        return {"failure_modes": offers.take_rows(self.member, body["item"], set(body["rows"]))}


routes = [route(f"{PROJECT}reuse/", ReuseView, "reuse")]

"""Failure modes: one at a time, in bulk, and as proposals."""

from collections.abc import Sequence

from django.db.models import Q, QuerySet
from rest_framework import serializers

from apps.actions.models import Action
from apps.analysis import models
from apps.analysis import rows as worksheet
from apps.api.base import ProjectView, find, narrowed, operation
from apps.api.routing import PROJECT, ROW, route
from apps.api.row_changes import change_rows
from apps.api.shapes import Body, Code, Data, Json, Key, OneOf, Shape, Text
from apps.engine.errors import InputError
from apps.engine.fields import quote
from apps.engine.limits import MAX_FAILURE_MODES
from apps.engine.study.columns import COLUMNS
from apps.projects.access import can_edit, can_facilitate, can_rate, can_view
from apps.projects.searching import with_phrase
from apps.ratings.rounds import accept_proposal
from apps.worksheet import causes

State = models.FailureMode.State


class FailureMode(Shape):
    def get_fields(self) -> dict[str, serializers.Field]:
        texts = {
            key: Json(str, **({} if key == column.attribute else {"source": column.attribute}))
            for key, column in COLUMNS.items()
        }
        return {
            "id": Json(str, source="key"),
            **texts,
            "fields": Json(dict[str, str], source="own_fields", help_text="The values of the project's own columns."),
            "mode": Json(str, help_text="Rows with one mode are causes of one failure mode. It may be empty."),
            "effect_ids": Json(list[str], help_text="With none, its effect and its severity are its own."),
            "state": OneOf(State.values),
            "proposed_by": serializers.SerializerMethodField(help_text="Always null in an anonymous project."),
        }

    def get_proposed_by(self, row: models.FailureMode) -> str | None:
        return row.proposed_by.key if row.proposed_by and not row.project.anonymous else None


class FailureModeList(Shape):
    failure_modes = FailureMode(many=True)


class FailureModeFilter(Shape):
    state = OneOf(State.values, default=State.ACTIVE.value)
    item = Text()
    search = Text(help_text="Part of the id or of any text.")
    has_actions = serializers.BooleanField(required=False, help_text="Dropped and ineffective actions do not count.")


class Texts(Body):
    def get_fields(self) -> dict[str, serializers.Field]:
        own = serializers.DictField(child=Json(Code), required=False, help_text="By the names of the own columns.")
        return {**{key: Text() for key in COLUMNS}, "fields": own, **super().get_fields()}


class Proposal(Texts):
    name = Text(required=True)


class LinkedTexts(Texts):
    effect_ids = serializers.ListField(
        child=Key(), required=False, help_text="The row takes the texts and the severity of these effects."
    )


class NewFailureMode(LinkedTexts):
    id = Key(required=False)
    name = Text(help_text="Required, unless the row is a further cause of a `mode`.")
    mode = Key(
        required=False,
        allow_blank=True,
        help_text="As a cause of this mode, the row takes its texts, and its effects unless it names some.",
    )


class NewFailureModes(Body):
    failure_modes = serializers.ListField(child=NewFailureMode(), max_length=MAX_FAILURE_MODES)
    after = Key(required=False, help_text="The row below which they go. By default they go at the end.")


class FailureModeChange(LinkedTexts):
    name = Text(allow_blank=False)
    seen = Texts(required=False, help_text="The texts that you started from. If one has changed since, you get 409.")


class RowChange(FailureModeChange):
    id = Key()


class RowChanges(Body):
    failure_modes = serializers.ListField(child=RowChange(), max_length=MAX_FAILURE_MODES)


class Destination(Body):
    after = Key(allow_null=True, help_text="The row below which it goes, or null for the top.")


class RowView(ProjectView):
    """A route that deals with the worksheet's rows."""

    def rows(self) -> models.FailureModeQuerySet:
        return self.project.failure_modes.select_related("proposed_by")

    def row(self, key: str, state: str = State.ACTIVE) -> models.FailureMode:
        """The row that the path names."""
        return find(self.rows(), f"{state} failure mode", key=key, state=state)

    def named_row(self, key: str | None, place: str) -> models.FailureMode | None:
        """The row that the body names, if it names one."""
        return None if key is None else worksheet.require_rows(self.rows().active(), [key], place)[0]

    def named_rows(self, keys: Sequence[str], place: str) -> list[models.FailureMode]:
        """The rows that a list in the body names. `place` has `{}` for the index."""
        found = worksheet.find_rows(self.rows().active(), keys)
        for index, key in enumerate(keys):
            if key not in found:
                raise InputError(place.format(index), f"The worksheet has no failure mode {quote(key)}.")
        return [found[key] for key in keys]


class FailureModesView(RowView):
    @operation(can_view, query=FailureModeFilter, returns=FailureMode(many=True))
    def get(self, query: Data) -> QuerySet[models.FailureMode]:
        """List the failure modes in the worksheet's order, or the proposed or deleted ones."""
        rows = narrowed(self.rows(), query, state="state", item="item")
        rows = with_phrase(rows, query.get("search", ""), ("key", *rows.model.TEXT_FIELDS))
        if "has_actions" in query:
            actions = Action.objects.of(self.project).counting()
            acted_on = Q(pk__in=actions.values("failure_mode"))
            rows = rows.filter(acted_on if query["has_actions"] else ~acted_on)
        return rows

    @operation(can_edit, body=NewFailureMode, returns=FailureMode(), status=201)
    def post(self, body: Data) -> models.FailureMode:
        """Add a failure mode at the end."""
        return causes.add_linked(self.member, [body])[0]


class OneFailureModeView(RowView):
    @operation(can_view, returns=FailureMode())
    def get(self, failure_mode_id: str) -> models.FailureMode:
        """Read a failure mode, also a proposed or a deleted one."""
        return find(self.rows(), "failure mode", key=failure_mode_id)

    @operation(can_edit, body=FailureModeChange, returns=FailureMode())
    def patch(self, body: Data, failure_mode_id: str) -> models.FailureMode:
        """Change this row's texts. One that it shared with other rows becomes its own; no rating changes.

        With `effect_ids`, it has those effects from now on, and so their severity.
        """
        change_rows(self.member, [body | {"id": self.row(failure_mode_id).key}], "")
        return self.row(failure_mode_id)

    @operation(can_facilitate)
    def delete(self, failure_mode_id: str) -> None:
        """Delete a failure mode, or decline a proposal. It can be restored, with its ratings and actions."""
        worksheet.delete_failure_mode(self.member, find(self.rows(), "failure mode", key=failure_mode_id))


class WorksheetView(RowView):
    @operation(can_edit, body=NewFailureModes, returns=FailureModeList(), status=201)
    def post(self, body: Data) -> Data:
        """Add many failure modes: all of them, or none."""
        after = self.named_row(body.get("after"), "after")
        added = causes.add_linked(self.member, body["failure_modes"], after=after, place="failure_modes")
        return {"failure_modes": added}

    @operation(can_edit, body=RowChanges, returns=FailureModeList())
    def patch(self, body: Data) -> Data:
        """Change many failure modes: all of them, or none."""
        keys = [change["id"] for change in body["failure_modes"]]
        self.named_rows(keys, "failure_modes[{}].id")
        change_rows(self.member, body["failure_modes"], "failure_modes[{}]")
        return {"failure_modes": self.named_rows(keys, "failure_modes[{}].id")}


class MoveView(RowView):
    @operation(can_edit, body=Destination)
    def post(self, body: Data, failure_mode_id: str) -> None:
        """Move a failure mode."""
        worksheet.move_failure_mode(self.member, self.row(failure_mode_id), self.named_row(body["after"], "after"))


class DuplicateView(RowView):
    @operation(can_edit, returns=FailureMode(), status=201)
    def post(self, failure_mode_id: str) -> models.FailureMode:
        """Copy a failure mode's texts into a new row below it."""
        return worksheet.duplicate_failure_mode(self.member, self.row(failure_mode_id))


class RestorationView(RowView):
    @operation(can_facilitate, returns=FailureMode())
    def post(self, failure_mode_id: str) -> models.FailureMode:
        """Bring a deleted failure mode back."""
        worksheet.restore_failure_mode(self.member, self.row(failure_mode_id, State.DELETED))
        return self.row(failure_mode_id)


class ProposalsView(RowView):
    @operation(can_rate, body=Proposal, returns=FailureMode(), status=201)
    def post(self, body: Data) -> models.FailureMode:
        """Propose a failure mode, for the facilitator to accept."""
        return worksheet.propose_failure_mode(self.member, body)


class AcceptanceView(RowView):
    @operation(can_facilitate, returns=FailureMode())
    def post(self, failure_mode_id: str) -> models.FailureMode:
        """Accept a proposal into the worksheet, and into the open round."""
        accept_proposal(self.member, self.row(failure_mode_id, State.PROPOSED))
        return self.row(failure_mode_id)


routes = [
    route(f"{PROJECT}failure-modes/", FailureModesView, "failure_modes"),
    route(f"{PROJECT}failure-modes/{ROW}", OneFailureModeView, "failure_mode"),
    route(f"{PROJECT}worksheet/", WorksheetView, "worksheet"),
    route(f"{PROJECT}worksheet/{ROW}move/", MoveView, "move"),
    route(f"{PROJECT}worksheet/{ROW}duplicate/", DuplicateView, "duplicate"),
    route(f"{PROJECT}worksheet/{ROW}restore/", RestorationView, "restore"),
    route(f"{PROJECT}proposals/", ProposalsView, "proposals"),
    route(f"{PROJECT}proposals/{ROW}accept/", AcceptanceView, "accept"),
]

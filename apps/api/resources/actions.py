"""Actions, the ratings after them, and what they achieved."""

from django.db.models import Q, QuerySet
from rest_framework import serializers
from rest_framework.exceptions import PermissionDenied

from apps.actions import models, services
from apps.actions.bulk import update_actions
from apps.actions.first_ranking import TIMES, ranking_at
from apps.actions.study import RowRerating, rerated_study, reratings_of
from apps.analysis.models import FailureMode
from apps.api.base import ProjectView, find, narrowed, operation
from apps.api.documents import Improvement, Result
from apps.api.resources.discussion import MethodChoice
from apps.api.resources.team import named_member
from apps.api.resources.worksheet import RowView
from apps.api.routing import PROJECT, ROW, route
from apps.api.shapes import Body, Code, Data, Flag, Json, Key, OneOf, Shape, Text
from apps.engine.errors import InputError
from apps.engine.improvement import before_and_after
from apps.engine.methods import get_method
from apps.projects.access import can_facilitate, can_view
from apps.projects.changes import changing
from apps.rankings.runs import options_in_use
from apps.ratings.study import current_study
from apps.worksheet.adopting import adopt_rerating

KINDS, STATUSES = models.Action.Kind.values, models.Action.Status.values
RESULTS = ["", *models.Action.Effectiveness.values]


class Action(Shape):
    id = Json(int)
    failure_mode = Json(str, source="failure_mode.key")
    title = Json(str)
    kind = OneOf(KINDS)
    owner = Json(str, source="owner.key", allow_null=True, help_text="A member's id.")
    owner_name = Json(str, help_text="The member's name, or the outside owner.")
    due = serializers.DateField(allow_null=True)
    overdue = Json(bool, source="is_overdue")
    status = OneOf(STATUSES)
    evidence = Json(str)
    completed = serializers.DateField(allow_null=True)
    effectiveness = OneOf(RESULTS, help_text="Empty until the action has been checked.")
    effectiveness_note = Json(str)
    checked_by = Json(str)
    checked_on = serializers.DateField(allow_null=True)
    created_at = serializers.DateTimeField()


class ActionFilter(Shape):
    failure_mode = Key(required=False)
    owner = Key(required=False)
    kind = OneOf(KINDS, required=False)
    status = OneOf(STATUSES, required=False)
    overdue = serializers.BooleanField(required=False)
    unowned = serializers.BooleanField(required=False)


class ActionMatch(Body, ActionFilter):
    """The filters of the list. With none, every action matches."""


class SharedFields(Body):
    owner = Key(required=False, allow_null=True, help_text="A member's id.")
    outside_owner = Text(help_text="In place of a member: someone who is not on the team.")
    due = serializers.DateField(required=False, allow_null=True)
    status = OneOf(STATUSES, required=False)
    completed = serializers.DateField(required=False, allow_null=True, help_text="Kept only while it is done.")

    def validate(self, fields: Data) -> Data:
        if not fields.get("outside_owner"):
            return fields
        if fields.get("owner"):
            raise serializers.ValidationError({"outside_owner": "Give a member or an outside owner, not both."})
        return fields | {"owner": None}


class ActionChange(SharedFields):
    title = Text()
    kind = OneOf(KINDS, required=False)
    evidence = Text()
    effectiveness = OneOf(RESULTS, required=False, help_text="Of a done action. Empty withdraws the check.")
    effectiveness_note = Text()
    checked_by = Text(help_text="With a new result, by default the caller.")
    checked_on = serializers.DateField(required=False, allow_null=True, help_text="Likewise, by default today.")


class BulkChange(Body):
    ids = serializers.ListField(child=serializers.IntegerField(), required=False, help_text="Give this or `match`.")
    match = ActionMatch(required=False)
    set = SharedFields()


class BulkOutcome(Shape):
    matched = Json(int)
    changed = Json(list[int], help_text="The ids of the actions that were not so already.")


class NewAction(ActionChange):
    failure_mode = Key()
    title = Text(required=True)


class Rerating(Shape):
    after = Json(dict[str, str], source="terms")
    out_of_date = Json(
        bool, source="is_outdated", help_text="Whether the row's ratings have changed since. A PUT confirms it."
    )


class NewAdoption(Body):
    failure_mode = Key()
    own_severity = Flag(default=False, help_text="Lets a row whose severity changes stop sharing its effects.")


class Adoption(Shape):
    failure_mode = Json(str, source="key")
    first = Json(dict[str, str], help_text="By factor: the term that the row had before it first adopted another.")
    first_undecided = Json(list[str], help_text="The factors whose first term is only the one nearest to the votes.")


class RankingChoice(MethodChoice):
    ratings = OneOf(TIMES, default="now", help_text='"first" puts back the ratings that adopted re-ratings replaced.')


class NewRerating(Body):
    after = Json(dict[str, Code], help_text="A factor left out keeps its ratings. With none, the re-rating goes.")


class ActionView(RowView):
    """A route that deals with a project's actions."""

    def actions(self) -> models.ActionQuerySet:
        return models.Action.objects.of(self.project).with_names()

    def matching(self, query: Data) -> QuerySet[models.Action]:
        actions: QuerySet[models.Action] = self.actions()
        for name, found in (("overdue", self.actions().overdue()), ("unowned", self.actions().unowned())):
            if name in query:
                is_so = Q(pk__in=found.values("pk"))
                actions = actions.filter(is_so if query[name] else ~is_so)
        lookups = {"failure_mode": "failure_mode__key", "owner": "owner__key", "kind": "kind", "status": "status"}
        return narrowed(actions, query, **lookups)

    def with_owner(self, fields: Data) -> Data:
        key = fields.get("owner")
        hint = 'Name someone who is not on the team in "outside_owner".'
        return fields | {"owner": named_member(self.project, key, "owner", hint)} if key else fields


class ActionsView(ActionView):
    @operation(can_view, query=ActionFilter, returns=Action(many=True))
    def get(self, query: Data) -> QuerySet[models.Action]:
        """List the actions."""
        return self.matching(query)

    @operation(can_facilitate, body=NewAction, returns=Action(), status=201)
    def post(self, body: Data) -> models.Action:
        """Add an action."""
        [row] = self.named_rows([body.pop("failure_mode")], "failure_mode")
        return services.add_action(self.member, row, **self.with_owner(body))


class BulkView(ActionView):
    @operation(can_facilitate, body=BulkChange, returns=BulkOutcome())
    def post(self, body: Data) -> Data:
        """Give many actions an owner, a date or a status: all of them, or none."""
        if ("ids" in body) == ("match" in body):
            raise InputError("ids", 'Give either "ids" or "match".')
        with changing(self.project):
            ids = body["ids"] if "ids" in body else list(self.matching(body["match"]).values_list("pk", flat=True))
            changed = update_actions(self.member, ids, **self.with_owner(body["set"]))
        return {"matched": len(set(ids)), "changed": [action.pk for action in changed]}


class OneActionView(ActionView):
    @operation(can_view, returns=Action())
    def get(self, action_id: int) -> models.Action:
        """Read an action."""
        return find(self.actions(), "action", pk=action_id)

    @operation(can_view, body=ActionChange, returns=Action())
    def patch(self, body: Data, action_id: int) -> models.Action:
        """Change an action. Besides a facilitator, its owner may change its status and evidence."""
        action = find(self.actions(), "action", pk=action_id)
        only_progress = body.keys() <= set(services.PROGRESS_FIELDS)
        if not (services.can_report_progress(self.member, action) if only_progress else can_facilitate(self.member)):
            raise PermissionDenied("Only a facilitator may change an action. Its owner may report on it.")
        services.update_action(self.member, action, **self.with_owner(body))
        return action

    @operation(can_facilitate)
    def delete(self, action_id: int) -> None:
        """Delete an action."""
        services.delete_action(self.member, find(self.actions(), "action", pk=action_id))


class ReratingView(RowView):
    @operation(can_view, returns=Rerating())
    def get(self, failure_mode_id: str) -> RowRerating:
        """Read a failure mode's ratings after its actions."""
        return self._rerating(self.row(failure_mode_id))

    @operation(can_facilitate, body=NewRerating, returns=Rerating())
    def put(self, body: Data, failure_mode_id: str) -> RowRerating:
        """Rate a failure mode again, after its actions."""
        row = self.row(failure_mode_id)
        services.rerate(self.member, row, body["after"])
        return self._rerating(row)

    def _rerating(self, row: FailureMode) -> RowRerating:
        return reratings_of(self.project, current_study(self.project)).get(row.key, RowRerating({}, False))


class AdoptionsView(RowView):
    @operation(can_view, returns=Adoption(many=True))
    def get(self) -> QuerySet[FailureMode]:
        """List the failure modes that have adopted a re-rating, with their first ratings."""
        return self.rows().active().exclude(first={})

    @operation(can_facilitate, body=NewAdoption, returns=Adoption())
    def post(self, body: Data) -> FailureMode:
        """Adopt a re-rating that is not out of date as the current rating, and keep the earlier one."""
        [row] = self.named_rows([body["failure_mode"]], "failure_mode")
        adopt_rerating(self.member, row, own_severity=body["own_severity"])
        return row


class RankingAtView(ProjectView):
    @operation(can_view, query=RankingChoice, returns=Result())
    def get(self, query: Data) -> Data:
        """Rank as it is now or as it was first, with the options of the method's latest run. Nothing is stored."""
        study, method = current_study(self.project), get_method(query["method"]).key
        result = ranking_at(study, query["ratings"], method, options_in_use(self.project, study).get(method))
        # The working can hold each voice's group and weight.
        return {**result, "working": {}}


class ImprovementView(ProjectView):
    @operation(can_view, query=MethodChoice, returns=Improvement())
    def get(self, query: Data) -> Data:
        """Set the risk before and after the actions side by side, with the options of the method's latest run."""
        study, method = rerated_study(self.project), get_method(query["method"]).key
        return dict(before_and_after(study, method, options_in_use(self.project, study).get(method)))


routes = [
    route(f"{PROJECT}actions/", ActionsView, "actions"),
    route(f"{PROJECT}actions/bulk/", BulkView, "actions_bulk"),
    route(f"{PROJECT}actions/<int:action_id>/", OneActionView, "action"),
    route(f"{PROJECT}reratings/{ROW}", ReratingView, "rerating"),
    route(f"{PROJECT}improvement/", ImprovementView, "improvement"),
    route(f"{PROJECT}improvement/ranking/", RankingAtView, "ranking_at"),
    route(f"{PROJECT}adoptions/", AdoptionsView, "adoptions"),
]

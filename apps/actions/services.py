"""Adding and changing actions, and rating a failure mode again after them."""

from collections.abc import Callable, Mapping
from typing import Any

from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from apps.actions.models import Action, Rerating
from apps.actions.study import reratings_of, values_by_id
from apps.analysis.models import FailureMode
from apps.engine.errors import InputError
from apps.engine.fields import read_choice, read_text
from apps.engine.limits import MAX_NAME_LENGTH
from apps.engine.scales import by_factor
from apps.engine.study.action_checks import NO_CHECK
from apps.projects.changes import assign, changing, record
from apps.projects.errors import Conflict
from apps.projects.history import line
from apps.projects.models import Event, Member
from apps.ratings.study import current_study

ADDED = line("action_added", gettext_noop("Added an action"))
DELETED = line("action_deleted", gettext_noop("Deleted an action"))
RERATED = line("rerated", gettext_noop("Rated again after the actions"))
CONFIRMED = line("rerating_confirmed", gettext_noop("Confirmed the ratings after the actions"))
RERATING_REMOVED = line("rerating_removed", gettext_noop("Removed the ratings after the actions"))

READERS: dict[str, Callable[[Any], Any]] = {
    "title": lambda value: read_text(value, "title", required=True),
    "kind": lambda value: read_choice(value, "kind", Action.Kind.values, Action.Kind.PREVENTION),
    "status": lambda value: read_choice(value, "status", Action.Status.values, Action.Status.OPEN),
    "evidence": lambda value: read_text(value, "evidence"),
    "outside_owner": lambda value: read_text(value, "outside_owner", MAX_NAME_LENGTH),
    "effectiveness": lambda value: read_choice(value, "effectiveness", Action.Effectiveness.values, ""),
    "effectiveness_note": lambda value: read_text(value, "effectiveness_note"),
    "checked_by": lambda value: read_text(value, "checked_by", MAX_NAME_LENGTH),
}
# What an owner who is not a facilitator may change.
PROGRESS_FIELDS = ("status", "evidence", "completed")


def can_report_progress(member: Member, action: Action) -> bool:
    return member.is_facilitator or action.owner_id == member.pk


def add_action(actor: Member, row: FailureMode, **fields: Any) -> Action:
    """`fields` are those of READERS, `owner` (a member) and the dates `due`, `completed` and `checked_on`."""
    values = read_fields(actor, {"title": "", **fields})
    with changing(actor.project):
        action = Action.objects.create(failure_mode=row, **values | _check(actor, Action(), values))
        record(actor, Event.Area.ACTIONS, row.key, ADDED, after=action.title)
    return action


def add_action_once(actor: Member, row: FailureMode, **fields: Any) -> Action:
    """For a form, which a double click sends twice."""
    with changing(actor.project):
        return row.actions.filter(**read_fields(actor, fields)).first() or add_action(actor, row, **fields)


def update_action(actor: Member, action: Action, **fields: Any) -> None:
    values = read_fields(actor, fields)
    with changing(actor.project):
        _reload(action)
        Event.objects.bulk_create(revise(actor, action, values))
        action.save()


def revise(actor: Member, action: Action, values: dict[str, Any]) -> list[Event]:
    """Inside a change. The caller saves the action, and the lines of history that are returned."""
    values = values | _check(actor, action, values)
    if values.get("status", action.status) != Action.Status.DONE:
        values["completed"], action.is_rerated = None, False
    return assign(actor, action, values, Event.Area.ACTIONS, f"{action.failure_mode.key}: {action.title}")


def save_actions(actions: list[Action]) -> None:
    """An upsert is many times quicker than bulk_update's CASE expressions."""
    fields = [field.name for field in Action._meta.fields if not field.primary_key]
    Action.objects.bulk_create(actions, update_conflicts=True, update_fields=fields, unique_fields=["id"])


def delete_action(actor: Member, action: Action) -> None:
    with changing(actor.project):
        _reload(action)
        record(actor, Event.Area.ACTIONS, action.failure_mode.key, DELETED, before=action.title)
        action.delete()


def rerate(actor: Member, row: FailureMode, terms: Any, place: str = "after") -> None:
    """`terms` is `{factor: term}`. A factor left out keeps its current ratings; with none, the re-rating is removed.

    The same terms again confirm a re-rating that is out of date.
    """
    rerate_rows(actor, {row: terms}, place)


def rerate_rows(actor: Member, terms_by_row: Mapping[FailureMode, Any], place: str = "after") -> None:
    """The same for many rows, with one reading of the study."""
    with changing(actor.project):
        scale, study = actor.project.scale, current_study(actor.project)
        earlier = reratings_of(actor.project, study)
        bases = values_by_id(study, {row.key for row in terms_by_row})
        for row, terms in terms_by_row.items():
            after = {factor.code: factor.term(code, at).code for factor, code, at in by_factor(terms, scale, place)}
            row.actions.filter(status=Action.Status.DONE).update(is_rerated=bool(after or row.first))
            before = dict(row.reratings.values_list("factor", "term"))
            if after == before and not (row.key in earlier and earlier[row.key].is_outdated):
                continue
            basis = bases.get(row.key, {})
            row.reratings.all().delete()
            Rerating.objects.bulk_create(
                Rerating(failure_mode=row, factor=code, term=term, basis=basis) for code, term in after.items()
            )
            summary = CONFIRMED if after == before else RERATED if after else RERATING_REMOVED
            record(actor, Event.Area.ACTIONS, row.key, summary, before, after)


def _check(actor: Member, action: Action, values: dict[str, Any]) -> dict[str, Any]:
    """What follows for the check of effectiveness. It ends when the action is reopened; the history keeps it."""
    is_done = values.get("status", action.status) == Action.Status.DONE
    result = values.get("effectiveness", action.effectiveness)
    is_written = any(values.get(name) and values[name] != getattr(action, name) for name in NO_CHECK)
    if is_written and not is_done:
        raise InputError("effectiveness", _("Only an action that is done can be checked."))
    if is_written and not result:
        raise InputError("effectiveness", _("Choose the result of the check."))
    if not (is_done and result):
        return dict(NO_CHECK)
    if result == action.effectiveness:
        return {}
    # A new result is a new check, so it does not inherit who made the last one.
    return {
        "checked_by": values.get("checked_by") or actor.name,
        "checked_on": values.get("checked_on") or timezone.localdate(),
    }


def _reload(action: Action) -> None:
    try:
        action.refresh_from_db()
    except Action.DoesNotExist:
        raise Conflict(_("Someone has just deleted this action.")) from None


def read_fields(actor: Member, fields: dict[str, Any]) -> dict[str, Any]:
    values = {name: READERS[name](value) if name in READERS else value for name, value in fields.items()}
    if owner := values.get("owner"):
        if owner.project_id != actor.project_id:
            raise InputError("owner", _("This person is not on the team."))
        values["outside_owner"] = ""
    return values

"""Gives each re-rating the values that it started from.

Release 1.0 did not keep them. They are the present ones, unless a rating of the row is newer than the re-rating: that
one is left without a basis, and so is out of date until a facilitator confirms it.
"""

from django.db import migrations
from django.db.models import Q

from apps.engine.scales import parse_scale
from apps.engine.study.severity import group_value


def give_bases(apps, schema_editor):
    Rerating, FailureMode = apps.get_model("actions", "Rerating"), apps.get_model("analysis", "FailureMode")
    for row in FailureMode.objects.filter(pk__in=Rerating.objects.values("failure_mode")).select_related("project"):
        votes = row.ratings.filter(ballot__counted=True, ballot__member__removed_at=None)
        votes = votes.exclude(ballot__member__role="observer").exclude(term="", cannot_judge=False)
        if not has_changed_since(rerated_at(row), row, votes):
            row.reratings.update(basis=present_values(row, votes))
    # A restore migrates in one transaction, and PostgreSQL alters no table that has checks pending.
    schema_editor.connection.check_constraints()


def rerated_at(row):
    """An imported re-rating is as old as the history's first line, which ends the import."""
    events = row.project.events.order_by("pk")
    own = events.filter(area="actions", subject=row.key, summary="Rated again after the actions")
    event = own.last() or events.first()
    return event.at if event else row.project.created_at


def has_changed_since(time, row, votes):
    if row.agreed_ratings.filter(Q(recorded_at__gt=time) | Q(set_aside_at__gt=time)).exists():
        return True
    standing = row.agreed_ratings.filter(set_aside_at=None)
    if any(was_set_aside(decision, time, row) for decision in standing):
        return True
    counting = votes.exclude(factor__in=standing.values("factor"))
    later = row.project.events.filter(at__gt=time)
    counted_late = later.filter(area="rounds", summary="Took in the unsubmitted ratings").values_list("subject", flat=True)
    numbers = [subject.removeprefix("Round ") for subject in counted_late]
    new_votes = Q(ballot__round__revealed_at__gt=time) | Q(ballot__round__revealed_at=None)
    new_votes |= Q(ballot__round__number__in=numbers, ballot__submitted_at=None)
    regrouped = later.filter(area="team", summary__in=["Removed from the team", "Changed the weight", "Changed the role"])
    voters = row.ratings.exclude(factor__in=standing.values("factor")).values("ballot__member__name")
    return counting.filter(new_votes).exists() or regrouped.filter(subject__in=voters).exists()


def was_set_aside(decision, time, row):
    aside, back = f"Set the agreed {decision.factor} aside", f"Put the agreed {decision.factor} back"
    events = row.project.events.filter(area="agreed", subject=row.key, at__range=(decision.recorded_at, time))
    last = events.filter(Q(summary__startswith=aside) | Q(summary=back)).order_by("pk").last()
    return last is not None and last.summary != back


def present_values(row, votes):
    decided = dict(row.agreed_ratings.filter(set_aside_at=None).values_list("factor", "term"))
    fields = ("factor", "ballot__member", "term", "ballot__member__weight")
    latest = {vote[:2]: vote[2:] for vote in votes.order_by("ballot__round__number").values_list(*fields)}
    values = {}
    for factor in parse_scale(row.project.scale_document).factors:
        given = [vote for (code, _member), vote in latest.items() if code == factor.code and vote[0]]
        if factor.code in decided:
            given = [(decided[factor.code], 1)]
        pairs = [(factor.term(term).value, weight) for term, weight in given]
        values[factor.code] = group_value(pairs) if pairs else None
    return values


class Migration(migrations.Migration):
    dependencies = [('actions', '0002_completion_and_effectiveness'), ('ratings', '0003_decisions_stand')]

    operations = [migrations.RunPython(give_bases, migrations.RunPython.noop)]

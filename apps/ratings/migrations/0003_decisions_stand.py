"""Decisions that an open round had set aside stand again.

Revealed votes keep `cast_at` 0, which is older than any decision, so no revealed ranking changes.
"""

from datetime import UTC, datetime, timedelta

from django.db import migrations
from django.db.models import BigIntegerField, F
from django.db.models.functions import Greatest


def moment(time):
    return (time - datetime(1970, 1, 1, tzinfo=UTC)) // timedelta(microseconds=1)


def let_decisions_stand(apps, schema_editor):
    Round, Rating, AgreedRating = (apps.get_model("ratings", name) for name in ("Round", "Rating", "AgreedRating"))
    for round_ in Round.objects.filter(revealed_at=None):
        votes = Rating.objects.filter(ballot__round=round_)
        votes.update(cast_at=Greatest(F("stamp") * 1000, moment(round_.opened_at), output_field=BigIntegerField()))
        decisions = AgreedRating.objects.filter(failure_mode__project=round_.project_id).order_by("pk")
        latest = {(decision.failure_mode_id, decision.factor): decision for decision in decisions}
        decided = set(decisions.filter(set_aside_at=None).values_list("failure_mode", "factor"))
        for (row, factor), decision in latest.items():
            if decision.set_aside_for_id == round_.pk and (row, factor) not in decided:
                # The round was meant to replace it, whatever the clocks of the members' devices said.
                later = moment(decision.recorded_at) + 1
                votes.filter(failure_mode=row, factor=factor, cast_at__lt=later).update(cast_at=later)
                decisions.filter(pk=decision.pk).update(set_aside_at=None)
        decisions.filter(set_aside_for=round_).update(set_aside_for=None)
    # A restore migrates in one transaction, and PostgreSQL alters no table that has checks pending.
    schema_editor.connection.check_constraints()


class Migration(migrations.Migration):
    dependencies = [('ratings', '0002_effects_and_sessions')]

    operations = [migrations.RunPython(let_decisions_stand, migrations.RunPython.noop)]

"""In anonymous projects, those who have joined keep their promise, and the history names no proposer."""

from django.db import migrations


def keep_anonymity(apps, schema_editor):
    Project, Event = apps.get_model("projects", "Project"), apps.get_model("projects", "Event")
    events = Event.objects.filter(project__anonymous=True)
    joined = events.filter(area="team", summary__startswith="Joined by a link")
    Project.objects.filter(pk__in=joined.values("project")).update(anonymity_promised=True)
    events.filter(area="worksheet", summary="Proposed").update(actor_name="A member")
    # A restore migrates in one transaction, and PostgreSQL alters no table that has checks pending.
    schema_editor.connection.check_constraints()


class Migration(migrations.Migration):
    dependencies = [('projects', '0002_settings_and_history_codes')]

    operations = [migrations.RunPython(keep_anonymity, migrations.RunPython.noop)]

"""A sample of all that is stored beyond the rating meeting: structure, the audit trail, a brainstorm, a file."""

from ipaddress import ip_network

from django.test import override_settings

from apps.brainstorm import ideas, sessions
from apps.checks.findings import open_findings
from apps.checks.waiving import Selection, waive
from apps.comments.threads import add_comment
from apps.digests.models import Subscription
from apps.exchange.approval.answering import answer_request
from apps.exchange.approval.sending import send_for_approval
from apps.exchange.uploads import import_reading
from apps.rankings.runs import start_all_methods
from apps.ratings.session.following import Topic, show_topic
from apps.spreadsheets.reading import read_file
from apps.webhooks.models import Delivery
from apps.webhooks.registering import add_webhook, ping
from apps.worksheet import form_setup, outline_editing
from apps.worksheet.adopting import adopt_rerating
from apps.worksheet.deleting import delete
from apps.worksheet.losses import Target
from tests.helpers import example, finish_runs, make_cast
from tests.spreadsheets.files import ROWS, xlsx_file

# Their answers do not depend on the day.
AUDITED_ROUTES = (
    "study",
    "approval",
    "submissions",
    "revisions",
    "adoptions",
    "control-plan",
    "outline",
    "deletions",
    "comments",
    "webhooks",
)


def make_audited_project():
    """The kettle brings its effects, header, own column and control plan. It ends as an approved revision."""
    cast = make_cast(example("kettle"))
    facilitator, rows = cast.facilitator, cast.project.failure_modes
    form_setup.add_column(facilitator, {"name": "Gauge", "kind": "choice", "choices": ["Go", "No go"]})
    outline_editing.add_item(facilitator, "Dispatch")
    delete(facilitator, Target("rows", rows=["FM30"]))
    adopt_rerating(facilitator, rows.get(key="FM6"))
    add_comment(cast.rater, rows.get(key="FM1"), "检查 the نشتی")
    waive(facilitator, Selection([open_findings(cast.project)[0].id]), "Agreed with the customer")
    show_topic(facilitator, Topic("FM1", "O", ""))
    _brainstorm(cast)
    start_all_methods(facilitator)
    finish_runs()
    submission = send_for_approval(facilitator, [{"username": "observer", "capacity": "Quality manager"}])
    answer_request(cast.observer, submission.requests.get(), "approved", "Geprüft")
    _silent_webhook(facilitator)
    Subscription.objects.create(user=cast.rater.user, is_wanted=False)
    return cast.project


def make_imported_project(user):
    data = xlsx_file(ROWS)
    return import_reading(user, read_file(data), "line.xlsx", data=data).project


def _brainstorm(cast):
    brainstorm = sessions.open_brainstorm(cast.facilitator, "Dispatch")
    ideas.save_idea(cast.guest, brainstorm.pk, {"key": "first", "stamp": 1, "name": "Carton crushed"})
    sessions.reveal(cast.facilitator, brainstorm)


@override_settings(WEBHOOK_PRIVATE_NETWORKS=[ip_network("127.0.0.1/32")])
def _silent_webhook(facilitator):
    """Nothing is ever sent: its one event is past, and its one message has been given up."""
    webhook = add_webhook(facilitator, "http://127.0.0.1:9/never", ["revision.approved"])
    Delivery.objects.filter(pk=ping(webhook).pk).update(status=Delivery.Status.FAILED, next_attempt_at=None)

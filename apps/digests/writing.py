"""The digest as a mail, in plain text and in its reader's language."""

from collections.abc import Sequence

from django.core.mail import EmailMessage
from django.urls import reverse
from django.utils import translation
from django.utils.text import Truncator
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from apps.accounts.links import site_url
from apps.digests.models import Subscription
from apps.workspace.home.tasks import Task

MOST_LISTED = 30
LONGEST_LINE = 200


def write_digest(subscription: Subscription, news: Sequence[Task], waiting: int) -> EmailMessage:
    """`waiting` counts the news and what was told before."""
    site, listed = site_url(), news[:MOST_LISTED]
    stop_url = site + reverse("digests:stop", args=[subscription.secret])
    with translation.override(subscription.user.language or "en"):
        paragraphs = [_paragraph(task, site) for task in listed]
        if others := waiting - len(listed):
            more = ngettext("%(count)d more thing is waiting:", "%(count)d more things are waiting:", others)
            paragraphs.append(f"{more % {'count': others}}\n{site}{reverse('workspace:tasks')}")
        paragraphs.append("-- \n" + _("To stop these mails:") + f"\n{stop_url}")
        subject = "Riskroom: " + _("Waiting for you")
    headers = {"Auto-Submitted": "auto-generated", "List-Unsubscribe": f"<{stop_url}>"}
    return EmailMessage(subject, "\n\n".join(paragraphs) + "\n", to=[subscription.user.email], headers=headers)


def _paragraph(task: Task, site: str) -> str:
    place = " · ".join(filter(None, [_one_line(task.project.title), _one_line(task.failure_mode), task.deadline]))
    return f"* {_one_line(task.text)}\n  {place}\n  {site}{task.url}"


def _one_line(text: str) -> str:
    """A user's text must not pass for further lines of the mail."""
    return Truncator(" ".join(text.split())).chars(LONGEST_LINE)

"""Sends each person at most one digest a day.

The day is taken in the database before the mail leaves. So a crash can lose a digest, but nothing can repeat one.
"""

import logging
from contextlib import suppress
from datetime import date, time
from smtplib import SMTPDataError, SMTPRecipientsRefused, SMTPSenderRefused

from django.conf import settings
from django.core.mail import get_connection
from django.utils import timezone

from apps.accounts.models import User
from apps.digests.models import Subscription
from apps.digests.news import all_marks, news_among
from apps.digests.writing import write_digest
from apps.workspace.home.tasks import tasks_of

logger = logging.getLogger(__name__)

# Or a digest late in the evening would be followed by the next at midnight.
EARLIEST = time(6)
# After these it is certain that the mail did not leave. Django raises ValueError for an address that it cannot write.
REFUSALS = (SMTPSenderRefused, SMTPRecipientsRefused, SMTPDataError, ValueError)


def send_digests() -> None:
    """Raises OSError if the mail server cannot be reached. Nobody's day is spent by that."""
    now = timezone.localtime()
    if not settings.EMAIL_HOST or now.time() < EARLIEST:
        return
    readers = User.objects.filter(is_active=True).exclude(email="")
    for user in readers.exclude(subscription__is_wanted=False).exclude(subscription__last_day__gte=now.date()):
        try:
            send_digest(user, now.date())
        except OSError:
            raise
        except Exception:
            logger.exception("The digest for %s could not be written. The others still go out.", user.username)


def send_digest(user: User, today: date) -> None:
    tasks = tasks_of(user.seats.present().select_related("project"))
    if not tasks:
        return
    subscription, _created = Subscription.objects.get_or_create(user=user)
    news = news_among(tasks, subscription.told)
    if not news or (subscription.last_day and subscription.last_day >= today):
        return
    message = write_digest(subscription, news, len(tasks))
    own = Subscription.objects.filter(pk=user.pk)
    mail_server = get_connection()
    try:
        mail_server.open()
        # Of two workers that read the same state, one takes the day.
        if own.filter(is_wanted=True, last_day=subscription.last_day).update(last_day=today, told=all_marks(tasks)):
            try:
                mail_server.send_messages([message])
            except REFUSALS as error:
                own.update(told=subscription.told)
                logger.warning("The digest for %s was refused, and is tried again tomorrow: %s", user.username, error)
            except OSError as error:
                logger.warning("The digest for %s may not have arrived: %s", user.username, error)
    finally:
        with suppress(OSError):
            mail_server.close()

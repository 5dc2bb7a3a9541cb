"""Sessions in the database that last from their latest use, at the cost of one write a day."""

from datetime import timedelta

from django.contrib.sessions.backends import db
from django.contrib.sessions.base_session import AbstractBaseSession
from django.contrib.sessions.models import Session
from django.utils import timezone

from apps.projects.frequent import select

RENEWED_AFTER = timedelta(days=1)


# Stored sessions are signed with this class's name.
class SessionStore(db.SessionStore):
    def _get_session_from_db(self) -> AbstractBaseSession | None:
        now = timezone.now()
        for stored in select(Session, "session_key = %s", self.session_key):
            if stored.expire_date > now:
                full_term = now + timedelta(seconds=self.get_session_cookie_age())
                self.modified |= stored.expire_date < full_term - RENEWED_AFTER
                return stored
        # It forgets the key.
        return super()._get_session_from_db()  # type: ignore[misc]

"""Sessions in the database that last from their latest use, at the cost of one write a day."""

from datetime import timedelta

from django.contrib.sessions.backends import db
from django.contrib.sessions.base_session import AbstractBaseSession
from django.utils import timezone

RENEWED_AFTER = timedelta(days=1)


# Stored sessions are signed with this class's name.
class SessionStore(db.SessionStore):
    def _get_session_from_db(self) -> AbstractBaseSession | None:
        stored = super()._get_session_from_db()  # type: ignore[misc]
        full_term = timezone.now() + timedelta(seconds=self.get_session_cookie_age())
        if stored and stored.expire_date < full_term - RENEWED_AFTER:
            self.modified = True
        return stored

"""A clock that a test sets."""

from datetime import datetime, time, timedelta

from django.utils import timezone


class Clock:
    """Starts today at noon. Django's `timezone.now` follows it."""

    def __init__(self, monkeypatch):
        self.now = timezone.make_aware(datetime.combine(timezone.localdate(), time(12)))
        monkeypatch.setattr(timezone, "now", lambda: self.now)

    def go_on(self, **span):
        self.now += timedelta(**span)

    def day(self, days_from_today):
        return self.now.date() + timedelta(days=days_from_today)

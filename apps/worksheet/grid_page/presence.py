"""Who has the worksheet open. It is kept in the database's cache, which all processes share, and is no change."""

import time
from typing import NamedTuple, TypedDict

from django.core.cache import cache

from apps.projects.models import Member

# In seconds. A page asks about once a second, but that is only written down now and then.
RENEWED_AFTER, GONE_AFTER = 5, 15


class Person(TypedDict):
    name: str
    row: str


class Sighting(NamedTuple):
    name: str
    row: str
    at: float


def meet(member: Member, row: str) -> list[Person]:
    """Notes that this member is on this row, and returns the others.

    Of two that write at once, one is forgotten until they next ask, a second later.
    """
    key = f"worksheet-presence:{member.project_id}"
    now = time.time()
    stored: dict[int, Sighting] = cache.get(key, {})
    present = {pk: sighting for pk, sighting in stored.items() if now - sighting.at < GONE_AFTER}
    last = present.pop(member.pk, None)
    if last is None or last.row != row or now - last.at > RENEWED_AFTER:
        cache.set(key, present | {member.pk: Sighting(member.name, row, now)}, GONE_AFTER)
    return [Person(name=other.name, row=other.row) for _pk, other in sorted(present.items())]

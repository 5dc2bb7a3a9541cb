"""A guest's own short code: the way back to a seat when the site's address, and so the cookie, has changed."""

import hashlib
from secrets import compare_digest

from allauth.core import ratelimit
from django.http import HttpRequest
from django.utils.translation import gettext as _

from apps.engine.errors import InputError
from apps.engine.searching import searchable
from apps.projects.models import Member, Project

# Crockford's base 32. Eight of them are 40 bits, against the few guesses that ACCOUNT_RATE_LIMITS allows.
ALPHABET = "0123456789ABCDEFGHJKMNPQRSTVWXYZ"
LOOKALIKES = str.maketrans("OIL", "011")
LIMIT = "seat_code_failed"


def code_of(guest: Member) -> str:
    """Follows from the guest's secret, so it is shown to nobody else, and ends when the seat changes hands."""
    digest = hashlib.sha256(f"seat code {guest.guest_secret}".encode()).digest()
    code = "".join(ALPHABET[byte % len(ALPHABET)] for byte in digest[:8])
    return f"{code[:4]}-{code[4:]}"


def guest_with_code(request: HttpRequest, project: Project, typed: str) -> Member:
    """Only wrong codes count towards the limit, because a whole room comes back at once."""
    if not ratelimit.consume(request, action=LIMIT, key=str(project.pk), dry_run=True):
        raise InputError("code", _("Too many attempts have failed. Wait five minutes, then try again."))
    wanted, guests = _plain(typed), project.members.present().exclude(guest_secret="")
    found = [guest for guest in guests if compare_digest(_plain(code_of(guest)), wanted)]
    if len(found) != 1:
        ratelimit.consume(request, action=LIMIT, key=str(project.pk))
        raise InputError("code", _("No guest of this project has this code."))
    return found[0]


def _plain(code: str) -> bytes:
    return "".join(filter(str.isalnum, searchable(code))).upper().translate(LOOKALIKES).encode()

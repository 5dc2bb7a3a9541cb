"""One-time links that create an account: the first one, and those that administrators hand out."""

import secrets
from datetime import timedelta

from django.urls import reverse
from django.utils import timezone
from django.utils.crypto import constant_time_compare, salted_hmac

from apps.accounts.models import AccountInvitation, User
from apps.accounts.tokens import digest_of

VALIDITY = timedelta(days=7)
MAX_NOTE_LENGTH = 200


def invite(note: str, *, administrator: bool = False, invited_by: User | None = None) -> str:
    """Returns the link's path, which cannot be shown again."""
    secret = secrets.token_urlsafe(24)
    AccountInvitation.objects.create(
        digest=digest_of(secret),
        note=note[:MAX_NOTE_LENGTH],
        administrator=administrator,
        invited_by=invited_by,
        expires_at=timezone.now() + VALIDITY,
    )
    return reverse("accounts:accept_invitation", args=[secret])


def find_invitation(secret: str) -> AccountInvitation | None:
    return AccountInvitation.objects.usable().filter(digest=digest_of(secret)).first()


def use_up(invitation: AccountInvitation) -> bool:
    """False if someone else was quicker."""
    deleted, _by_model = AccountInvitation.objects.filter(pk=invitation.pk).delete()
    return bool(deleted)


def needs_first_account() -> bool:
    """Accounts made for scripts do not count: nobody can sign in to them, or invite others."""
    return not User.objects.filter(is_staff=True).exists()


def first_account_path() -> str:
    """Empty once the site has an administrator."""
    return reverse("accounts:first_account", args=[_first_secret()]) if needs_first_account() else ""


def opens_first_account(secret: str) -> bool:
    return constant_time_compare(secret, _first_secret()) and needs_first_account()


def _first_secret() -> str:
    """Derived from the site's key, so that every process and every start prints the same link."""
    return salted_hmac("first account", "", algorithm="sha256").hexdigest()[:32]

"""Making and recognising API tokens."""

import hashlib
import secrets
from datetime import timedelta
from uuid import UUID

from django.utils import timezone

from apps.accounts.models import ApiToken, User

LAST_USE_PRECISION = timedelta(minutes=10)


def create_token(user: User, name: str, *, read_only: bool = False, project_id: UUID | None = None) -> str:
    """Returns the secret, which cannot be shown again."""
    secret = f"rr_{secrets.token_urlsafe(32)}"
    ApiToken.objects.create(user=user, name=name, digest=digest_of(secret), read_only=read_only, project_id=project_id)
    return secret


def find_token(secret: str) -> ApiToken | None:
    token = ApiToken.objects.select_related("user").filter(digest=digest_of(secret), user__is_active=True).first()
    now = timezone.now()
    if token and (token.last_used_at is None or now - token.last_used_at > LAST_USE_PRECISION):
        ApiToken.objects.filter(pk=token.pk).update(last_used_at=now)
    return token


def digest_of(secret: str) -> str:
    return hashlib.sha256(secret.encode()).hexdigest()

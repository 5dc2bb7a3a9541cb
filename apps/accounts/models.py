from django.contrib.auth.models import AbstractUser
from django.db import models
from django.db.models.functions import Lower
from django.utils import timezone


class User(AbstractUser):
    """`is_staff` marks an administrator, who looks after accounts and has no rights in other people's projects."""

    # Of their mail; empty means English. Their pages follow the browser, until they choose.
    language = models.CharField(max_length=10, blank=True, default="", db_default="")
    language_is_chosen = models.BooleanField(default=False, db_default=False)

    class Meta:
        constraints = [
            models.UniqueConstraint(Lower("username"), name="one_account_per_username"),
            models.UniqueConstraint(Lower("email"), condition=~models.Q(email=""), name="one_account_per_email"),
        ]

    @property
    def display_name(self) -> str:
        return self.get_full_name() or self.username


class ApiToken(models.Model):
    """Only a digest is stored, so a token cannot be read back from the database."""

    user = models.ForeignKey(User, models.CASCADE, related_name="api_tokens")
    name = models.CharField(max_length=200)
    digest = models.CharField(max_length=64, unique=True)
    read_only = models.BooleanField(default=False)
    # Not a foreign key: when the project goes, the token must open nothing, not everything.
    project_id = models.UUIDField(null=True, blank=True)
    created_at = models.DateTimeField(auto_now_add=True)
    last_used_at = models.DateTimeField(null=True, blank=True)


class AccountInvitationQuerySet(models.QuerySet["AccountInvitation"]):
    def usable(self) -> "AccountInvitationQuerySet":
        return self.filter(expires_at__gt=timezone.now())


class AccountInvitation(models.Model):
    """A link that creates one account. Using or revoking it deletes the row."""

    digest = models.CharField(max_length=64, unique=True)
    note = models.CharField(max_length=200, blank=True)
    administrator = models.BooleanField(default=False)
    # Empty if it was made by the command.
    invited_by = models.ForeignKey(User, models.CASCADE, null=True, blank=True, related_name="account_invitations")
    expires_at = models.DateTimeField()

    objects = AccountInvitationQuerySet.as_manager()

    class Meta:
        ordering = ["-id"]

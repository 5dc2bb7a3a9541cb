"""Finding, making and changing accounts."""

from allauth.account.forms import default_token_generator
from allauth.account.models import EmailAddress
from allauth.account.utils import user_pk_to_url_str
from django.db import transaction
from django.db.models import Q, QuerySet
from django.urls import reverse

from apps.accounts.models import User


def accounts_known_as(login: str) -> QuerySet[User]:
    """Usernames and e-mail addresses share one space, because either signs in and either adds a member."""
    if not login or "\0" in login:
        return User.objects.none()
    return User.objects.filter(Q(username__iexact=login) | Q(email__iexact=login))


def find_account(login: str) -> User | None:
    return accounts_known_as(login).first()


def create_script_account(username: str) -> User:
    """An account with no password, for the API alone. Raises ValidationError for an unfit username."""
    user = User(username=username)
    user.set_unusable_password()
    user.clean_fields()
    return User.objects.get_or_create(username=username, defaults={"password": user.password})[0]


def find_script_account(username: str) -> User | None:
    user = accounts_known_as(username).filter(last_login=None).first()
    return user if user and not user.has_usable_password() else None


@transaction.atomic
def update_profile(user: User, *, name: str, email: str) -> None:
    # One field for the whole name: not every name has a first and a last part.
    user.first_name, user.last_name, user.email = name, "", email
    user.save(update_fields=["first_name", "last_name", "email"])
    # allauth would go on accepting the old address, for signing in and for resetting the password.
    EmailAddress.objects.filter(user=user).exclude(email=email).delete()


def change_standing(actor: User, user: User, **standing: bool) -> bool:
    """Sets `is_active` or `is_staff`. False for the actor's own account, so that an administrator always remains."""
    with transaction.atomic():
        # Locked, or two administrators could remove each other at the same moment.
        administrators = User.objects.filter(is_staff=True, is_active=True).order_by("pk").select_for_update()
        if actor == user or actor not in list(administrators):
            return False
        User.objects.filter(pk=user.pk).update(**standing)
        if not all(standing.values()):
            user.account_invitations.all().delete()
    return True


def password_reset_path(user: User) -> str:
    key = {"uidb36": user_pk_to_url_str(user), "key": default_token_generator.make_token(user)}
    return reverse("account_reset_password_from_key", kwargs=key)

from datetime import timedelta

import pytest
from django.test import Client
from django.urls import reverse
from django.utils import timezone

from apps.accounts.invitations import first_account_path, invite
from apps.accounts.models import AccountInvitation, User
from apps.accounts.tokens import find_token
from tests.accounts.people import account_form, can_sign_in, path_of, printed_by, signed_in_as
from tests.helpers import client_of


def test_the_first_account_link_makes_one_administrator(client):
    link = first_account_path()
    assert "no account yet" in client.get(reverse("account_login")).text

    assert client.post(link, account_form("owner", first_name="Owner 甲")).url == "/"

    assert signed_in_as(client) == "owner"
    assert User.objects.get(is_staff=True).display_name == "Owner 甲"
    assert Client().post(link, account_form("second")).status_code == 404
    assert first_account_path() == ""
    assert "no account yet" not in Client().get(reverse("account_login")).text


def test_a_mistyped_first_account_link_makes_nothing(client):
    assert client.post(reverse("accounts:first_account", args=["0" * 32]), account_form("owner")).status_code == 404
    assert not User.objects.exists()


def test_the_owner_can_take_over_the_account_that_the_token_command_made(client):
    token = printed_by("token", "owner", "--create-user").strip()

    client.post(first_account_path(), account_form("owner"))

    assert can_sign_in("owner")
    assert find_token(token).user == User.objects.get(is_staff=True)


def test_the_first_account_link_does_not_take_over_an_account_with_a_password(client, member):
    assert "Another account already uses this." in client.post(first_account_path(), account_form("member")).text
    assert not User.objects.filter(is_staff=True).exists()


def test_an_invitation_from_the_page_makes_one_ordinary_account(client, administrator, settings):
    settings.PUBLIC_URL = "http://riskroom.example.com"
    office = client_of(administrator)
    link = office.post(reverse("accounts:people"), {"note": "Member A"}).context["link"]

    assert link.startswith("http://riskroom.example.com/accounts/invited/")
    assert link not in office.get(reverse("accounts:people")).text
    assert client.post(path_of(link), account_form("newcomer")).url == "/"
    assert not User.objects.get(username="newcomer").is_staff
    assert Client().post(path_of(link), account_form("second")).status_code == 404


def test_the_command_can_invite_an_administrator(client):
    client.post(path_of(printed_by("invite", "--admin")), account_form("newcomer"))

    assert User.objects.get().is_staff


def test_an_invitation_does_not_take_over_a_scripts_account(client):
    printed_by("token", "script", "--create-user")

    assert "Another account already uses this." in client.post(invite(""), account_form("script")).text


def test_an_expired_or_revoked_invitation_is_dead(client, administrator):
    expired = invite("expired")
    AccountInvitation.objects.update(expires_at=timezone.now() - timedelta(seconds=1))
    revoked = invite("revoked")
    client_of(administrator).post(reverse("accounts:revoke_invitation", args=[AccountInvitation.objects.first().pk]))

    assert [client.get(link).status_code for link in (expired, revoked)] == [404, 404]


@pytest.mark.parametrize(
    ("fields", "place"),
    [
        ({"username": "MEMBER"}, "username"),
        ({"username": "member@example.com"}, "username"),
        ({"username": "two words"}, "username"),
        ({"username": "nul\0"}, "username"),
        ({"email": "Member@example.com"}, "email"),
        ({"password1": "short", "password2": "short"}, "password2"),
        ({"password1": "1234567890", "password2": "1234567890"}, "password2"),
        ({"password2": "not the same at all"}, "password2"),
    ],
)
def test_a_mistake_is_named_and_leaves_the_invitation_usable(client, member, fields, place):
    link = invite("")

    assert list(client.post(link, account_form("newcomer") | fields).context["form"].errors) == [place]
    assert client.post(link, account_form("newcomer")).url == "/"


def test_signing_up_is_closed_unless_it_is_switched_on(client, settings):
    assert client.post(reverse("account_signup"), account_form("stranger")).status_code == 403
    assert reverse("account_signup") not in client.get(reverse("account_login")).text

    settings.OPEN_SIGNUP = True

    assert reverse("account_signup") in client.get(reverse("account_login")).text
    assert client.post(reverse("account_signup"), account_form("stranger", is_staff="on")).url == "/"
    assert not User.objects.get().is_staff

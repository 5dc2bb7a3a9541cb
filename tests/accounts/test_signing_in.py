import pytest
from django.test import Client
from django.urls import reverse

from tests.accounts.people import PASSWORD, can_sign_in, make_user, sign_in, signed_in_as
from tests.helpers import client_of


@pytest.mark.parametrize("login", ["member", "MEMBER", "Member@Example.com"])
def test_a_username_or_an_address_signs_in(member, login):
    response = sign_in(login)

    assert response.url == "/"
    assert signed_in_as(response.client) == "member"


@pytest.mark.parametrize("login", ["member", "nobody", "nobody@example.com"])
def test_a_failed_sign_in_does_not_tell_whether_the_account_exists(member, login):
    page = sign_in(login, "wrong").text

    assert "The username or the password is wrong." in page
    assert f'value="{login}"' in page


@pytest.mark.parametrize(("wanted", "reached"), [("/accounts/tokens/", "/accounts/tokens/"), ("//example.com/", "/")])
def test_signing_in_leads_on_to_the_page_that_was_wanted_but_never_to_another_site(client, member, wanted, reached):
    assert f'name="next" value="{wanted}"' in client.get(reverse("account_login"), {"next": wanted}).text
    assert (
        client.post(reverse("account_login"), {"login": "member", "password": PASSWORD, "next": wanted}).url == reached
    )


def test_five_failures_lock_an_account_whatever_the_spelling_the_address_or_the_host(member):
    make_user("other")
    for number, login in enumerate(["member", "MEMBER", "member@example.com", "Member", "member"], start=1):
        sign_in(login, "wrong", REMOTE_ADDR=f"127.0.0.{number}", HTTP_HOST=f"localhost:{number}")

    assert "Too many attempts" in sign_in("member", REMOTE_ADDR="127.0.0.9").text
    assert can_sign_in("other")


def test_twenty_failures_lock_an_address_whatever_it_claims_to_forward(member):
    for number in range(20):
        sign_in(f"nobody{number}", "wrong", HTTP_X_FORWARDED_FOR=f"127.0.1.{number}")

    assert not can_sign_in("member", HTTP_X_FORWARDED_FOR="127.0.1.99")
    assert can_sign_in("member", REMOTE_ADDR="127.0.0.2")


def test_behind_a_proxy_the_limit_falls_on_the_client_and_not_on_everyone(member, settings):
    settings.ALLAUTH_TRUSTED_PROXY_COUNT = 1
    for number in range(20):
        sign_in(f"nobody{number}", "wrong", HTTP_X_FORWARDED_FOR=f"127.0.1.{number}, 127.0.2.1")

    assert not can_sign_in("member", HTTP_X_FORWARDED_FOR="127.0.2.1")
    assert can_sign_in("member", HTTP_X_FORWARDED_FOR="127.0.2.2")


def test_a_flood_of_attempts_gets_a_page_of_the_site(member, settings):
    settings.ACCOUNT_RATE_LIMITS = {"login": "1/m/ip"}
    sign_in("member")

    refused = sign_in("member")

    assert refused.status_code == 429
    assert "riskroom.css" in refused.text


def test_a_deactivated_account_is_told_so(client):
    make_user("leaver", is_active=False)

    page = client.post(reverse("account_login"), {"login": "leaver", "password": PASSWORD}, follow=True)

    assert "has been deactivated" in page.text
    assert not signed_in_as(client)


def test_signing_out_takes_a_post(member):
    client = client_of(member)

    assert client.get(reverse("account_logout")).status_code == 200
    assert signed_in_as(client) == "member"
    assert client.post(reverse("account_logout")).url == reverse("account_login")
    assert not signed_in_as(client)


def test_a_form_from_another_site_is_refused(member):
    client = Client(enforce_csrf_checks=True)

    assert client.post(reverse("account_login"), {"login": "member", "password": PASSWORD}).status_code == 403

import pytest
import requests
from django.test import Client
from django.urls import reverse

from apps.accounts.models import User
from fmea_site import environment
from tests.accounts.identity_provider import identity_provider
from tests.accounts.people import signed_in_as
from tests.helpers import client_of
from tests.processes import free_port

START = "/accounts/oidc/company/login/"


@pytest.fixture
def provider(settings, monkeypatch):
    with identity_provider() as provider:
        for name, value in provider.environment.items():
            monkeypatch.setenv(name, value)
        settings.SOCIALACCOUNT_PROVIDERS = {"openid_connect": {"APPS": environment.identity_providers()}}
        settings.OIDC_SIGNUP = True
        yield provider


def way_back(client, **form):
    return requests.get(client.post(START, form).url, allow_redirects=False).headers["Location"]


def go_through_provider(client, **form):
    return client.get(way_back(client, **form), follow=True)


def test_without_a_provider_nothing_offers_one(client):
    assert START not in client.get(reverse("account_login")).text
    assert client.post(START).status_code == 404


def test_the_first_sign_in_makes_an_ordinary_account_and_the_second_finds_it(client, provider):
    assert START in client.get(reverse("account_login")).text

    page = go_through_provider(client, next="/accounts/tokens/")
    go_through_provider(again := Client())

    user = User.objects.get()
    assert page.request["PATH_INFO"] == "/accounts/tokens/"
    assert signed_in_as(client) == signed_in_as(again) == "rater1"
    assert (user.display_name, user.email) == ("Rater 1", "rater1@example.com")
    assert not (user.is_staff or user.has_usable_password())


def test_with_sign_up_closed_only_connected_accounts_get_in(client, provider, settings, member):
    settings.OIDC_SIGNUP = False

    assert "Ask an administrator for an invitation" in go_through_provider(client).text
    assert "Connected" in go_through_provider(client_of(member), process="connect").text
    go_through_provider(client)

    assert signed_in_as(client) == "member"


def test_a_matching_address_does_not_open_an_account(client, provider, member):
    provider.claims |= {"email": member.email, "email_verified": True}

    assert "Sign in with its password" in go_through_provider(client).text
    assert not signed_in_as(client)


def test_a_taken_username_gives_a_separate_account(client, provider, member):
    provider.claims["preferred_username"] = "Member"

    go_through_provider(client)

    assert signed_in_as(client).lower() not in ("", "member")


@pytest.mark.parametrize("claim", [{"aud": "another site"}, {"iss": "another provider"}, {"exp": 1}])
def test_an_unfit_token_is_refused(client, provider, claim):
    provider.claims |= claim

    assert "did not work" in go_through_provider(client).text
    assert not User.objects.exists()


def test_the_way_back_works_only_in_the_browser_that_set_out(client, provider):
    assert "did not work" in Client().get(way_back(client), follow=True).text
    assert not User.objects.exists()


def test_cancelling_at_the_provider_leads_back_to_the_sign_in_page(client, provider):
    provider.claims = None

    assert "The sign-in was cancelled." in go_through_provider(client).text


def test_a_provider_that_is_down_is_explained(client, provider, settings):
    (app,) = settings.SOCIALACCOUNT_PROVIDERS["openid_connect"]["APPS"]
    app["settings"]["server_url"] = f"http://127.0.0.1:{free_port()}"

    assert "did not work" in client.post(START, follow=True).text


@pytest.mark.parametrize(
    "quirk",
    [
        {"userinfo": {"sub": "1", "name": None}},
        {"userinfo_status": 404},
        {"description": {"userinfo_endpoint": None}},
    ],
)
def test_the_id_token_gives_the_name_and_address_that_userinfo_does_not(client, provider, quirk):
    vars(provider).update(quirk)

    go_through_provider(client)

    user = User.objects.get()
    assert (user.username, user.display_name, user.email) == ("rater1", "Rater 1", "rater1@example.com")


def test_userinfo_about_someone_else_is_refused(client, provider):
    provider.userinfo = {"sub": "2"}

    assert "did not work" in go_through_provider(client).text


@pytest.mark.parametrize(
    ("offered", "tried"),
    [([], ["basic"]), (["post", "basic"], ["basic"]), (["post"], ["post"]), (["post", "basic"], ["basic", "post"])],
)
def test_the_client_signs_in_by_basic_unless_the_provider_will_not_have_it(client, provider, offered, tried):
    provider.description = {"token_endpoint_auth_methods_supported": [f"client_secret_{way}" for way in offered]}
    provider.method = tried[-1]

    go_through_provider(client)

    assert (signed_in_as(client), provider.methods_tried) == ("rater1", tried)


def test_subjects_of_255_characters_are_told_apart_by_their_last(provider):
    for last in "aba":
        provider.claims = {"sub": "x" * 254 + last, "preferred_username": f"rater-{last}"}
        go_through_provider(client := Client())
        assert signed_in_as(client) == f"rater-{last}"

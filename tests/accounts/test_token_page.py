import re

import pytest
from django.core.management import CommandError
from django.urls import reverse

from apps.accounts.models import ApiToken, User
from apps.accounts.tokens import create_token, find_token
from tests.accounts.people import printed_by
from tests.helpers import client_of

PAGE = "/accounts/tokens/"


def test_a_token_is_shown_once_and_stored_only_as_a_digest(member):
    client = client_of(member)

    page = client.post(PAGE, {"name": "Dashboard"})

    secret = re.search(r"rr_[\w-]+", page.text).group()
    token = find_token(secret)
    assert (token.user, token.read_only, token.project_id) == (member, False, None)
    assert "no-store" in page["Cache-Control"]
    assert secret not in client.get(PAGE).text
    assert secret not in str(ApiToken.objects.values())


def test_a_token_can_be_read_only_and_limited_to_one_of_the_users_projects(cast):
    wish = {"name": "Dashboard", "read_only": "on", "project": cast.project.pk}

    assert "project" in client_of(cast.outsider).post(PAGE, wish).context["form"].errors
    token = find_token(client_of(cast.rater).post(PAGE, wish).context["secret"])

    assert (token.read_only, token.project_id) == (True, cast.project.pk)


def test_a_token_for_a_deleted_project_does_not_look_unlimited(cast):
    create_token(cast.rater.user, "Dashboard", project_id=cast.project.pk)
    cast.project.delete()

    assert "A project that is no longer yours" in client_of(cast.rater).get(PAGE).text


def test_only_its_owner_revokes_a_token(member, administrator):
    secret = create_token(member, "Dashboard")
    route = reverse("accounts:revoke_token", args=[find_token(secret).pk])

    assert client_of(administrator).post(route).status_code == 404
    assert client_of(member).get(route).status_code == 405
    assert find_token(secret)
    client_of(member).post(route)
    assert find_token(secret) is None


def test_the_command_prints_a_token_and_nothing_else(member):
    printed = printed_by("token", "MEMBER", "--create-user", "--read-only")

    token = find_token(printed.removesuffix("\n"))
    assert (token.user, token.read_only) == (member, True)


@pytest.mark.parametrize(
    ("arguments", "complaint"),
    [
        (["nobody"], "Add --create-user"),
        (["two words", "--create-user"], "valid username"),
        (["leaver"], "deactivated"),
    ],
)
def test_the_command_explains_a_refusal(arguments, complaint):
    User.objects.create_user("leaver", is_active=False)

    with pytest.raises(CommandError, match=complaint):
        printed_by("token", *arguments)
    assert not ApiToken.objects.exists()

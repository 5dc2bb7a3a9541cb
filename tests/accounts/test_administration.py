import pytest
from django.urls import reverse

from apps.accounts.invitations import invite
from apps.accounts.models import AccountInvitation, User
from apps.accounts.tokens import create_token, find_token
from tests.accounts.people import make_user, signed_in_as
from tests.helpers import client_of


def change(actor, user, what):
    return client_of(actor).post(reverse("accounts:change_person", args=[user.pk]), {"change": what})


def test_only_administrators_look_after_accounts(client, member):
    invite("")
    routes = [
        reverse("accounts:people"),
        reverse("accounts:change_person", args=[member.pk]),
        reverse("accounts:revoke_invitation", args=[AccountInvitation.objects.get().pk]),
    ]

    for route in routes:
        assert client_of(member).post(route, {"change": "promote"}).status_code == 403
        assert client.post(route).url.startswith(reverse("account_login"))
    assert AccountInvitation.objects.count() == 1


def test_deactivating_an_account_ends_its_sessions_tokens_and_invitations(client, administrator):
    leaver = make_user("leaver", is_staff=True)
    browser, token, link = client_of(leaver), create_token(leaver, "Script"), invite("", invited_by=leaver)

    change(administrator, leaver, "deactivate")

    assert not signed_in_as(browser)
    assert find_token(token) is None
    assert client.get(link).status_code == 404

    change(administrator, leaver, "activate")
    assert find_token(token)


def test_an_administrator_can_be_made_and_unmade(administrator, member):
    change(administrator, member, "promote")
    change(member, administrator, "demote")

    assert User.objects.get(is_staff=True) == member


@pytest.mark.parametrize("what", ["deactivate", "demote", "nonsense"])
def test_the_last_administrator_cannot_be_lost(administrator, what):
    change(administrator, administrator, what)

    assert User.objects.get(is_staff=True, is_active=True) == administrator


def test_the_list_of_people_is_paged_and_its_queries_do_not_grow(administrator, django_assert_max_num_queries):
    User.objects.bulk_create(User(username=f"member{number}", first_name="<b>A</b>") for number in range(150))
    client = client_of(administrator)

    with django_assert_max_num_queries(5):
        page = client.get(reverse("accounts:people"))

    assert "1–100 of 151" in page.text
    assert "<b>A</b>" not in page.text

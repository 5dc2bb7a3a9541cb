import re

import pytest
from django.core.management import CommandError
from django.test import Client
from django.urls import reverse

from apps.accounts.models import User
from tests.accounts.people import NEW_PASSWORD, PASSWORD, can_sign_in, path_of, printed_by, sign_in, signed_in_as
from tests.helpers import client_of
from tests.processes import free_port


@pytest.fixture
def mail(settings, mailoutbox):
    settings.EMAIL_HOST = "127.0.0.1"
    return mailoutbox


def ask_for_reset(email):
    return Client().post(reverse("account_reset_password"), {"email": email}, follow=True)


def reset_by(link):
    client = Client()
    form = client.get(path_of(link), follow=True)
    client.post(form.request["PATH_INFO"], NEW_PASSWORD)
    return signed_in_as(client)


def save_profile(user, **fields):
    return client_of(user).post(reverse("accounts:profile"), {"name": "", "email": user.email, **fields})


def test_changing_the_password_needs_the_old_one_and_signs_other_browsers_out(member):
    here, elsewhere, route = client_of(member), client_of(member), reverse("account_change_password")

    assert "oldpassword" in here.post(route, {"oldpassword": "wrong", **NEW_PASSWORD}).context["form"].errors
    assert here.post(route, {"oldpassword": PASSWORD, **NEW_PASSWORD}).url == reverse("accounts:profile")

    assert (signed_in_as(here), signed_in_as(elsewhere)) == ("member", "")
    assert can_sign_in("member", NEW_PASSWORD["password1"])


def test_a_mailed_link_resets_the_password_once_and_lifts_the_lock(member, mail, settings):
    settings.PUBLIC_URL = "http://riskroom.example.com"
    for _ in range(5):
        sign_in("member", "wrong")

    ask_for_reset("Member@example.com")

    (message,) = mail
    link = re.search(r"http://riskroom\.example\.com/\S+", message.body).group()
    assert (message.to, message.subject) == (["member@example.com"], "Reset your Riskroom password")
    assert reset_by(link) == "member"
    assert can_sign_in("member", NEW_PASSWORD["password1"])
    assert "no longer works" in Client().get(path_of(link), follow=True).text


def test_an_address_with_no_password_gets_the_same_answer_and_no_mail(mail):
    User.objects.create_user("federated", "federated@example.com")

    assert all("Check your mail" in ask_for_reset(f"{name}@example.com").text for name in ("nobody", "federated"))
    assert mail == []


def test_a_mail_server_that_is_down_is_logged(member, settings, caplog):
    settings.EMAIL_BACKEND = "django.core.mail.backends.smtp.EmailBackend"
    settings.EMAIL_HOST, settings.EMAIL_PORT = "127.0.0.1", free_port()

    assert "Check your mail" in ask_for_reset(member.email).text
    assert "Check RISKROOM_SMTP_URL" in caplog.text


def test_without_mail_the_page_names_the_command_and_the_command_works(member):
    assert "riskroom password USERNAME" in ask_for_reset(member.email).text
    assert reset_by(printed_by("password", "member")) == "member"
    with pytest.raises(CommandError, match="no active account"):
        printed_by("password", "nobody")


def test_an_account_without_a_password_has_none_to_change():
    client = client_of(User.objects.create_user("federated"))

    assert client.get(reverse("account_change_password")).url == reverse("accounts:profile")


def test_the_name_changes_freely_but_the_address_only_with_the_password(member, administrator):
    assert save_profile(member, name="عضو A").status_code == 302
    assert "password" in save_profile(member, email="new@example.com").context["form"].errors
    assert "email" in save_profile(member, email=administrator.email, password=PASSWORD).context["form"].errors

    member.refresh_from_db()
    assert (member.display_name, member.email) == ("عضو A", "member@example.com")


def test_an_old_address_opens_nothing(member, mail):
    ask_for_reset("member@example.com")
    old_link = re.search(r"http\S+", mail.pop().body).group()

    save_profile(member, email="New@example.com", password=PASSWORD)

    ask_for_reset("member@example.com")
    assert mail == []
    assert not reset_by(old_link)
    assert not can_sign_in("member@example.com")
    assert can_sign_in("new@example.com")

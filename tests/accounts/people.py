from io import StringIO
from urllib.parse import urlsplit

from django.contrib.auth import get_user
from django.core.management import call_command
from django.test import Client
from django.urls import reverse

from apps.accounts.models import User

PASSWORD = "correct horse battery"
NEW_PASSWORD = {"password1": "another set of words", "password2": "another set of words"}


def make_user(username, **fields):
    return User.objects.create_user(username, f"{username}@example.com", PASSWORD, **fields)


def sign_in(login, password=PASSWORD, **request):
    return Client().post(reverse("account_login"), {"login": login, "password": password}, **request)


def signed_in_as(client):
    """The username, or an empty text."""
    return get_user(client).get_username()


def can_sign_in(login, password=PASSWORD, **request):
    return bool(signed_in_as(sign_in(login, password, **request).client))


def account_form(username, **fields):
    return {"username": username, "password1": PASSWORD, "password2": PASSWORD, **fields}


def printed_by(*command):
    output = StringIO()
    call_command(*command, stdout=output)
    return output.getvalue()


def path_of(link):
    return urlsplit(link.strip()).path

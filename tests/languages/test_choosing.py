from datetime import UTC, date, datetime

import pytest
from django.core.exceptions import ValidationError
from django.test import Client
from django.utils import translation

from apps.accounts.models import User
from apps.accounts.tokens import create_token
from apps.engine.language import number
from apps.languages.dates import day, moment
from apps.languages.typed_numbers import DecimalField
from apps.rankings.templatetags.ranking_filters import fixed
from tests.helpers import client_of
from tests.languages.pseudo import made_up_german, wide

LOGIN = "/accounts/login/"


def language_of(client, browser, path=LOGIN):
    return client.get(path, headers={"Accept-Language": browser})["Content-Language"]


@pytest.mark.parametrize(
    ("browser", "root"),
    [
        ("fa-IR,en;q=0.5", 'lang="fa" dir="rtl"'),
        ("fr,de-CH;q=0.8", 'lang="de" dir="ltr"'),
        ("zh-CN", 'lang="zh-hans" dir="ltr"'),
        ("fr", 'lang="en" dir="ltr"'),
    ],
)
def test_a_stranger_gets_the_language_of_their_browser(db, browser, root):
    assert f"<html {root}>" in Client().get(LOGIN, headers={"Accept-Language": browser}).text
    assert translation.get_language() == "en"


@pytest.mark.parametrize(
    ("browser", "written", "doubtful"),
    [
        ("es-ES,es-MX;q=0.8", "1\xa0234,5", "1.000"),
        ("es", "1\xa0234,5", "1.000"),
        ("es-MX,es;q=0.9", "1\xa0234.5", "1,000"),
        ("es-419", "1\xa0234.5", "1,000"),
    ],
)
def test_spanish_has_the_decimal_mark_of_the_browsers_region(db, browser, written, doubtful):
    User.objects.create_user("ana", password="a long password")
    client = Client(headers={"Accept-Language": browser})
    page = client.get(LOGIN)
    client.post(LOGIN, {"login": "ana", "password": "a long password"})

    assert "¿Olvidó su contraseña?" in page.text
    assert 'lang="es" aria-current="true"' in page.text
    assert User.objects.get().language == "es"
    with translation.override(page["Content-Language"]):
        assert number(1234.5) == written
        assert fixed(5.07712, 3) in ("5,0771", "5.0771")
        with pytest.raises(ValidationError):
            DecimalField().clean(doubtful)


def test_a_stranger_chooses_another_and_comes_back_to_the_page(db):
    client = Client()
    chosen = client.post("/language/", {"language": "es"}, headers={"Referer": f"http://testserver{LOGIN}?next=/"})
    unknown = client.post("/language/", {"language": "xx"})

    assert (chosen.url, unknown.url) == (f"http://testserver{LOGIN}?next=/", "/")
    assert language_of(client, "de") == "es"


def test_an_account_follows_each_browser_until_it_chooses_and_then_remembers_on_every_device(db):
    user = User.objects.create_user("ana", password="a long password")
    laptop = Client()
    laptop.post(LOGIN, {"login": "ana", "password": "a long password"}, headers={"Accept-Language": "de"})
    assert User.objects.get().language == "de"
    assert language_of(laptop, "es", "/") == "es"

    laptop.post("/language/", {"language": "fa"})
    user.refresh_from_db()
    assert (language_of(client_of(user), "es", "/"), User.objects.get().language) == ("fa", "fa")


def test_the_api_is_english_unless_it_is_asked_outright(db):
    user = User.objects.create(username="ana", language="de", language_is_chosen=True)
    client = client_of(user)
    client.defaults["HTTP_AUTHORIZATION"] = f"Bearer {create_token(user, 'test')}"

    def refusal(headers):
        body = {"format": "unknown"}
        return client.post("/api/v1/projects/", body, "application/json", headers=headers).json()["error"]["message"]

    with made_up_german():
        assert "but found" in refusal({"Accept-Language": "de"})
        assert wide("but found") in refusal({"Riskroom-Language": "de"})


@pytest.mark.parametrize(
    ("language", "written"),
    [
        ("en", "21 Mar 2025, 14:30"),
        ("de", "21.03.2025, 14:30"),
        ("es", "21 mar 2025, 14:30"),
        ("zh-hans", "2025年3月21日 14:30"),
        ("fa", "۱ فروردین ۱۴۰۴، ۱۴:۳۰"),
    ],
)
def test_dates_are_written_the_local_way(settings, language, written):
    settings.TIME_ZONE = "Europe/Berlin"
    with translation.override(language):
        assert moment(datetime(2025, 3, 21, 13, 30, tzinfo=UTC)) == written
        assert "9999" in day(date.max)


@pytest.mark.parametrize(
    ("language", "typed", "meant"),
    [("de", "0,5", 0.5), ("de", "0.125", 0.125), ("de", "1,125", 1.125), ("en", "0,5", 0.5), ("fa", "۱٫۵", 1.5)],
)
def test_a_typed_decimal_may_have_either_mark_and_persian_digits(language, typed, meant):
    with translation.override(language):
        assert DecimalField().clean(typed) == meant


@pytest.mark.parametrize(("language", "typed"), [("de", "1.000"), ("en", "1,000"), ("de", "1.000,5")])
def test_a_typed_number_that_may_be_in_thousands_is_refused(language, typed):
    with translation.override(language), pytest.raises(ValidationError):
        DecimalField().clean(typed)

"""When the laptop's address changes, a phone has no cookie for the new one."""

from datetime import timedelta

import pytest
from django.contrib.sessions.models import Session
from django.test import Client
from django.urls import reverse
from django.utils import timezone

from apps.projects.access import GUEST_SEATS
from apps.projects.invitations import create_invitation, join, offer_seat
from apps.projects.seat_codes import code_of
from apps.projects.team import remove_member
from tests.helpers import client_of, make_cast, rate, small_study

HOME, OFFICE = "http://192.0.2.7:8000", "http://198.51.100.7:8000"


def join_page(cast):
    return reverse("projects:join", args=[create_invitation(cast.facilitator).secret])


def seats_after(page, code, **request):
    client = Client()
    client.post(page, {"code": code}, **request)
    return list(client.session.get(GUEST_SEATS, {}).values())


def test_a_code_brings_its_guest_back_into_a_blind_and_anonymous_round(db):
    cast = make_cast(small_study(anonymous=True))
    rate(cast.guest, {"FM1": (9, 3, 4)}, submit=False)
    code = code_of(cast.guest)
    assert code in client_of(cast.guest).get(cast.url("ratings:rate")).text

    carelessly = code.lower().replace("-", " ").replace("0", "o").replace("1", "l").replace("2", "۲")
    assert seats_after(join_page(cast), carelessly) == [cast.guest.guest_secret]
    for page in (cast.url("projects:team"), cast.url("projects:edit_member", cast.guest.pk), cast.url("ratings:board")):
        assert code not in client_of(cast.facilitator).get(page).text


def test_a_code_opens_nothing_elsewhere_nor_once_the_seat_has_gone(cast):
    page, code = join_page(cast), code_of(cast.guest)
    assert not seats_after(join_page(make_cast(small_study())), code)
    assert not seats_after(page, code_of(cast.facilitator))

    successor = join(offer_seat(cast.facilitator, cast.guest), "guest")
    assert not seats_after(page, code)
    remove_member(cast.facilitator, successor)
    assert not seats_after(page, code_of(successor))


def test_only_wrong_codes_count_towards_the_limits_of_an_address_and_a_project(cast, settings):
    settings.ACCOUNT_RATE_LIMITS = {"seat_code_failed": "2/5m/ip,3/5m/key"}
    page, code = join_page(cast), code_of(cast.guest)
    assert all(seats_after(page, code) for _ in range(4))

    assert not any(seats_after(page, "AAAA-AAAA") for _ in range(2))
    assert "Too many attempts" in Client().post(page, {"code": code}).text
    assert seats_after(page, code, REMOTE_ADDR="127.0.0.2")

    seats_after(page, "AAAA-AAAA", REMOTE_ADDR="127.0.0.2")
    assert not seats_after(page, code, REMOTE_ADDR="127.0.0.3")


def test_someone_whose_name_is_taken_is_asked_for_their_code(cast):
    page = join_page(cast)
    assert 'returning" open' not in Client().get(page).text
    assert 'returning" open' in Client().post(page, {"name": "guest"}).text


def test_use_extends_a_session_once_a_day(cast, settings):
    client = client_of(cast.guest)
    Session.objects.update(expire_date=timezone.now() + timedelta(days=2))

    cookie = client.get(cast.url("ratings:rate")).cookies[settings.SESSION_COOKIE_NAME]

    assert cookie["max-age"] == settings.SESSION_COOKIE_AGE
    assert Session.objects.get().expire_date > timezone.now() + timedelta(days=89)
    assert settings.SESSION_COOKIE_NAME not in client.get(cast.url("ratings:rate")).cookies


@pytest.fixture
def addresses(settings, tmp_path):
    found = [HOME, OFFICE]
    settings.FIND_ROOM_URLS, settings.DATA_DIR, settings.ALLOWED_HOSTS = found.copy, tmp_path, ["testserver"]
    return found


def test_the_facilitator_chooses_among_the_addresses_that_the_machine_has(cast, addresses):
    client, page = client_of(cast.facilitator), join_page(cast)

    def link_after_choosing(url):
        client.post(cast.url("projects:address"), {"url": url})
        return client.get(cast.url("ratings:board")).context["link"].url

    assert link_after_choosing("http://elsewhere.example.com") == HOME + page
    assert link_after_choosing(OFFICE) == OFFICE + page
    addresses.remove(OFFICE)
    assert link_after_choosing(OFFICE) == HOME + page


def test_the_site_and_its_board_follow_the_machine_to_another_network(cast, addresses):
    client, page, shown = client_of(cast.facilitator), join_page(cast), {"shown": f"{HOME} {OFFICE}"}
    assert client.get(cast.url("projects:address"), shown).status_code == 204
    assert Client().get(page, headers={"Host": "203.0.113.5:8000"}).status_code == 400

    addresses[:] = ["http://203.0.113.5:8000"]

    assert client.get(cast.url("projects:address"), shown)["HX-Refresh"]
    assert Client().get(page, headers={"Host": "203.0.113.5:8000"}).status_code == 200

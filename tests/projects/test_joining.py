from datetime import timedelta

import pytest
from django.test import Client
from django.urls import reverse
from django.utils import timezone

from apps.projects.errors import Conflict
from apps.projects.invitations import create_invitation, offer_seat, revoke_invitation
from apps.projects.models import Invitation
from apps.projects.team import add_member
from apps.ratings.rounds import reveal_round
from tests.helpers import client_of, make_cast, rate, small_study


def link(invitation):
    return reverse("projects:join", args=[invitation.secret])


def test_a_guest_types_a_name_and_lands_on_the_rating_page(cast, client):
    response = client.post(link(create_invitation(cast.facilitator)), {"name": "عضو ۱"}, follow=True)
    assert response.redirect_chain == [(cast.url("ratings:rate"), 302)]
    assert response.context["me"].name == "عضو ۱"


def test_typing_anothers_name_never_gives_their_seat(cast, client):
    response = client.post(link(create_invitation(cast.facilitator)), {"name": " GUEST "})
    assert "already has this name" in response.text
    assert client.get(cast.url("ratings:rate")).status_code == 302


def test_a_double_click_gives_one_seat(cast):
    url, form = link(create_invitation(cast.facilitator)), {"name": "Member A", "form_key": "one form"}
    seats = [Client().post(url, form, follow=True).context["me"] for _ in range(2)]
    assert seats[0] == seats[1]


def test_expired_and_revoked_links_admit_nobody(cast, client):
    expired, revoked = create_invitation(cast.facilitator), create_invitation(cast.facilitator)
    Invitation.objects.filter(pk=expired.pk).update(expires_at=timezone.now() - timedelta(seconds=1))
    revoke_invitation(cast.facilitator, revoked)
    for invitation in (expired, revoked):
        assert client.post(link(invitation), {"name": "Late"}).status_code == 410
    assert not cast.project.members.filter(name="Late").exists()


def test_the_personal_link_brings_the_seat_to_another_device(cast, client):
    url = client_of(cast.guest).get(cast.url("projects:personal_link")).context["link"].url
    assert client.get(url, follow=True).context["me"] == cast.guest


def test_leaving_a_shared_device_frees_it_for_the_next_guest(cast):
    device = client_of(cast.guest)
    device.post(cast.url("projects:personal_link"))
    assert device.get(cast.url("ratings:rate")).status_code == 404
    joined = device.post(link(create_invitation(cast.facilitator)), {"name": "Next"}, follow=True)
    assert joined.context["me"].name == "Next"


def test_a_guest_sees_only_that_project(cast):
    other = make_cast(small_study(title="Another line"))
    guest = client_of(cast.guest)
    assert guest.get(other.url("workspace:overview")).status_code == 404
    assert [seat.project.title for seat in guest.get("/").context["page"]] == ["Brake line"]


def test_someone_signed_in_joins_with_their_account(cast):
    client_of(cast.outsider).post(link(create_invitation(cast.facilitator, role="observer")), {"name": "Auditor"})
    seat = cast.project.members.get(user=cast.outsider)
    assert (seat.name, seat.role, seat.is_guest) == ("Auditor", "observer", False)


def test_a_seats_link_works_once(cast):
    seat = add_member(cast.facilitator, name="Member A", weight=3)
    url = link(offer_seat(cast.facilitator, seat))
    assert Client().post(url, {"form_key": "first"}, follow=True).context["me"] == seat
    assert Client().post(url, {"form_key": "second"}).status_code == 410


def test_a_seats_link_is_no_way_to_blind_ratings(cast, client):
    made_in_advance = offer_seat(cast.facilitator, cast.guest)
    rate(cast.guest, {"FM1": (9, 9, 9)})
    with pytest.raises(Conflict, match="blind"):
        offer_seat(cast.facilitator, cast.guest)
    assert "blind" in client.post(link(made_in_advance), {"form_key": "key"}).text
    assert client.get(cast.url("ratings:rate")).status_code == 302


def test_a_seats_link_is_no_way_around_anonymity(db):
    cast = make_cast(small_study(anonymous=True))
    rate(cast.guest, {"FM1": (9, 9, 9)})
    reveal_round(cast.facilitator, 1)
    with pytest.raises(Conflict, match="anonymous"):
        offer_seat(cast.facilitator, cast.guest)


def test_links_carry_the_public_address(cast, settings):
    settings.PUBLIC_URL = "https://fmea.example.org"
    page = client_of(cast.facilitator).get(cast.url("ratings:board"))
    assert page.context["link"].url.startswith("https://fmea.example.org/join/")
    assert "this computer only" not in page.text

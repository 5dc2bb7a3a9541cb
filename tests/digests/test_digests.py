import re
from urllib.parse import urlsplit

import pytest
from django.test import Client
from django.urls import reverse
from django.utils import translation

from apps.accounts.models import User
from apps.actions.services import add_action, update_action
from apps.digests import sending
from apps.digests.sending import send_digests
from apps.exchange.approval.sending import send_for_approval, withdraw
from apps.projects.shelving import move_to_bin, set_archived
from tests.clock import Clock
from tests.digests.receiver import receiving
from tests.helpers import client_of, rate


@pytest.fixture
def clock(monkeypatch):
    return Clock(monkeypatch)


@pytest.fixture
def server(cast, clock, settings):
    """Only the rater has an address. Round 1 is waiting for them."""
    User.objects.filter(username="rater").update(email="rater@example.com")
    with receiving() as server:
        settings.EMAIL_BACKEND = "django.core.mail.backends.smtp.EmailBackend"
        settings.EMAIL_HOST, settings.EMAIL_PORT = server.server_address
        settings.PUBLIC_URL = "https://riskroom.of-a-company-with-a-long-name.example.com"
        yield server


def delivered(server):
    """The texts that one pass of the worker sends."""
    server.inbox.clear()
    send_digests()
    return [mail.get_content() for mail in server.inbox]


def give(cast, title, **fields):
    return add_action(cast.facilitator, cast.project.failure_modes.first(), title=title, owner=cast.rater, **fields)


def test_a_digest_lists_what_the_home_page_lists(cast, server, settings):
    action = give(cast, "检查密封\nBcc: someone <b>")
    send_for_approval(cast.facilitator, [{"username": "rater", "capacity": "Quality"}], name="B")
    [text] = delivered(server)
    tasks = client_of(cast.rater).get("/").context["tasks"]
    assert [task.kind for task in tasks] == ["approval", "round", "action"]
    assert all(settings.PUBLIC_URL + task.url in text for task in tasks)
    assert tasks[2].url == cast.url("actions:edit", action.pk)
    assert "* 检查密封 Bcc: someone <b>\n" in text
    assert (server.inbox[0]["To"], server.inbox[0]["Bcc"]) == ("rater@example.com", None)


def test_news_waits_for_the_next_morning_and_is_told_once(cast, server, clock):
    assert "Round 1" in delivered(server)[0]
    give(cast, "Check the seal")
    assert delivered(server) == []
    clock.go_on(hours=13)
    assert delivered(server) == []
    clock.go_on(hours=6)
    [text] = delivered(server)
    assert "Check the seal" in text and "Round 1" not in text and "1 more thing" in text
    clock.go_on(days=1)
    assert delivered(server) == []


def test_an_action_is_told_when_given_when_due_soon_and_when_overdue(cast, server, clock):
    rate(cast.rater, {"FM1": (2, 2, 2)})
    action = give(cast, "Check the seal", due=clock.day(9))
    told = []
    for day in range(13):
        if day == 11:
            update_action(cast.facilitator, action, due=clock.day(30))
        told += [(day, "Overdue" in text) for text in delivered(server)]
        clock.go_on(days=1)
    assert told == [(0, False), (2, False), (10, True)]


def test_an_approval_that_is_asked_again_is_news_again(cast, server, clock):
    approvers = [{"username": "rater", "capacity": "Quality"}]
    first = send_for_approval(cast.facilitator, approvers, name="B")
    delivered(server)
    withdraw(cast.facilitator, first)
    send_for_approval(cast.facilitator, approvers, revision=first.revision)
    clock.go_on(days=1)
    assert "Revision B" in delivered(server)[0]


def test_a_second_worker_that_overtakes_the_first_leaves_it_nothing_to_send(server, monkeypatch):
    write = sending.write_digest

    def overtaken(*arguments):
        monkeypatch.setattr(sending, "write_digest", write)
        send_digests()
        return write(*arguments)

    monkeypatch.setattr(sending, "write_digest", overtaken)
    assert len(delivered(server)) == 1


def test_a_digest_that_cannot_be_written_holds_up_no_other(server, monkeypatch, caplog):
    User.objects.filter(username="facilitator").update(email="facilitator@example.com")
    tasks_of, calls = sending.tasks_of, []

    def fail_once(seats):
        calls.append(seats)
        return tasks_of(seats if len(calls) > 1 else None)

    monkeypatch.setattr(sending, "tasks_of", fail_once)
    assert len(delivered(server)) == 1
    assert "could not be written" in caplog.text


def test_a_server_that_is_down_costs_nobody_their_day(server):
    server.manner = "busy"
    with pytest.raises(OSError):
        send_digests()
    server.manner = "accept"
    assert len(delivered(server)) == 1


@pytest.mark.parametrize(("manner", "arrivals"), [("refuse", [0, 0, 1]), ("hang up", [1, 0, 0])])
def test_a_failed_digest_is_repeated_only_if_it_surely_did_not_arrive(server, clock, manner, arrivals):
    server.manner = manner
    counts = [len(delivered(server))]
    server.manner = "accept"
    counts.append(len(delivered(server)))
    clock.go_on(days=1)
    assert [*counts, len(delivered(server))] == arrivals


def test_the_link_stops_the_digest_without_signing_in_but_not_by_a_get(cast, server, clock):
    [text] = delivered(server)
    link = text.split()[-1]
    assert dict(server.inbox[0].raw_items())["List-Unsubscribe"].strip() == f"<{link}>"
    stranger, path = Client(), urlsplit(link).path
    assert stranger.get(path).status_code == 200
    give(cast, "First")
    clock.go_on(days=1)
    assert len(delivered(server)) == 1
    assert "is stopped" in stranger.post(path).text
    give(cast, "Second")
    clock.go_on(days=1)
    assert delivered(server) == []
    assert stranger.post(reverse("digests:stop", args=["guess"])).status_code == 404


def test_the_profile_stops_and_starts_the_digest(cast, server, settings):
    client, choose = client_of(cast.rater), reverse("digests:choose")
    assert re.search('name="wanted">', client.post(choose, follow=True).text)
    assert delivered(server) == []
    assert re.search('name="wanted" checked', client.post(choose, {"wanted": "on"}, follow=True).text)
    assert len(delivered(server)) == 1
    settings.EMAIL_HOST = ""
    assert choose not in client.get(reverse("accounts:profile")).text


def test_it_is_written_in_the_readers_language(cast, server, clock):
    User.objects.filter(username="rater").update(language="de")
    give(cast, "Check the seal", due=clock.day(20))
    assert clock.day(20).strftime("%d.%m.%Y") in delivered(server)[0]
    assert translation.get_language() == "en"


@pytest.mark.parametrize(
    "silence",
    [
        lambda cast: move_to_bin(cast.facilitator),
        lambda cast: set_archived(cast.facilitator, True),
        lambda cast: User.objects.update(is_active=False),
    ],
    ids=["bin", "archive", "deactivated"],
)
def test_nothing_is_sent_about_a_shelved_project_or_to_a_closed_account(cast, server, silence):
    give(cast, "Check the seal")
    send_for_approval(cast.facilitator, [{"username": "rater", "capacity": "Quality"}])
    silence(cast)
    assert delivered(server) == []

"""Against a receiver of our own, on loopback."""

import ssl
from datetime import timedelta
from ipaddress import ip_address

import pytest
from cryptography import x509
from cryptography.hazmat.primitives import serialization
from cryptography.hazmat.primitives.asymmetric.ed25519 import Ed25519PrivateKey
from django.utils import timezone
from standardwebhooks import Webhook as Verifier

from apps.accounts.models import User
from apps.exchange.approval.answering import answer_request
from apps.exchange.approval.sending import send_for_approval
from apps.projects.models import Member
from apps.projects.shelving import move_to_bin
from apps.rankings.runs import start_run
from apps.rankings.worker.jobs import cancel
from apps.ratings.rounds import reveal_round
from apps.webhooks import addresses, delivering, sending
from apps.webhooks.delivering import PAUSES, deliver_due
from apps.webhooks.models import Delivery
from apps.webhooks.registering import MOST_IN_A_PROJECT, add_webhook, ping
from tests.api.clients import Api
from tests.api.scene import undone
from tests.helpers import finish_runs, make_cast, rate, small_study
from tests.processes import wait_until


def errors_of(delivery):
    delivery.refresh_from_db()
    return [attempt["error"] for attempt in delivery.attempts]


def pinged(cast, url):
    delivery = ping(add_webhook(cast.facilitator, url))
    deliver_due(delivery.webhook_id)
    return errors_of(delivery)


def test_each_event_arrives_signed_once_and_leads_to_its_resource(cast, receiver):
    api = Api(cast.facilitator)
    webhook = api.post("webhooks/", {"url": receiver.url})
    rate(cast.rater, {"FM1": (9, 3, 4)})
    reveal_round(cast.facilitator, 1)
    reveal_round(cast.facilitator, 1)
    run = start_run(cast.facilitator, "rpn", {})
    finish_runs()
    cancel(cast.facilitator, run)
    submission = send_for_approval(cast.facilitator, [{"username": "rater", "capacity": "Quality"}], name="A")
    answer_request(cast.rater, submission.requests.get(), "approved")
    for _turn in range(2):
        deliver_due(webhook["id"])

    messages = [Verifier(webhook["secret"]).verify(body, headers) for _path, headers, body in receiver.calls]
    assert [message["type"] for message in messages] == ["round.revealed", "ranking.finished", "revision.approved"]
    assert {path for path, _headers, _body in receiver.calls} == {"/hook?key=1"}
    log = api.results(f"webhooks/{webhook['id']}/deliveries/?status=delivered")
    assert [entry["payload"] for entry in reversed(log)] == messages
    assert (log[0]["id"], log[0]["attempts"][0]["status_code"]) == (receiver.calls[-1][1]["webhook-id"], 204)
    for message in messages:
        assert api.get(message["data"].pop("path").removeprefix("/api/v1"))
        assert message["data"].pop("project") == str(cast.project.pk)
    assert [message["data"] for message in messages] == [
        {"round": 1},
        {"run": str(run.pk), "method": "rpn", "basis": "decisions", "status": "done"},
        {"revision": submission.revision.pk, "name": "A"},
    ]
    assert "secret" not in api.get(f"webhooks/{webhook['id']}/")


def test_only_the_chosen_events_of_its_own_project_are_queued(cast, receiver):
    add_webhook(cast.facilitator, receiver.url, ["ranking.finished"])
    add_webhook(make_cast(small_study()).facilitator, receiver.url)
    reveal_round(cast.facilitator, 1)
    assert not Delivery.objects.exists()


def test_a_failure_is_tried_again_later_under_the_same_id_and_at_last_given_up(cast, receiver):
    webhook, receiver.status = add_webhook(cast.facilitator, receiver.url), 500
    reveal_round(cast.facilitator, 1)
    for attempts in range(1, len(PAUSES) + 2):
        Delivery.objects.update(next_attempt_at=timezone.now())
        deliver_due(webhook.pk)
        delivery = Delivery.objects.get()
        assert errors_of(delivery) == ["refused"] * attempts
        assert delivery.status == "failed" or delivery.next_attempt_at > delivery.created_at + PAUSES[attempts - 1]
    assert (delivery.status, delivery.next_attempt_at) == ("failed", None)
    assert len({(headers["webhook-id"], body) for _path, headers, body in receiver.calls}) == 1


def test_a_second_worker_leaves_a_claimed_message_alone(cast, receiver, monkeypatch):
    def post(*message):
        deliver_due(cast.project.webhooks.get().pk)
        return sending.post(*message)

    monkeypatch.setattr(delivering, "post", post)
    assert pinged(cast, receiver.url) == [None]
    assert len(receiver.calls) == 1


def test_a_redirect_is_not_followed(cast, receiver):
    receiver.status = 307
    assert pinged(cast, receiver.url) == ["redirect"]
    assert len(receiver.calls) == 1


def test_a_receiver_that_trickles_is_cut_off(cast, receiver, monkeypatch):
    def trickle(handler):
        while not receiver.closing.wait(0.01):
            handler.wfile.write(b"H")

    receiver.answer = trickle
    monkeypatch.setattr(sending, "ANSWER_SECONDS", 0.1)
    assert pinged(cast, receiver.url) == ["timeout"]


def test_the_address_is_checked_at_delivery_and_looked_up_once(cast, receiver, settings, monkeypatch):
    asked = []
    monkeypatch.setattr(addresses, "look_up", lambda host: asked.append(host) or [ip_address("127.0.0.1")])
    host = f"hooks.invalid:{receiver.server_port}"
    assert pinged(cast, f"http://{host}/") == [None]
    assert (asked, receiver.calls[0][1]["Host"]) == (["hooks.invalid"], host)
    settings.WEBHOOK_PRIVATE_NETWORKS = []
    assert pinged(cast, f"http://{host}/") == ["private_address"]
    assert len(receiver.calls) == 1


def test_the_certificate_must_be_trusted_and_bear_the_name(cast, receiver, tmp_path, monkeypatch):
    key, name, now = Ed25519PrivateKey.generate(), x509.Name.from_rfc4514_string("CN=Receiver"), timezone.now()
    builder = x509.CertificateBuilder(name, name, key.public_key(), 1, now - timedelta(1), now + timedelta(1))
    certificate = builder.add_extension(x509.SubjectAlternativeName([x509.DNSName("hooks.invalid")]), False)
    pem, file = serialization.Encoding.PEM, tmp_path / "receiver.pem"
    private = key.private_bytes(pem, serialization.PrivateFormat.PKCS8, serialization.NoEncryption())
    file.write_bytes(certificate.sign(key, None).public_bytes(pem) + private)
    served = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    served.load_cert_chain(file)
    receiver.finish_request = lambda line, peer: receiver.RequestHandlerClass(
        served.wrap_socket(line, True), peer, receiver
    )
    monkeypatch.setattr(addresses, "look_up", lambda host: [ip_address("127.0.0.1")])
    context = sending._tls.__wrapped__()
    monkeypatch.setattr(sending, "_tls", lambda: context)

    assert pinged(cast, f"https://hooks.invalid:{receiver.server_port}/") == ["bad_certificate"]
    context.load_verify_locations(file)
    assert pinged(cast, f"https://other.invalid:{receiver.server_port}/") == ["bad_certificate"]
    assert pinged(cast, f"https://hooks.invalid:{receiver.server_port}/") == [None]


def test_it_stops_with_its_owners_right(cast, receiver):
    webhook = add_webhook(cast.facilitator, receiver.url)
    seat = Member.objects.filter(pk=cast.facilitator.pk)
    for lose_the_right in (
        lambda: seat.update(role="rater"),
        lambda: seat.update(removed_at=timezone.now()),
        lambda: User.objects.filter(pk=webhook.owner_id).update(is_active=False),
        lambda: move_to_bin(cast.facilitator),
    ):
        with undone():
            waiting = ping(webhook)
            lose_the_right()
            deliver_due(webhook.pk)
            assert (errors_of(waiting), waiting.status) == (["inactive"], "failed")
    seat.update(role="rater")
    reveal_round(cast.facilitator, 1)
    assert (Delivery.objects.count(), receiver.calls) == (0, [])


def test_registering_refuses_what_could_never_be_sent(cast):
    api, nowhere = Api(cast.facilitator), "https://receiver.invalid/secret-path"
    for url in ("http://127.0.0.1/", "http://localhost/", "http://[::1]/", "receiver.invalid"):
        assert api.refusal("POST", "webhooks/", {"url": url}) == (400, "url")
    assert api.refusal("POST", "webhooks/", {"url": nowhere, "events": ["round"]}) == (400, "events[0]")
    made = [api.post("webhooks/", {"url": nowhere}) for _ in range(MOST_IN_A_PROJECT)]
    assert api.refusal("POST", "webhooks/", {"url": nowhere}) == (409, "")
    api.delete(f"webhooks/{made[0]['id']}/")
    assert api.results("history/", "summary")[0] == "Removed a webhook to receiver.invalid"


def test_the_log_keeps_thirty_days(cast, receiver):
    old, new = (ping(add_webhook(cast.facilitator, receiver.url)) for _ in range(2))
    Delivery.objects.filter(pk=old.pk).update(created_at=timezone.now() - timedelta(days=31))
    delivering.forget_old_deliveries()
    assert list(Delivery.objects.all()) == [new]


@pytest.mark.django_db(transaction=True)
def test_a_receiver_that_hangs_holds_up_no_other(receiver):
    cast, answer = make_cast(small_study()), receiver.answer
    receiver.answer = lambda handler: (handler.path.endswith("slow") and receiver.closing.wait(), answer(handler))
    slow, quick = (ping(add_webhook(cast.facilitator, receiver.url + ending)) for ending in ("slow", ""))
    delivering.start_deliveries()
    wait_until(lambda: errors_of(quick) == [None], "the quick delivery")
    assert errors_of(slow) == []
    receiver.closing.set()
    for sender in delivering._senders.values():
        sender.join()
    assert errors_of(slow) == [None]

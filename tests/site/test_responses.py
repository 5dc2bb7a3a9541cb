import pytest
from django.db import OperationalError, connection
from django.db.migrations.recorder import MigrationRecorder

from fmea_site import health
from tests.helpers import client_of

pytestmark = pytest.mark.django_db


def test_pages_keep_scripts_frames_forms_and_their_addresses_at_home(client):
    headers = client.get("/accounts/login/").headers

    directives = set(headers["Content-Security-Policy"].split("; "))
    assert {"default-src 'self'", "form-action 'self'", "frame-ancestors 'none'"} <= directives
    assert "unsafe" not in headers["Content-Security-Policy"]
    assert headers["Referrer-Policy"] == "same-origin"


def test_a_browser_must_ask_before_it_reuses_a_static_file(client):
    first = client.head("/static/css/riskroom.css")

    assert first["Cache-Control"] == "max-age=0, public"
    assert client.head("/static/css/riskroom.css", headers={"If-None-Match": first["ETag"]}).status_code == 304


def test_an_unknown_host_is_told_which_setting_is_missing(client):
    refused = client.get("/", headers={"Host": "elsewhere.example.com"})

    assert refused.status_code == 400
    assert "RISKROOM_URL" in refused.text


def test_the_health_check_answers_to_any_host_while_the_database_does(client):
    def refuse(*query):
        raise OperationalError

    assert client.get("/healthz", headers={"Host": "probe"}).status_code == 200
    with connection.execute_wrapper(refuse):
        assert client.get("/healthz").status_code == 503


def test_the_health_check_fails_until_the_database_is_migrated(client):
    health._require_migrations.cache_clear()
    recorder = MigrationRecorder(connection)

    recorder.record_unapplied("sessions", "0001_initial")
    assert client.get("/healthz").status_code == 503

    recorder.record_applied("sessions", "0001_initial")
    assert client.get("/healthz").status_code == 200


def test_saving_a_rating_does_not_touch_the_shared_cache(cast, django_assert_max_num_queries):
    client, body = client_of(cast.guest), {"round": 1, "choices": [{"failure_mode": "FM1", "factor": "S", "term": "7"}]}

    with django_assert_max_num_queries(25) as queries:
        assert client.post(cast.url("ratings:save"), body, "application/json").status_code == 200

    assert not [query for query in queries if "riskroom_cache" in query["sql"]]

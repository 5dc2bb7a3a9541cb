import os
import re
import runpy
import ssl
import stat
from concurrent.futures import ThreadPoolExecutor

import pytest
from django.core.exceptions import ImproperlyConfigured

from fmea_site.celery import make_app
from fmea_site.network import by_reach
from tests.processes import ROOT

ROUTES = "Iface\tDestination\tGateway\ntun0\t00000000\t00000000\nwlan0\t00000000\t010200C0\neth1\t006433C6\t00000000\n"


@pytest.fixture
def settings_from(monkeypatch, tmp_path):
    def read(**variables):
        for name, value in {"RISKROOM_DATA_DIR": tmp_path, "DATABASE_URL": "", **variables}.items():
            monkeypatch.setenv(name, str(value))
        return runpy.run_path(str(ROOT / "fmea_site" / "settings.py"))

    return read


def test_the_defaults_are_closed_and_the_key_is_made_once(settings_from, tmp_path):
    settings = settings_from()

    assert not (settings["DEBUG"] or settings["OPEN_SIGNUP"] or settings["OIDC_SIGNUP"])
    assert settings["ALLOWED_HOSTS"] == ["localhost", "127.0.0.1", "[::1]"]
    assert settings["ALLAUTH_TRUSTED_PROXY_COUNT"] == 0
    assert settings["SECRET_KEY"] == settings_from()["SECRET_KEY"]
    assert os.name == "nt" or stat.S_IMODE((tmp_path / "secret-key").stat().st_mode) == 0o600
    assert settings["SECRET_KEY"] != settings_from(RISKROOM_DATA_DIR=tmp_path / "other")["SECRET_KEY"]


def test_the_sites_address_decides_hosts_origins_and_proxies(settings_from):
    settings = settings_from(RISKROOM_URL="https://Riskroom.example.com:8443/", RISKROOM_ALLOWED_HOSTS="web, fd00::1")

    assert settings["PUBLIC_URL"] == "https://riskroom.example.com:8443"
    assert settings["CSRF_TRUSTED_ORIGINS"] == ["https://riskroom.example.com:8443"]
    assert settings["ALLOWED_HOSTS"][3:] == ["riskroom.example.com", "web", "[fd00::1]"]
    assert settings["ALLAUTH_TRUSTED_PROXY_COUNT"] == 1


def test_addresses_of_services_are_taken_apart(settings_from):
    settings = settings_from(
        DATABASE_URL="postgres://site:p%40ss@db.example.com/fmea?sslmode=require",
        RISKROOM_SMTP_URL="smtp+tls://site%40example.com:p%2Fss@mail.example.com",
    )

    database = settings["DATABASES"]["default"]
    assert (database["PASSWORD"], database["OPTIONS"]["sslmode"]) == ("p@ss", "require")
    mail = [settings[f"EMAIL_{name}"] for name in ("HOST", "PORT", "HOST_USER", "HOST_PASSWORD", "USE_TLS")]
    assert mail == ["mail.example.com", 587, "site@example.com", "p/ss", True]


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("DATABASE_URL", "mysql://site:hunter2@localhost/fmea"),
        ("DATABASE_URL", "postgres://site:hunter2#@localhost/fmea"),
        ("DATABASE_URL", "postgres://site:hunter2@localhost"),
        ("DATABASE_URL", "sqlite://:memory:"),
        ("REDIS_URL", "localhost:6379"),
        ("REDIS_URL", "redis://:hunter2@localhost:port"),
        ("RISKROOM_URL", "riskroom.example.com"),
        ("RISKROOM_URL", "https://example.com/riskroom"),
        ("RISKROOM_SMTP_URL", "imap://site:hunter2@localhost"),
        ("RISKROOM_SECRET_KEY", "hunter2"),
        ("RISKROOM_OPEN_SIGNUP", "perhaps"),
        ("RISKROOM_OIDC_ISSUER", "https://login.example.com"),
        ("RISKROOM_RUN_TIME_LIMIT", "0"),
        ("RISKROOM_PROXIES", "-1"),
        ("RISKROOM_TIME_ZONE", "Berlin"),
        ("RISKROOM_DATA_DIR", __file__),
    ],
    ids=lambda value: value.rpartition("/")[2],
)
def test_a_bad_setting_is_refused_by_name_and_no_password_is_repeated(settings_from, name, value):
    with pytest.raises(ImproperlyConfigured, match=name) as refusal:
        settings_from(**{name: value})

    assert "hunter2" not in str(refusal.value)


def test_the_manual_lists_every_setting():
    source = "".join(path.read_text() for folder in ("apps", "fmea_site") for path in (ROOT / folder).rglob("*.py"))
    manual = (ROOT / "docs" / "settings.md").read_text()

    assert set(re.findall(r'"(RISKROOM_\w+)"', source)) <= set(re.findall(r"`(RISKROOM_\w+)`", manual))


def test_the_network_of_the_room_comes_before_vpns_and_containers():
    addresses = {
        "lo": "127.0.0.1",
        "docker0": "203.0.113.1",
        "tun0": "203.0.113.2",
        "eth1": "198.51.100.7",
        "wlan0": "192.0.2.7",
    }

    assert by_reach(addresses, ROUTES) == ["192.0.2.7", "198.51.100.7", "203.0.113.2", "203.0.113.1"]
    assert by_reach({"lo": "127.0.0.1"}, "") == []


def test_the_certificate_of_a_redis_with_tls_is_checked(settings):
    settings.REDIS_URL = "rediss://localhost/0"

    # In a thread, because a new app becomes the current one there.
    with ThreadPoolExecutor() as thread:
        app = thread.submit(make_app).result()

    assert app.connection_for_write().ssl["ssl_cert_reqs"] == ssl.CERT_REQUIRED

"""The address rule, as a pure function and behind a stand-in resolver. Nothing here connects or looks a name up."""

import socket
from ipaddress import ip_address, ip_network
from types import SimpleNamespace

import pytest
from django.core.exceptions import ImproperlyConfigured

from apps.engine.errors import InputError
from apps.webhooks import addresses
from apps.webhooks.addresses import PrivateAddress, allowed_addresses, is_allowed, read_target
from fmea_site import environment

PUBLIC = "93.184.216.34"


def resolving_to(monkeypatch, *answers):
    entries = [(0, 0, 0, "", (answer, 0)) for answer in answers]
    resolver = SimpleNamespace(getaddrinfo=lambda *_, **__: entries, SOCK_STREAM=1, gaierror=socket.gaierror)
    monkeypatch.setattr(addresses, "socket", resolver)


def test_only_public_addresses_are_allowed():
    private = """127.0.0.1 0.0.0.0 10.1.2.3 172.16.0.1 192.168.1.1 169.254.1.1 100.64.0.1 192.0.0.192 198.18.0.1
        168.63.129.16 224.0.0.1 255.255.255.255 :: ::1 fe80::1 fd00::1 fec0::1 ff0e::1 ::10.0.0.1 ::ffff:10.0.0.1
        64:ff9b::a00:1 64:ff9b:1::1 2002:a00:1:: 2001::1"""
    assert [text for text in private.split() if is_allowed(ip_address(text), [])] == []
    public = [PUBLIC, "2606:2800:220:1::1", f"::ffff:{PUBLIC}", f"64:ff9b::{PUBLIC}"]
    assert [text for text in public if not is_allowed(ip_address(text), [])] == []


def test_an_allowed_network_opens_itself_and_no_other():
    networks = [ip_network("10.30.0.0/24")]
    tried = ["10.30.0.7", "::ffff:10.30.0.7", "10.30.1.7", "127.0.0.1", "::1"]
    assert [is_allowed(ip_address(text), networks) for text in tried] == [True, True, False, False, False]


def test_the_setting_lists_addresses_and_networks_and_nothing_else(monkeypatch):
    monkeypatch.setenv("NETWORKS", "10.20.0.15, fd00::/8")
    assert environment.networks("NETWORKS") == [ip_network("10.20.0.15/32"), ip_network("fd00::/8")]
    monkeypatch.setenv("NETWORKS", "true")
    with pytest.raises(ImproperlyConfigured, match="NETWORKS must list"):
        environment.networks("NETWORKS")


def test_a_name_is_judged_by_what_it_resolves_to(monkeypatch):
    resolving_to(monkeypatch, "10.0.0.1", PUBLIC)
    assert allowed_addresses("hooks.test", []) == [ip_address(PUBLIC)]
    resolving_to(monkeypatch, "10.0.0.1", "::1")
    with pytest.raises(PrivateAddress):
        allowed_addresses("hooks.test", [])


def test_a_name_under_invalid_is_not_looked_up(monkeypatch):
    resolving_to(monkeypatch, PUBLIC)
    with pytest.raises(socket.gaierror):
        allowed_addresses("receiver.invalid", [])


def test_an_address_is_read_into_its_parts():
    assert read_target("https://Hooks.Test?a=1#b") == (True, "hooks.test", 443, "/?a=1")
    assert read_target("http://[fd00::1]:81/x") == (False, "fd00::1", 81, "/x")


def test_an_address_that_could_be_read_in_two_ways_is_refused():
    spaced = ["", "http://a.test/ b", "http://a.test/\r\nX: 1", "http://a.test/ü"]
    others = """a.test ftp://a.test http:// http://u:p@a.test http://a.test:0 http://a.test:70000 http://a..test
        http://0x7f.1 http://2130706433 http://0177.0.0.1 http://[::1 http://[fe80::1%25a] http://a.test\\.b.test"""
    for url in [*spaced, *others.split()]:
        with pytest.raises(InputError, match="url: Give an address"):
            read_target(url)

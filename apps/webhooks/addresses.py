"""Where a webhook may be sent. Otherwise any facilitator could make the server call into its own network."""

import re
import socket
from collections.abc import Sequence
from contextlib import suppress
from ipaddress import IPv4Address, IPv4Network, IPv6Address, IPv6Network, ip_address
from typing import NamedTuple
from urllib.parse import urlsplit

from django.utils.translation import gettext as _

from apps.engine.errors import InputError

Address = IPv4Address | IPv6Address
Network = IPv4Network | IPv6Network

PORTS = {"http": 80, "https": 443}
PRINTABLE_ASCII = re.compile(r"[!-~]+")
# The last label starts with a letter, or resolvers would read "0x7f.1" as an address.
HOST_NAME = re.compile(r"([a-z0-9_-]{1,63}\.)*[a-z][a-z0-9_-]{0,62}\.?")
GLOBAL_UNICAST = IPv6Network("2000::/3")
NAT64 = IPv6Network("64:ff9b::/96")
# Python takes these for public, in some versions or in all: protocol assignments, and Azure's host agent.
ALSO_PRIVATE = (IPv4Network("192.0.0.0/24"), IPv4Network("168.63.129.16/32"))


class Target(NamedTuple):
    is_secure: bool
    host: str
    port: int
    path: str  # with the query


class PrivateAddress(Exception):
    pass


def read_target(url: str) -> Target:
    with suppress(ValueError):
        parts = urlsplit(url)
        host = parts.hostname or ""
        is_plain = PRINTABLE_ASCII.fullmatch(url) and "@" not in parts.netloc and "%" not in host and parts.port != 0
        if is_plain and parts.scheme in PORTS and (HOST_NAME.fullmatch(host) or ip_address(host)):
            path = (parts.path or "/") + (f"?{parts.query}" if parts.query else "")
            return Target(parts.scheme == "https", host, parts.port or PORTS[parts.scheme], path)
    raise InputError("url", _("Give an address such as https://example.com/hook, in ASCII and without a password."))


def is_allowed(address: Address, private_networks: Sequence[Network]) -> bool:
    """Public, or in a network that the administrator has allowed."""
    address = _carried_ipv4(address) or address
    if any(address in network for network in private_networks):
        return True
    if address.version == 6 and address not in GLOBAL_UNICAST:
        return False
    return address.is_global and not address.is_multicast and not any(address in other for other in ALSO_PRIVATE)


def evident_addresses(host: str) -> list[Address]:
    """Those that are known without a look-up."""
    if _last_label(host) == "localhost":
        return [ip_address("127.0.0.1"), ip_address("::1")]
    with suppress(ValueError):
        return [ip_address(host)]
    return []


def allowed_addresses(host: str, private_networks: Sequence[Network]) -> list[Address]:
    """Connect to these, and not to the name: a second look-up could give others."""
    allowed = [address for address in look_up(host) if is_allowed(address, private_networks)]
    if not allowed:
        raise PrivateAddress
    return allowed


def look_up(host: str) -> list[Address]:
    if _last_label(host) == "invalid":
        raise socket.gaierror("RFC 6761 reserves this name")
    if evident := evident_addresses(host):
        return evident
    return [ip_address(entry[4][0]) for entry in socket.getaddrinfo(host, None, type=socket.SOCK_STREAM)]


def _last_label(host: str) -> str:
    return host.removesuffix(".").rpartition(".")[2]


def _carried_ipv4(address: Address) -> IPv4Address | None:
    """Some IPv6 addresses are only a way to reach an IPv4 one."""
    if isinstance(address, IPv4Address):
        return None
    return IPv4Address(address.packed[-4:]) if address in NAT64 else address.ipv4_mapped or address.sixtofour

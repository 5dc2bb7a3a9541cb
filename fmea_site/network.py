"""This machine's addresses on the local network, read from its interfaces. Nothing is sent to find them."""

import re
import socket
import struct
import sys
from contextlib import suppress
from ipaddress import IPv4Address
from pathlib import Path

ROUTING_TABLE = Path("/proc/net/route")
# Containers, virtual machines and VPNs: a phone in the room cannot reach these.
VIRTUAL = ("docker", "br-", "bridge", "veth", "virbr", "vmnet", "vbox", "tun", "utun", "tap", "wg", "tailscale", "ppp")


def lan_urls(port: int) -> list[str]:
    """The machine's name comes last: it outlasts a change of network, but not every phone can look it up."""
    name = socket.gethostname().partition(".")[0].lower()
    names = [f"{name}.local"] if re.fullmatch(r"[a-z0-9-]+", name) else []
    addresses = lan_addresses()
    return [f"http://{host}:{port}" for host in [*addresses, *names]] if addresses else []


def lan_addresses() -> list[str]:
    """The one that other devices are most likely to reach comes first."""
    routes = ROUTING_TABLE.read_text() if ROUTING_TABLE.exists() else ""
    return by_reach(_interface_addresses(), routes)


def by_reach(addresses: dict[str, str], routing_table: str) -> list[str]:
    """`addresses` is keyed by the name of the interface."""
    routes = [line.split() for line in routing_table.splitlines()[1:]]
    with_default_route = {route[0] for route in routes if route[1] == "00000000"}
    usable = [name for name, address in addresses.items() if not IPv4Address(address).is_loopback]
    usable.sort(
        key=lambda name: (
            name.startswith(VIRTUAL),
            name not in with_default_route,
            IPv4Address(addresses[name]).is_link_local,
        )
    )
    return [addresses[name] for name in usable]


def _interface_addresses() -> dict[str, str]:
    if sys.platform == "win32":
        # Windows answers for its own name from its list of adapters.
        with suppress(OSError, UnicodeError):
            return {address: address for address in socket.gethostbyname_ex(socket.gethostname())[2]}
        return {}
    import fcntl

    get_address = 0x8915 if sys.platform == "linux" else 0xC0206921  # SIOCGIFADDR
    addresses = {}
    with socket.socket(socket.AF_INET, socket.SOCK_DGRAM) as handle:
        for _index, name in socket.if_nameindex():
            # An interface may have no IPv4 address.
            with suppress(OSError):
                answer = fcntl.ioctl(handle, get_address, struct.pack("256s", name.encode()))
                addresses[name] = socket.inet_ntoa(answer[20:24])
    return addresses

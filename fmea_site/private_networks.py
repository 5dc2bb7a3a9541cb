from ipaddress import IPv4Network, IPv6Network, ip_network

from django.core.exceptions import ImproperlyConfigured

from fmea_site.environment import text


def networks(name: str) -> list[IPv4Network | IPv6Network]:
    try:
        return [ip_network(entry) for entry in text(name).replace(",", " ").split()]
    except ValueError as error:
        raise ImproperlyConfigured(f"{name} must list addresses or networks such as 10.30.0.0/24: {error}.") from None

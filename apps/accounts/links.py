"""The site's address, for links that are printed or mailed."""

from django.conf import settings
from django.http import HttpRequest

LAST_ADDRESS_FILE = "last-address"
DEFAULT_URL = "http://127.0.0.1:8000"


def public_url(request: HttpRequest, path: str) -> str:
    """An address that other people's devices can reach, which the visitor's own localhost is not."""
    return settings.PUBLIC_URL + path if settings.PUBLIC_URL else request.build_absolute_uri(path)


def site_url() -> str:
    """For commands, which have no request to learn the address from."""
    last = settings.DATA_DIR / LAST_ADDRESS_FILE
    return settings.PUBLIC_URL or (last.read_text() if last.exists() else DEFAULT_URL)


def remember_site_url(url: str) -> None:
    (settings.DATA_DIR / LAST_ADDRESS_FILE).write_text(url)

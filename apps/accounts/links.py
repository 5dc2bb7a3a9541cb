"""The site's address, for links that are printed or mailed."""

from django.conf import settings
from django.http import HttpRequest

LAST_ADDRESS_FILE = "last-address"
CHOSEN_ADDRESS_FILE = "chosen-address"
DEFAULT_URL = "http://127.0.0.1:8000"


def public_url(request: HttpRequest, path: str) -> str:
    """An address that other people's devices can reach, which the visitor's own localhost is not."""
    site = shared_url()
    return site + path if site else request.build_absolute_uri(path)


def site_url() -> str:
    """For commands, which have no request to learn the address from."""
    last = settings.DATA_DIR / LAST_ADDRESS_FILE
    return shared_url() or (last.read_text("utf-8") if last.exists() else DEFAULT_URL)


def shared_url() -> str:
    """Empty when nothing is known beyond what a request tells."""
    return settings.PUBLIC_URL or next(iter(room_urls()), "")


def room_urls() -> list[str]:
    """A laptop's addresses change with its network. The chosen one comes first, for as long as it exists."""
    urls = [] if settings.PUBLIC_URL else settings.FIND_ROOM_URLS()
    file = settings.DATA_DIR / CHOSEN_ADDRESS_FILE
    chosen = file.read_text("utf-8") if urls and file.exists() else ""
    return sorted(urls, key=lambda url: url != chosen)


def choose_room_url(url: str) -> None:
    (settings.DATA_DIR / CHOSEN_ADDRESS_FILE).write_text(url, "utf-8")
    remember_site_url(url)


def remember_site_url(url: str) -> None:
    (settings.DATA_DIR / LAST_ADDRESS_FILE).write_text(url, "utf-8")

"""What the settings read from the environment and the data folder. A bad value is refused with its name."""

import os
import secrets
import sqlite3
import tempfile
import zoneinfo
from contextlib import suppress
from ipaddress import IPv4Network, IPv6Network, ip_network
from pathlib import Path
from typing import Any
from urllib.parse import SplitResult, unquote, urlsplit

import dj_database_url
from django.core.exceptions import ImproperlyConfigured
from platformdirs import user_data_path

SECRET_KEY_FILE = "secret-key"
MIN_SECRET_KEY_LENGTH = 50
FLAGS = {"true": True, "yes": True, "on": True, "1": True, "false": False, "no": False, "off": False, "0": False}
SMTP_PORTS = {"smtp": 25, "smtp+tls": 587, "smtp+ssl": 465}


def text(name: str, default: str = "") -> str:
    return os.environ.get(name, "").strip() or default


def flag(name: str) -> bool:
    value = text(name, "false").lower()
    if value not in FLAGS:
        raise ImproperlyConfigured(f"{name} must be true or false, not “{value}”.")
    return FLAGS[value]


def whole_number(name: str, default: int, least: int) -> int:
    value = text(name, str(default))
    if not value.isdecimal() or int(value) < least:
        raise ImproperlyConfigured(f"{name} must be a whole number of at least {least}, not “{value}”.")
    return int(value)


def networks(name: str) -> list[IPv4Network | IPv6Network]:
    try:
        return [ip_network(entry) for entry in text(name).replace(",", " ").split()]
    except ValueError as error:
        raise ImproperlyConfigured(f"{name} must list addresses or networks such as 10.30.0.0/24: {error}.") from None


def data_dir() -> Path:
    folder = Path(text("RISKROOM_DATA_DIR") or user_data_path("riskroom", appauthor=False)).expanduser()
    try:
        folder.mkdir(mode=0o700, parents=True, exist_ok=True)
    except OSError as error:
        raise ImproperlyConfigured(f"RISKROOM_DATA_DIR: cannot make the folder {folder}: {error.strerror}.") from None
    return folder.resolve()


def secret_key(folder: Path) -> str:
    path = folder / SECRET_KEY_FILE
    try:
        key = text("RISKROOM_SECRET_KEY") or _stored_key(path)
    except OSError as error:
        raise ImproperlyConfigured(f"RISKROOM_DATA_DIR: cannot keep a key in {path}: {error.strerror}.") from None
    if len(key) < MIN_SECRET_KEY_LENGTH:
        source = "RISKROOM_SECRET_KEY" if text("RISKROOM_SECRET_KEY") else path
        raise ImproperlyConfigured(f"{source} must hold at least {MIN_SECRET_KEY_LENGTH} random characters.")
    return key


def public_url() -> str:
    example = "https://riskroom.example.com"
    url = _address("RISKROOM_URL", ("http", "https"), example)
    if url is None:
        return ""
    if url.path.strip("/") or url.query or url.fragment or url.username:
        raise ImproperlyConfigured(f"RISKROOM_URL must be a host with no path, such as {example}.")
    return f"{url.scheme}://{url.netloc.lower()}"


def allowed_hosts(site_url: str) -> list[str]:
    own = [urlsplit(site_url).hostname] if site_url else []
    further = text("RISKROOM_ALLOWED_HOSTS").replace(",", " ").split()
    return [host_in_url(host) for host in ["localhost", "127.0.0.1", "::1", *own, *further] if host]


def host_in_url(host: str) -> str:
    is_bare_ipv6 = host.count(":") > 1 and not host.startswith("[")
    return f"[{host}]" if is_bare_ipv6 else host


def database(folder: Path) -> dict[str, Any]:
    config = _named_database() or {"ENGINE": "django.db.backends.sqlite3", "NAME": str(folder / "riskroom.sqlite3")}
    options: dict[str, Any] = {"connect_timeout": 5}
    if config["ENGINE"].endswith("sqlite3"):
        # Deferred transactions fail under concurrent writers. WAL has a rare corruption race before 3.51.3.
        options = {"transaction_mode": "IMMEDIATE", "timeout": 20}
        if sqlite3.sqlite_version_info >= (3, 51, 3):
            options["init_command"] = "PRAGMA journal_mode=WAL"
    return config | {"OPTIONS": options | config.get("OPTIONS", {}), "CONN_MAX_AGE": 600, "CONN_HEALTH_CHECKS": True}


def redis_url() -> str:
    _address("REDIS_URL", ("redis", "rediss"), "redis://localhost:6379/0")
    return text("REDIS_URL")


def mail_server() -> dict[str, Any]:
    url = _address("RISKROOM_SMTP_URL", tuple(SMTP_PORTS), "smtp+tls://USER:PASSWORD@mail.example.com:587")
    url = url or urlsplit("smtp://")
    return {
        "scheme": url.scheme,
        "host": url.hostname or "",
        "port": url.port or SMTP_PORTS[url.scheme],
        "user": unquote(url.username or ""),
        "password": unquote(url.password or ""),
    }


def identity_providers() -> list[dict[str, Any]]:
    """The OpenID Connect provider, if there is one, as allauth describes it."""
    if not _address("RISKROOM_OIDC_ISSUER", ("http", "https"), "https://login.example.com"):
        return []
    if not text("RISKROOM_OIDC_CLIENT_ID"):
        raise ImproperlyConfigured("RISKROOM_OIDC_ISSUER needs RISKROOM_OIDC_CLIENT_ID.")
    provider = {
        "provider_id": "company",
        "name": text("RISKROOM_OIDC_NAME", "your company account"),
        "client_id": text("RISKROOM_OIDC_CLIENT_ID"),
        "secret": text("RISKROOM_OIDC_CLIENT_SECRET"),
        "settings": {"server_url": text("RISKROOM_OIDC_ISSUER").rstrip("/"), "oauth_pkce_enabled": True},
    }
    return [provider]


def time_zone() -> str:
    name = text("RISKROOM_TIME_ZONE", "UTC")
    if name != "UTC" and name not in zoneinfo.available_timezones():
        raise ImproperlyConfigured(f"RISKROOM_TIME_ZONE must be a name such as Europe/Berlin, not “{name}”.")
    return name


def _stored_key(path: Path) -> str:
    if not path.exists():
        with tempfile.NamedTemporaryFile("w", dir=path.parent, delete=False) as draft:
            draft.write(secrets.token_urlsafe(48))
        # Neither replaces a file, so processes that start together all read the same key.
        put_in_place = os.rename if os.name == "nt" else os.link
        with suppress(FileExistsError):
            put_in_place(draft.name, path)
        Path(draft.name).unlink(missing_ok=True)
    return path.read_text().strip()


def _named_database() -> dict[str, Any]:
    if not (url := text("DATABASE_URL")):
        return {}
    with suppress(ValueError):
        config = dict(dj_database_url.parse(url))
        if str(config["ENGINE"]).endswith(("postgresql", "sqlite3")) and config["NAME"] not in ("", ":memory:"):
            return config
    raise ImproperlyConfigured(
        "DATABASE_URL must look like postgres://USER:PASSWORD@HOST:5432/NAME or sqlite:////PATH/TO/FILE. "
        "Percent-encode characters such as @, / and # in the password."
    )


def _address(name: str, schemes: tuple[str, ...], example: str) -> SplitResult | None:
    """The refusal does not repeat the value, which may hold a password."""
    if not text(name):
        return None
    with suppress(ValueError):
        url = urlsplit(text(name))
        if url.scheme in schemes and url.hostname and url.port != 0:
            return url
    raise ImproperlyConfigured(f"{name} must look like {example}.")

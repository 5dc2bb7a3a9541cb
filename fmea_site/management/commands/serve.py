import errno
import os
import socket
from contextlib import nullcontext, suppress
from functools import partial
from typing import Any

from django.conf import settings
from django.core.management.base import CommandError, CommandParser
from django.core.wsgi import get_wsgi_application

from apps.accounts.links import remember_site_url, shared_url
from fmea_site import database
from fmea_site.environment import host_in_url
from fmea_site.management.base import SiteCommand, number_between, stop_on_signals
from fmea_site.network import lan_urls
from fmea_site.server import RoomServer
from fmea_site.startup import prepare_site
from fmea_site.worker import working

EVERY_INTERFACE = ("0.0.0.0", "::")
LOOPBACK = ("127.0.0.1", "localhost", "::1")


class Command(SiteCommand):
    help = "Brings the database up to date and starts the site, with its worker unless REDIS_URL is set."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("--host", default="127.0.0.1", help="0.0.0.0 lets other devices in (default: %(default)s)")
        parser.add_argument("--port", type=number_between(0, 65535), default=8000, help="(default: %(default)s)")

    def handle(self, *args: Any, host: str, port: int, **options: Any) -> None:
        stop_on_signals()
        with suppress(KeyboardInterrupt), _listen(host, port) as listener:
            own_url = _adopt_address(host, listener.getsockname()[1])
            first_account_notice = prepare_site()
            with nullcontext() if settings.REDIS_URL else working():
                server = RoomServer(get_wsgi_application(), listener)
                self.say(_greeting(own_url, host) + first_account_notice)
                server.run()
        self.say("Riskroom has stopped.")


def _listen(host: str, port: int) -> socket.socket:
    family = socket.AF_INET6 if ":" in host else socket.AF_INET
    try:
        return socket.create_server((host, port), family=family, dualstack_ipv6=host == "::")
    except OSError as error:
        if error.errno == errno.EADDRINUSE:
            raise CommandError(f"Port {port} is taken. Stop what uses it, or choose another with --port.") from None
        reason = os.strerror(error.errno) if error.errno and error.errno > 0 else "There is no such host"
        raise CommandError(f"Cannot listen on {host}, port {port}: {reason}. Check --host and --port.") from None


def _adopt_address(host: str, port: int) -> str:
    """Lets the site answer to the address that it listens on, and use it in links. Returns the one for this machine."""
    own_host = "127.0.0.1" if host in EVERY_INTERFACE else host_in_url(host)
    own_url = f"http://{own_host}:{port}"
    if host not in LOOPBACK:
        name = socket.gethostname()
        settings.ALLOWED_HOSTS = [*settings.ALLOWED_HOSTS, host_in_url(host), name, f"{name}.local"]
        if host in EVERY_INTERFACE:
            settings.FIND_ROOM_URLS = partial(lan_urls, port)
        else:
            settings.PUBLIC_URL = settings.PUBLIC_URL or own_url
    remember_site_url(shared_url() or own_url)
    return own_url


def _greeting(own_url: str, host: str) -> str:
    if settings.PUBLIC_URL:
        reach = f"Links and QR codes use {settings.PUBLIC_URL}/ (RISKROOM_URL sets this)."
    elif shared_url():
        reach = f"Links and QR codes use {shared_url()}/ (the board offers this machine's other addresses)."
    elif host in LOOPBACK:
        reach = "Only this machine can reach it. To let phones in the room join, add --host 0.0.0.0."
    else:
        reach = "No network address was found. Join a network, or set RISKROOM_URL to the address for other devices."
    lines = [f"Riskroom is serving at {own_url}/ (Ctrl-C stops it).", reach, f"Data: {database.describe()}"]
    if settings.REDIS_URL:
        lines.append("Runs go through Redis, so start `riskroom worker` too.")
    return "\n".join(lines) + "\n\n"

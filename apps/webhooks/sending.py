"""One POST to one checked address. It follows no redirect, uses no proxy, and reads no body."""

import socket
import ssl
import threading
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from enum import StrEnum
from functools import cache
from http.client import HTTPConnection, HTTPException, HTTPSConnection
from typing import NamedTuple

import certifi
from django.conf import settings

from apps.webhooks.addresses import Address, PrivateAddress, Target, allowed_addresses, read_target

CONNECT_SECONDS = 5
ANSWER_SECONDS = 15
MOST_ADDRESSES = 4


class Failure(StrEnum):
    PRIVATE_ADDRESS = "private_address"
    UNKNOWN_HOST = "unknown_host"
    NO_CONNECTION = "no_connection"
    BAD_CERTIFICATE = "bad_certificate"
    TIMEOUT = "timeout"
    REDIRECT = "redirect"
    REFUSED = "refused"
    INACTIVE = "inactive"


class Answer(NamedTuple):
    status_code: int | None = None
    error: Failure | None = None


def post(url: str, headers: dict[str, str], body: bytes) -> Answer:
    target = read_target(url)
    try:
        addresses = allowed_addresses(target.host, settings.WEBHOOK_PRIVATE_NETWORKS)
        with _connect(addresses, target.port) as line, _cut_off_in_time(line):
            status = _exchange(line, target, headers, body)
    except PrivateAddress:
        return Answer(error=Failure.PRIVATE_ADDRESS)
    except socket.gaierror:
        return Answer(error=Failure.UNKNOWN_HOST)
    except ssl.SSLCertVerificationError:
        return Answer(error=Failure.BAD_CERTIFICATE)
    except TimeoutError:
        return Answer(error=Failure.TIMEOUT)
    except (OSError, HTTPException):
        return Answer(error=Failure.NO_CONNECTION)
    return Answer(status, {2: None, 3: Failure.REDIRECT}.get(status // 100, Failure.REFUSED))


def _connect(addresses: list[Address], port: int) -> socket.socket:
    *others, last = addresses[:MOST_ADDRESSES]
    for address in others:
        with suppress(OSError):
            return socket.create_connection((str(address), port), CONNECT_SECONDS)
    return socket.create_connection((str(last), port), CONNECT_SECONDS)


@contextmanager
def _cut_off_in_time(line: socket.socket) -> Iterator[None]:
    """A socket's own timeout starts again with each byte, so a receiver could trickle for ever."""
    is_late = threading.Event()
    # TLS takes the socket over, and a duplicate still reaches the connection.
    handle = line.dup()

    def cut_off() -> None:
        is_late.set()
        with suppress(OSError):
            handle.shutdown(socket.SHUT_RDWR)

    timer = threading.Timer(ANSWER_SECONDS, cut_off)
    timer.daemon = True
    line.settimeout(ANSWER_SECONDS)
    timer.start()
    try:
        yield
    finally:
        timer.cancel()
        handle.close()
        if is_late.is_set():
            raise TimeoutError


def _exchange(line: socket.socket, target: Target, headers: dict[str, str], body: bytes) -> int:
    if target.is_secure:
        connection: HTTPConnection = HTTPSConnection(target.host, target.port, context=_tls())
        line = _tls().wrap_socket(line, server_hostname=target.host.removesuffix("."))
    else:
        connection = HTTPConnection(target.host, target.port)
    # Given a socket, it opens none of its own.
    connection.sock = line
    with closing(connection):
        connection.request("POST", target.path, body, headers)
        with connection.getresponse() as response:
            return response.status


@cache
def _tls() -> ssl.SSLContext:
    """The machine's authorities, among them a company's own, and certifi's: Python on a Mac may have none."""
    context = ssl.create_default_context()
    context.load_verify_locations(certifi.where())
    return context

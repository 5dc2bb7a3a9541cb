"""Waitress, kept within the connections that the system allows. Those beyond wait in the listener's queue."""

import select
import socket
import sys
import time
from contextlib import suppress
from typing import Any

from waitress.channel import HTTPChannel
from waitress.server import TcpWSGIServer

MOST_CONNECTIONS = 1000
FEWEST_CONNECTIONS = 8
# Windows has no poll(), and its select() takes 512 sockets.
MOST_WITH_SELECT = 500
# For the threads' databases, the child processes' pipes and the drawing of charts.
RESERVED_FILES = 96
# Its socket, and the file that it is sending or receiving.
FILES_PER_CONNECTION = 2
# How long a connection may say nothing while its place is wanted, and how long in the middle of a request.
IDLE_SECONDS, STALLED_SECONDS = 2, 10

OPTIONS: dict[str, Any] = {
    "threads": 8,
    "asyncore_use_poll": True,
    "max_request_body_size": 200 * 1024 * 1024,
    # The settings decide whether a proxy's headers are believed.
    "clear_untrusted_proxy_headers": False,
    "ident": "Riskroom",
}


def connection_limit() -> int:
    """Also raises the process's limit on open files, as far as that is needed and allowed."""
    most = MOST_CONNECTIONS if hasattr(select, "poll") else MOST_WITH_SELECT
    files = _open_files_up_to(RESERVED_FILES + most * FILES_PER_CONNECTION)
    return max(FEWEST_CONNECTIONS, (files - RESERVED_FILES) // FILES_PER_CONNECTION)


def _open_files_up_to(wanted: int) -> int:
    if sys.platform == "win32":
        return wanted
    import resource

    soft, hard = resource.getrlimit(resource.RLIMIT_NOFILE)
    if soft == resource.RLIM_INFINITY or soft >= wanted:
        return wanted
    with suppress(ValueError, OSError):
        raised = wanted if hard == resource.RLIM_INFINITY else min(wanted, hard)
        resource.setrlimit(resource.RLIMIT_NOFILE, (raised, hard))
        return raised
    return soft


class RoomServer(TcpWSGIServer):
    """A phone keeps several connections open and seldom uses them. They must not keep another phone out."""

    next_channel_cleanup: float

    def __init__(self, application: Any, listener: socket.socket) -> None:
        self.limit = connection_limit()
        address = (listener.family, listener.type, listener.proto, listener.getsockname())
        super().__init__(application, _sock=listener, sockinfo=address, bind_socket=False, **OPTIONS)

    def add_task(self, task: HTTPChannel) -> None:
        # An answer that says "close" is safer than closing later, when the next request may be on its way.
        if len(self.active_channels) > self.limit // 2:
            task.requests[0].headers["CONNECTION"] = "close"
        super().add_task(task)

    def readable(self) -> bool:
        """Whether to accept a connection now."""
        now = time.time()
        if now >= self.next_channel_cleanup:
            self.next_channel_cleanup = now + self.adj.cleanup_interval
            self.maintenance(now)
        if len(self.active_channels) < self.limit:
            return self.accepting
        self._close_the_longest_idle(now)
        return False

    def _close_the_longest_idle(self, now: float) -> None:
        idle = [channel for channel in self.active_channels.values() if _is_idle(channel, now)]
        if idle:
            min(idle, key=lambda channel: channel.last_activity).will_close = True


def _is_idle(channel: HTTPChannel, now: float) -> bool:
    if channel.requests or channel.total_outbufs_len:
        return False
    patience = STALLED_SECONDS if channel.request else IDLE_SECONDS
    return now - channel.last_activity > patience and not _has_unread_bytes(channel.socket)


def _has_unread_bytes(connection: socket.socket) -> bool:
    try:
        return bool(connection.recv(1, socket.MSG_PEEK))
    except OSError:
        return False

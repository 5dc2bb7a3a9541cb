import signal
from argparse import ArgumentTypeError
from collections.abc import Callable

from django.core.management.base import BaseCommand


class SiteCommand(BaseCommand):
    """A command whose help shows only its own options."""

    requires_system_checks: list[str] = []
    suppressed_base_arguments = {
        "--version",
        "--verbosity",
        "--settings",
        "--pythonpath",
        "--traceback",
        "--no-color",
        "--force-color",
    }

    def say(self, text: str) -> None:
        """Flushed, because the output of a server is often a pipe."""
        self.stdout.write(text + "\n")
        self.stdout.flush()


def number_between(least: int, most: int) -> Callable[[str], int]:
    def read(text: str) -> int:
        if not (text.isdecimal() and least <= int(text) <= most):
            raise ArgumentTypeError(f"must be a whole number from {least} to {most}")
        return int(text)

    return read


def stop_on_signals() -> None:
    """Both raise KeyboardInterrupt, also in a background job, where the shell has switched Ctrl-C off."""
    for stop in (signal.SIGINT, signal.SIGTERM):
        signal.signal(stop, signal.default_int_handler)

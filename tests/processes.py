"""Real Riskroom processes for the browser and system tests."""

import os
import socket
import subprocess
import sys
import time
from contextlib import contextmanager
from pathlib import Path

import requests

ROOT = Path(__file__).resolve().parent.parent
RISKROOM = [sys.executable, str(ROOT / "manage.py")]


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


def wait_until(condition, what, timeout=60):
    deadline = time.monotonic() + timeout
    while not (outcome := condition()):
        assert time.monotonic() < deadline, f"Gave up waiting until {what}."
        time.sleep(0.05)
    return outcome


def is_healthy(url):
    try:
        return requests.get(f"{url}/healthz", timeout=5).ok
    except requests.RequestException:
        return False


def product_environment(**settings):
    inherited = {name: value for name, value in os.environ.items() if not name.startswith("DJANGO_")}
    return inherited | {"PYTHONUNBUFFERED": "1"} | {name: str(value) for name, value in settings.items()}


@contextmanager
def serving(log, **settings):
    """Runs `riskroom serve` with these environment variables, and gives its address."""
    port = free_port()
    url = f"http://127.0.0.1:{port}"
    with log.open("w") as output:
        server = subprocess.Popen(
            [*RISKROOM, "serve", "--port", str(port)], env=product_environment(**settings), stdout=output, stderr=output
        )
    try:
        wait_until(lambda: server.poll() is not None or is_healthy(url), "the server answers")
        assert server.poll() is None, log.read_text()
        yield url
    finally:
        server.kill()
        server.wait()

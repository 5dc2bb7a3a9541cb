"""Real Riskroom processes for the browser tests, the system tests and the load test. All listen on loopback."""

import os
import re
import shutil
import socket
import subprocess
import sys
import time
from contextlib import contextmanager
from pathlib import Path

import requests

ROOT = Path(__file__).resolve().parent.parent
RISKROOM = [sys.executable, str(ROOT / "manage.py")]
GUNICORN = [sys.executable, "-m", "gunicorn", "--config", "python:fmea_site.gunicorn_config"]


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
    # Without cached bytecode, each of the many processes would compile the whole project.
    unwanted = ("DJANGO_", "PYTHONDONTWRITEBYTECODE")
    inherited = {name: value for name, value in os.environ.items() if not name.startswith(unwanted)}
    return inherited | {"PYTHONUNBUFFERED": "1"} | {name: str(value) for name, value in settings.items()}


class Process(subprocess.Popen):
    """Writes its output to a file."""

    def __init__(self, command, log, **options):
        self.log = log
        with log.open("w") as output:
            super().__init__(command, stdout=output, stderr=output, **options)

    @property
    def output(self):
        return self.log.read_text()

    def wait_until(self, condition, what):
        wait_until(lambda: self.poll() is not None or condition(), what)
        assert self.poll() is None, self.output
        return self

    def end(self):
        """`kill -9`. Its children notice, and end by themselves."""
        self.kill()
        self.wait()


@contextmanager
def serving(log, **settings):
    """Runs `riskroom serve` with these environment variables, and gives its address."""
    port = free_port()
    url = f"http://127.0.0.1:{port}"
    server = Process([*RISKROOM, "serve", "--port", str(port)], log, env=product_environment(**settings))
    try:
        server.wait_until(lambda: is_healthy(url), "the server answers")
        yield url
    finally:
        server.end()


class Site:
    """An installation in a folder of its own. As a context manager, it ends every process that it started."""

    def __init__(self, folder, **settings):
        folder.mkdir(parents=True, exist_ok=True)
        self.folder, self.port, self.processes = folder, free_port(), []
        self.url = f"http://127.0.0.1:{self.port}"
        self.settings = {"RISKROOM_DATA_DIR": folder / "data", "DATABASE_URL": "", "REDIS_URL": "", **settings}

    def __enter__(self):
        return self

    def __exit__(self, *failure):
        for process in self.processes:
            process.end()

    def start_from(self, database):
        """Copies in a SQLite file."""
        folder = self.settings["RISKROOM_DATA_DIR"]
        folder.mkdir(exist_ok=True)
        shutil.copy(database, folder / "riskroom.sqlite3")

    def start(self, command, own_group=False, **settings):
        log, environment = self.folder / f"{len(self.processes)}.log", product_environment(**self.settings | settings)
        self.processes.append(Process(command, log, env=environment, cwd=self.folder, start_new_session=own_group))
        return self.processes[-1]

    def run(self, *arguments, **settings):
        """One `riskroom` command, to its end."""
        command, environment = [*RISKROOM, *map(str, arguments)], product_environment(**self.settings | settings)
        return subprocess.run(command, env=environment, cwd=self.folder, capture_output=True, text=True, timeout=120)

    def output_of(self, *arguments, **settings):
        finished = self.run(*arguments, **settings)
        assert finished.returncode == 0, finished.stderr
        return finished.stdout

    def serve(self, *arguments, **settings):
        return self.start_web([*RISKROOM, "serve", "--port", str(self.port), *arguments], **settings)

    def gunicorn(self, **settings):
        return self.start_web([*GUNICORN, "--bind", f"127.0.0.1:{self.port}"], **settings)

    def start_web(self, command, **settings):
        return self.start(command, **settings).wait_until(lambda: is_healthy(self.url), "the server answers")

    def worker(self, *arguments, **settings):
        worker = self.start([*RISKROOM, "worker", *arguments], **settings)
        return worker.wait_until(lambda: "ready" in worker.output, "the worker is ready")

    def first_account_link(self, server):
        """At this site's address, whatever RISKROOM_URL says."""
        return self.url + re.search(r"/accounts/first/\S+", server.output).group()

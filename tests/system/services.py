"""A Redis and a PostgreSQL of our own, on free loopback ports, which may be stopped, frozen and emptied."""

import os
import pwd
import shutil
import signal
import sqlite3
import subprocess
import tempfile
import uuid
from contextlib import closing
from pathlib import Path

import psycopg
import redis
from redis.backoff import NoBackoff
from redis.retry import Retry

from tests.processes import Process, free_port


class NotInstalled(Exception):
    pass


class Service:
    """As a context manager, it starts in a new folder, and leaves nothing behind."""

    def __enter__(self):
        self.folder, self.port = Path(tempfile.mkdtemp(prefix="riskroom-service-")), free_port()
        self.prepare()
        self.start()
        return self

    def __exit__(self, *failure):
        self.stop()
        shutil.rmtree(self.folder)

    def prepare(self):
        self.log = self.folder / "log"


class Redis(Service):
    def __init__(self):
        if not shutil.which("redis-server"):
            raise NotInstalled("redis-server is not on PATH.")

    @property
    def url(self):
        return f"redis://127.0.0.1:{self.port}/0"

    @property
    def client(self):
        return redis.Redis("127.0.0.1", self.port, retry=Retry(NoBackoff(), 0))

    def start(self):
        command = ["redis-server", "--bind", "127.0.0.1", "--port", str(self.port), "--save", ""]
        self.process = Process(command, self.log, cwd=self.folder)
        self.process.wait_until(lambda: "Ready to accept" in self.process.output, "Redis answers")

    def stop(self):
        self.process.end()

    def freeze(self):
        self.process.send_signal(signal.SIGSTOP)

    def thaw(self):
        self.process.send_signal(signal.SIGCONT)


class PostgreSQL(Service):
    def __init__(self):
        # Debian keeps the server's programs off the PATH.
        found = shutil.which("initdb") or max(Path("/usr/lib/postgresql").glob("*/bin/initdb"), default=None)
        if not found:
            raise NotInstalled("PostgreSQL's initdb is not on PATH.")
        self.programs = Path(found).resolve().parent
        self.account = {}
        if os.geteuid() == 0:
            # PostgreSQL refuses to run as root.
            nobody = pwd.getpwnam("nobody")
            self.account = {"user": nobody.pw_uid, "group": nobody.pw_gid}

    def prepare(self):
        super().prepare()
        if self.account:
            shutil.chown(self.folder, **self.account)
        options = ["--auth=trust", "--username=postgres", "--encoding=UTF8", "--no-locale", "--no-sync"]
        command = [self.programs / "initdb", *options, "data"]
        subprocess.run(command, cwd=self.folder, check=True, capture_output=True, **self.account)

    def start(self):
        command = [self.programs / "postgres", "-D", "data", "-h", "127.0.0.1", "-p", str(self.port), "-k", ""]
        self.process = Process(command, self.log, cwd=self.folder, **self.account)
        self.process.wait_until(self._answers, "PostgreSQL answers")

    def stop(self):
        """As in a crash: every connection is cut, and the next start recovers from the log."""
        self.process.send_signal(signal.SIGQUIT)
        self.process.wait()

    def new_database(self, template="template1"):
        name = f"site_{uuid.uuid4().hex}"
        with psycopg.connect(self._url("postgres"), autocommit=True) as connection:
            connection.execute(f"CREATE DATABASE {name} TEMPLATE {template}")
        return self._url(name)

    def _url(self, name):
        return f"postgres://postgres@127.0.0.1:{self.port}/{name}"

    def _answers(self):
        try:
            psycopg.connect(self._url("postgres")).close()
        except psycopg.OperationalError:
            return False
        return True


def query(site, statement):
    """Reads a site's database directly, for what no route shows."""
    url, file = site.settings["DATABASE_URL"], site.settings["RISKROOM_DATA_DIR"] / "riskroom.sqlite3"
    with closing(psycopg.connect(url) if url else sqlite3.connect(file, timeout=20)) as connection:
        return connection.execute(statement).fetchall()

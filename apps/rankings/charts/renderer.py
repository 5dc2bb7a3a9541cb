"""Has charts drawn by a child process, because vl-convert stops every other thread of the process that it draws in."""

import atexit
import subprocess
import sys
import threading
from contextlib import suppress
from pathlib import Path
from typing import Any

import orjson

from apps.rankings.charts.theme import Spec
from apps.rankings.priority import give_way

PROGRAM = Path(__file__).with_name("renderer_process.py")
PATIENCE_SECONDS = 60


class NotDrawn(Exception):
    pass


class Renderer:
    """Draws one chart at a time. Its process starts with the first, and stays for the next."""

    def __init__(self) -> None:
        self._turn = threading.Lock()
        self.process: Any = None

    def to_svg(self, spec: Spec, config: Spec) -> str:
        request = orjson.dumps([spec, config], option=orjson.OPT_APPEND_NEWLINE)
        with self._turn:
            # A process that has died since the last chart says nothing against this one.
            line = self._ask(request) or self._ask(request)
        if not line:
            raise NotDrawn("The process that draws charts died, or took too long.")
        answer = orjson.loads(line)
        if "error" in answer:
            raise NotDrawn(answer["error"])
        return answer["svg"]

    def close(self) -> None:
        process, self.process = self.process, None
        if process:
            process.kill()
            process.wait()
            process.stdout.close()
            with suppress(OSError):
                process.stdin.close()

    def _ask(self, request: bytes) -> bytes:
        """Empty if the process does not answer."""
        if self.process is None:
            command = [sys.executable, "-P", str(PROGRAM)]
            self.process = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE)
            give_way(self.process.pid)
        watchdog = threading.Timer(PATIENCE_SECONDS, self.process.kill)
        watchdog.daemon = True
        watchdog.start()
        line = b""
        try:
            with suppress(OSError):
                self.process.stdin.write(request)
                self.process.stdin.flush()
                line = self.process.stdout.readline()
        finally:
            watchdog.cancel()
            # A late answer would be taken for that to the next chart.
            if not line.endswith(b"\n"):
                self.close()
        return line if self.process else b""


_shared = Renderer()
atexit.register(_shared.close)
to_svg = _shared.to_svg

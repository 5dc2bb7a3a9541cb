"""Runs a module in a process of its own, for work that may take any amount of time or memory."""

import os
import subprocess
import sys
from pathlib import Path

import apps

ROOT = str(Path(apps.__file__).parent.parent)


def output_of(module: str, *arguments: str, given: bytes, seconds: float, **environment: str) -> bytes:
    """`given` is its standard input. Raises a SubprocessError if it fails, or takes longer."""
    search_path = os.pathsep.join(filter(None, [ROOT, os.environ.get("PYTHONPATH")]))
    return subprocess.run(
        # Without -P, a file in the working folder could stand in for a library.
        [sys.executable, "-P", "-m", module, *arguments],
        input=given,
        env={**os.environ, **environment, "PYTHONPATH": search_path},
        capture_output=True,
        timeout=seconds,
        check=True,
    ).stdout

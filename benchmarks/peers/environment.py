"""The peer libraries' own environment, which is made on first use."""

import json
import os
import subprocess
import sys
import venv
from pathlib import Path
from typing import Any

HERE = Path(__file__).parent
REQUIREMENTS = HERE / "requirements.txt"
ENVIRONMENT = HERE.parent / ".venv-peers"
PYTHON = ENVIRONMENT / ("Scripts" if os.name == "nt" else "bin") / "python"
INSTALLED = ENVIRONMENT / "installed.txt"


def install() -> None:
    if INSTALLED.exists() and INSTALLED.read_bytes() == REQUIREMENTS.read_bytes():
        return
    print(f"Installing the peers into {ENVIRONMENT.name}…", file=sys.stderr)
    venv.create(ENVIRONMENT, with_pip=True, clear=True)
    subprocess.run([PYTHON, "-m", "pip", "install", "--quiet", "-r", REQUIREMENTS], stdout=sys.stderr, check=True)
    INSTALLED.write_bytes(REQUIREMENTS.read_bytes())


def run_library(job: dict[str, Any]) -> tuple[float, list[float]]:
    """The median seconds and the scores. `libraries.py` describes the job."""
    command = [PYTHON, HERE / "libraries.py"]
    answer = json.loads(
        subprocess.run(command, input=json.dumps(job).encode(), stdout=subprocess.PIPE, check=True).stdout
    )
    return answer["seconds"], answer["scores"]

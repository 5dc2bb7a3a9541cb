"""All the benchmarks, each in a process of its own: `python -m benchmarks`."""

import subprocess
import sys

for part in ("methods", "trust", "files", "pages", "waits", "downloads", "load", "calibration", "settling", "choosing"):
    subprocess.run([sys.executable, "-m", f"benchmarks.{part}"], check=True)

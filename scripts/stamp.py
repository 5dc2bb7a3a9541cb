"""For setup.cmd: `write NAME…` notes what .venv was installed from, and `check NAME` fails if that has changed."""

import hashlib
import sys
from pathlib import Path

action, *names = sys.argv[1:]
# The folder's path counts too, because a moved .venv still points at the old place.
sources = [bytes(Path.cwd()), Path("pyproject.toml").read_bytes(), Path("constraints.txt").read_bytes()]
wanted = hashlib.sha256(b"".join(sources)).hexdigest()

for name in names:
    stamp = Path(".venv", f"installed-{name}")
    if action == "write":
        stamp.write_text(wanted)
    elif not stamp.exists() or stamp.read_text() != wanted:
        sys.exit(1)

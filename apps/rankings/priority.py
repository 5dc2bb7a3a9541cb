import os
from contextlib import suppress

NICENESS = 10


def give_way(pid: int) -> None:
    """Lets a room that rates come before a child process, from its start. Windows has no such call."""
    if hasattr(os, "setpriority"):
        with suppress(OSError):
            os.setpriority(os.PRIO_PROCESS, pid, NICENESS)

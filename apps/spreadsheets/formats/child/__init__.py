"""The parsers that run in a process of their own, with capped memory and time.

Calamine sizes its memory from numbers in the file, and on a damaged one it can abort the interpreter or loop for
ever. A document's tree can be a hundred times the size of its file. Here that costs an error message, not the server.
"""

import contextlib


def cap_memory(size: int) -> None:
    # Windows has no such module, and macOS may refuse the limit.
    with contextlib.suppress(ImportError, ValueError, OSError):
        import resource

        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        resource.setrlimit(resource.RLIMIT_AS, (size, size))

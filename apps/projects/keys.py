"""Short ids, such as FM7, for rows that were not given one."""

import re
from collections.abc import Iterable, Iterator
from itertools import count


def fresh_keys(prefix: str, taken: Iterable[str]) -> Iterator[str]:
    pattern = re.compile(rf"{prefix}([0-9]{{1,15}})", re.IGNORECASE)
    highest = max((int(match[1]) for key in taken if (match := pattern.fullmatch(key))), default=0)
    return (f"{prefix}{number}" for number in count(highest + 1))

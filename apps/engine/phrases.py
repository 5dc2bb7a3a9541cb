"""Small helpers for the sentences in notes and summaries."""

from collections.abc import Sequence

from apps.engine.language import Figure

LISTED = 8


def listing(names: Sequence[str], limit: int = LISTED) -> str:
    """Such as "A, B and C", or "A, B and 12 more"."""
    if len(names) > limit + 1:
        names = [*names[:limit], f"{len(names) - limit:,} more"]
    return f"{', '.join(names[:-1])} and {names[-1]}" if len(names) > 1 else "".join(names)


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}" if count == 1 else f"{count:,} {noun}s"


def figure(number: float) -> Figure:
    """A number with at most two decimals."""
    return Figure(f"{number:.2f}".rstrip("0").rstrip("."))

"""An item is named by its path from the top, such as "Line 2 › Capping"."""

import re
from collections.abc import Sequence
from functools import lru_cache

from apps.engine.errors import InputError
from apps.engine.fields import quote
from apps.engine.language import gettext as _
from apps.engine.limits import MAX_LEVELS
from apps.engine.study.columns import RowTexts

SEPARATOR = " › "
# Few keyboards have the first sign.
LEVELS = re.compile(r"\s+[›>]\s+")

Path = tuple[str, ...]


# The rows of a large study have a few hundred items between them.
@lru_cache(maxsize=4096)
def path_of(item: str) -> Path:
    """A text with too many levels, which older files may have, keeps the surplus in its last name."""
    return tuple(LEVELS.split(item, MAX_LEVELS - 1)) if item else ()


def item_text(path: Sequence[str]) -> str:
    return SEPARATOR.join(path)


def is_within(item: str, ancestor: str) -> bool:
    """Whether an item is that one, or lies below it. No item lies below the empty one."""
    path, top = path_of(item), path_of(ancestor)
    return path[: len(top)] == top if top else not path


def lies_under(row: RowTexts, item: str, function: str | None = None) -> bool:
    """Whether choosing this item in the outline, or this function of it, shows the row."""
    if function:
        return path_of(row.item) == path_of(item) and row.function == function
    return is_within(row.item, item)


def check_depth(item: str, place: str) -> None:
    levels = len(LEVELS.split(item))
    if levels > MAX_LEVELS:
        raise InputError(
            place,
            _("The item %(item)s would be %(levels)s levels deep; the limit is %(limit)s.")
            % {"item": quote(item), "levels": levels, "limit": MAX_LEVELS},
        )

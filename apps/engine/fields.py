"""Readers for the values of a JSON document. Each returns a clean value, or raises an error that names the place."""

import difflib
import math
import re
from collections.abc import Collection, Iterable
from datetime import date
from functools import lru_cache
from typing import Any

from apps.engine.errors import InputError
from apps.engine.limits import MAX_ID_LENGTH, MAX_TEXT_LENGTH

UNSTORABLE = re.compile("[\0\ud800-\udfff]")
WHOLE_NUMBER = re.compile(r"0*(\d{1,15})(?:[.,]0*)?")
QUOTED_LENGTH = 40
FOLDER_NAMES = (".", "..")


def printable(text: str, limit: int = MAX_ID_LENGTH) -> str:
    """Shorten a user's text, and make it safe to encode, for use in a message."""
    text = UNSTORABLE.sub("\ufffd", text[: limit + 1])
    return text if len(text) <= limit else text[:limit] + "…"


def quote(value: Any) -> str:
    """Name a value in a message, as its author would know it."""
    if isinstance(value, str):
        return f'"{printable(value, QUOTED_LENGTH)}"'
    if value is None:
        return "nothing"
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, int) and value.bit_length() > 64:
        return "a huge number"
    if isinstance(value, int | float):
        return str(value)
    return "an object" if isinstance(value, dict) else "a list"


def within(place: str, key: Any) -> str:
    name = printable(str(key))
    return f"{place}.{name}" if place else name


def is_absent(value: Any) -> bool:
    return value is None or (isinstance(value, str) and not value.strip())


def fold(value: Any) -> str:
    """The form in which codes are compared: 7, 7.0 and " 7.0" are all "7", and "VH" is "vh". Other types give ""."""
    if isinstance(value, bool) or not isinstance(value, str | int | float):
        return ""
    text = " ".join(value.split()).casefold() if isinstance(value, str) else quote(value)
    whole = WHOLE_NUMBER.fullmatch(text)
    return str(int(whole[1])) if whole else text


def read_text(value: Any, place: str, limit: int = MAX_TEXT_LENGTH, *, required: bool = False) -> str:
    if value is None:
        value = ""
    if not isinstance(value, str):
        raise InputError(place, f"Expected text, but found {quote(value)}.")
    if len(value) > limit:
        raise InputError(place, f"This has {len(value):,} characters; the limit is {limit:,}.")
    if UNSTORABLE.search(value):
        raise InputError(place, "This contains a NUL character or half of a surrogate pair, which is not text.")
    text = value.strip()
    if required and not text:
        raise InputError(place, "This is required.")
    return text


def read_cell_text(value: Any, place: str, limit: int = MAX_TEXT_LENGTH, *, required: bool = False) -> str:
    """Text, for which a number may stand."""
    if isinstance(value, int | float) and not isinstance(value, bool):
        read_number(value, place)
        value = str(tidy(value))
    return read_text(value, place, limit, required=required)


def read_date(value: Any, place: str) -> date | None:
    if is_absent(value):
        return None
    try:
        return date.fromisoformat(read_text(value, place))
    except ValueError:
        raise InputError(place, f'Expected a date such as "2030-01-31", but found {quote(value)}.') from None


def read_id(value: Any, place: str, limit: int = MAX_ID_LENGTH) -> str:
    """An id or a code: required text, for which a number may stand."""
    text = read_cell_text(value, place, limit, required=True)
    if text in FOLDER_NAMES:
        raise InputError(place, f"{quote(text)} cannot be an id: in a web address it would name a folder.")
    return text


def read_number(value: Any, place: str) -> float:
    """A finite number, or text that spells one."""
    try:
        number = math.nan if isinstance(value, bool) else float(value)
    except (TypeError, ValueError, OverflowError):
        number = math.nan
    if not math.isfinite(number):
        raise InputError(place, f"Expected a finite number, but found {quote(value)}.")
    return number


def read_whole_number(value: Any, place: str, lowest: int, highest: int) -> int:
    number = read_number(value, place)
    if not (number.is_integer() and lowest <= number <= highest):
        raise InputError(place, f"Expected a whole number from {lowest} to {highest}, but found {quote(value)}.")
    return int(number)


def tidy(number: float) -> float:
    """7.0 as 7, so that it reads well wherever it is shown."""
    return int(number) if number == int(number) else number


def read_flag(value: Any, place: str) -> bool:
    if value is not None and not isinstance(value, bool):
        raise InputError(place, f"Expected true or false, but found {quote(value)}.")
    return bool(value)


def read_choice(value: Any, place: str, choices: Collection[str], default: str) -> str:
    if is_absent(value):
        return default
    for choice in choices:
        if fold(choice) == fold(value):
            return choice
    raise not_a_choice(value, place, "a choice here", choices)


def not_a_choice(value: Any, place: str, what: str, choices: Iterable[str]) -> InputError:
    found = quote(value)
    return InputError(place, f"{found[0].upper()}{found[1:]} is not {what}. Choose from: {', '.join(choices)}.")


def read_list(value: Any, place: str) -> list[Any]:
    if value is None:
        return []
    if not isinstance(value, list | tuple):
        raise InputError(place, f"Expected a list, but found {quote(value)}.")
    return list(value)


def read_at_most(value: Any, place: str, limit: int) -> list[Any]:
    entries = read_list(value, place)
    if len(entries) > limit:
        raise InputError(place, f"There are {len(entries):,}; the limit is {limit:,}.")
    return entries


def refuse_repeated_ids(ids: Iterable[str], place: str) -> None:
    first_uses: dict[str, int] = {}
    for index, id in enumerate(ids):
        first = first_uses.setdefault(id, index)
        if first != index:
            raise InputError(f"{place}[{index}].id", f"The id {quote(id)} is already that of {place}[{first}].")


def read_mapping(value: Any, place: str) -> dict[Any, Any]:
    if value is None:
        return {}
    if not isinstance(value, dict):
        raise InputError(place, f"Expected an object, but found {quote(value)}.")
    return value


class Ignored:
    """The unknown keys of a document, each remembered once, so that 20,000 rows do not give 20,000 warnings."""

    MAX_WARNINGS = 20

    def __init__(self) -> None:
        self.first_places: dict[str, str] = {}

    def add(self, key: str, place: str) -> None:
        if len(self.first_places) < self.MAX_WARNINGS:
            self.first_places.setdefault(key, place)

    def warnings(self) -> list[str]:
        return [
            f"{place}: The key {quote(key)} is not known and was ignored." for key, place in self.first_places.items()
        ]


def read_object(value: Any, place: str, keys: frozenset[str], ignored: Ignored | None = None) -> dict[str, Any]:
    """An object with its keys in lower case. A misspelt key is an error: ignoring it would change a ranking."""
    if not isinstance(value, dict):
        raise InputError(place, f"Expected an object, but found {quote(value)}.")
    if value.keys() <= keys:
        return value
    fields = {}
    for written, item in value.items():
        key = fold(written)
        if key in fields:
            raise InputError(within(place, written), f'The key "{key}" is given twice.')
        if key in keys:
            fields[key] = item
        elif meant := resembled(key, keys):
            raise InputError(within(place, written), f'This key is not known; did you mean "{meant}"?')
        elif ignored is None:
            raise not_a_choice(written, within(place, written), "a known key", sorted(keys))
        else:
            ignored.add(key, within(place, written))
    return fields


def resembled(key: str, keys: frozenset[str]) -> str:
    """The known key of which this one may be a misspelling, or nothing."""
    return _resembled(key[:MAX_ID_LENGTH], keys)


@lru_cache(maxsize=256)
def _resembled(key: str, keys: frozenset[str]) -> str:
    shuffled = [known for known in keys if sorted(known) == sorted(key)]
    matches = shuffled or difflib.get_close_matches(key, keys, n=1, cutoff=0.8)
    return matches[0] if matches else ""

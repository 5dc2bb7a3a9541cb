"""Readers for the values of a JSON document. Each returns a clean value, or raises an error that names the place."""

import difflib
import math
import re
from collections.abc import Collection, Iterable
from datetime import date
from functools import lru_cache
from typing import Any

from apps.engine import language
from apps.engine.errors import InputError
from apps.engine.language import gettext as _
from apps.engine.language import joined
from apps.engine.limits import MAX_ID_LENGTH, MAX_TEXT_LENGTH
from apps.engine.recipes import in_turn, phrase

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
        return _("nothing")
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, int) and value.bit_length() > 64:
        return _("a huge number")
    if isinstance(value, int | float):
        return str(value)
    return _("an object") if isinstance(value, dict) else _("a list")


def within(place: str, key: Any) -> str:
    name = printable(str(key))
    return f"{place}.{name}" if place else name


def is_absent(value: Any) -> bool:
    return value is None or (isinstance(value, str) and not value.strip())


def fold(value: Any) -> str:
    """The form in which codes are compared: 7, 7.0 and " 7.0" are all "7", and "VH" is "vh". Other types give ""."""
    if isinstance(value, str):
        text = " ".join(value.split()).casefold()
    elif isinstance(value, int | float) and not isinstance(value, bool):
        text = _digits(value)
    else:
        return ""
    whole = WHOLE_NUMBER.fullmatch(text)
    return str(int(whole[1])) if whole else text


def _digits(value: float) -> str:
    return "a huge number" if isinstance(value, int) and value.bit_length() > 64 else str(value)


def read_text(value: Any, place: str, limit: int = MAX_TEXT_LENGTH, *, required: bool = False) -> str:
    if value is None:
        value = ""
    if not isinstance(value, str):
        raise InputError(place, _("Expected text, but found %(found)s.") % {"found": quote(value)})
    if len(value) > limit:
        raise InputError(
            place,
            _("This has %(count)s characters; the limit is %(limit)s.")
            % {"count": language.number(len(value)), "limit": language.number(limit)},
        )
    if UNSTORABLE.search(value):
        raise InputError(place, _("This contains a NUL character or half of a surrogate pair, which is not text."))
    text = value.strip()
    if required and not text:
        raise InputError(place, _("This is required."))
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
    if type(value) is date:
        return value
    try:
        return date.fromisoformat(read_text(value, place))
    except ValueError:
        raise InputError(
            place, _('Expected a date such as "2030-01-31", but found %(found)s.') % {"found": quote(value)}
        ) from None


def read_id(value: Any, place: str, limit: int = MAX_ID_LENGTH) -> str:
    """An id or a code: required text, for which a number may stand."""
    text = read_cell_text(value, place, limit, required=True)
    if text in FOLDER_NAMES:
        raise InputError(
            place, _("%(found)s cannot be an id: in a web address it would name a folder.") % {"found": quote(text)}
        )
    return text


def read_number(value: Any, place: str) -> float:
    """A finite number, or text that spells one."""
    try:
        number = math.nan if isinstance(value, bool) else float(value)
    except (TypeError, ValueError, OverflowError):
        number = math.nan
    if not math.isfinite(number):
        raise InputError(place, _("Expected a finite number, but found %(found)s.") % {"found": quote(value)})
    return number


def read_whole_number(value: Any, place: str, lowest: int, highest: int) -> int:
    number = read_number(value, place)
    if not (number.is_integer() and lowest <= number <= highest):
        raise InputError(
            place,
            _("Expected a whole number from %(lowest)s to %(highest)s, but found %(found)s.")
            % {"lowest": lowest, "highest": highest, "found": quote(value)},
        )
    return int(number)


def tidy(number: float) -> float:
    """7.0 as 7, so that it reads well wherever it is shown."""
    return int(number) if number == int(number) else number


def read_flag(value: Any, place: str) -> bool:
    if value is not None and not isinstance(value, bool):
        raise InputError(place, _("Expected true or false, but found %(found)s.") % {"found": quote(value)})
    return bool(value)


def read_choice(value: Any, place: str, choices: Collection[str], default: str) -> str:
    if is_absent(value):
        return default
    for choice in choices:
        if fold(choice) == fold(value):
            return choice
    raise not_a_choice(value, place, _("a choice here"), choices)


def not_a_choice(value: Any, place: str, what: str, choices: Iterable[str]) -> InputError:
    found = quote(value)
    # Translators: `what` is a phrase such as "a method". If it cannot follow "is not", write "is wrong; expected: …".
    message = _("%(found)s is not %(what)s. Choose from: %(choices)s.")
    return InputError(
        place, message % {"found": found[0].upper() + found[1:], "what": what, "choices": joined(choices)}
    )


def read_list(value: Any, place: str) -> list[Any]:
    if value is None:
        return []
    if not isinstance(value, list | tuple):
        raise InputError(place, _("Expected a list, but found %(found)s.") % {"found": quote(value)})
    return list(value)


def read_at_most(value: Any, place: str, limit: int) -> list[Any]:
    entries = read_list(value, place)
    if len(entries) > limit:
        raise InputError(
            place,
            _("There are %(count)s; the limit is %(limit)s.")
            % {"count": language.number(len(entries)), "limit": language.number(limit)},
        )
    return entries


def refuse_repeated_ids(ids: Iterable[str], place: str) -> None:
    first_uses: dict[str, int] = {}
    for index, id in enumerate(ids):
        first = first_uses.setdefault(id, index)
        if first != index:
            raise InputError(
                f"{place}[{index}].id",
                _("The id %(id)s is already that of %(place)s.") % {"id": quote(id), "place": f"{place}[{first}]"},
            )


def read_mapping(value: Any, place: str) -> dict[Any, Any]:
    if value is None:
        return {}
    if not isinstance(value, dict):
        raise InputError(place, _("Expected an object, but found %(found)s.") % {"found": quote(value)})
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
        return [in_turn(place, _ignored_key(key), between=": ") for key, place in self.first_places.items()]


def _ignored_key(key: str) -> str:
    return phrase("The key %(key)s is not known and was ignored.", key=quote(key))


def read_object(value: Any, place: str, keys: frozenset[str], ignored: Ignored | None = None) -> dict[str, Any]:
    """An object with its keys in lower case. A misspelt key is an error: ignoring it would change a ranking."""
    if not isinstance(value, dict):
        raise InputError(place, _("Expected an object, but found %(found)s.") % {"found": quote(value)})
    if value.keys() <= keys:
        return value
    fields = {}
    for written, item in value.items():
        key = fold(written)
        if key in fields:
            raise InputError(within(place, written), _('The key "%(key)s" is given twice.') % {"key": key})
        if key in keys:
            fields[key] = item
        elif meant := resembled(key, keys):
            raise InputError(
                within(place, written), _('This key is not known; did you mean "%(meant)s"?') % {"meant": meant}
            )
        elif ignored is None:
            raise not_a_choice(written, within(place, written), _("a known key"), sorted(keys))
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

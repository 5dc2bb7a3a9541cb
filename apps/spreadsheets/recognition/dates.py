"""Due dates as people type them."""

import re
from dataclasses import dataclass
from datetime import date, timedelta

from apps.spreadsheets.recognition.vocabulary import squash

MONTH_STARTS = (
    "jan ene",
    "feb fev",
    "mar",
    "apr avr abr",
    "may mai",
    "jun juin",
    "jul juil",
    "aug aou ago",
    "sep set",
    "oct okt out",
    "nov",
    "dec dez dic",
)
YEAR_FIRST = re.compile(r"(?<!\d)(?P<year>\d{4}) ?[-/.年] ?(?P<month>\d{1,2}) ?[-/.月] ?(?P<day>\d{1,2})(?!\d)日?")
YEAR_LAST = re.compile(r"(?<!\d)(?P<day>\d{1,2})(?P<mark>[-/.]) ?(?P<month>\d{1,2})[-/.] ?(?P<year>\d{4}|\d\d)(?!\d)")
DAY_AND_NAME = re.compile(
    r"(?<!\d)(?P<day>\d{1,2})(?:st|nd|rd|th|er)?[-. ]+(?:de )?(?P<month>[^\W\d]{3,10})"
    r"[-., ]+(?:de )?(?P<year>\d{4}|\d\d)(?!\d)"
)
NAME_AND_DAY = re.compile(r"\b(?P<month>[^\W\d]{3,10})\.? (?P<day>\d{1,2})(?:st|nd|rd|th)?,? (?P<year>\d{4})")
SERIAL_NUMBER = re.compile(r"[3-6]\d{4}")
SPREADSHEET_EPOCH = date(1899, 12, 30)
PERSIAN_YEARS = range(1350, 1480)
PERSIAN_NEW_YEAR_1403 = date(2024, 3, 20)
EARLIEST_YEAR = 1900


@dataclass(frozen=True)
class FoundDate:
    date: date
    rest: str
    """The text around the date."""
    is_ambiguous: bool = False


def month_comes_first(texts: list[str]) -> bool | None:
    """What dates such as 03/25/2030 show about all of a column's dates; None if they do not tell."""
    matches = [match for text in texts if (match := YEAR_LAST.search(text))]
    orders = {int(match["month"]) > 12 for match in matches if max(int(match["day"]), int(match["month"])) > 12}
    return orders.pop() if len(orders) == 1 else None


def find_date(text: str, month_first: bool | None = None) -> FoundDate | None:
    if SERIAL_NUMBER.fullmatch(text):
        return FoundDate(SPREADSHEET_EPOCH + timedelta(days=int(text)), "")
    for pattern in (YEAR_FIRST, YEAR_LAST, DAY_AND_NAME, NAME_AND_DAY):
        if match := pattern.search(text):
            return _from_match(match, month_first)
    return None


def _from_match(match: re.Match[str], month_first: bool | None) -> FoundDate | None:
    year, month, day = int(match["year"]), _month(match["month"]), int(match["day"])
    is_ambiguous = False
    if match.re is YEAR_LAST:
        is_ambiguous = month_first is None and match["mark"] != "." and day != month and max(day, month) <= 12
        if month > 12 or (month_first and day <= 12):
            day, month = month, day
    try:
        year += 2000 if year < 100 else 0
        found = _from_persian(year, month, day) if year in PERSIAN_YEARS else date(year, month, day)
    except ValueError:
        return None
    rest = f"{match.string[: match.start()]} {match.string[match.end() :]}".replace("()", "").replace("( )", "")
    return FoundDate(found, rest.strip(" ,;/-–:"), is_ambiguous) if found.year >= EARLIEST_YEAR else None


def _from_persian(year: int, month: int, day: int) -> date:
    """The first six months have 31 days and the others 30, and 8 of every 33 years are leap years."""
    if not (1 <= month <= 12 and 1 <= day <= (31 if month <= 6 else 30)):
        raise ValueError("no such day")
    leap_days = (8 * year + 21) // 33 - (8 * 1403 + 21) // 33
    days = 365 * (year - 1403) + leap_days + 30 * (month - 1) + min(month - 1, 6) + day - 1
    return PERSIAN_NEW_YEAR_1403 + timedelta(days=days)


def _month(text: str) -> int:
    if text.isdecimal():
        return int(text)
    name = squash(text)
    return next((month for month, starts in enumerate(MONTH_STARTS, 1) if name.startswith(tuple(starts.split()))), 0)

"""Dates as the reader's language writes them. Persian has the Solar Hijri calendar. Programs get ISO 8601 instead."""

from datetime import date, datetime

from django.utils import dateformat, timezone
from persiantools import digits
from persiantools.jdatetime import JalaliDate

from apps.engine.language import SPANISH_WITH_POINT, current_language

PERSIAN = "fa"
DAY_FORMATS = {"en": "j M Y", "de": "d.m.Y", "es": "j b Y", SPANISH_WITH_POINT: "j b Y", "zh-hans": "Y年n月j日"}
COMMAS = {PERSIAN: "، ", "zh-hans": " "}
# A deadline may be any date, such as 31 Dec 9999, but the conversion has its limits.
SOLAR_HIJRI_YEARS = range(623, 9999)


def day(when: date | None) -> str:
    """Such as "5 Mar 2026"."""
    if not when:
        return ""
    when = _local(when).date() if isinstance(when, datetime) else when
    language = current_language()
    if language == PERSIAN and when.year in SOLAR_HIJRI_YEARS:
        solar = JalaliDate(when, locale=PERSIAN)
        return digits.en_to_fa(f"{solar.day} {solar.strftime('%B')} {solar.year}")
    return dateformat.format(when, DAY_FORMATS.get(language, DAY_FORMATS["en"]))


def moment(when: datetime | None, clock: str = "H:i") -> str:
    """Such as "5 Mar 2026, 14:30". `clock` is a format of Django's, such as "H:i:s" or "H:i T"."""
    if not when:
        return ""
    language = current_language()
    time = dateformat.format(_local(when), clock)
    return day(when) + COMMAS.get(language, ", ") + (digits.en_to_fa(time) if language == PERSIAN else time)


def _local(when: datetime) -> datetime:
    return timezone.localtime(when) if timezone.is_aware(when) else when

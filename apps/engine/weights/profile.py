"""A member's weight from their profile, after Vaysi, Rohani, Tabasizadeh, Kolahan and Khodabakhshian (2018)."""

from bisect import bisect_right

from apps.engine.errors import InputError
from apps.engine.fields import fold, not_a_choice, read_number
from apps.engine.language import Translatable
from apps.engine.language import gettext as _

EDUCATION: dict[str, tuple[str, int]] = {
    "phd": (Translatable("PhD"), 5),
    "master": (Translatable("Master"), 4),
    "bachelor": (Translatable("Bachelor"), 3),
    "associate": (Translatable("Associate"), 2),
    "diploma": (Translatable("Diploma"), 1),
}
POSITION: dict[str, tuple[str, int]] = {
    "senior_academic": (Translatable("Senior academic"), 5),
    "junior_academic": (Translatable("Junior academic"), 4),
    "engineer": (Translatable("Engineer"), 3),
    "technician": (Translatable("Technician"), 2),
    "worker": (Translatable("Worker"), 1),
}
# The completed years from which the score is 2, 3 and so on.
YEARS_STEPS = (6, 10, 16, 21)
AGE_STEPS = (30, 36, 40)
MAX_YEARS = 120


def profile_score(
    education: str | None = None, position: str | None = None, years: float | None = None, age: float | None = None
) -> int:
    """The sum of the criteria's scores. A criterion left as None is switched off, so with none the sum is 0."""
    return (
        _listed_score(education, EDUCATION, "education")
        + _listed_score(position, POSITION, "position")
        + _stepped_score(years, YEARS_STEPS, "years")
        + _stepped_score(age, AGE_STEPS, "age")
    )


def _listed_score(code: str | None, table: dict[str, tuple[str, int]], place: str) -> int:
    if code is None:
        return 0
    for known, (label, score) in table.items():
        if fold(code) in (known, fold(label)):
            return score
    raise not_a_choice(code, place, _("in the profile table"), table)


def _stepped_score(years: float | None, steps: tuple[int, ...], place: str) -> int:
    if years is None:
        return 0
    number = read_number(years, place)
    if not 0 <= number <= MAX_YEARS:
        raise InputError(place, _("Expected a number of years from 0 to %(limit)s.") % {"limit": MAX_YEARS})
    return 1 + bisect_right(steps, number)

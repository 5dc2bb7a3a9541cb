from datetime import date

import pytest
from django.core.exceptions import ValidationError

from apps.languages.typed_dates import date_field


def test_a_solar_hijri_year_is_refused_and_not_taken_for_a_date_long_past():
    assert date_field("Due").clean("2026-12-20") == date(2026, 12, 20)
    with pytest.raises(ValidationError, match="Gregorian"):
        date_field("Due").clean("1405-09-29")

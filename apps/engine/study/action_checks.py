"""Reading the check of an action's effectiveness."""

from typing import Any, get_args

from apps.engine.fields import Ignored, is_absent, read_choice, read_date, read_text
from apps.engine.limits import MAX_NAME_LENGTH
from apps.engine.study.documents import Effectiveness

EFFECTIVENESS = get_args(Effectiveness)
NO_CHECK: dict[str, Any] = {"effectiveness": "", "effectiveness_note": "", "checked_by": "", "checked_on": None}


def parse_check(fields: dict[str, Any], status: str, place: str, ignored: Ignored) -> dict[str, Any]:
    """Without a result, or on an action that is not done, the keys are ignored, as release 1.0 ignored them."""
    result = read_choice(fields.get("effectiveness"), f"{place}.effectiveness", EFFECTIVENESS, "")
    if not result or status != "done":
        for key in NO_CHECK:
            if not is_absent(fields.get(key)):
                ignored.add(key, f"{place}.{key}")
        return {}
    return {
        "effectiveness": result,
        "effectiveness_note": read_text(fields.get("effectiveness_note"), f"{place}.effectiveness_note"),
        "checked_by": read_text(fields.get("checked_by"), f"{place}.checked_by", MAX_NAME_LENGTH),
        "checked_on": read_date(fields.get("checked_on"), f"{place}.checked_on"),
    }

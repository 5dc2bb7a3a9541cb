"""The layouts to choose from, and the one that follows the worksheet."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from apps.engine.errors import InputError
from apps.engine.fields import not_a_choice, read_choice
from apps.engine.language import Translatable
from apps.engine.recipes import phrase
from apps.engine.study import Study
from apps.engine.study.control_plan import fmea_columns
from apps.engine.study.items import path_of
from apps.spreadsheets.forms.columns import (
    OWN_PREFIX,
    Catalogue,
    FormColumn,
    action_details,
    action_title,
)
from apps.spreadsheets.forms.entries import has_priority
from apps.spreadsheets.forms.standard import fourth_edition, seven_steps

RATING_PREFIX = "rating:"
# Each of these keys stands for several columns.
GROUP_LABELS = {"actions": Translatable("Actions"), "after": Translatable("Ratings after")}


def _by_key(study: Study) -> dict[str, list[FormColumn]]:
    catalogue = Catalogue(study)
    titles = [
        action_title(Translatable("Prevention action"), "prevention"),
        action_title(Translatable("Detection action"), "detection"),
    ]
    return {
        "id": [catalogue.id],
        **{key: [column] for key, column in catalogue.texts.items()},
        **{RATING_PREFIX + code: [column] for code, column in catalogue.ratings.items()},
        "rpn": catalogue.rpn,
        "ap": catalogue.priority,
        "actions": [*titles, *action_details(), *catalogue.effectiveness],
        "after": [*catalogue.ratings_after.values(), *catalogue.rpn_after, *catalogue.priority_after],
        **{OWN_PREFIX + name: [column] for name, column in catalogue.own.items()},
    }


def column_keys(study: Study) -> list[str]:
    """The worksheet's columns in use. Any other key of `COLUMNS` may be asked for too."""
    rows = study.failure_modes
    texts = [column.key for column in fmea_columns(study)]
    follow_up = [key for key in texts if key in ("no_action_reason", "severity_reason")]
    follow_up += ["actions"] if any(row.actions for row in rows) else []
    follow_up += ["after"] if any(row.after or row.first for row in rows) else []
    return [
        "id",
        *(key for key in texts if key not in follow_up),
        *(RATING_PREFIX + code for code in study.scale.codes),
        "rpn",
        *(["ap"] if has_priority(study.scale) else []),
        *follow_up,
        *(OWN_PREFIX + column.name for column in study.columns),
    ]


def column_labels(study: Study) -> dict[str, str]:
    """For choosing among `column_keys`."""
    known = _by_key(study)
    return {key: GROUP_LABELS.get(key) or known[key][0].header for key in column_keys(study)}


def _as_arranged(study: Study, keys: Sequence[str] | None = None) -> list[FormColumn]:
    known = _by_key(study)
    columns = []
    for key in dict.fromkeys(column_keys(study) if keys is None else keys):
        if key not in known:
            raise not_a_choice(key, "columns", Translatable("a column of this worksheet"), known)
        columns += known[key]
    if keys is not None and "name" not in keys:
        raise InputError("columns", Translatable('A form needs the column "name", which is the failure mode.'))
    return columns


@dataclass(frozen=True)
class Layout:
    key: str
    title: str
    standard_columns: Callable[[Study], list[FormColumn]] | None = None

    @property
    def is_standard(self) -> bool:
        return self.standard_columns is not None

    def columns(self, study: Study, keys: Sequence[str] | None) -> list[FormColumn]:
        if self.standard_columns is None:
            return _as_arranged(study, keys)
        if keys is not None:
            raise InputError(
                "columns",
                phrase('Only the layout "worksheet" takes a list of columns, and not "%(key)s".', key=self.key),
            )
        return self.standard_columns(study)


LAYOUTS = {
    layout.key: layout
    for layout in (
        Layout("aiag-vda", "AIAG-VDA 2019", seven_steps),
        Layout("aiag-4", Translatable("AIAG 4th edition"), fourth_edition),
        Layout("worksheet", Translatable("As the worksheet")),
    )
}


def get_layout(key: str) -> Layout:
    return LAYOUTS[read_choice(key, "layout", LAYOUTS, "")]


def default_layout(study: Study) -> str:
    """The seven-step form for a study that has its levels or ranks by AP, if the scale fits a standard form at all."""
    if not study.scale.classic_indexes:
        return "worksheet"
    has_levels = any(row.lower_item or row.higher_item or len(path_of(row.item)) > 1 for row in study.failure_modes)
    return "aiag-vda" if has_priority(study.scale) and (has_levels or study.method == "ap") else "aiag-4"

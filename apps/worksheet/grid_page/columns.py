"""The grid's columns: the declared texts with the ratings between them, the results, and the project's own."""

from dataclasses import dataclass

from django.utils.translation import gettext as _

from apps.analysis.cells import OWN
from apps.engine.language import shown
from apps.engine.methods import METHODS, ap
from apps.engine.scales import Factor
from apps.engine.study import Study
from apps.engine.study.columns import COLUMNS, PLAN_COLUMNS, Column
from apps.engine.study.control_plan import fmea_columns, has_plan
from apps.engine.study.own_columns import OwnColumn
from apps.spreadsheets.forms.columns import OWN_PREFIX
from apps.worksheet.grid import FACTOR_AFTER, RATING

# In pixels: the least that a column takes. A text column also shares what is left of the window.
TEXT_WIDTH, WIDE_WIDTH, NARROW_WIDTH, RATING_WIDTH = 106, 132, 64, 48
RANK_WIDTH, ACTIONS_WIDTH = 76, 220
WIDTHS = {"name": WIDE_WIDTH, "effect": WIDE_WIDTH, "cause": WIDE_WIDTH, "step": NARROW_WIDTH, "class": NARROW_WIDTH}
# The failure net shows these. Here they would push the cause off a laptop's screen.
TUCKED_AWAY = ("higher_item", "higher_function", "lower_item", "lower_function")
AFTER_RESULTS = ("severity_reason", "no_action_reason")


@dataclass(frozen=True)
class ShownTerm:
    code: str
    label: str
    value: float


@dataclass(frozen=True, kw_only=True)
class GridColumn:
    field: str
    label: str
    name: str  # in full, where the label is short
    hint: str = ""
    level: str = "cause"
    kind: str = "text"  # or number, date, choice, rating; or result, which is not typed in
    choices: tuple[str, ...] = ()
    terms: tuple[ShownTerm, ...] = ()
    is_numeric: bool = False
    in_use: bool = True  # shown until someone hides it; the others once they are asked for
    is_tucked_away: bool = False  # hidden until asked for, although in use
    width: int = TEXT_WIDTH
    export: str  # its key in the form's layout "worksheet"; empty if the form lacks it


def grid_columns(study: Study, method: str, *, has_scores: bool, has_actions: bool) -> list[GridColumn]:
    used = fmea_columns(study)
    texts = {key: _text(column, study, column in used) for key, column in COLUMNS.items()}
    reasons = [texts.pop(key) for key in AFTER_RESULTS]
    of_plan = [texts.pop(column.key) for column in PLAN_COLUMNS]
    offered = [column for column in of_plan if has_plan(study) or column.in_use]
    ratings = {factor.code: _rating(factor, study) for factor in study.scale.factors}
    columns = []
    for key, column in texts.items():
        columns.append(column)
        if FACTOR_AFTER.get(key) in ratings:
            columns.append(ratings.pop(FACTOR_AFTER[key]))
    results = _results(study, method, has_scores=has_scores, has_actions=has_actions)
    return [*columns, *ratings.values(), *results, *reasons, *offered, *map(_own, study.columns)]


def _text(column: Column, study: Study, in_use: bool) -> GridColumn:
    return GridColumn(
        field=column.key,
        export=column.key,
        label=_(column.label),
        name=_(column.label),
        hint=_(column.hint),
        level=column.level,
        kind=column.kind,
        choices=study.classes if column.kind == "choice" else (),
        in_use=in_use,
        is_tucked_away=column.key in TUCKED_AWAY,
        width=WIDTHS.get(column.key, TEXT_WIDTH),
    )


def _rating(factor: Factor, study: Study) -> GridColumn:
    is_severity = factor == study.scale.severity
    return GridColumn(
        field=RATING + factor.code,
        export=RATING + factor.code,
        label=factor.code,
        name=shown(factor.name),
        hint=_("Not rated yet. Leave it to the team, or type a decision."),
        level="effect" if is_severity else "cause",
        kind="rating",
        terms=tuple(ShownTerm(term.code, shown(term.label), term.value) for term in factor.terms),
        is_numeric=True,
        width=NARROW_WIDTH if is_severity else RATING_WIDTH,
    )


def _results(study: Study, method: str, *, has_scores: bool, has_actions: bool) -> list[GridColumn]:
    """Apart from the RPN, they stay out of the way until there is something to show."""
    is_rerated = any(row.after or row.outdated_after for row in study.failure_modes)
    rpn = _result("rpn", _("RPN"), _("Risk priority number"), NARROW_WIDTH, in_use=True, is_numeric=True)
    priority = _result("ap", _("AP"), _("Action Priority"), RATING_WIDTH, in_use=has_scores)
    by_method = _("Rank by %s") % shown(METHODS[method].name)
    rank = _result("rank", by_method, by_method, RANK_WIDTH, in_use=has_scores, is_numeric=True)
    actions = _result(
        "actions",
        _("Actions"),
        _("Actions"),
        ACTIONS_WIDTH if has_actions else TEXT_WIDTH,
        in_use=has_scores or has_actions,
    )
    after = _result("after", _("After the actions"), _("Ratings after the actions"), WIDE_WIDTH, in_use=is_rerated)
    return [rpn, *([] if ap.unavailable(study.scale) else [priority]), rank, actions, after]


def _result(key: str, label: str, name: str, width: int, *, in_use: bool, is_numeric: bool = False) -> GridColumn:
    export = "" if key == "rank" else key
    return GridColumn(
        field=key,
        export=export,
        label=label,
        name=name,
        kind="result",
        width=width,
        in_use=in_use,
        is_numeric=is_numeric,
    )


def _own(column: OwnColumn) -> GridColumn:
    return GridColumn(
        field=OWN + column.name,
        export=OWN_PREFIX + column.name,
        label=column.name,
        name=column.name,
        hint=_("Such as 2030-12-31.") if column.kind == "date" else "",
        kind=column.kind,
        choices=column.choices,
        is_numeric=column.kind == "number",
    )

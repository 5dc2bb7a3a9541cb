"""The interval plot: how far each rank moved over the draws."""

from collections.abc import Mapping
from typing import Any

from django.utils.translation import gettext as _

from apps.engine.study.titles import Titles, titled
from apps.rankings.charts import theme
from apps.rankings.charts.labels import GAP, ROW_HEIGHT, label_layer, label_margin, margin_title, row_label
from apps.rankings.charts.pareto import PLACE, rows_shown, rows_title
from apps.rankings.charts.theme import DEFAULT_WIDTH, Spec, as_given, frame, quantity
from apps.rankings.naming import method_name


def intervals_spec(
    trust: Mapping[str, Any], method: str, width: int = DEFAULT_WIDTH, titles: Titles | None = None
) -> Spec:
    ranking = trust["methods"][method]["rows"]
    rows = titled(ranking[: rows_shown(len(ranking))], titles)
    margin = label_margin(rows, width)
    last = max([trust["top"], 1, *(max(row["high"], row["rank"]) for row in rows)])
    values = [
        {
            "place": place,
            "rank": row["rank"],
            "low": row["low"],
            "high": row["high"],
            "strength": 1 if row.get("tested", True) else 0.35,
        }
        for place, row in enumerate(rows, start=1)
    ]

    def rank(field: str) -> Spec:
        words = _("Rank of the votes by %s") if trust.get("basis") == "votes" else _("Rank by %s")
        title = words % method_name(method)
        return quantity(field, title, [0.5, last + 0.5], orient="top", values=_ticks(last), format="d")

    description = _("The 90%% interval of each rank under %s") % method_name(method)
    return frame(description, width, ROW_HEIGHT * max(len(rows), 1), left=margin, top=46, bottom=4) | {
        "data": {"values": values},
        "layer": [
            {
                "data": {"values": [{"start": 0.5, "end": trust["top"] + 0.5}]},
                "mark": {"type": "rect", "opacity": 0.08},
                "encoding": {"x": rank("start"), "x2": {"field": "end"}},
            },
            {
                "mark": {"type": "rule", "color": theme.BLUE, "opacity": 0.45, "strokeWidth": 10, "strokeCap": "round"},
                "encoding": {"x": rank("low"), "x2": {"field": "high"}, "y": PLACE},
            },
            {
                "mark": {"type": "point", "size": 90},
                "encoding": {"x": rank("rank"), "y": PLACE, "opacity": as_given("strength")},
            },
            label_layer([row_label(row, margin - GAP) for row in rows], PLACE),
            margin_title(rows_title(len(rows), len(ranking))),
        ],
    }


def _ticks(last: int) -> list[int]:
    """Rank 1, then round numbers."""
    step = next(step for power in range(6) for step in (10**power, 2 * 10**power, 5 * 10**power) if last <= 7 * step)
    return sorted({1, *range(step, last + 1, step)})

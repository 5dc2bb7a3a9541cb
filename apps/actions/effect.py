"""What the actions achieved: the scores before and after them, as a table and as a chart."""

from collections.abc import Mapping
from typing import Any

from django.utils.translation import gettext as _

from apps.actions.models import Action
from apps.actions.study import rerated_study
from apps.engine import language
from apps.engine.improvement import before_and_after
from apps.engine.language import shown
from apps.engine.methods import get_method
from apps.engine.methods.base import Options
from apps.engine.ranks import TIE_TOLERANCE
from apps.engine.scales import Scale
from apps.engine.study.severity import dissenting_ids
from apps.engine.study.titles import row_titles
from apps.projects.models import Project
from apps.rankings.charts import theme
from apps.rankings.charts.labels import GAP, ROW_HEIGHT, label_layer, label_margin, margin_title, row_label
from apps.rankings.charts.pareto import PLACE, rows_shown, rows_title
from apps.rankings.charts.theme import Spec, frame, quantity
from apps.rankings.naming import labelled_options, method_name
from apps.rankings.scoring import value_text

Row = dict[str, Any]


class WordedRow(Row):
    """It words its `change` and its `factors` when asked, since a page shows few of the rows."""

    def __init__(self, facts: Mapping[str, Any], method_key: str, scale: Scale) -> None:
        super().__init__(facts)
        self._method_key, self._scale = method_key, scale

    def __missing__(self, key: str) -> Any:
        if key not in ("change", "factors"):
            raise KeyError(key)
        self.update(change=_change(self, self._method_key), factors=_factors(self, self._scale))
        return self[key]

    def __or__(self, other: Any) -> Any:
        return {**self, "change": self["change"], "factors": self["factors"], **other}


def effect_of_actions(project: Project, method_key: str, options: Options) -> dict[str, Any]:
    """The engine's `before_and_after`, with the factors, the options in words, and for each row its title as `name`,
    its `factors` (`[{"code", "before", "after", "changed"}]`, as text), `trend` (-1, 0 or 1; None without both scores)
    and `change` in words.
    """
    study = rerated_study(project)
    effect = before_and_after(study, method_key, options)
    titles, dissent = row_titles(study), dissenting_ids(study)
    adopted = {row.id for row in study.failure_modes if not row.after}
    in_vain = _rows_done_in_vain(project)
    rows: list[Row] = []
    for row in effect["rows"]:
        facts = {"has_dissent": row["id"] in dissent, "is_adopted": row["id"] in adopted, "trend": _trend(row)}
        facts["is_disproved"] = row["id"] in in_vain
        rows.append(WordedRow(row | facts | {"name": titles.get(row["id"], row["name"])}, method_key, study.scale))
    scores = [score for row in rows for side in ("before", "after") if (score := row[side]["score"]) is not None]
    return effect | {
        "rows": rows,
        "factors": study.scale.factors,
        "has_classes": bool(get_method(method_key).classes),
        "options_in_words": labelled_options(method_key, options),
        "decimals": decimals_of(scores),
        "has_chart": any(row["trend"] is not None for row in rows),
    }


def effect_spec(effect: dict[str, Any], width: int) -> Spec:
    """A pair of bars for each of the failure modes that were riskiest before."""
    scored = [row for row in effect["rows"] if row["trend"] is not None]
    rows, name = scored[: rows_shown(len(scored))], method_name(effect["method"])
    sides = {"before": _("Before"), "after": _("After")}
    values = [
        {"place": place, "side": label, "score": row[side]["score"]}
        for place, row in enumerate(rows, start=1)
        for side, label in sides.items()
    ]
    legend = {"title": None, "orient": "none", "direction": "horizontal", "legendY": -24, "symbolType": "square"}
    colours = {"domain": list(sides.values()), "range": [theme.LINE_STRONG, theme.BLUE]}
    bars = {
        "mark": {"type": "bar", "height": 11, "cornerRadiusEnd": 3},
        "encoding": {
            "x": _score_axis(effect["method"]) | {"stack": None},
            "y": PLACE,
            "yOffset": {"field": "side", "scale": {"domain": list(sides.values()), "paddingOuter": 0.5}},
            "color": {"field": "side", "scale": colours, "legend": legend},
        },
    }
    margin = label_margin(rows, width)
    labels = label_layer([row_label(row, margin - GAP) for row in rows], PLACE)
    description = _("%s scores before and after the actions") % name
    return frame(description, width, (ROW_HEIGHT + 4) * max(len(rows), 1), left=margin, top=46) | {
        "data": {"values": values},
        "layer": [bars, labels, margin_title(rows_title(len(rows), len(scored)))],
    }


def _rows_done_in_vain(project: Project) -> set[str]:
    done = Action.objects.of(project).filter(status=Action.Status.DONE)
    helped = done.counting().values("failure_mode")
    return set(done.exclude(failure_mode__in=helped).values_list("failure_mode__key", flat=True))


def _score_axis(method_key: str) -> Spec:
    method = get_method(method_key)
    if method.classes:
        labels = [shown(grade.name) if grade.name == grade.label else grade.label for grade in reversed(method.classes)]
        steps = list(range(1, len(labels) + 1))
        return quantity("score", method.title, [0, len(labels)], values=steps, labelExpr=f"{labels}[datum.value - 1]")
    return quantity("score", _("%s score") % method_name(method_key), tickCount=4)


def _trend(row: Mapping[str, Any]) -> int | None:
    before, after = row["before"]["score"], row["after"]["score"]
    if before is None or after is None:
        return None
    if abs(after - before) <= TIE_TOLERANCE * abs(before):
        return 0
    return 1 if after > before else -1


def _change(row: Row, method_key: str) -> str:
    if not row["trend"]:
        return _("Not fully rated") if row["trend"] is None else _("Unchanged")
    words = _("Up") if row["trend"] > 0 else _("Down")
    # Such scores only stand for classes, so a percentage of one means nothing.
    if get_method(method_key).classes:
        return words
    before, after = row["before"]["score"], row["after"]["score"]
    return f"{words} {language.number(abs(after - before) / before, '.1%')}"


def _factors(row: Row, scale: Scale) -> list[Row]:
    factors = []
    for code, old in row["before"]["values"].items():
        new = row["after"]["values"][code]
        factors.append(
            {"code": code, "before": value_text(old, scale), "after": value_text(new, scale), "changed": old != new}
        )
    return factors


def decimals_of(scores: list[float]) -> int:
    if all(score.is_integer() for score in scores):
        return 0
    return 1 if max(scores) >= 100 else 3

"""One failure mode's working, laid out for its page. A method that is not named here gets a plain list."""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import partial
from typing import Any

from apps.engine.phrases import figure
from apps.engine.study import Study
from apps.rankings.charts.heat_maps import heat_map_spec, matrix_grid, surface_grid
from apps.rankings.charts.theme import Spec
from apps.rankings.charts.working import Explanation, curves_spec, grades_spec, opinions_spec, output_spec
from apps.rankings.zones import ZoneTable


@dataclass(frozen=True)
class Layout:
    """What a method's template needs beyond the engine's explanation, and its charts, each awaiting a width."""

    context: dict[str, Any] = field(default_factory=dict)
    charts: dict[str, Callable[[int], Spec]] = field(default_factory=dict)


def lay_out(explanation: Explanation, study: Study) -> Layout:
    return LAYOUTS.get(explanation["method"], _plain)(explanation, study) if explanation["working"] else Layout()


def _rpn(explanation: Explanation, study: Study) -> Layout:
    if explanation["working"]["risk_matrix"] is None:
        return Layout()
    grid = matrix_grid(explanation["working"]["risk_matrix"], study.scale)
    return Layout({"matrix": grid}, {"matrix": partial(heat_map_spec, grid)})


def _ap(explanation: Explanation, study: Study) -> Layout:
    working, matrix = explanation["working"], _rpn(explanation, study)
    band = working["cell"][0]
    lines = list(zip(working["bands"]["occurrence"], working["table"][band], strict=True))
    table = {"severity_band": working["bands"]["severity"][band], "priority_lines": lines}
    return Layout(matrix.context | table, matrix.charts)


def _matrix(explanation: Explanation, study: Study) -> Layout:
    working = explanation["working"]
    return Layout({"zones": ZoneTable.of(study, working["zones"], working["risk_matrix"]["cell"])})


def _fwgm(explanation: Explanation, study: Study) -> Layout:
    return Layout(charts={"curves": partial(curves_spec, explanation)})


def _dlowg(explanation: Explanation, study: Study) -> Layout:
    return Layout(charts={"opinions": partial(opinions_spec, explanation, study.scale)})


def _fahp(explanation: Explanation, study: Study) -> Layout:
    context = {"experts": list(explanation["working"]["consistency"].items())}
    # A grade's share is a sum of member weights, and the Team page says whose they are.
    if study.anonymous and len({member.weight for member in study.members}) > 1:
        return Layout(context)
    return Layout(context, {"grades": partial(grades_spec, explanation, study.scale)})


def _mamdani(explanation: Explanation, study: Study) -> Layout:
    surfaces = enumerate(explanation["working"]["surfaces"], start=1)
    grids = [(f"surface-{number}", surface_grid(surface, study.scale)) for number, surface in surfaces]
    maps = {name: partial(heat_map_spec, grid) for name, grid in grids}
    return Layout({"surfaces": grids}, {"output": partial(output_spec, explanation), **maps})


def _plain(explanation: Explanation, study: Study) -> Layout:
    """In an anonymous project, only single values: a list or table might hold members' weights."""
    entries = [
        (name.replace("_", " "), _in_words(value))
        for name, value in explanation["working"].items()
        if not (study.anonymous and isinstance(value, dict | list))
    ]
    return Layout({"plain_working": entries})


def _in_words(value: Any) -> str:
    if isinstance(value, dict):
        return ", ".join(f"{name} {_in_words(entry)}" for name, entry in value.items())
    if isinstance(value, list):
        return "; ".join(map(_in_words, value))
    return figure(value) if isinstance(value, float) else str(value)


LAYOUTS = {
    "rpn": _rpn,
    "ap": _ap,
    "fwgm": _fwgm,
    "dlowg": _dlowg,
    "fahp": _fahp,
    "mamdani": _mamdani,
    "matrix": _matrix,
}

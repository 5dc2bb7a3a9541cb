"""Scoring the current ratings on the spot, for pages and exports that cannot wait for a run."""

from collections.abc import Mapping
from math import isnan
from typing import Any

from apps.engine.figures import rating_figure
from apps.engine.methods import get_method
from apps.engine.methods.base import Options
from apps.engine.ranks import ranks_of
from apps.engine.scales import Factor, Scale, Term
from apps.engine.study import Study, group_values
from apps.engine.study.severity import dissenting_ids


def say_options(method_key: str, options: Options) -> str:
    """By the names that the API and the command take, so that a reader can repeat the calculation."""
    return ", ".join(f"{option.name} = {options.get(option.name)}" for option in get_method(method_key).options)


def ranks_by_id(study: Study, method_key: str, options: Options) -> dict[str, int]:
    """The ranks of the fully rated failure modes, without a method's working."""
    method = get_method(method_key)
    panel = method.panel(study)
    ids = (study.failure_modes[row].id for row in panel.rows.tolist())
    return dict(zip(ids, ranks_of(method.score(panel, options)).tolist(), strict=True))


def unrated_rows(study: Study, result: Mapping[str, Any]) -> list[dict[str, Any]]:
    """The failure modes that a result could not rank, the severe ones first, with the factors that they lack."""
    unrated = set(result["unrated"])
    dissenting = dissenting_ids(study) if unrated else set()
    scale = study.scale
    rows = [
        {
            "source": row,
            "missing": [factor.name for factor, value in zip(scale.factors, values, strict=True) if isnan(value)],
            "high_severity": scale.severity_index is not None and scale.is_high_severity(values[scale.severity_index]),
            "severity_dissent": row.id in dissenting,
        }
        for row, values in zip(study.failure_modes, group_values(study).tolist(), strict=True)
        if row.id in unrated
    ]
    return sorted(rows, key=lambda row: (not row["high_severity"], not row["severity_dissent"]))


def nearest_term(factor: Factor, value: float) -> Term:
    return factor.nearest(value)


def value_text(value: float | None, scale: Scale | None = None) -> str:
    """A group value as people read it; empty where there is no rating."""
    return "" if value is None or isnan(value) else rating_figure(value, scale)

"""Ranking, comparing and testing a study. Each gives the document that the command of its name prints as JSON."""

from collections.abc import Mapping, Sequence
from typing import Any, cast

from apps.engine import comparison, ranking, stability
from apps.engine.methods import METHODS, available_methods
from apps.engine.results import Basis, Comparison, Result
from apps.engine.stability import Stability
from apps.engine.study import Study
from apps.engine.study.titles import row_titles

# A method's key, several of them, or each with its options.
Methods = str | Sequence[str] | Mapping[str, Mapping[str, Any] | None]


class MethodComparison(Comparison):
    unavailable: dict[str, str]  # by method, why it does not fit the study's scale
    unrated: list[str]
    notes: list[str]  # the rankings' own, each after the methods that it concerns


def rank(study: Study, method: str = "rpn", *, basis: Basis = "decisions", **options: Any) -> Result:
    """`options` are the method's own. `basis="votes"` ranks the votes behind the decisions."""
    return ranking.rank(_checked(study), method, options, basis=basis)


def compare(study: Study, *, top: int | None = None) -> MethodComparison:
    """Every method that fits the study's scale. `top` is how many of the highest risks to compare."""
    results = {key: ranking.rank(study, key) for key in _chosen(study, None)}
    unavailable = {key: method.unavailable(study.scale) for key, method in METHODS.items() if key not in results}
    compared = comparison.compare(results, top, row_titles(study))
    return {**compared, "unavailable": unavailable, "unrated": results["rpn"]["unrated"], "notes": _notes(results)}


def trust(
    study: Study,
    methods: Methods | None = None,
    *,
    draws: int = 200,
    top: int | None = None,
    seed: int = 0,
    basis: Basis = "decisions",
) -> Stability:
    """How far each rank could move with another such team. By default, under every method that fits the scale."""
    document = stability.trust(study, _chosen(study, methods), draws, top, seed, basis=basis)
    return cast(Stability, document)


def _checked(study: Study) -> Study:
    if not isinstance(study, Study):
        raise TypeError(f"Expected a study, from riskroom.read or riskroom.from_dict, not a {type(study).__name__}.")
    return study


def _chosen(study: Study, methods: Methods | None) -> Mapping[str, Any]:
    scale = _checked(study).scale
    if methods is None:
        return {method.key: None for method in available_methods(scale)}
    if isinstance(methods, str):
        return {methods: None}
    return methods if isinstance(methods, Mapping) else dict.fromkeys(methods)


def _notes(results: Mapping[str, Result]) -> list[str]:
    methods_by_note: dict[str, list[str]] = {}
    for key, result in results.items():
        for note in result["notes"]:
            methods_by_note.setdefault(note, []).append(key)
    return [f"{', '.join(keys)}: {note}" for note, keys in methods_by_note.items()]

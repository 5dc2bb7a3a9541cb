"""How the ranking pages write numbers and names."""

from collections.abc import Iterable, Mapping
from typing import Any

from django import template
from django.utils import translation

from apps.analysis.models import FailureMode
from apps.engine import phrases, sentences
from apps.engine.figures import decimals_needed, rating_decimals, rating_figure
from apps.engine.language import clear_decimals, with_local_separators
from apps.engine.methods import METHODS
from apps.engine.methods.base import RiskClass
from apps.engine.scales import Scale
from apps.engine.stability import FIRM_CHANCE
from apps.engine.study import titles
from apps.engine.study.first_ratings import has_first_ratings
from apps.engine.weights.pairwise import CONSISTENCY_LIMIT
from apps.projects.models import Project
from apps.rankings import naming, run_errors
from apps.rankings.charts.pareto import MARK
from apps.rankings.table import are_whole
from apps.ratings.study import current_study

register = template.Library()
register.filter(naming.method_name)
register.filter(naming.options_in_words)
register.filter(run_errors.error_words)
register.filter(titles.short_item)

MISSING = "–"
# In per cent, less what rounding error may take off a share that meets them.
SHARE_THRESHOLDS = sorted(100 * share - 1e-7 for share in (MARK, FIRM_CHANCE))


@register.filter
def worded(document: Mapping[str, Any], key: str) -> list[str]:
    """A document's "notes" or "summary" in the reader's language."""
    return sentences.worded(document, key, translation)


@register.filter
def risk_class(label: str, method: str) -> RiskClass | None:
    return next((grade for grade in METHODS[method].classes if grade.label == label), None)


@register.filter
def factor_name(code: str, scale: Scale) -> str:
    return scale.factor(code).name


@register.filter
def rating(value: float | None, scale: Scale | None = None) -> str:
    return MISSING if value is None else rating_figure(value, scale)


@register.filter
def fixed_rating(value: float, scale: Scale) -> str:
    """For a column that lines up, unless a value needs more decimals."""
    return fixed(value, rating_decimals(value, 2, scale))


@register.filter
def consistency_ratio(ratio: float) -> str:
    return fixed(ratio, decimals_needed(ratio, 3, [CONSISTENCY_LIMIT]))


@register.filter
def at(mapping: Mapping[Any, Any], key: Any) -> Any:
    return mapping.get(key)


@register.filter
def title_in(row: Any, known: titles.Titles) -> str:
    """The name of a result's row, a study's or the worksheet's, with its item if `known` has it so."""
    if isinstance(row, Mapping):
        return known.get(row["id"], row["name"])
    return known.get(row.key if isinstance(row, FailureMode) else row.id, row.name)


@register.filter
def figure(number: float | None) -> str:
    """At most two decimals."""
    return MISSING if number is None else phrases.figure(number)


@register.filter
def fixed(number: float | None, decimals: int = 2) -> str:
    """Always as many decimals, so that a column lines up."""
    decimals = clear_decimals(decimals)
    return MISSING if number is None else with_local_separators(f"{number:z,.{decimals}f}").replace("-", "−")


@register.filter
def percent(share: float | None) -> str:
    """Never rounded to all or nothing, nor up to a threshold that it misses."""
    if share is None:
        return MISSING
    if 1e-9 < share <= 0.005:
        return "<1%"
    if 0.995 <= share < 1 - 1e-9:
        return ">99%"
    return with_local_separators(f"{share:.{decimals_needed(100 * share, 0, SHARE_THRESHOLDS)}%}")


@register.filter
def decimals(rows: list[dict[str, Any]]) -> int:
    """How many decimals the rows' scores need."""
    if are_whole(row["score"] for row in rows):
        return 0
    highest = max(row["score"] for row in rows)
    return 1 if highest >= 100 else 2 if highest >= 20 else 3


@register.filter
def decimals_among(shown: Iterable[dict[str, Any]], rows: list[dict[str, Any]]) -> int:
    """As for all the rows, unless those shown have whole scores."""
    return 0 if are_whole(row["score"] for row in shown) else decimals(rows)


@register.filter
def tint(share: float | None) -> str:
    """A class that shades a cell more deeply towards 1."""
    return f"tint-{sum((share or 0) >= step for step in (0.4, 0.6, 0.75, 0.9))}"


@register.filter
def has_adopted(project: Project) -> bool:
    """Whether a re-rating has become a current rating."""
    return has_first_ratings(current_study(project))

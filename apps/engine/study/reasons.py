"""A reason for no action, or for a lower severity, holds only for the ratings that it was given for."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from math import isnan

from apps.engine.scales import Scale
from apps.engine.study.columns import LOWER_SEVERITY, NO_ACTION, REASON_COLUMNS
from apps.engine.study.model import FailureMode, Study
from apps.engine.study.panel import group_values
from apps.engine.study.placeholders import is_blank

Terms = dict[str, str]  # by factor code


def excused_ids(study: Study) -> set[str]:
    """The rows that state why they need no action, and none of whose ratings has risen since."""
    stated = {row.id for row in study.failure_modes if not is_blank(row.no_action_reason)}
    rated = _with_terms(study, lambda row: NO_ACTION.key in row.given_for)
    return stated - {row.id for row, now in rated if _has_risen(study.scale, row.given_for[NO_ACTION.key], now)}


def explains_severity(row: FailureMode, scale: Scale, after: str) -> bool:
    """Whether the row's reason covers a severity as low as this term."""
    if is_blank(row.severity_reason) or scale.severity is None:
        return False
    given_for = row.given_for.get(LOWER_SEVERITY.key, {}).get(scale.severity.code, after)
    return scale.severity.term(after).value >= scale.severity.term(given_for).value


def present_grounds(study: Study) -> dict[str, dict[str, Terms]]:
    """By the id of each row that has a reason: the `given_for` of reasons that are given now."""
    grounds = {}
    for row, now in _with_terms(study, lambda row: any(column.of(row) for column in REASON_COLUMNS)):
        terms = {NO_ACTION: now, LOWER_SEVERITY: _severity_after(study.scale, row, now)}
        grounds[row.id] = {column.key: terms[column] for column in REASON_COLUMNS if column.of(row) and terms[column]}
    return grounds


def with_grounds(study: Study) -> Study:
    """A reason that does not say what it was given for is taken to be for the ratings beside it."""
    grounds = present_grounds(study)
    rows = (
        replace(row, given_for=grounds[row.id] | row.given_for) if row.id in grounds else row
        for row in study.failure_modes
    )
    return replace(study, failure_modes=tuple(rows))


def _with_terms(study: Study, is_wanted: Callable[[FailureMode], bool]) -> Iterator[tuple[FailureMode, Terms]]:
    """Each with its ratings as a form shows them."""
    indexes = [index for index, row in enumerate(study.failure_modes) if is_wanted(row)]
    if not indexes:
        return
    part = study.with_rows(indexes)
    for row, values in zip(part.failure_modes, group_values(part).tolist(), strict=True):
        rated = zip(study.scale.factors, values, strict=True)
        yield row, {factor.code: factor.nearest(value).code for factor, value in rated if not isnan(value)}


def _has_risen(scale: Scale, then: Terms, now: Terms) -> bool:
    """A factor that was not rated then has risen too, since nobody knew the risk."""
    return any(
        code not in then or scale.factor(code).term(term).value > scale.factor(code).term(then[code]).value
        for code, term in now.items()
    )


def _severity_after(scale: Scale, row: FailureMode, now: Terms) -> Terms:
    adopted = {code: term for code, term in now.items() if code in row.first}
    after = adopted | row.outdated_after | row.after
    return {code: term for code, term in after.items() if scale.severity and code == scale.severity.code}

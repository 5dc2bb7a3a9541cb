"""The orders of the home page's table. Each puts first what most needs attention."""

from collections.abc import Callable, Sequence
from datetime import date
from typing import Any

from apps.checks.findings import can_see_findings
from apps.engine.fields import fold
from apps.projects.models import Member
from apps.workspace.home.figures import figures_of, kept_figures

STATES = ("damaged", "returned", "changed", "draft", "saved", "waiting", "superseded", "approved")

BY_FIGURES: dict[str, Callable[[Any], int]] = {
    "risks": lambda figures: -(figures["high_risks_without_action"] or 0),
    "overdue": lambda figures: -figures["overdue_actions"],
    "findings": lambda figures: -(figures["findings"] or 0),
    "approval": lambda figures: STATES.index(figures["approval"]),
}


def in_order(seats: Sequence[Member], order: str) -> list[Member]:
    """Ties, and an unknown order, keep the order given."""
    if order == "title":
        return sorted(seats, key=lambda seat: fold(seat.project.title))
    if order == "review":
        return sorted(seats, key=lambda seat: seat.project.review_date or date.max)
    if order not in BY_FIGURES:
        return list(seats)
    counted = [seat for seat in seats if can_see_findings(seat)]
    kept = kept_figures([seat.project for seat in counted])
    counted.sort(key=lambda seat: BY_FIGURES[order](kept.get(seat.project_id) or figures_of(seat.project)))
    return counted + [seat for seat in seats if not can_see_findings(seat)]

from typing import Any

from django import template

from apps.analysis.models import Effect, FailureMode
from apps.engine.scales import Factor
from apps.ratings.progress import progress
from apps.ratings.rounds import cached_open_round
from apps.ratings.session.following import Topic, find_cell, topic_of

register = template.Library()


@register.inclusion_tag("ratings/leading.html", takes_context=True)
def leading(context: template.Context, row: FailureMode, factor: Factor, effect: Effect | None) -> dict[str, Any]:
    """On a cell's page: takes the phones that follow to this cell, and lets the facilitator call a vote on it."""
    member = context["me"]
    project = member.project
    topic = Topic(row.key, factor.code, effect.key if effect else "")
    round_ = cached_open_round(project, project.version)
    shown: dict[str, Any] = {"me": member, "project": project, "topic": topic, "round": round_}
    if member.is_facilitator and round_ and round_.is_quick:
        if find_cell(project, topic) in round_.cells.rows_served:
            shown["progress"] = progress(round_)
        else:
            shown["elsewhere"] = topic_of(round_)
    return shown

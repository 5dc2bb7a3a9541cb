from typing import Any

from django import template

from apps.engine.figures import rating_figure
from apps.ratings.cells import CellIndex
from apps.ratings.study import current_study, current_tally

register = template.Library()

SHOWN = 100


@register.inclusion_tag("ratings/outcome.html", takes_context=True)
def round_outcome(context: template.Context) -> dict[str, Any]:
    """What the last revealed round did to decisions, less the cells that a facilitator has decided since."""
    project = context["project"]
    round_ = project.rounds.exclude(revealed_at=None).last()
    if round_ is None or not round_.outcome:
        return {}
    study, tally, index = current_study(project), current_tally(project), CellIndex(project)
    rows = {row.id: row for row in study.failure_modes}
    effects = {effect.id: effect for effect in study.effects}
    changes = []
    for change in round_.outcome:
        cells = index.of_row.get((change["failure_mode"], change["factor"]))
        cell = index.of_effect(change["effect"]) if change["effect"] else cells and tally.governing(cells)
        if cell and change["failure_mode"] in rows and (tally[cell].replaced or tally[cell].is_challenged):
            names = {"row": rows[change["failure_mode"]], "effect": effects.get(change["effect"])}
            now = {
                "after": rating_figure(tally.voted_value(cell, tally[cell].votes), study.scale),
                "stands": tally[cell].is_challenged,
            }
            changes.append(change | names | now | {"factor": study.scale.factor(change["factor"])})
    standing = sum(change["stands"] for change in changes)
    return {
        "project": project,
        "number": round_.number,
        "changes": sorted(changes, key=lambda change: not change["stands"])[:SHOWN],
        "standing": standing,
        "gave_way": len(changes) - standing,
        "is_cut": len(changes) > SHOWN,
    }

"""The worksheet as flat rows of cells, as the routes `cells/` and `arrange/` take and give them."""

from collections.abc import Collection, Sequence
from dataclasses import asdict
from typing import Any

import numpy as np
from django.utils.translation import gettext as _

from apps.analysis.rows import add_failure_modes, find_rows
from apps.engine.errors import InputError
from apps.engine.row_scores import row_rpns
from apps.engine.study import GAP, group_values
from apps.engine.study.columns import COLUMNS
from apps.projects.changes import changing
from apps.projects.errors import Conflict
from apps.projects.models import Member, Project
from apps.ratings.agreed import Agreement, agree
from apps.ratings.decisions import listed_decisions
from apps.ratings.study import current_study
from apps.worksheet.editing import Clash, Edit, edit_cells

RATING = "rating:"
BASIC = [key for key, column in COLUMNS.items() if column.basic]
# As on the familiar form. Other factors come last.
FACTOR_AFTER = {"effect": "S", "prevention_controls": "O", "detection_controls": "D"}
# It is stored, so it is the same in every language.
UNNAMED = "Unnamed failure mode"


def columns(project: Project) -> list[dict[str, Any]]:
    ratings = {
        factor.code: {
            "field": RATING + factor.code,
            "label": factor.code,
            "name": factor.name,
            "terms": [{"code": term.code, "label": term.label} for term in factor.terms],
        }
        for factor in project.scale.factors
    }
    ordered: list[dict[str, Any]] = []
    for field in BASIC:
        label = _(COLUMNS[field].label)
        ordered.append({"field": field, "label": label, "name": label})
        if FACTOR_AFTER.get(field) in ratings:
            ordered.append(ratings.pop(FACTOR_AFTER[field]))
    return [*ordered, *ratings.values()]


def rows(project: Project, keys: Collection[str] | None = None) -> list[dict[str, Any]]:
    """`cells` holds the texts and the agreed ratings; `team` the group values, which show where nothing is agreed."""
    study = current_study(project)
    teams = np.nan_to_num(group_values(study)).round(1).tolist()
    rpns = row_rpns(study)
    result = []
    for row, agreed, team, rpn in zip(study.failure_modes, study.agreed.tolist(), teams, rpns, strict=True):
        if keys is not None and row.id not in keys:
            continue
        cells = {field: getattr(row, field) for field in BASIC}
        for factor, index in zip(study.scale.factors, agreed, strict=True):
            cells[RATING + factor.code] = "" if index == GAP else factor.terms[index].code
        by_field = {RATING + code: value for code, value in zip(study.scale.codes, team, strict=True) if value}
        result.append({"id": row.id, "cells": cells, "team": by_field, "rpn": rpn and round(rpn, 1)})
    return result


def save_cells(
    actor: Member, edits: Sequence[Edit], new_rows: dict[str, dict[str, str]], scale_signature: Any = None
) -> dict[str, Any]:
    """All at once or not at all, bar the edits that clash with someone else's. `new_rows` is by draft key."""
    project = actor.project
    with changing(project):
        if scale_signature not in (None, project.scale_signature):
            raise Conflict(_("The scale has changed since this page was opened, so nothing was saved. Please reload."))
        added = _add_drafts(actor, new_rows)
        edits = [*edits, *(Edit(added[draft], *cell) for draft, cells in new_rows.items() for cell in cells.items())]
        present = find_rows(project.failure_modes.active(), {edit.key for edit in edits})
        gone = sorted({edit.key for edit in edits} - present.keys())
        edits = [edit for edit in edits if edit.key in present]
        clashes = edit_cells(actor, [edit for edit in edits if not edit.field.startswith(RATING)])
        clashes += _edit_ratings(actor, [edit for edit in edits if edit.field.startswith(RATING)])
    return {
        "added": added,
        "gone": gone,
        "rows": rows(project, {*added.values(), *present}),
        "clashes": [{**asdict(clash.edit), "current": clash.current} for clash in clashes],
    }


def require_facilitator(actor: Member) -> None:
    """Raters who may edit still do not decide."""
    if not actor.is_facilitator:
        raise InputError("", _("Only a facilitator can decide ratings, or delete what rows share."))


def _add_drafts(actor: Member, drafts: dict[str, dict[str, str]]) -> dict[str, str]:
    """The key of each draft's row. One whose answer was lost on the way has its row already."""
    if not drafts:
        return {}
    keys = dict(actor.project.failure_modes.exclude(draft_key="").values_list("draft_key", "key"))
    entries = [
        {**cells, "id": None, "draft_key": draft, "name": cells.get("name") or UNNAMED}
        for draft, cells in drafts.items()
        if draft not in keys
    ]
    keys |= {row.draft_key: row.key for row in add_failure_modes(actor, entries)}
    return {draft: keys[draft] for draft in drafts}


def _edit_ratings(actor: Member, edits: Sequence[Edit]) -> list[Clash]:
    if not edits:
        return []
    require_facilitator(actor)
    terms = {(one.failure_mode, RATING + one.factor): one.term for one in listed_decisions(actor.project)}
    clashes, agreements = [], []
    for edit in edits:
        current = terms.get((edit.key, edit.field), "")
        if edit.text == current:
            continue
        if edit.seen not in (None, current):
            clashes.append(Clash(edit, current))
        else:
            agreements.append(Agreement(edit.key, edit.field.removeprefix(RATING), edit.text))
    agree(actor, agreements)
    return clashes

"""Adopting a re-rating as the current rating. The rating that it replaces is kept as the row's first."""

from collections.abc import Mapping
from dataclasses import dataclass
from math import isnan

from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from apps.actions.models import Action
from apps.actions.study import reratings_of
from apps.analysis.models import FailureMode
from apps.analysis.rows import find_rows, save_rows
from apps.engine.scales import Factor, Term
from apps.engine.study import GAP, group_values
from apps.projects.changes import changing, record
from apps.projects.errors import Conflict
from apps.projects.history import line
from apps.projects.models import Event, Member, Project
from apps.ratings.agreed import Agreement, agree
from apps.ratings.study import current_study
from apps.worksheet.effects import detach

ADOPTED = line("rerating_adopted", gettext_noop("Adopted the ratings after the actions"))
FIRST_CORRECTED = line("first_ratings_changed", gettext_noop("Corrected the first ratings"))


@dataclass(frozen=True)
class Step:
    factor: Factor
    value: float
    is_decided: bool
    after: Term

    @property
    def before(self) -> Term:
        return self.factor.nearest(self.value)


@dataclass(frozen=True)
class Adoption:
    """What adopting a row's re-rating would do."""

    steps: list[Step]
    # Its severity changes, so it stops sharing its effects: their other rows keep theirs.
    leaves_its_effects: bool

    @property
    def terms(self) -> dict[str, str]:
        return {step.factor.code: step.after.code for step in self.steps}


def preview_adoption(project: Project, row: FailureMode) -> Adoption:
    """Raises Conflict if the row has nothing that may be adopted."""
    study = current_study(project)
    part = study.with_rows([index for index, other in enumerate(study.failure_modes) if other.id == row.key])
    rerating = reratings_of(project, part).get(row.key)
    if rerating is None:
        raise Conflict(_("%(row)s has no re-rating to adopt.") % {"row": row.key})
    if rerating.is_outdated:
        raise Conflict(_("The re-rating of %(row)s is out of date. Check and confirm it first.") % {"row": row.key})
    results = set(row.actions.filter(status=Action.Status.DONE).values_list("effectiveness", flat=True))
    if results == {Action.Effectiveness.INEFFECTIVE}:
        raise Conflict(_("Every completed action of %(row)s was found not to be effective.") % {"row": row.key})
    cells = zip(study.scale.factors, group_values(part)[0].tolist(), part.agreed[0].tolist(), strict=True)
    steps = [
        Step(factor, value, agreed != GAP, factor.term(rerating.terms[factor.code]))
        for factor, value, agreed in cells
        if factor.code in rerating.terms
    ]
    if any(isnan(step.value) for step in steps):
        raise Conflict(_("%(row)s has no first rating to keep. Rate it first.") % {"row": row.key})
    shared = study.scale.severity if row.effect_ids else None
    # The same term again only settles a cell that is undecided, and the row's own.
    steps = [step for step in steps if step.before != step.after or not (step.is_decided or step.factor == shared)]
    if not steps:
        raise Conflict(_("The re-rating of %(row)s changes no rating.") % {"row": row.key})
    return Adoption(steps, any(step.factor == shared for step in steps))


def adopt_rerating(actor: Member, row: FailureMode, *, own_severity: bool = False, seen: str | None = None) -> None:
    """`own_severity` allows the row to stop sharing its effects. `seen` is the `str` of the terms that were shown."""
    with changing(actor.project):
        row.refresh_from_db()
        adoption = preview_adoption(actor.project, row)
        if seen is not None and seen != str(adoption.terms):
            raise Conflict(_("Someone has just changed this re-rating. Check it again."))
        if adoption.leaves_its_effects:
            _leave_its_effects(actor, row, own_severity)
        # Of several adoptions, the first is what the form shows. The history has those in between.
        new = [step for step in adoption.steps if step.factor.code not in row.first]
        row.first |= {step.factor.code: step.before.code for step in new}
        row.first_undecided += [step.factor.code for step in new if not step.is_decided]
        row.save(update_fields=["first", "first_undecided"])
        agree(actor, [Agreement(row.key, code, term) for code, term in adoption.terms.items()])
        row.reratings.all().delete()
        before = {step.factor.code: round(step.value, 2) for step in adoption.steps}
        record(actor, Event.Area.ACTIONS, row.key, ADOPTED, before, adoption.terms)


def correct_first_ratings(actor: Member, terms: Mapping[tuple[str, str], str]) -> None:
    """By row and factor, as a returned form has them. An empty term gives the first rating up."""
    with changing(actor.project):
        rows = find_rows(actor.project.failure_modes.active(), {key for key, _code in terms})
        for (key, code), term in terms.items():
            row = rows[key]
            record(actor, Event.Area.ACTIONS, key, FIRST_CORRECTED, {code: row.first.get(code)}, {code: term})
            row.first = {factor: kept for factor, kept in (row.first | {code: term}).items() if kept}
            row.first_undecided = [factor for factor in row.first_undecided if factor != code]
            row.save(update_fields=["first", "first_undecided"])


def _leave_its_effects(actor: Member, row: FailureMode, is_allowed: bool) -> None:
    if not is_allowed:
        message = _("The severity belongs to the row's effects. To adopt it, the row must take a severity of its own.")
        raise Conflict(message, "own_severity")
    detach(actor, row)
    save_rows([row])

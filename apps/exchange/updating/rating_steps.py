"""The steps of an update that rate. A rating that the file has changed is a decision."""

from collections import defaultdict

from apps.actions.services import rerate_rows
from apps.analysis.rows import find_rows
from apps.engine.study import GAP
from apps.exchange.updating.changes import Change
from apps.exchange.updating.version import Version
from apps.projects.models import Member
from apps.ratings.agreed import Agreement, agree
from apps.ratings.study import current_study
from apps.spreadsheets.original.values import AFTER, RATING, RATIONALE, RowValues, severity_key
from apps.worksheet.adopting import correct_first_ratings


def decide(actor: Member, taken: list[Change], new_rows: list[RowValues], linked: set[str]) -> None:
    """The `linked` new rows have their severity from their effects."""
    scale = actor.project.scale
    terms = _cells(taken, RATING)
    rationales = _cells(taken, RATIONALE)
    study = current_study(actor.project)
    places = {row.id: index for index, row in enumerate(study.failure_modes)}
    # Where a re-rating was adopted, a form's rating is the first one, and not the current.
    adopted = {(row.id, code) for row in study.failure_modes for code in row.first}
    if first := {cell: terms.pop(cell) for cell in sorted(adopted & terms.keys())}:
        correct_first_ratings(actor, first)
    for id, code in rationales.keys() - terms.keys():
        # Only a decision can have a rationale.
        if (decided := study.agreed[places[id], scale.index(code)]) != GAP:
            terms[id, code] = scale.factor(code).terms[decided].code
    for row in new_rows:
        for code in scale.codes:
            is_settled = RATING + code in row.undecided or (row.id in linked and RATING + code == severity_key(scale))
            if row.get(RATING + code) and not is_settled:
                terms[row.id, code] = row.get(RATING + code)
                rationales[row.id, code] = row.get(RATIONALE + code)
    if terms:
        agree(actor, [Agreement(*cell, term or None, rationales.get(cell)) for cell, term in terms.items()])


def rate_again(actor: Member, ours: Version, theirs: Version, taken: list[Change], new_rows: list[RowValues]) -> None:
    reratings: dict[str, dict[str, str]] = defaultdict(dict)
    for (id, code), term in _cells(taken, AFTER).items():
        if id not in reratings:
            # One that is out of date is not confirmed on the quiet: the file's takes its place.
            reratings[id] = _rerating(theirs.rows[id] if ours.rows[id].is_rerating_outdated else ours.rows[id])
        reratings[id][code] = term
    reratings |= {row.id: _rerating(row) for row in new_rows if _rerating(row)}
    wanted = {}
    for id, row in find_rows(actor.project.failure_modes.active(), list(reratings)).items():
        wanted[row] = {code: term for code, term in reratings[id].items() if term}
    if wanted:
        rerate_rows(actor, wanted)


def _cells(taken: list[Change], prefix: str) -> dict[tuple[str, str], str]:
    """By row and factor."""
    changes = [change for change in taken if change.part == "cell" and change.key.startswith(prefix)]
    return {(change.row, change.key.removeprefix(prefix)): change.theirs for change in changes}


def _rerating(row: RowValues) -> dict[str, str]:
    return {key.removeprefix(AFTER): term for key, term in row.texts.items() if key.startswith(AFTER)}

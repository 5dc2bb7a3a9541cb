"""How far a ranking can be trusted: rank stability, each member's influence, and the dominance audit."""

from collections.abc import Callable, Mapping
from typing import Any, cast, get_args

from apps.engine.fields import read_choice, read_whole_number
from apps.engine.methods import get_method
from apps.engine.ranking import check_options, on_basis, read_basis
from apps.engine.ranks import top_size
from apps.engine.results import Basis
from apps.engine.sentences import codes_of
from apps.engine.stability import wording
from apps.engine.stability.baseline import Baseline
from apps.engine.stability.documents import MethodStability, Stability
from apps.engine.stability.dominance import audit
from apps.engine.stability.drawing import Drawing, Resampling
from apps.engine.stability.influence import has_a_say, influence
from apps.engine.stability.resampling import can_resample_members, tested_places
from apps.engine.stability.settling import Bearing
from apps.engine.study.model import Study
from apps.engine.study.panel import Panel

MIN_DRAWS, MAX_DRAWS = 10, 2000
MAX_SEED = 2**32 - 1
# The first of each is the default.
RESAMPLINGS = ("calibrated", "members")
BASES: tuple[str, ...] = get_args(Basis)


class Progress:
    def __init__(self, steps: int, listener: Callable[[float], None] | None) -> None:
        self.steps, self.done, self.listener = steps, 0, listener

    def step(self) -> None:
        self.done += 1
        self.report()

    def report(self) -> None:
        if self.listener:
            self.listener(self.done / self.steps)


def trust(
    study: Study,
    options_by_method: Mapping[str, Any],
    draws: int = 200,
    top: int | None = None,
    seed: int = 0,
    progress: Callable[[float], None] | None = None,
    *,
    resampling: str | None = None,
    basis: str | None = None,
) -> dict[str, Any]:
    """A `Stability` document. `resampling` is one of RESAMPLINGS.

    `basis="votes"` ranks the votes behind the decisions.
    `progress` is called often with the fraction done, and may raise to cancel.
    """
    draws = read_whole_number(draws, "draws", MIN_DRAWS, MAX_DRAWS)
    seed = read_whole_number(seed, "seed", 0, MAX_SEED)
    resampling = read_choice(resampling, "resampling", RESAMPLINGS, RESAMPLINGS[0])
    basis = read_basis(basis)
    study = on_basis(study, basis)
    if not can_resample_members(study):
        resampling = "terms"
    drawing = Drawing(study, cast(Resampling, resampling), draws, seed, top_size(top, len(Panel.of(study).rows)))
    checked = [(get_method(key), check_options(study, key, options)) for key, options in options_by_method.items()]
    counter = Progress(len(checked) * (draws + len(study.members) + 1), progress)
    bearings = drawing.run([Baseline.of(study, method, options) for method, options in checked], counter.step)
    methods = {bearing.tally.baseline.method.key: _examine(bearing, counter) for bearing in bearings}
    summary = wording.summary(drawing, methods)
    notes = wording.general_notes(drawing, basis)
    document: Stability = {
        "draws": draws,
        "seed": seed,
        "top": drawing.top,
        "resampling": drawing.resampling,
        "basis": basis,
        "summary": summary,
        "summary_codes": codes_of(summary),
        "notes": notes,
        "note_codes": codes_of(notes),
        "methods": methods,
    }
    return dict(document)


def _examine(bearing: Bearing, progress: Progress) -> MethodStability:
    tally = bearing.tally
    baseline = tally.baseline
    influences = {}
    for index, member in enumerate(baseline.study.members):
        if has_a_say(baseline.study, index):
            influences[member.id] = influence(baseline, index, tally.top)
        progress.step()
    dominance = audit(baseline, progress.report)
    progress.step()
    notes = wording.method_notes(tally)
    return {
        "options": baseline.options,
        "rows": tally.intervals(tested_places(baseline)),
        "settle": bearing.cells_to_cover(),
        "influence": influences,
        "dominance": dominance,
        "notes": notes,
        "note_codes": codes_of(notes),
    }

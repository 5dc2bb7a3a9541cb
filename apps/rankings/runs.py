"""Starting runs on a frozen study, and finding their results."""

import hashlib
from collections.abc import Mapping
from typing import Any

import orjson
from django.db import transaction
from django.db.models import Max
from django.utils.translation import gettext as _

from apps.engine.errors import InputError
from apps.engine.fields import read_choice, read_whole_number
from apps.engine.limits import MAX_FAILURE_MODES
from apps.engine.methods import available_methods, get_method
from apps.engine.methods.base import Options
from apps.engine.ranking import check_options, read_basis
from apps.engine.stability import MAX_DRAWS, MAX_SEED, MIN_DRAWS, RESAMPLINGS
from apps.engine.study import GAP, Study
from apps.projects.models import Member, Project
from apps.rankings.models import FrozenStudy, Run
from apps.rankings.worker.dispatch import dispatch
from apps.ratings.rounds import last_counted_round, reveal_round
from apps.ratings.study import current_fingerprint, fingerprint, study_document

DEFAULT_DRAWS = 200


def start_run(actor: Member, method: Any, options: Any = None, *, basis: Any = None) -> Run:
    with transaction.atomic():
        frozen = _freeze(actor.project)
        key = get_method(method).key
        return _queue(actor, frozen, Run.Kind.RANKING, key, check_options(frozen.study, key, options), basis)


def start_all_methods(actor: Member, *, basis: Any = None) -> list[Run]:
    """Every method that fits the scale, each with the options of its last run."""
    with transaction.atomic():
        frozen = _freeze(actor.project)
        options = options_in_use(actor.project, frozen.study)
        return [_queue(actor, frozen, Run.Kind.RANKING, key, options[key], basis) for key in options]


def start_stability(
    actor: Member,
    *,
    draws: Any = DEFAULT_DRAWS,
    top: Any = None,
    seed: Any = 0,
    resampling: Any = None,
    basis: Any = None,
) -> Run:
    settings = {
        "draws": read_whole_number(draws, "draws", MIN_DRAWS, MAX_DRAWS),
        "top": None if top is None else read_whole_number(top, "top", 1, MAX_FAILURE_MODES),
        "seed": read_whole_number(seed, "seed", 0, MAX_SEED),
        "resampling": read_choice(resampling, "resampling", RESAMPLINGS, RESAMPLINGS[0]),
    }
    with transaction.atomic():
        frozen = _freeze(actor.project)
        methods = options_in_use(actor.project, frozen.study)
        return _queue(actor, frozen, Run.Kind.STABILITY, "", {**settings, "methods": methods}, basis)


def start_usual_test(actor: Member, *, basis: Any = None) -> Run:
    """The trust test that gives a ranking its intervals. The size of the top stays as it was last chosen."""
    last = actor.project.runs.filter(kind=Run.Kind.STABILITY).light().first()
    return start_stability(actor, top=last.options["top"] if last else None, basis=basis)


def has_votes_to_test(study: Study) -> bool:
    """Whether two members have voted on a cell that is not decided."""
    return bool((((study.ratings != GAP).sum(axis=1) > 1) & (study.agreed == GAP)).any())


def reveal_and_rank(actor: Member, number: int, *, include_unsubmitted: bool = False) -> list[Run]:
    """Also starts the trust test, but returns the rankings alone."""
    with transaction.atomic():
        revealed = reveal_round(actor, number, include_unsubmitted=include_unsubmitted)
        if not revealed:
            return []
        rankings = start_all_methods(actor)
        start_usual_test(actor)
        return rankings


def refresh_rankings(actor: Member) -> None:
    """Runs again what is out of date, for a report that is about to be relied on."""
    project = actor.project
    if not project.failure_modes.active().exists():
        return
    if any(is_stale(run, project) for run in latest_runs(project).values()):
        start_all_methods(actor)
    test = project.runs.filter(kind=Run.Kind.STABILITY, status=Run.Status.DONE).light().first()
    if test and is_stale(test, project):
        start_usual_test(actor)


def latest_runs(project: Project, basis: str = Run.Basis.DECISIONS) -> dict[str, Run]:
    """The latest finished run of each method that fits the scale. A result is loaded when it is first read."""
    done = project.runs.filter(kind=Run.Kind.RANKING, status=Run.Status.DONE, basis=basis)
    newest = done.order_by().values("method").annotate(at=Max("created_at")).values("at")
    runs = {run.method: run for run in done.filter(created_at__in=newest).light().order_by("created_at")}
    return {method.key: runs[method.key] for method in available_methods(project.scale) if method.key in runs}


def is_stale(run: Run, project: Project) -> bool:
    """Whether ratings, weights or the set of failure modes have changed since the run."""
    return run.frozen.fingerprint != current_fingerprint(project)


def options_in_use(project: Project, study: Study) -> dict[str, Options]:
    """For every method that fits the scale, the options of its latest run."""
    runs = latest_runs(project)
    return {
        method.key: fitting_options(study, method.key, runs[method.key].options if method.key in runs else {})
        for method in available_methods(study.scale)
    }


def fitting_options(study: Study, method_key: str, wanted: Any) -> Options:
    """The defaults, if the wanted options no longer fit, as when the project's own rule table has been removed."""
    try:
        return check_options(study, method_key, wanted)
    except InputError:
        return check_options(study, method_key, {})


def _freeze(project: Project) -> FrozenStudy:
    # Under the project's lock, so that the study is of one moment and a double click starts one run.
    project.refresh_from_db(from_queryset=Project.objects.select_for_update(no_key=True))
    document = study_document(project)
    if not document["failure_modes"]:
        raise InputError("", _("There is nothing to rank yet. Add failure modes to the worksheet first."))
    round_ = last_counted_round(project)
    round_number = round_.number if round_ else 0
    text = orjson.dumps(document)
    frozen, _created = project.frozen_studies.get_or_create(
        digest=hashlib.sha256(b"%d %b" % (round_number, text)).hexdigest(),
        defaults={"document_json": text.decode(), "fingerprint": fingerprint(document), "round_number": round_number},
    )
    return frozen


def _queue(
    actor: Member, frozen: FrozenStudy, kind: Run.Kind, method: str, options: Mapping[str, Any], basis: Any
) -> Run:
    job = {"kind": kind, "method": method, "basis": read_basis(basis)}
    for twin in frozen.runs.unfinished().filter(**job):
        if twin.options == options:
            return twin
    run = frozen.runs.create(project=actor.project, options=options, requested_by=actor, **job)
    transaction.on_commit(lambda: dispatch(run.pk))
    return run

"""Handing out the workbook. A large one is written by a child process, and kept.

A kept file is found only by the digest of its source, which is read anew for each download. So nobody gets a file other
than the one that would be written for them now.
"""

import gc
from contextlib import closing

from apps.engine.study import Study
from apps.exchange.exports import workbook_source
from apps.exchange.models import Revision, Workbook
from apps.exchange.workbooks.writing import Source, write_workbook
from apps.projects.models import Project
from apps.rankings.worker.calculation import Report
from apps.rankings.worker.calculator import Calculator
from apps.ratings.study import current_study

# So many are written in about a third of a second, which is less than it takes to start a process.
MOST_CELLS_AT_ONCE = 25_000
CELLS_BESIDE_VOTES = 100
KEPT_PER_PROJECT = 3


def is_large(study: Study) -> bool:
    return study.ratings.size + CELLS_BESIDE_VOTES * len(study.failure_modes) > MOST_CELLS_AT_ONCE


def workbook_file(project: Project, revision: Revision | None = None) -> bytes:
    """Waits for no worker, so that a program gets its download whatever state that is in."""
    source = workbook_source(project, revision)
    if not is_large(current_study(project)):
        return write_workbook(source)
    with closing(new_builder()) as builder:
        return kept_or_built(project, revision, source, builder, lambda fraction: None)


def new_builder() -> Calculator:
    # Its process makes millions of objects and no garbage, and then it ends.
    return Calculator(write_workbook, prepare=gc.disable, is_urgent=False)


def kept_or_built(
    project: Project, revision: Revision | None, source: Source, builder: Calculator, report: Report
) -> bytes:
    digest, workbooks = source.digest, Workbook.objects.filter(project=project)
    for kept in workbooks.filter(digest=digest).values_list("data", flat=True)[:1]:
        return bytes(kept)
    data = builder.calculate(source, report)
    workbook = entry_for(project, revision)
    workbooks.filter(pk=workbook.pk).update(digest=digest, data=data)
    others = workbooks.filter(status__in=Workbook.AT_REST).exclude(pk=workbook.pk).order_by("-asked_at")
    workbooks.filter(pk__in=list(others.values_list("pk", flat=True)[KEPT_PER_PROJECT - 1 :])).only("pk").delete()
    return data


def entry_for(project: Project, revision: Revision | None) -> Workbook:
    return Workbook.objects.defer("data").get_or_create(project=project, revision=revision)[0]

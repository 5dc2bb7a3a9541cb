"""A workbook that the worker builds, and that is kept until a change."""

import io
from contextlib import closing
from datetime import timedelta

import openpyxl
import pytest
from django.utils import timezone

from apps.exchange.models import Workbook
from apps.exchange.workbooks import keeping
from apps.exchange.workbooks.jobs import build_next
from apps.exchange.workbooks.writing import write_workbook
from apps.projects.changes import changing
from apps.projects.models import Project
from apps.rankings.worker.calculator import Calculator, Crashed
from apps.ratings.agreed import Agreement, agree
from benchmarks.studies import varied_study
from tests.helpers import client_of, make_cast


class BuilderInThisProcess(Calculator):
    built = 0

    def calculate(self, job, report):
        self.built += 1
        return write_workbook(job, report)

    def close(self):
        """It serves a test's several downloads."""


@pytest.fixture
def cast(db, monkeypatch):
    monkeypatch.setattr(keeping, "MOST_CELLS_AT_ONCE", 0)
    return make_cast(varied_study(3, 2))


@pytest.fixture
def builder(monkeypatch):
    builder = BuilderInThisProcess()
    monkeypatch.setattr(keeping, "new_builder", lambda: builder)
    return builder


def download(cast):
    return client_of(cast.facilitator).get(cast.url("exchange:workbook")).content


def texts(data):
    return " ".join(str(cell) for sheet in openpyxl.load_workbook(io.BytesIO(data)) for cell in sheet.values)


def test_the_page_asks_the_worker_and_then_downloads_what_its_process_built(cast):
    client, progress = client_of(cast.facilitator), cast.url("exchange:workbook_progress")
    assert f'hx-post="{progress}"' in client.get(cast.url("exchange:export")).text
    assert "<progress" in client.post(progress).text
    with closing(keeping.new_builder()) as builder:
        assert build_next(builder)
        assert not build_next(builder)
    assert "data-start-download" in client.get(progress).text
    assert download(cast) == bytes(Workbook.objects.get().data)
    assert "Failure mode 3" in texts(download(cast))


def test_a_workbook_is_kept_until_a_change_also_with_no_worker(cast, builder):
    assert download(cast) == download(cast)
    assert builder.built == 1
    agree(cast.facilitator, [Agreement("FM1", "O", "2", "Counted last week")])
    assert "Counted last week" in texts(download(cast))


def test_names_in_a_kept_workbook_do_not_outlive_a_turn_to_anonymity(cast, builder):
    assert "Member 1" in texts(download(cast))
    with changing(cast.project):
        Project.objects.update(anonymous=True)
    assert "Member 1" not in texts(download(cast))
    for route in ("exchange:workbook", "exchange:workbook_progress"):
        assert client_of(cast.rater).get(cast.url(route)).status_code == 403


def test_a_build_is_taken_over_from_a_silent_worker_and_a_crash_is_told(cast, builder):
    def crash(job, report):
        raise Crashed

    client, progress = client_of(cast.facilitator), cast.url("exchange:workbook_progress")
    client.post(progress)
    Workbook.objects.update(status="running", lease_until=timezone.now() + timedelta(hours=1))
    assert not build_next(builder)
    Workbook.objects.update(lease_until=timezone.now() - timedelta(hours=1))
    builder.calculate = crash
    assert build_next(builder)
    assert "could not be built" in client.get(progress).text

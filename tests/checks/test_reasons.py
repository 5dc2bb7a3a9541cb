"""A reason holds for the ratings that it was given for."""

import pytest

from apps.actions.priority import excused, without_actions
from apps.actions.services import rerate
from apps.actions.study import full_study_document
from apps.analysis.rows import duplicate_failure_mode
from apps.checks.findings import open_findings
from apps.engine.errors import InputError
from apps.engine.study import parse_study
from apps.exchange.restoring.restore import restore_revision
from apps.exchange.revisions import create_revision
from apps.exchange.study_import import import_study
from apps.projects.errors import Conflict
from apps.rankings.follow_up import FollowUp
from apps.ratings.agreed import Agreement, agree
from apps.ratings.setup import change_scale
from apps.worksheet.editing import Edit, edit_cells
from tests.checks.studies import SOUND
from tests.helpers import client_of, make_cast, small_study


@pytest.fixture
def cast(db):
    return make_cast(SOUND)


def found(project):
    return [(finding.code, finding.failure_mode) for finding in open_findings(project)]


def decide(cast, factor, term):
    agree(cast.facilitator, [Agreement("FM2", factor, term)])


def test_a_reason_for_no_action_lapses_everywhere_while_a_rating_is_higher(cast):
    decide(cast, "D", "2")
    assert found(cast.project) == []
    decide(cast, "O", "8")
    assert found(cast.project) == [("no_action", "FM2")]
    assert "risen" in open_findings(cast.project)[0].message
    assert ([one.row.id for one in without_actions(cast.project)], excused(cast.project)) == (["FM2"], [])
    assert "FM2" not in FollowUp.of(cast.project).covered
    assert "risen" in client_of(cast.facilitator).get(cast.url("actions:uncovered")).text
    assert found(import_study(cast.outsider, full_study_document(cast.project)).project) == [("no_action", "FM2")]
    decide(cast, "O", "2")
    assert found(cast.project) == []


def test_its_page_confirms_it_and_a_restore_takes_that_back(cast):
    decide(cast, "O", "8")
    revision = create_revision(cast.facilitator, "A")
    edit_cells(cast.facilitator, [Edit("FM2", "no_action_reason", "Proven compound")])
    assert found(cast.project) == [("no_action", "FM2")]
    url = cast.url("structure:no_action") + "?failure_mode=FM2"
    client_of(cast.facilitator).post(url, {"no_action_reason": "Proven compound"})
    assert (found(cast.project), cast.project.events.first().code) == ([], "reason_confirmed")
    restore_revision(cast.facilitator, revision)
    assert found(cast.project) == [("no_action", "FM2")]
    edit_cells(cast.facilitator, [Edit("FM2", "no_action_reason", "The customer accepts it")])
    assert found(cast.project) == []


def test_a_reason_for_one_severity_does_not_cover_a_lower_one(cast):
    me, row = cast.facilitator, cast.project.failure_modes.get(key="FM1")
    rerate(me, row, {"S": "7"})
    edit_cells(me, [Edit("FM1", "severity_reason", "A second circuit")])
    rerate(me, row, {"S": "8"})
    assert found(cast.project) == []
    rerate(me, row, {"S": "2"})
    assert found(cast.project) == [("severity_lowered", "FM1")]


def test_a_duplicate_has_no_ratings_and_so_no_reason(cast):
    copy = duplicate_failure_mode(cast.facilitator, cast.project.failure_modes.get(key="FM2"))
    assert (copy.cause, copy.no_action_reason) == ("Ozone", "")


@pytest.mark.parametrize(
    "terms", [{"first": {"S": 9}}, {"no_action_reason": "Proven", "given_for": {"no_action_reason": {"S": 9}}}]
)
def test_terms_that_a_file_brought_without_any_rating_keep_the_scale(db, terms):
    cast = make_cast(small_study(failure_modes=[{"id": "FM1", "name": "Leak", **terms}]))
    with pytest.raises(Conflict, match="stored ratings"):
        change_scale(cast.facilitator, "1-5")


def test_a_waiver_whose_code_grows_too_long_in_lower_case_is_refused():
    with pytest.raises(InputError, match=r"waivers\[0\]\.code"):
        parse_study(small_study(waivers=[{"code": "ß" * 64, "reason": "Known"}]))

"""A change of language is never a change of data."""

import copy
import re

import orjson
import pytest
from django.utils import translation

from apps.actions.services import add_action
from apps.actions.study import full_study_document
from apps.engine.language import shown
from apps.engine.scales import PRESETS, parse_scale
from apps.exchange.copying import copy_project
from apps.exchange.revisions import changes_since, create_revision
from apps.projects.details import set_factor_weights
from apps.projects.team import update_member
from apps.rankings.runs import reveal_and_rank, start_run
from apps.rankings.worker.jobs import cancel
from apps.ratings.agreed import Agreement, agree
from apps.ratings.rounds import open_round
from apps.ratings.setup import change_scale
from apps.worksheet.form_setup import set_header
from tests.helpers import client_of, finish_runs, make_cast, rate, small_study
from tests.languages.pseudo import made_up_german, wide

# Ids and times differ from one project to the next.
INCIDENTAL = re.compile(r'[0-9a-f-]{32,36}|\d{4}-\d\d-\d\dT[\d:.+]+|(?<="actions":\{")\d+')


@pytest.fixture(autouse=True)
def german():
    with made_up_german():
        yield


def hold_a_meeting():
    cast = make_cast(small_study(scale="process"))
    facilitator, project = cast.facilitator, cast.project
    scale = project.scale.to_object()
    scale["factors"][0]["terms"][0]["label"] = "Ours"
    change_scale(facilitator, scale)
    set_header(facilitator, {"customer": "A plant"})
    set_factor_weights(facilitator, {"S": 0.5, "O": 0.3, "D": 0.2})
    update_member(facilitator, cast.rater, weight=1.5)
    rate(cast.rater, {"FM1": (9, 3, 4), "FM2": (2, 2, 2)})
    rate(cast.guest, {"FM1": (6, 4, 4), "FM2": (3, 2, 2)})
    reveal_and_rank(facilitator, 1)
    agree(facilitator, [Agreement("FM1", "S", "9", "As measured")])
    add_action(facilitator, project.failure_modes.get(key="FM1"), title="Inspect")
    start_run(facilitator, "dlowg")
    finish_runs()
    cancel(facilitator, start_run(facilitator, "rpn"))
    create_revision(facilitator, "A")
    open_round(facilitator)
    return cast


def stored(cast):
    project = cast.project
    copied = copy_project(cast.facilitator, "Copy", keep_ratings=True).project
    tables = [
        [full_study_document(project), full_study_document(copied)],
        list(project.events.values_list("area", "subject", "summary", "code", "parameters", "before", "after")),
        list(project.runs.order_by("created_at").values_list("result_json", "error")),
        [orjson.loads(text) for text in project.revisions.values_list("document_json", "snapshot_json").get()],
    ]
    fingerprints = list(project.runs.values_list("frozen__fingerprint", flat=True))
    return INCIDENTAL.sub("", orjson.dumps(tables).decode()), fingerprints


def test_the_same_meeting_in_another_language_stores_the_same(db):
    english = hold_a_meeting()
    in_english = stored(english)
    with translation.override("de"):
        assert stored(hold_a_meeting()) == in_english
        assert [change["area"] for change in changes_since(english.project.revisions.get())["changes"]] == []


def test_history_and_revisions_are_shown_translated_around_the_teams_words(db):
    cast = hold_a_meeting()
    client, revision = client_of(cast.facilitator), cast.project.revisions.get()

    def page(url):
        return client.get(url, headers={"Accept-Language": "de"}).text

    history = page(cast.url("exchange:history"))
    assert wide("Round 2") in history and wide("Customer") in history and "A plant" in history
    ratings = page(cast.url("exchange:revision", revision.pk) + "?area=ratings")
    for text in (wide("9 (agreed)"), wide("Severity: rationale"), "As measured", "3,37"):
        assert text in ratings


def test_only_the_presets_words_of_a_changed_scale_are_translated():
    reworded = PRESETS["1-5"].to_object()
    reworded["factors"][0]["terms"][1]["criterion"] = "A scratch."
    own = copy.deepcopy(reworded)
    for term in own["factors"][0]["terms"]:
        term["criterion"] = ""

    with translation.override("de"):
        partly, wholly = (parse_scale(orjson.loads(orjson.dumps(scale))).severity for scale in (reworded, own))
        assert [shown(partly.terms[1].label), shown(partly.terms[1].criterion)] == [wide("Minor"), "A scratch."]
        assert shown(wholly.terms[1].label) == "Minor"

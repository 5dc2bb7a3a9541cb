import pytest

from apps.projects.models import Event
from apps.projects.searching import with_phrase, with_words
from tests.helpers import client_of, make_cast, small_study
from tests.searches import SEARCHES

pytestmark = pytest.mark.django_db


def test_a_search_ignores_case_accents_and_keyboards_in_any_script():
    project = make_cast(small_study()).project
    for typed, text, is_found in SEARCHES:
        event = Event.objects.create(project=project, subject=text)
        assert (event in with_words(project.events.all(), typed, ["subject", "summary"])) == is_found, typed


def test_words_may_stand_in_different_fields_and_a_phrase_may_not():
    rows = make_cast(small_study()).project.failure_modes.all()
    assert [row.key for row in with_words(rows, "fm2 failure", ["key", "name"])] == ["FM2"]
    assert not with_phrase(rows, "fm2 failure", ["key", "name"])
    assert with_phrase(rows, "", ["name"]).count() == 3


def test_a_page_finds_a_capital_umlaut():
    rows = [{"id": "FM1", "name": "Ölverlust"}, {"id": "FM2", "name": "Bruch"}]
    cast = make_cast(small_study(failure_modes=rows))
    page = client_of(cast.facilitator).get(cast.url("actions:new"), {"q": "ölverlust"})
    assert [row.key for row in page.context["page"]] == ["FM1"]

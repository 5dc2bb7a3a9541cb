import pytest

from apps.analysis.rows import delete_failure_mode
from apps.worksheet.net import net_of
from tests.helpers import client_of, make_cast, small_study
from tests.worksheet.studies import bottling, column, severities, study_of


@pytest.fixture
def cast(db):
    return make_cast(bottling())


def post(cast, route, query="", **data):
    return client_of(cast.facilitator).post(cast.url(f"structure:{route}") + query, data, follow=True)


def test_the_net_has_each_effect_once_and_each_cause_with_its_ratings(cast):
    net = net_of(cast.project, "FM2")
    effects = [(effect.name, effect.severity.value, effect.governs, effect.other_modes) for effect in net.effects]
    assert effects == [("Drink spoils", 9, True, 0), ("Bottles scrapped", 6, False, 1)]
    assert [[mark.value for mark in cause.marks] for cause in net.causes] == [[9, 6, 5], [9, None, None]]
    assert (net.previous, net.next.id) == (None, "FM3")


def test_the_net_links_to_each_cells_discussion_and_shows_a_dissent(cast):
    client = client_of(cast.observer)
    assert "failure_mode=FM1&amp;factor=S&amp;effect=E2" in client.get(cast.url("structure:net"), {"row": "FM1"}).text
    assert "High severity vote" in client.get(cast.url("structure:net"), {"row": "FM5"}).text


def test_a_cause_and_an_effect_are_added_on_the_net(cast):
    post(cast, "extend_net", row="FM3", cause="Chute blocked")
    post(cast, "extend_net", row="FM3", effect="drink spoils")
    assert column(cast.facilitator, "effect_ids")["FM6"] == ("E2", "E1")


def test_the_header_takes_a_further_field_and_keeps_it(cast):
    post(cast, "header", number="P-1", new_name="Shift", new_text="Night")
    post(cast, "header", number="P-2")
    assert study_of(cast.facilitator).header == {"number": "P-2", "Shift": "Night"}


def test_a_column_that_cannot_change_says_why_and_keeps_what_was_typed(cast):
    page = post(cast, "columns", part="column", old="Gauge", name="Checked on", kind="date").text
    assert "FM2.fields.Gauge" in page
    assert 'value="Checked on"' in page


def test_recently_deleted_brings_back_a_deletion_and_a_row_without_a_record(cast):
    delete_failure_mode(cast.facilitator, cast.project.failure_modes.get(key="FM5"))
    post(cast, "delete", "?kind=mode&rows=FM1")
    assert len(client_of(cast.facilitator).get(cast.url("structure:deleted")).context["page"]) == 2

    post(cast, "deleted", number=1)
    assert "Nothing has been deleted" in post(cast, "deleted", row="FM5").text
    assert len(column(cast.facilitator, "id")) == 5


def test_linking_shows_what_it_would_join_and_then_what_needs_a_decision(db):
    rows = [{"id": f"FM{n}", "name": "Leak", "effect": "Fire", "agreed": {"S": s}} for n, s in enumerate((9, 9, 5))]
    cast = make_cast(small_study(failure_modes=rows))
    repeats = client_of(cast.facilitator).get(cast.url("structure:link")).context["repeats"]
    assert (repeats.effects[0].failure_modes, repeats.differing) == (["FM0", "FM1"], 1)

    [mismatch] = post(cast, "link").context["page"]
    assert list(severities(cast.facilitator).values()) == [9, 9, 5]

    page = post(cast, "link", join="", effects=[side.effect for side in mismatch.effects], term="")
    assert list(severities(cast.facilitator).values()) == [9, 9, 9]
    assert "Nothing is left to link" in page.text

import pytest

from apps.exchange.study_import import import_study
from apps.projects.details import let_raters_edit
from apps.projects.team import add_member, remove_member
from tests.api.clients import Api
from tests.helpers import client_of, small_study

CAPPING = {"item": "Line 1 › Capping station", "name": "Cap loose", "effect": "Leak", "agreed": {"S": 9}}
ROWS = [
    CAPPING | {"id": "A", "cause": "Ölverlust am Futter", "detection_controls": "Torque audit"},
    CAPPING | {"id": "B", "cause": "Spring tired"},
    {"id": "C", "item": "Line 1 › Labelling", "name": "Label skewed", "cause": "Roller dirty"},
]


@pytest.fixture
def elsewhere(cast):
    """The outsider's project, in which the facilitator is an observer."""
    owner = import_study(cast.outsider, small_study(title="Line 1", failure_modes=ROWS))
    return owner, add_member(owner, username="facilitator", role="observer")


def typing(cast, member, **query):
    return client_of(member).get(cast.url("reuse:texts"), query)


def test_typing_offers_texts_with_where_they_came_from(cast, elsewhere):
    offers = typing(cast, cast.facilitator, field="cause", text="ölverlust").json()["offers"]
    assert offers == [{"text": "Ölverlust am Futter", "note": "From Line 1, A"}]
    of_the_mode = typing(cast, cast.facilitator, field="cause", text="", mode="cap loose").json()["offers"]
    assert [offer["text"] for offer in of_the_mode] == ["Ölverlust am Futter", "Spring tired"]


def test_an_item_takes_the_rows_of_a_similar_one_with_their_links_and_without_their_ratings(cast, elsewhere):
    api, item = Api(cast.facilitator), "Line 2 › Capping"
    offered = api.results(f"reuse/?item={item}", "id")
    client_of(cast.facilitator).post(cast.url("reuse:rows") + f"?item={item}", {"row": offered})
    first, second = api.get("study/")["failure_modes"][3:]
    assert (first["item"], first["detection_controls"], second["cause"]) == (item, "Torque audit", "Spring tired")
    assert (first["mode"], first["effect_ids"]) == (second["mode"], second["effect_ids"])
    assert "agreed" not in first and "Line 1" not in str(api.results("history/"))
    assert api.results(f"reuse/?item={item}") == []


def test_nothing_comes_from_a_project_that_one_cannot_open_and_nothing_goes_to_guests(cast, elsewhere):
    owner, seat = elsewhere
    api = Api(cast.facilitator)
    [token] = api.results("reuse/?search=roller", "id")
    let_raters_edit(cast.facilitator, True)
    assert typing(cast, cast.rater, field="cause", text="roller").json() == {"offers": []}
    assert Api(cast.rater).refusal("POST", "reuse/", {"rows": [token]}) == (400, "rows")
    assert typing(cast, cast.guest, field="cause", text="roller").status_code == 403
    limited = Api(cast.facilitator, project_id=cast.project.pk)
    assert limited.refusal("GET", "reuse/?search=roller") == (403, "")
    remove_member(owner, seat)
    assert api.results("reuse/?search=roller") == []

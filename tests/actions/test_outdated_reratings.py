import pytest

from apps.exchange.copying import copy_project
from apps.ratings.agreed import Agreement, agree
from tests.api.clients import Api
from tests.helpers import client_of, make_cast, small_study


@pytest.fixture
def rerated(db):
    """From 240 to 40."""
    row = {"id": "FM1", "name": "Leak", "agreed": {"S": 10, "O": 4, "D": 6}, "rationale": {"D": "By eye"}}
    return make_cast(small_study(failure_modes=[row | {"after": {"O": 2, "D": 2}}]))


def raise_occurrence(cast):
    agree(cast.facilitator, [Agreement("FM1", "O", 8)])


def test_a_rerating_is_in_no_figure_once_its_ratings_have_changed_until_it_is_confirmed(rerated):
    api, client = Api(rerated.facilitator), client_of(rerated.facilitator)
    assert "Down 83.3%" in client.get(rerated.url("actions:improvement"), {"method": "rpn"}).text
    raise_occurrence(rerated)
    for route in ("actions:improvement", "exchange:report"):
        text = client.get(rerated.url(route), {"method": "rpn"}).text
        assert "Down " not in text and "out of date" in text.lower()
    assert api.get("reratings/FM1/") == {"after": {"O": "2", "D": "2"}, "out_of_date": True}
    assert [api.get("improvement/?method=rpn")[key] for key in ("rows", "out_of_date")] == [[], ["FM1"]]
    assert not api.put("reratings/FM1/", {"after": {"O": 2, "D": 2}})["out_of_date"]
    assert api.get("improvement/?method=rpn")["rows"][0]["before"]["score"] == 480


def test_it_stays_out_of_date_through_export_and_import(rerated):
    raise_occurrence(rerated)
    api = Api(rerated.facilitator)
    again = api.post("/projects/", api.get("study/"))
    assert api.get(f"/projects/{again['id']}/reratings/FM1/")["out_of_date"]


def test_a_copy_starts_from_the_rerated_ratings_unless_told_otherwise_or_they_are_out_of_date(rerated):
    def copied(**options):
        seat = copy_project(rerated.facilitator, "Copy", keep_ratings=True, **options)
        return Api(seat).get("study/")["failure_modes"][0]

    assert copied()["agreed"] == {"S": "10", "O": "2", "D": "2"}
    assert "By eye" not in str(copied()) and "after" not in copied()
    assert copied(after_actions=False)["agreed"] == {"S": "10", "O": "4", "D": "6"}
    raise_occurrence(rerated)
    assert copied()["agreed"] == {"S": "10", "O": "8", "D": "6"}


def test_a_fall_from_one_class_to_another_is_given_in_no_percentage(rerated):
    response = client_of(rerated.facilitator).get(rerated.url("actions:improvement"), {"method": "ap"})
    assert [row["change"] for row in response.context["rows"]] == ["Down"]

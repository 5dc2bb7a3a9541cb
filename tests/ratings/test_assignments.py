import pytest

from apps.engine.errors import InputError
from apps.projects.changes import changing
from apps.projects.errors import Conflict
from apps.projects.team import add_member, remove_member
from apps.ratings.ballots import save_choices
from apps.ratings.choices import Choice
from apps.ratings.progress import progress
from apps.ratings.rating_sheet import rating_sheet
from apps.ratings.rounds import open_round_of
from apps.ratings.session.assigning import give_items, given_items
from apps.ratings.setup import set_anonymous
from tests.api.clients import Api
from tests.helpers import client_of, make_cast
from tests.ratings.bottling import bottling

CAPPING, FILLING = "Line 2 › Capping", "Line 2 › Filling"
CAPPING_CARDS = ["E1", "E2", "FM1", "FM2", "FM3", "E3", "FM4", "FM5", "FM6"]
FILLING_CARDS = ["E4", "FM7", "FM8", "FM9", "E5", "E2", "FM10", "FM11", "FM12"]


@pytest.fixture
def cast(db):
    return make_cast(bottling())


def give(cast, item, *members):
    give_items(cast.facilitator, 1, [{"item": item, "members": [member.key for member in members]}])


def cards_of(cast, member):
    member.project.refresh_from_db()
    cards = rating_sheet(member, open_round_of(cast.project))["rows"]
    return [card.get("effect_id", card["key"]) for card in cards]


def board(cast):
    members = progress(open_round_of(cast.project))["members"]
    return {member["name"]: (member["answered"], member["cells"]) for member in members}


def add_row(cast, key, item):
    Api(cast.facilitator).post("failure-modes/", {"id": key, "name": "Label is skewed", "item": item})


def move_rows(cast, path, **chosen):
    with changing(cast.facilitator.project):
        cast.project.failure_modes.filter(**chosen).update(item=path)


def test_a_member_sees_answers_and_is_counted_on_their_own_items_alone(cast):
    give(cast, CAPPING, cast.guest)
    give(cast, FILLING, cast.rater)
    assert cards_of(cast, cast.guest) == CAPPING_CARDS
    assert cards_of(cast, cast.rater) == FILLING_CARDS
    for choice in (Choice("FM7", "O", 3), Choice("FM7", "S", 3), Choice(None, "S", 3, effect="E4")):
        with pytest.raises(InputError, match="to other members"):
            save_choices(cast.guest, 1, [choice])
    save_choices(cast.guest, 1, [Choice("FM1", "O", 3), Choice(None, "S", 3, effect="E2")])
    assert board(cast) == {"rater": (0, 15), "guest": (2, 15)}

    give(cast, CAPPING, cast.rater)
    give(cast, FILLING, cast.guest)
    assert board(cast) == {"rater": (0, 15), "guest": (1, 15)}
    assert cast.guest.ballots.get().ratings.count() == 2


def test_the_board_expects_neither_an_empty_seat_nor_a_member_who_is_asked_nothing(cast):
    seat = add_member(cast.facilitator, name="Quality engineer")
    assert board(cast).keys() == {"rater", "guest"}
    give(cast, CAPPING, seat)
    give(cast, FILLING, cast.rater, cast.facilitator)
    assert board(cast).keys() == {"facilitator", "rater"}
    assert "This round asks you nothing" in client_of(cast.guest).get(cast.url("ratings:rate")).text
    assert "seats that nobody has taken" in client_of(cast.facilitator).get(cast.url("ratings:board")).text

    remove_member(cast.facilitator, seat)
    assert cards_of(cast, cast.guest) == CAPPING_CARDS


def test_an_item_stays_given_when_it_is_renamed_and_moved_and_takes_in_new_rows(cast):
    give(cast, CAPPING, cast.guest)
    move_rows(cast, "Plant › Line 3 › Closing", item=CAPPING)
    add_row(cast, "under", "Plant › Line 3 › Closing › Chuck")
    add_row(cast, "beside", "Plant › Line 3 › Labelling")
    add_row(cast, "namesake", CAPPING)
    assert [given.item for given in given_items(open_round_of(cast.project))] == ["Plant › Line 3 › Closing"]
    assert set(cards_of(cast, cast.guest)) - set(cards_of(cast, cast.rater)) == {*CAPPING_CARDS, "under"} - {"E2"}


def test_a_row_that_joins_another_item_does_not_take_that_item_from_everybody(cast):
    add_row(cast, "only", "Labelling")
    give(cast, "Labelling", cast.guest)
    move_rows(cast, FILLING, key="only")
    add_row(cast, "later", FILLING)
    assert set(cards_of(cast, cast.guest)) - set(cards_of(cast, cast.rater)) == {"only"}


def test_giving_items_and_anonymity_exclude_each_other_either_way_round(cast):
    give(cast, CAPPING, cast.guest)
    save_choices(cast.guest, 1, [Choice("FM1", "O", 3)])
    give(cast, CAPPING)
    with pytest.raises(Conflict, match="items"):
        set_anonymous(cast.facilitator, True)
    anonymous = make_cast(bottling(anonymous=True))
    with pytest.raises(Conflict, match="anonymous"):
        give(anonymous, CAPPING, anonymous.guest)


def test_the_api_gives_items_and_saves_nothing_of_a_faulty_request(cast):
    api, gift = Api(cast.facilitator), {"item": "Line 2 > Capping", "members": [cast.rater.key]}
    for fault, place in (({"item": "Line 9"}, "item"), ({"members": [cast.observer.key]}, "members")):
        body = {"factors": ["D"], "assignments": [gift, gift | fault]}
        assert api.refusal("POST", "rounds/", body) == (400, f"assignments[1].{place}")
    assert (api.results("rounds/1/assignments/"), api.get("rounds/1/")["factors"]) == ([], None)

    api.post("rounds/", {"failure_modes": ["FM1", "FM7"], "assignments": [gift]})
    assert api.results("rounds/1/assignments/") == [gift | {"item": CAPPING, "failure_modes": ["FM1"]}]
    api.patch("rounds/1/assignments/", {"assignments": [gift | {"members": []}]}, 204)
    assert api.results("rounds/1/assignments/") == []


def test_the_page_gives_an_item_and_takes_it_back(cast):
    client, url = client_of(cast.facilitator), cast.url("ratings:give_items")
    page = client.post(url, {"round": 1, "item": FILLING, "member": [cast.rater.key]}, follow=True)
    assert [(given.item, given.members) for given in page.context["given"]] == [(FILLING, [cast.rater])]
    assert cards_of(cast, cast.guest) == CAPPING_CARDS
    assert client.post(url, {"round": 1, "item": FILLING}, follow=True).context["for_everybody"] == 12

from itertools import count

import pytest

from apps.brainstorm import cards
from apps.brainstorm.ideas import own_ideas, save_idea
from apps.brainstorm.sessions import finish, open_brainstorm, reveal
from apps.engine.errors import InputError
from apps.projects.errors import Conflict
from apps.ratings.study import current_study
from apps.worksheet.outline_editing import rename
from tests.helpers import client_of, make_cast, small_study

ITEM = "Line › Capping"
stamps = count(1)


@pytest.fixture
def cast(db):
    return make_cast(small_study(rows=0))


@pytest.fixture
def brainstorm(cast):
    return open_brainstorm(cast.facilitator, "Line > Capping", "Close the bottle")


def write(member, brainstorm, name, effects=(), causes=(), **more):
    listed = [{"text": text, "element": "Machine"} for text in causes]
    idea = {"key": name, "stamp": next(stamps), "name": name, "function": "Close the bottle"}
    save_idea(member, brainstorm.pk, idea | {"effects": list(effects), "causes": listed} | more)


def board(cast, brainstorm, **posted):
    client, url = client_of(cast.facilitator), cast.url("brainstorm:board", brainstorm.pk)
    return client.post(url, posted, follow=True) if posted else client.get(url)


def test_near_duplicates_lie_together_and_a_merged_card_enters_the_worksheet_with_its_links(cast, brainstorm):
    write(cast.guest, brainstorm, "Cap is loose", ["Drink spoils"], ["Chuck worn"])
    write(cast.rater, brainstorm, "loose cap", ["drink spoils", "Bottle leaks"], ["chuck worn", "Spring tired"])
    write(cast.rater, brainstorm, "Cap missing", ["Drink spoils"])
    shown = board(cast, brainstorm, step="reveal").context
    [alike] = shown["alike"]
    assert ([card.name for card in alike], shown["single"][0].name) == (["Cap is loose", "loose cap"], "Cap missing")
    board(cast, brainstorm, step="merge", card=[card.pk for card in alike])
    board(cast, brainstorm, step="accept", card=[card.pk for card in brainstorm.cards.all()])
    first, second, third = current_study(cast.project).failure_modes
    assert (first.item, first.function, first.lower_item) == (ITEM, "Close the bottle", "Machine")
    assert [row.cause for row in (first, second, third)] == ["Chuck worn", "Spring tired", ""]
    assert first.mode == second.mode != third.mode
    assert first.effect_ids == second.effect_ids == ("E1", "E2") and third.effect_ids == ("E1",)


def test_a_card_for_a_failure_mode_that_the_item_has_adds_only_what_is_new(cast, brainstorm):
    write(cast.guest, brainstorm, "Cap loose", ["Leak"], ["Chuck worn"])
    write(cast.rater, brainstorm, "cap loose", ["Spoils"], ["Chuck worn", "Spring tired"])
    reveal(cast.facilitator, brainstorm)
    for card in brainstorm.cards.all():
        cards.accept(cast.facilitator, brainstorm, [card.pk])
    rows = current_study(cast.project).failure_modes
    assert [(row.cause, len(row.effect_ids)) for row in rows] == [("Chuck worn", 2), ("Spring tired", 2)]
    assert "accepted or merged meanwhile" in board(cast, brainstorm, step=f"accept {card.pk}").text
    assert len(current_study(cast.project).failure_modes) == 2


def test_a_merge_can_be_split_and_a_parked_card_accepted_later_under_the_items_new_name(cast, brainstorm):
    write(cast.guest, brainstorm, "Too tight")
    write(cast.rater, brainstorm, "Too loose")
    reveal(cast.facilitator, brainstorm)
    merged = cards.merge(cast.facilitator, brainstorm, [card.pk for card in brainstorm.cards.all()])
    cards.split(cast.facilitator, brainstorm, merged.pk)
    finish(cast.facilitator, brainstorm)
    assert list(brainstorm.cards.values_list("name", "state")) == [("Too loose", "parked"), ("Too tight", "parked")]
    rename(cast.facilitator, ITEM, "", "Sealing")
    url = cast.url("brainstorm:reword", brainstorm.pk, brainstorm.cards.first().pk)
    client_of(cast.facilitator).post(url, {"name": "Torque low", "causes": "Clutch slips @ Machine", "accept": ""})
    [row] = current_study(cast.project).failure_modes
    assert (row.item, row.name, row.cause, row.lower_item) == (
        "Line › Sealing",
        "Torque low",
        "Clutch slips",
        "Machine",
    )


def test_an_idea_that_comes_twice_late_or_after_the_reveal_loses_nothing(cast, brainstorm):
    write(cast.guest, brainstorm, "Newer", key="a", stamp=20)
    write(cast.guest, brainstorm, "Older", key="a", stamp=10)
    write(cast.guest, brainstorm, "Withdrawn", is_withdrawn=True)
    with pytest.raises(Conflict, match="Reveal them first"):
        finish(cast.facilitator, brainstorm)
    reveal(cast.facilitator, brainstorm)
    write(cast.guest, brainstorm, "Newer", key="a", stamp=20)
    with pytest.raises(Conflict, match="after the reveal"):
        write(cast.guest, brainstorm, "Reworded", key="a", stamp=30)
    write(cast.guest, brainstorm, "Was offline")
    assert [card.name for card in brainstorm.cards.all()] == ["Newer", "Was offline"]


@pytest.mark.parametrize(
    ("fault", "place"), [({"name": " "}, "name"), ({"effects": "Leak"}, "effects"), ({"causes": [7]}, "causes")]
)
def test_a_bad_idea_is_refused_with_its_place(cast, brainstorm, fault, place):
    with pytest.raises(InputError) as refusal:
        save_idea(cast.guest, brainstorm.pk, {"key": "a", "stamp": 1, "name": "Leak"} | fault)
    assert (refusal.value.place, own_ideas(cast.guest, brainstorm)) == (place, [])


def test_a_waiting_member_is_led_to_the_brainstorm_and_back(cast, brainstorm):
    guest = client_of(cast.guest)
    assert guest.get(cast.url("brainstorm:watch"), {"idle": ""})["HX-Redirect"] == cast.url("brainstorm:write")
    finish(cast.facilitator, brainstorm)
    assert guest.get(cast.url("brainstorm:write"))["Location"] == cast.url("ratings:rate")

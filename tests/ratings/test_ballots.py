import random
from concurrent.futures import ThreadPoolExecutor

import pytest
from django.db import connection

from apps.projects.errors import Conflict
from apps.projects.models import Member
from apps.ratings.ballots import RoundClosed, save_choices
from apps.ratings.choices import Choice, now_stamp
from apps.ratings.models import Rating
from apps.ratings.rounds import open_round, reveal_round
from apps.ratings.setup import change_scale
from apps.ratings.study import study_document
from tests.helpers import client_of, make_cast, small_study


def post(cast, member, choices, round_number=1):
    body = {"round": round_number, "choices": choices}
    return client_of(member).post(cast.url("ratings:save"), body, content_type="application/json")


def test_the_newest_choice_wins_in_any_order_of_arrival(cast):
    choices = [Choice("FM1", "S", str(term), stamp=100 + term) for term in range(1, 11)] * 2
    random.Random(7).shuffle(choices)
    for choice in choices:
        save_choices(cast.guest, 1, [choice])
    assert Rating.objects.get().term == "10"


def test_a_choice_without_a_stamp_is_the_newest(cast):
    save_choices(cast.guest, 1, [Choice("FM1", "S", "3", stamp=now_stamp() + 60_000)])
    save_choices(cast.guest, 1, [Choice("FM1", "S", "4")])
    assert Rating.objects.get().term == "4"


@pytest.mark.parametrize(
    ("fault", "place"),
    [
        ({"term": "11"}, "choices[1].term"),
        ({"factor": "X"}, "choices[1].factor"),
        ({"failure_mode": "FM9"}, "choices[1].failure_mode"),
        ({"failure_mode": ["FM1"]}, "choices[1].failure_mode"),
        ({"cannot_judge": True}, "choices[1].term"),
        ({"stamp": 10**15}, "choices[1].stamp"),
        ({"reason": "a\0b"}, "choices[1].reason"),
    ],
)
def test_a_bad_choice_names_its_place_and_saves_nothing(cast, fault, place):
    good = {"failure_mode": "FM1", "factor": "S", "term": "5"}
    response = post(cast, cast.guest, [good, {**good, "factor": "O", **fault}])
    assert (response.status_code, response.json()["place"]) == (400, place)
    assert not Rating.objects.exists()


def test_an_observer_cannot_rate(cast):
    with pytest.raises(Conflict):
        save_choices(cast.observer, 1, [Choice("FM1", "S", "5")])


def test_after_the_reveal_a_retry_is_confirmed_but_a_new_choice_is_refused(cast):
    choice = {"failure_mode": "FM1", "factor": "S", "term": "5", "stamp": 1}
    post(cast, cast.guest, [choice])
    reveal_round(cast.facilitator, 1, include_unsubmitted=True)
    open_round(cast.facilitator)

    assert post(cast, cast.guest, [choice]).status_code == 200
    assert post(cast, cast.guest, [{**choice, "term": "9", "stamp": 2}]).status_code == 409
    assert [rating.term for rating in Rating.objects.all()] == ["5"]


def test_ratings_that_race_the_reveal_are_either_confirmed_and_counted_or_refused(transactional_db):
    cast = make_cast(small_study(rows=40))

    def keep_rating(member):
        confirmed = set()
        try:
            for number in range(1, 41):
                save_choices(member, 1, [Choice(f"FM{number}", "S", "5")])
                confirmed.add((f"FM{number}", member.key))
        except RoundClosed:
            pass
        connection.close()
        return confirmed

    with ThreadPoolExecutor() as pool:
        members = [Member.objects.get(pk=member.pk) for member in (cast.rater, cast.guest, cast.facilitator)]
        raters = [pool.submit(keep_rating, member) for member in members]
        while Rating.objects.count() < 10:
            pass
        reveal_round(cast.facilitator, 1, include_unsubmitted=True)
        rows = study_document(cast.project)["failure_modes"]

    counted = {(row["id"], member) for row in rows for member in row.get("ratings", {})}
    assert counted == set().union(*(rater.result() for rater in raters))


def test_priorities_are_saved_with_a_hint_at_the_answer_to_reconsider(cast):
    client, url = client_of(cast.guest), cast.url("ratings:priorities")
    circular = {"round": 1, "importance_0": "VH", "pair_0": "5", "pair_1": "1/5", "pair_2": "5"}
    assert "contradict each other" in client.post(url, circular).text
    assert "fit together" in client.post(url, {**circular, "pair_1": "9", "pair_2": "2"}).text

    ballot = cast.guest.ballots.get()
    assert ballot.importance == {"S": "VH"}
    assert ballot.comparisons == [["S", "O", "5"], ["S", "D", "9"], ["O", "D", "2"]]


def test_a_reason_and_an_answer_never_undo_each_other(cast):
    save_choices(cast.guest, 1, [Choice("FM1", "S", reason="Seen twice", stamp=20)])
    save_choices(cast.guest, 1, [Choice("FM1", "S", "9", stamp=10)])
    save_choices(cast.guest, 1, [Choice("FM1", "S", reason="Seen three times", stamp=30)])
    assert Rating.objects.values_list("term", "reason").get() == ("9", "Seen three times")


@pytest.mark.parametrize(
    "change", [lambda actor: change_scale(actor, "1-5"), lambda actor: open_round(actor, blind=False)]
)
def test_a_choice_made_on_another_scale_or_promise_of_secrecy_is_refused(cast, change):
    client = client_of(cast.guest)
    page = client.get(cast.url("ratings:rate")).context
    change(cast.facilitator)
    choices = [{"failure_mode": "FM1", "factor": "S", "term": "5"}]
    body = {"round": 1, "premise": page["sheet"]["premise"], "choices": choices}

    assert client.post(cast.url("ratings:save"), body, content_type="application/json").status_code == 409
    assert not Rating.objects.exists()
    assert client.get(cast.url("ratings:watch_round"), {"state": page["state"]})["HX-Refresh"] == "true"


def test_one_changed_priority_leaves_the_others_and_a_later_round_can_withdraw_it(cast):
    client, url = client_of(cast.guest), cast.url("ratings:priorities")
    client.post(url, {"round": 1, "importance_0": "VH"})
    client.post(url, {"round": 1, "pair_0": "3"})
    reveal_round(cast.facilitator, 1, include_unsubmitted=True)
    assert study_document(cast.project)["members"][-1].keys() >= {"importance", "comparisons"}

    open_round(cast.facilitator)
    client.post(url, {"round": 2, "pair_0": ""})
    reveal_round(cast.facilitator, 2, include_unsubmitted=True)
    member = study_document(cast.project)["members"][-1]
    assert (member["importance"], member.get("comparisons")) == ({"S": "VH"}, None)

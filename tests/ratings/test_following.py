import pytest

from apps.engine.errors import InputError
from apps.projects.errors import Conflict
from apps.ratings.agreed import Agreement, agree
from apps.ratings.ballots import save_choices, submit_ballot
from apps.ratings.choices import Choice
from apps.ratings.progress import progress
from apps.ratings.rounds import open_round, open_round_of, reveal_round
from apps.ratings.session.following import Topic, vote_again
from apps.ratings.study import study_document
from tests.helpers import client_of, make_cast
from tests.ratings.bottling import EFFECTS, bottling

SCRAP = Topic("FM1", "S", "E2")


@pytest.fixture
def cast(db):
    cast = make_cast(bottling())
    for member, term in ((cast.guest, 3), (cast.rater, 7)):
        vote(member, 1, term, reason=f"Reason for {term}")
        submit_ballot(member, 1)
    reveal_round(cast.facilitator, 1)
    return cast


def vote(member, number, term, **more):
    member.project.refresh_from_db()
    save_choices(member, number, [Choice(None, "S", term, effect="E2", **more)])


def end_vote(cast):
    client_of(cast.facilitator).post(cast.url("workspace:end_vote"), {"round": 2})


def scrap(cast):
    return study_document(cast.project)["effects"][1]


def test_a_phone_follows_the_cell_without_changing_the_project(cast, django_assert_max_num_queries):
    phone, url, version = client_of(cast.guest), cast.url("ratings:follow"), cast.project.version
    state = phone.get(url).context["state"]
    with django_assert_max_num_queries(4):
        assert phone.get(url, {"state": state}).status_code == 204
    client_of(cast.facilitator).post(cast.url("ratings:show_topic"), SCRAP.query)
    page = phone.get(url, {"state": state})
    assert EFFECTS["E2"] in page.text and "Reason for 7" in page.text
    assert page.context["topic"].own_term == "3"
    assert cast.project.version == version


def test_voting_again_asks_one_effect_and_stays_blind_until_the_reveal(cast):
    before = scrap(cast)
    assert vote_again(cast.facilitator, SCRAP) == vote_again(cast.facilitator, SCRAP)
    page = client_of(cast.guest).get(cast.url("ratings:follow"), follow=True)
    assert [card["effect_id"] for card in page.context["sheet"]["rows"]] == ["E2"]
    with pytest.raises(InputError, match="not an effect of this round"):
        save_choices(cast.guest, 2, [Choice(None, "S", 5, effect="E1")])

    vote(cast.guest, 2, 6)
    vote(cast.rater, 2, 2)
    vote(cast.rater, 2, None)
    assert progress(open_round_of(cast.project))["submitted"] == 1
    assert scrap(cast) == before
    end_vote(cast)
    assert scrap(cast)["ratings"] == {cast.guest.key: "6", cast.rater.key: "7"}


def test_a_decided_high_severity_is_hidden_during_the_vote_and_stands_after_it(cast):
    agree(cast.facilitator, [Agreement(None, "S", "9", effect="E2")])
    vote_again(cast.facilitator, SCRAP)
    assert client_of(cast.observer).get(cast.url("ratings:follow")).context["topic"].agreed is None
    vote(cast.guest, 2, 4)
    end_vote(cast)
    assert (scrap(cast)["agreed"], scrap(cast)["challenged"]) == ("9", True)


def test_a_vote_that_nobody_joins_leaves_no_round_and_none_replaces_an_open_round(cast):
    vote_again(cast.facilitator, SCRAP)
    end_vote(cast)
    assert cast.project.rounds.count() == 1
    with pytest.raises(InputError, match="no such rating"):
        vote_again(cast.facilitator, Topic("FM1", "S", "E4"))
    open_round(cast.facilitator)
    with pytest.raises(Conflict, match="Round 2 is open"):
        vote_again(cast.facilitator, SCRAP)

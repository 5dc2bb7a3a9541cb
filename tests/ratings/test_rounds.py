import pytest

from apps.actions.services import add_action, update_action
from apps.analysis.rows import add_failure_modes, propose_failure_mode
from apps.projects.errors import Conflict
from apps.ratings import rounds
from apps.ratings.ballots import save_choices, submit_ballot
from apps.ratings.choices import Choice
from apps.ratings.models import Rating
from apps.ratings.progress import progress
from apps.ratings.rating_sheet import rating_sheet
from apps.ratings.study import current_fingerprint, study_document
from tests.helpers import client_of, make_cast, rate, small_study


def first_row(cast):
    return study_document(cast.project)["failure_modes"][0]


@pytest.fixture
def revealed(cast):
    rate(cast.rater, {"FM1": (3, 3, 3), "FM2": (4, 4, 4)})
    rate(cast.guest, {"FM1": (9, 3, 3), "FM2": (4, 4, 4)})
    rounds.reveal_round(cast.facilitator, 1)
    return cast


def test_nothing_counts_before_the_reveal_even_when_all_have_finished(cast):
    for member in (cast.rater, cast.guest):
        rate(member, {"FM1": (5, 5, 5)})
    assert "ratings" not in first_row(cast)
    assert rounds.open_round_of(cast.project).number == 1


def test_unsubmitted_ratings_count_only_if_the_facilitator_says_so(cast):
    rate(cast.rater, {"FM1": (5, 5, 5)})
    rate(cast.guest, {"FM1": (9, 9, 9)}, submit=False)
    rounds.reveal_round(cast.facilitator, 1)
    assert list(first_row(cast)["ratings"]) == [cast.rater.key]
    assert "without submitting" in client_of(cast.facilitator).get(cast.url("ratings:discuss")).text

    rounds.count_unsubmitted(cast.facilitator, 1)
    assert list(first_row(cast)["ratings"]) == [cast.rater.key, cast.guest.key]


def test_a_second_reveal_changes_nothing(cast):
    rate(cast.guest, {"FM1": (9, 9, 9)}, submit=False)
    assert rounds.reveal_round(cast.facilitator, 1)
    assert not rounds.reveal_round(cast.facilitator, 1, include_unsubmitted=True)
    assert "ratings" not in first_row(cast)


def test_in_a_round_that_is_not_blind_ratings_count_at_once(cast):
    rounds.open_round(cast.facilitator, blind=False)
    before = current_fingerprint(cast.project)
    rate(cast.guest, {"FM1": (9, None, None)}, submit=False)
    assert first_row(cast)["ratings"] == {cast.guest.key: {"S": "9"}}
    assert current_fingerprint(cast.project) != before


def test_a_round_under_way_cannot_be_redrawn(cast):
    rate(cast.guest, {"FM1": (9, 9, 9)})
    with pytest.raises(Conflict):
        rounds.open_round(cast.facilitator, blind=False)


def test_a_further_round_replaces_only_what_is_answered_again_and_erases_nothing(revealed):
    rounds.open_round(revealed.facilitator, ["FM1"])
    save_choices(revealed.guest, 2, [Choice("FM1", "S", "6"), Choice("FM1", "D", cannot_judge=True)])
    submit_ballot(revealed.guest, 2)
    rounds.reveal_round(revealed.facilitator, 2)

    assert first_row(revealed)["ratings"][revealed.guest.key] == {"S": "6", "O": "3"}
    assert Rating.objects.filter(ballot__round__number=1).count() == 12


def test_a_further_round_shows_the_spread_and_reasons_beside_ones_own_answer(cast):
    save_choices(cast.rater, 1, [Choice("FM1", "S", "3", reason="Only cosmetic")])
    rate(cast.guest, {"FM1": (9, None, None)})
    rounds.reveal_round(cast.facilitator, 1, include_unsubmitted=True)
    [row] = rating_sheet(cast.guest, rounds.open_round(cast.facilitator, ["FM1"]))["rows"]

    assert row["earlier"]["S"]["term"] == "9"
    assert row["spread"]["S"] == [0, 0, 1, 0, 0, 0, 0, 0, 1, 0]
    assert row["reasons"]["S"] == [{"name": "rater", "term": "3", "reason": "Only cosmetic"}]


def test_an_accepted_proposal_joins_a_partial_round_but_a_new_row_does_not(revealed):
    round_ = rounds.open_round(revealed.facilitator, ["FM1"])
    rounds.accept_proposal(revealed.facilitator, propose_failure_mode(revealed.guest, {"name": "Valve sticks"}))
    add_failure_modes(revealed.facilitator, [{"name": "For later"}])
    assert [row.name for row in round_.failure_modes()] == ["Failure 1", "Valve sticks"]


def test_progress_leaves_out_observers_and_a_facilitator_who_does_not_rate(cast):
    rate(cast.guest, {"FM1": (5, 5, None)})
    status = progress(rounds.open_round_of(cast.project))
    assert (status["submitted"], status["expected"], status["cells"]) == (1, 2, 9)
    assert [(member["name"], member["answered"]) for member in status["members"]] == [("rater", 0), ("guest", 2)]


def test_discuss_first_lists_the_cell_that_moves_a_rank_until_it_is_agreed(revealed):
    client = client_of(revealed.facilitator)
    [topic] = client.get(revealed.url("rankings:topics"), {"method": "rpn"}).context["topics"]
    # 3 × 3 × 3 = 27 and 9 × 3 × 3 = 81 lie on either side of FM2's 64.
    assert (topic["id"], topic["rank_if_lowest"], topic["rank_if_highest"]) == ("FM1", 2, 1)

    client.post(revealed.url("ratings:cell") + "?failure_mode=FM1&factor=S", {"term": "7", "rationale": "Tested"})
    assert first_row(revealed)["rationale"] == {"S": "Tested"}
    assert client.get(revealed.url("rankings:topics")).context["topics"] == []


def test_kendalls_w_is_given_for_each_round(revealed):
    rounds.open_round(revealed.facilitator, ["FM1"])
    rate(revealed.guest, {"FM1": (2, None, None)})
    rounds.reveal_round(revealed.facilitator, 2)
    table = client_of(revealed.observer).get(revealed.url("ratings:concordance")).context["rounds"]
    assert [(entry["round"], entry["kendalls_w"]["S"]) for entry in table] == [(1, 0), (2, 1)]


def test_an_anonymous_study_has_no_names_ids_or_groups(db):
    members = [{"id": "key-a", "name": "Member A", "group": "Quality"}]
    rows = [{"id": "FM1", "name": "Leak", "ratings": {"key-a": {"S": "5"}}}]
    cast = make_cast(small_study(anonymous=True, members=members, failure_modes=rows))
    assert study_document(cast.project)["members"] == [{"id": "V1", "name": "Voice 1", "weight": 1, "group": "Group 1"}]
    assert first_row(cast)["ratings"] == {"V1": {"S": "5"}}


def test_a_round_without_answers_can_be_redrawn_or_cancelled(revealed):
    rounds.open_round(revealed.facilitator)
    redrawn = rounds.open_round(revealed.facilitator, ["FM1"], factors=["d"])
    assert (redrawn.number, list(redrawn.cells.of_row)) == (2, [("FM1", "D")])
    client_of(revealed.facilitator).post(revealed.url("ratings:cancel_round"), {"round": 2})
    assert revealed.project.rounds.count() == 1


def test_anonymity_keeps_groups_together_that_differ_only_in_letter_case(db):
    members = [{"id": group, "group": group, "importance": {"S": "H"}} for group in ("Quality", "quality")]
    cast = make_cast(small_study(anonymous=True, members=members))
    assert [member["group"] for member in study_document(cast.project)["members"]] == ["Group 1", "Group 1"]


def test_a_member_who_did_not_submit_is_told_that_their_ratings_do_not_count(cast):
    rate(cast.rater, {"FM1": (None, 5, None)}, submit=False)
    rounds.reveal_round(cast.facilitator, 1)
    assert "before you submitted" in client_of(cast.rater).get(cast.url("ratings:rate")).text


def test_the_ten_riskiest_rows_can_be_chosen_for_a_round(db):
    rows = [{"id": f"FM{n}", "name": "Leak", "agreed": {"S": n % 10 + 1, "O": 2, "D": 2}} for n in range(12)]
    cast = make_cast(small_study(failure_modes=rows))
    entries = client_of(cast.facilitator).get(cast.url("ratings:new_round")).context["rows"]
    assert [entry["row"].id for entry in entries if not entry["is_riskiest"]] == ["FM0", "FM10"]


def test_between_rounds_a_member_is_pointed_to_their_open_actions(revealed):
    client, url = client_of(revealed.guest), revealed.url("ratings:rate")
    action = add_action(revealed.facilitator, revealed.project.failure_modes.first(), title="Fix", owner=revealed.guest)
    assert "See your actions" in client.get(url).text
    update_action(revealed.guest, action, status="done")
    assert "See your actions" not in client.get(url).text

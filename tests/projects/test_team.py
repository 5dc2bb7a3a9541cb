import pytest

from apps.engine.errors import InputError
from apps.projects.errors import Conflict
from apps.projects.team import add_member, remove_member, update_member
from apps.ratings.rounds import reveal_round
from apps.ratings.study import study_document
from tests.helpers import client_of, rate


def edit(cast, member, **fields):
    data = {"name": member.name, "role": member.role, "group": "", "basis": "number", "weight": 1, **fields}
    response = client_of(cast.facilitator).post(cast.url("projects:edit_member", member.pk), data)
    member.refresh_from_db()
    return response


@pytest.mark.parametrize("weight", [0, -1, float("nan"), float("inf"), "heavy", True])
def test_a_weight_must_be_positive_and_finite(cast, weight):
    with pytest.raises(InputError) as refusal:
        add_member(cast.facilitator, name="Member A", weight=weight)
    assert refusal.value.place == "weight"
    assert not cast.project.members.filter(name="Member A").exists()


def test_a_weight_in_words_becomes_the_centroid(cast):
    edit(cast, cast.rater, basis="term", term="H")
    assert cast.rater.weight == 0.75


def test_a_profile_gives_the_papers_score_and_age_can_be_left_out(cast):
    profile = {"basis": "profile", "education": "master", "position": "engineer", "years": 17}
    edit(cast, cast.rater, **profile, age=38)
    assert cast.rater.weight == 14
    edit(cast, cast.rater, **profile)
    assert cast.rater.weight == 11


def test_a_refused_edit_keeps_what_was_typed(cast):
    response = edit(cast, cast.rater, weight=-2, group="Quality")
    assert "positive finite" in response.text
    assert 'value="Quality"' in response.text
    assert (cast.rater.weight, cast.rater.group) == (1, "")


def test_the_last_facilitator_cannot_leave_or_step_down(cast):
    with pytest.raises(Conflict):
        remove_member(cast.facilitator, cast.facilitator)
    with pytest.raises(Conflict):
        update_member(cast.facilitator, cast.facilitator, role="rater")
    update_member(cast.facilitator, cast.rater, role="facilitator")
    update_member(cast.facilitator, cast.facilitator, role="rater")
    assert cast.project.members.get(role="facilitator") == cast.rater


def test_a_guest_cannot_become_a_facilitator(cast):
    with pytest.raises(InputError, match="account"):
        update_member(cast.facilitator, cast.guest, role="facilitator")


def test_an_unknown_account_is_named(cast):
    data = {"username": "nobody", "role": "rater", "weight": 1}
    assert "No account has" in client_of(cast.facilitator).post(cast.url("projects:add_member"), data).text


def test_removed_members_and_observers_do_not_count(cast):
    for member in (cast.facilitator, cast.rater, cast.guest):
        rate(member, {"FM1": (5, 5, 5)})
    reveal_round(cast.facilitator, 1)
    guest = client_of(cast.guest)
    remove_member(cast.facilitator, cast.guest)
    update_member(cast.facilitator, cast.rater, role="observer")

    assert list(study_document(cast.project)["failure_modes"][0]["ratings"]) == [cast.facilitator.key]
    assert guest.get(cast.url("workspace:overview")).status_code == 404


def test_the_history_says_who_changed_what(cast):
    update_member(cast.facilitator, cast.rater, weight=2.5)
    event = cast.project.events.first()
    assert (event.actor_name, event.subject, event.before, event.after) == ("facilitator", "rater", "1", "2.5")


def test_the_team_cannot_outgrow_what_can_be_ranked(cast, monkeypatch):
    monkeypatch.setattr("apps.projects.size.MAX_MEMBERS", 3)
    with pytest.raises(Conflict, match="at most 3"):
        update_member(cast.facilitator, cast.observer, role="rater")
    with pytest.raises(Conflict, match="at most 3"):
        add_member(cast.facilitator, name="One too many")
    assert cast.project.members.voting().count() == 3

import json

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.test import Client
from django.urls import reverse

from apps.accounts.models import User
from apps.analysis.rows import propose_failure_mode
from apps.engine.ranking import rank
from apps.exchange.study_import import import_study
from apps.projects.errors import Conflict
from apps.projects.invitations import create_invitation, join
from apps.projects.models import Member
from apps.projects.team import add_member, remove_member, update_member
from apps.ratings.rounds import open_round, reveal_round
from apps.ratings.setup import set_anonymous
from apps.ratings.study import current_study
from tests.api.clients import Api
from tests.helpers import client_of, make_cast, rate, small_study


@pytest.fixture
def user(db):
    return User.objects.create(username="facilitator")


def test_anonymity_holds_from_the_moment_that_it_is_shown_to_someone_who_joins(user):
    me = import_study(user, small_study(anonymous=True))
    link = reverse("projects:join", args=[create_invitation(me).secret])
    set_anonymous(me, False)
    assert "without names" not in Client().get(link).text
    set_anonymous(me, True)
    assert "without names" in Client().get(link).text
    with pytest.raises(Conflict, match="promised"):
        set_anonymous(me, False)


@pytest.mark.parametrize("from_the_start", [True, False])
def test_an_anonymous_project_does_not_say_who_proposed_a_row(db, from_the_start):
    cast = make_cast(small_study(anonymous=from_the_start))
    propose_failure_mode(cast.guest, {"name": "Valve sticks"})
    set_anonymous(cast.facilitator, True)
    api = Api(cast.facilitator)
    assert api.results("history/?area=worksheet", "actor") == ["A member"]
    assert api.results("failure-modes/?state=proposed", "proposed_by") == [None]


def test_a_project_made_on_the_pages_keeps_votes_from_guests_until_it_says_otherwise(user):
    client_of(user).post(reverse("workspace:new_project"), {"title": "Pump", "kind": "process", "scale": "1-10"})
    me = user.seats.get()
    guest = client_of(join(create_invitation(me), "guest"))

    def statuses():
        routes = ("exchange:workbook", "exchange:study_file", "exchange:worksheet_csv")
        return [guest.get(reverse(route, args=[me.project_id])).status_code for route in routes]

    assert statuses() == [403, 403, 200]
    Api(me).patch("", {"restrict_exports": False})
    assert statuses() == [200, 200, 200]
    assert not Api(user).post("projects/", small_study())["restrict_exports"]


def test_the_facilitator_of_a_full_imported_team_cannot_add_a_vote(user):
    members = [{"id": f"m{number}"} for number in range(500)]
    me = import_study(user, small_study(members=members))
    with pytest.raises(Conflict, match="at most 500"):
        rate(me, {"FM1": (5, 5, 5)})
    with pytest.raises(Conflict, match="at most 500"):
        join(create_invitation(me), "One more")
    assert Api(me).post("failure-modes/", {"name": "Still editable"})["id"] == "FM4"
    assert client_of(me).get(reverse("workspace:overview", args=[me.project_id])).status_code == 200


def test_a_deactivated_facilitator_does_not_let_the_last_active_one_leave(cast):
    add_member(cast.facilitator, username="outsider", role="facilitator")
    User.objects.filter(username="outsider").update(is_active=False)
    with pytest.raises(Conflict, match="needs a facilitator"):
        remove_member(cast.facilitator, cast.facilitator)
    with pytest.raises(Conflict, match="needs a facilitator"):
        update_member(cast.facilitator, cast.facilitator, role="rater")


@pytest.fixture
def own_export(user):
    me = import_study(user, small_study(rows=1))
    rate(me, {"FM1": (2, 2, 2)})
    reveal_round(me, 1)
    return Api(me).get("study/")


def rpn_after_rating_tens(project_id):
    me = Member.objects.get(project=project_id, role="facilitator")
    open_round(me)
    rate(me, {"FM1": (10, 10, 10)})
    reveal_round(me, 2)
    return round(rank(current_study(me.project), "rpn")["ranking"][0]["score"], 1)


def test_an_import_takes_the_seat_that_has_your_name_unless_you_say_otherwise(user, own_export):
    api = Api(user)
    assert rpn_after_rating_tens(api.post("projects/", own_export)["id"]) == 1000
    assert rpn_after_rating_tens(api.post("import/?seat=none", own_export)["id"]) == 89.4
    own_export["members"][0]["name"] = "Under another name"
    assert rpn_after_rating_tens(api.post("import/?seat=F1", own_export)["id"]) == 1000
    assert api.refusal("POST", "projects/?seat=F9", own_export) == (400, "seat")


def test_the_import_page_offers_your_own_seat(user, own_export):
    client, file = client_of(user), SimpleUploadedFile("study.json", json.dumps(own_export).encode())
    preview = client.post(reverse("exchange:import"), {"file": file}, follow=True)
    assert '<option value="F1" selected>' in preview.text
    client.post(preview.request["PATH_INFO"], {"title": "Again", "seat": "F1", "import": ""})
    assert rpn_after_rating_tens(user.seats.get(project__title="Again").project_id) == 1000

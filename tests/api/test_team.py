import pytest
from django.test import Client

from tests.api.clients import Api

PROFILE = {"education": "associate", "position": "technician", "years": 16, "age": 39}


@pytest.mark.parametrize(
    ("fields", "weight"), [({"weight": 2.5}, 2.5), ({"weight": "H"}, 0.75), ({"profile": PROFILE}, 11)]
)
def test_a_weight_is_a_number_a_term_or_a_profile(api, cast, fields, weight):
    assert api.post("members/", {"name": "Member A", **fields})["weight"] == weight
    api.patch(f"members/{cast.rater.key}/", fields)
    assert api.get(f"members/{cast.rater.key}/")["weight"] == weight


@pytest.mark.parametrize(
    ("fields", "place"),
    [
        ({"weight": 0}, "weight"),
        ({"profile": {}}, "profile"),
        ({"profile": PROFILE, "weight": 1}, "profile"),
        ({"profile": {"years": -1}}, "profile.years"),
        ({"username": "nobody"}, "username"),
        ({"role": "facilitator"}, "role"),
        ({"id": "F1"}, "id"),
    ],
)
def test_a_bad_member_is_refused_with_its_place(api, fields, place):
    assert api.refusal("POST", "members/", {"name": "Member A", **fields}) == (400, place)


def test_an_account_sees_the_project_while_it_is_a_member(api, cast):
    newcomer = Api(cast.outsider)
    member = api.post("members/", {"username": "outsider", "role": "observer"})
    assert newcomer.results("projects/", "my_id") == [member["id"]]
    assert api.results("members/?role=observer", "name") == ["observer", "outsider"]
    api.delete(f"members/{member['id']}/")
    assert newcomer.results("projects/") == []
    assert api.refusal("DELETE", f"members/{cast.facilitator.key}/") == (409, "role")


def test_guests_join_by_an_invitations_url_until_it_is_revoked(api):
    invitation = api.post("invitations/")
    Client().post(invitation["url"], {"name": "Guest A"})
    assert invitation in api.results("invitations/")
    api.delete(f"invitations/{invitation['id']}/")
    Client().post(invitation["url"], {"name": "Guest B"})
    last = api.results("members/")[-1]
    assert (last["name"], last["role"], last["held_by"]) == ("Guest A", "rater", "guest")
    assert invitation not in api.results("invitations/")


def test_a_link_to_a_seat_works_once(api):
    assert api.post("members/", {"id": "a", "name": "Member A"})["held_by"] == "nobody"
    link = api.post("invitations/", {"seat": "a"})
    Client().post(link["url"], {"name": "Member A"})
    assert (link["seat"], api.get("members/a/")["held_by"]) == ("a", "guest")
    assert link["id"] not in api.results("invitations/", "id")


@pytest.mark.parametrize(
    ("body", "refusal"),
    [
        ({"role": "facilitator"}, (400, "role")),
        ({"expires_at": "2001-01-01T00:00:00Z"}, (400, "expires_at")),
        ({"seat": "nobody"}, (400, "seat")),
        ({"seat": "F1", "role": "rater"}, (400, "seat")),
        ({"seat": "F1"}, (409, "")),
    ],
)
def test_a_bad_invitation_is_refused(api, body, refusal):
    assert api.refusal("POST", "invitations/", body) == refusal

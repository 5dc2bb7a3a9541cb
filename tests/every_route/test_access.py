import pytest
from django.urls import reverse

from tests.api.scene import undone
from tests.every_route.roles import ROLES
from tests.every_route.table import RIGHTS
from tests.every_route.walking import make_walk, site_routes

METHODS = ("GET", "POST", "PUT", "PATCH", "DELETE")
REFUSALS = (401, 403, 404, 405)


def is_refused(response):
    to_sign_in = response.headers.get("Location", "").startswith(reverse("account_login") + "?next=")
    return response.status_code in REFUSALS or to_sign_in


def test_every_route_has_a_line_in_the_table():
    assert site_routes().keys() == RIGHTS.keys()


@pytest.mark.parametrize("role", ROLES)
def test_every_route_and_method_lets_in_those_with_the_right_and_nobody_else(db, role):
    walk, wrong = make_walk(), []
    client = walk.client(role)
    cookies = client.cookies.output(attrs=[], header="", sep=";")
    for name, rights in RIGHTS.items():
        for method in METHODS:
            # Each call starts afresh, also after one that signs out or deletes the project.
            client.cookies.clear()
            client.cookies.load(cookies)
            with undone():
                response = client.generic(method, walk.urls[name], content_type="application/x-www-form-urlencoded")
            if is_refused(response) == (role in rights.get(method, ())) or response.status_code >= 500:
                wrong.append((name, method, response.status_code))
            is_inside = str(walk.cast.facilitator.project_id) in walk.urls[name] and method in rights
            if role == "outsider" and is_inside and response.status_code != 404:
                wrong.append((name, method, f"{response.status_code} tells an outsider that the project exists"))
    assert not wrong, "\n".join(map(str, wrong))


def test_ids_of_one_project_open_nothing_under_another(db):
    own, other = make_walk(), make_walk()
    client, project = own.client("facilitator"), str(own.cast.facilitator.project_id)
    foreign = {
        name: url.replace(str(other.cast.facilitator.project_id), project)
        for name, url in other.urls.items()
        if {"project_id"} < site_routes()[name].regex.groupindex.keys() and not name.startswith("api:")
    }
    # A saved scale belongs to the account, which is the same in both.
    del foreign["workspace:forget_scale"]
    statuses = {client.generic(method, url).status_code for name, url in foreign.items() for method in RIGHTS[name]}
    assert statuses == {404}


def test_a_form_without_its_csrf_token_is_refused_everywhere(db):
    walk = make_walk()
    client = walk.client("facilitator")
    client.handler.enforce_csrf_checks = True
    forms = [name for name, rights in RIGHTS.items() if "POST" in rights and not name.startswith("api:")]
    assert {client.post(walk.urls[name]).status_code for name in forms} == {403}

import pytest
from django.test import Client

from apps.accounts.models import ApiToken
from apps.projects.team import remove_member
from tests.api.clients import Api, error_of
from tests.api.scene import BLOCKED_BY_THE_ROUND, BODIES, OPERATIONS, make_scene, undone
from tests.every_route.table import RIGHTS
from tests.helpers import client_of, make_cast, small_study

EVERYONE = {"facilitator", "rater", "observer"}
OUTSIDE_PROJECTS = {
    *("projects", "examples", "copy_example", "methods", "import", "preview_import"),
    *("all_figures", "tasks", "search", "bin", "binned", "restore_from_bin"),
    *("presets", "saved_scales", "saved_scale"),
}
IN_PROJECTS = [(name, method) for name, method in OPERATIONS if name not in OUTSIDE_PROJECTS]


@pytest.fixture
def scene(db):
    return make_scene()


def statuses(api, scene, operations):
    found = {}
    for name, method in operations:
        with undone():
            found[name, method] = api.call(method, scene.path(name), BODIES.get((name, method))).status_code
    return found


@pytest.mark.parametrize("role", sorted(EVERYONE))
def test_each_role_is_let_through_where_it_has_the_right_and_nowhere_else(scene, role):
    for (name, method), status in statuses(Api(getattr(scene.cast, role)), scene, IN_PROJECTS).items():
        allowed = role in RIGHTS[f"api:{name}"][method]
        success = {409} if (name, method) in BLOCKED_BY_THE_ROUND else {200, 201, 202, 204}
        assert status in (success if allowed else {403}), (name, method)


def test_an_outsider_a_removed_member_and_a_token_for_another_project_find_nothing(scene):
    remove_member(scene.cast.facilitator, scene.cast.rater)
    elsewhere = make_cast(small_study()).project.pk
    for api in (Api(scene.cast.outsider), Api(scene.cast.rater), Api(scene.cast.facilitator, project_id=elsewhere)):
        assert set(statuses(api, scene, IN_PROJECTS).values()) == {404}


def test_what_belongs_to_one_project_is_not_found_under_another(scene):
    scene.ids["project_id"] = make_cast(small_study(rows=0)).project.pk
    names = ("action", "invitation", "revision_study", "revision_changes", "member", "failure_mode", "round")
    operations = [operation for operation in OPERATIONS if operation[0] in names]
    assert set(statuses(Api(scene.cast.facilitator), scene, operations).values()) == {404}
    assert Api(scene.cast.rater).refusal("DELETE", scene.path("saved_scale")) == (404, "")


def test_without_a_token_every_route_gives_401_even_to_a_browser_that_is_signed_in(scene):
    api = Api(scene.cast.facilitator)
    api.client = client_of(scene.cast.facilitator)
    assert set(statuses(api, scene, OPERATIONS).values()) == {401}


@pytest.mark.parametrize("header", ["", "Bearer", "Bearer rr_unknown", "Basic {secret}", "{secret}", "Bearer é\0"])
def test_anything_but_a_known_bearer_token_gives_401(api, header):
    response = Client().get("/api/v1/projects/", headers={"Authorization": header.format(secret=api.secret)})
    assert (response.status_code, response["WWW-Authenticate"]) == (401, "Bearer")
    assert error_of(response)["code"] == "unauthenticated"


def test_a_revoked_token_stops_at_once(api):
    assert api.get("")["my_role"] == "facilitator"
    ApiToken.objects.all().delete()
    assert api.refusal("GET", "") == (401, "")


def test_a_read_only_token_reads_everything_but_the_links_that_would_let_it_rate(scene):
    for (name, method), status in statuses(Api(scene.cast.facilitator, read_only=True), scene, OPERATIONS).items():
        assert status == (200 if method == "GET" and name != "invitations" else 403), (name, method)


def test_a_token_limited_to_one_project_lists_only_that_and_creates_none(scene):
    make_cast(small_study())
    api = Api(scene.cast.facilitator, project_id=scene.cast.project.pk)
    assert api.results("/projects/", "id") == [scene.ids["project_id"]]
    assert api.refusal("POST", "/projects/", small_study()) == (403, "")
    assert api.refusal("POST", "copy/", {"title": "Copy"}) == (403, "")
    assert api.refusal("POST", "/import/", small_study()) == (403, "")
    assert api.refusal("POST", "/examples/car-lamp/copy/") == (403, "")
    assert api.refusal("GET", "/scales/saved/") == (403, "")

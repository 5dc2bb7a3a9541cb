"""The archive, the bin and handing over."""

import threading

import pytest
from django.apps import apps
from django.test import Client
from django.urls import reverse

from apps.accounts.models import User
from apps.actions.study import full_study_document
from apps.exchange.approval.answering import answer_request, waiting_for
from apps.exchange.approval.sending import send_for_approval
from apps.projects import shelving
from apps.projects.invitations import create_invitation
from apps.projects.models import Project
from apps.rankings.runs import reveal_and_rank
from fmea_site.chores import Chore, repeat
from tests.api.clients import Api
from tests.api.scene import BODIES, OPERATIONS, make_scene, undone
from tests.clock import Clock
from tests.every_route.table import RIGHTS
from tests.every_route.walking import make_walk
from tests.helpers import client_of, make_cast, rate, small_study

BIN, ALL_PROJECTS = reverse("workspace:bin"), reverse("workspace:all_projects")


@pytest.mark.slow
def test_an_archived_project_takes_no_change_by_any_route(db):
    scene = make_scene()
    api, project = Api(scene.cast.facilitator), scene.cast.project
    assert api.post("archive/", status=200)["archived_at"]

    def state():
        written = ["projects.Event", "ratings.Rating", "ratings.Ballot", "comments.Comment", "projects.Member"]
        own = [list(apps.get_model(name).objects.order_by("pk").values()) for name in written]
        return own, full_study_document(Project.objects.get(pk=project.pk))

    before, refused = state(), set()
    allowed = {
        ("webhook", "DELETE"),
        ("unarchive", "POST"),
        ("move_to_bin", "POST"),
        ("project", "DELETE"),
        ("copy", "POST"),
    }
    for name, method in OPERATIONS:
        if method != "GET" and str(project.pk) in scene.path(name) and (name, method) not in allowed:
            with undone():
                if api.call(method, scene.path(name), BODIES.get((name, method))).status_code == 409:
                    refused.add(name)
                assert state() == before, name
    assert {"project", "own_ratings", "comments", "actions", "members"} <= refused
    assert api.call("GET", "export/?format=form").status_code == 200
    assert api.post("copy/", {"title": "Next model"})["archived_at"] is None
    assert api.results("/projects/?archived=true", "id") == [str(project.pk)]


def test_the_archive_has_its_own_list_and_a_way_back(cast):
    client = client_of(cast.facilitator)
    assert "This project is archived" in client.post(cast.url("workspace:archive"), follow=True).text
    assert "Brake line" not in client.get("/").text and "Brake line" in client.get("/?show=archived").text
    assert not client.get(cast.url("workspace:worksheet")).context["page"]["rights"]["edit"]
    assert "This project is archived" not in client.post(cast.url("workspace:unarchive"), follow=True).text
    assert [event.code for event in cast.project.events.all()[:2]] == ["project_unarchived", "project_archived"]


@pytest.mark.slow
def test_no_route_reaches_a_project_in_the_bin(db):
    walk = make_walk(title="Secret line")
    clients = {role: walk.client(role) for role in ("facilitator", "guest")}
    clients["facilitator"].post(walk.cast.url("workspace:delete"), follow=True)
    inside = (walk.scene.ids["project_id"], walk.scene.ids["run_id"])
    for role, client in clients.items():
        for name, url in walk.urls.items():
            for method in (method for method, roles in RIGHTS[name].items() if role in roles):
                if any(part in url for part in inside):
                    assert client.generic(method, url).status_code == 404, (role, name, method)
                elif method == "GET" and name not in ("workspace:bin", "api:bin", "api:schema"):
                    assert b"Secret line" not in client.get(url).content, (role, name)


def test_links_and_offers_rest_while_in_the_bin_and_all_comes_back(cast):
    rate(cast.guest, {"FM1": (2, 2, 2)})
    reveal_and_rank(cast.facilitator, 1)
    links = [
        reverse("projects:join", args=[create_invitation(cast.facilitator).secret]),
        reverse("projects:resume", args=[cast.guest.guest_secret]),
    ]
    other, before = Api(make_cast(small_study(rows=0)).facilitator), full_study_document(cast.project)

    def reach():
        found = [len(other.results(path)) for path in ("reuse/?search=failure", "/search/?search=failure")]
        return [Client().get(link).status_code for link in links], found

    shelving.move_to_bin(cast.facilitator)
    assert reach() == ([410, 404], [0, 0])
    client_of(cast.rater).post(BIN, {"project": cast.project.pk})
    assert cast.project.binned_at
    client_of(cast.facilitator).post(BIN, {"project": cast.project.pk})
    assert reach() == ([200, 302], [3, 3])
    assert full_study_document(cast.project) == before


def test_after_thirty_days_the_bin_destroys_all_of_a_project(cast, monkeypatch):
    rate(cast.guest, {"FM1": (2, 2, 2)})
    reveal_and_rank(cast.facilitator, 1)
    send_for_approval(cast.facilitator, [{"username": "rater", "capacity": "Quality"}])
    answer_request(cast.rater, waiting_for(cast.rater.user).get(), "approved")
    kept, clock, api = make_cast(small_study()), Clock(monkeypatch), Api(cast.facilitator)
    binned = api.post("bin/", status=200)
    clock.go_on(days=30, seconds=-1)
    shelving.empty_bin()
    assert api.results("/bin/") == [binned]
    clock.go_on(seconds=1)
    assert api.refusal("POST", f"/bin/{binned['id']}/restore/") == (404, "")
    shelving.empty_bin()
    assert list(Project.objects.all()) == [kept.project]


def test_only_what_is_in_the_bin_can_be_destroyed_from_it(cast):
    client, api, destroy = client_of(cast.facilitator), Api(cast.facilitator), {"destroy": "on"}
    project_id, elsewhere = cast.project.pk, make_cast(small_study()).project.pk
    client.post(BIN, {"project": project_id, **destroy})
    assert api.refusal("DELETE", f"/bin/{project_id}/") == (404, "")
    api.post("bin/", status=200)
    assert Api(cast.facilitator, project_id=elsewhere).refusal("DELETE", f"/bin/{project_id}/") == (404, "")
    assert api.post(f"/bin/{project_id}/restore/", status=200)["title"] == "Brake line"
    api.post("bin/", status=200)
    client.post(BIN, {"project": project_id, **destroy})
    assert not Project.objects.filter(pk=project_id).exists()


def test_a_chore_goes_on_after_a_failure(caplog):
    stopping, calls = threading.Event(), []

    def stumble():
        calls.append(1)
        if len(calls) < 3:
            raise OSError
        stopping.set()

    thread = threading.Thread(target=repeat, args=(Chore(stumble, 0), stopping))
    thread.start()
    thread.join()
    assert (len(calls), len(caplog.records)) == (3, 1)


@pytest.fixture
def administrator(db):
    return client_of(User.objects.create(username="admin", is_staff=True))


def test_an_administrator_sees_titles_and_cannot_take_a_project_that_is_led(cast, administrator):
    page = administrator.post(ALL_PROJECTS, {"project": cast.project.pk, "successor": "admin"}).text
    assert "Brake line" in page and "has a facilitator" in page and "Failure 1" not in page
    assert administrator.get(cast.url("workspace:overview")).status_code == 404


@pytest.mark.parametrize(("successor", "name"), [("rater", "rater"), ("outsider", "guest (2)")])
def test_a_project_without_a_facilitator_is_handed_over_and_its_history_says_so(cast, administrator, successor, name):
    shelving.set_archived(cast.facilitator, True)
    shelving.move_to_bin(cast.facilitator)
    User.objects.filter(username="facilitator").update(is_active=False)
    User.objects.filter(username="outsider").update(first_name="guest")
    for unfit, reason in (("nobody", "No account"), ("facilitator", "is deactivated")):
        assert reason in administrator.post(ALL_PROJECTS, {"project": cast.project.pk, "successor": unfit}).text
    administrator.post(ALL_PROJECTS, {"project": cast.project.pk, "successor": successor})
    assert client_of(User.objects.get(username=successor)).get(cast.url("workspace:settings")).status_code == 200
    event = cast.project.events.first()
    assert (event.code, event.actor_name, event.subject) == ("project_handed_over", "admin", name)


def test_an_archived_project_offers_no_form_that_it_would_refuse(cast):
    shelving.set_archived(cast.facilitator, True)
    for route in ("projects:team", "actions:list", "exchange:approvals", "exchange:history"):
        main = client_of(cast.facilitator).get(cast.url(route)).text.partition("<main")[2]
        assert main.count('method="post"') == main.count("Bring it back") == 1, route

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse

from apps.actions.services import add_action, update_action
from apps.analysis.rows import delete_failure_mode
from apps.exchange.approval.answering import answer_request, waiting_for
from apps.exchange.approval.sending import send_for_approval
from apps.exchange.study_import import import_study
from apps.projects.details import set_review_date
from apps.projects.models import Project
from apps.ratings.rounds import reveal_round
from apps.ratings.session.assigning import Gift, give_items
from apps.workspace.home import listing
from apps.workspace.home.figures import count_ahead, kept_figures
from tests.api.clients import Api
from tests.clock import Clock
from tests.helpers import client_of, example, make_cast, rate, small_study

SEARCH = reverse("workspace:search")


@pytest.fixture
def second(cast):
    rows = [{"id": "A1", "name": "Dichtung reißt", "cause": "Ölverlust", "fields": {"Remarks": "漏水"}}]
    return make_cast(small_study(title="Feed pump", header={"number": "P-0042"}, failure_modes=rows))


def shown_figures(cast, who=None):
    entries = client_of(who or cast.facilitator).get("/").context["entries"]
    return next(entry.figures for entry in entries if entry.project == cast.project)


def test_with_one_project_the_page_stays_plain(cast):
    page = client_of(cast.facilitator).get("/").text
    assert "Brake line" in page
    assert not any(word in page for word in (SEARCH, "Findings", "Waiting for you", "Archived", "Bin"))


def test_a_heading_sorts_the_most_pressing_first(cast, second):
    add_action(cast.facilitator, cast.project.failure_modes.first(), title="Late", due="2020-01-01")
    set_review_date(second.facilitator, "2099-01-01")

    def titles(order):
        return [
            entry.project.title for entry in client_of(cast.facilitator).get("/", {"sort": order}).context["entries"]
        ]

    assert titles("overdue") == titles("title") == ["Brake line", "Feed pump"]
    assert titles("review") == titles("nonsense") == ["Feed pump", "Brake line"]


def test_the_figures_are_those_of_the_pages_that_they_link_to(second):
    cast = make_cast(example("kettle"))
    client, figures = client_of(cast.facilitator), shown_figures(cast)
    api = Api(cast.facilitator)
    assert figures["findings"] == api.get("checks/")["count"] > 0
    for name, path in [
        ("high_risks_without_action", cast.url("actions:uncovered")),
        ("overdue_actions", cast.url("actions:list") + "?show=overdue"),
    ]:
        assert figures[name] == client.get(path).context["page"].paginator.count
        assert f'href="{path}"' in client.get("/").text
    assert figures.items() <= api.get("figures/").items()
    assert api.get("figures/") in api.results("/figures/")


def test_a_figure_follows_each_change_and_the_day_but_no_blind_rating(cast, second, monkeypatch):
    clock = Clock(monkeypatch)

    def counts():
        figures = shown_figures(cast)
        return figures["high_risks_without_action"], figures["overdue_actions"]

    rate(cast.rater, {"FM1": (10, 9, 9)})
    assert counts() == (None, 0)
    reveal_round(cast.facilitator, 1)
    assert counts() == (1, 0)
    add_action(cast.facilitator, cast.project.failure_modes.first(), title="Inspect", due=clock.day(0))
    assert counts() == (0, 0)
    clock.go_on(hours=13)
    assert counts() == (0, 1)


def test_the_approval_and_the_review_are_shown_and_a_change_makes_a_draft(cast, second, monkeypatch):
    clock, client = Clock(monkeypatch), client_of(cast.facilitator)
    set_review_date(cast.facilitator, clock.day(1).isoformat())
    send_for_approval(cast.facilitator, [{"username": "rater", "capacity": "Quality"}], name="B")
    assert "Revision B, awaiting approval" in client.get("/").text
    answer_request(cast.rater, waiting_for(cast.rater.user).get(), "approved")
    assert "Revision B, approved" in client.get("/").text
    delete_failure_mode(cast.facilitator, cast.project.failure_modes.first())
    assert "Draft, changed since revision B" in client.get("/").text
    assert ">Overdue<" not in client.get("/").text
    clock.go_on(days=2)
    assert ">Overdue<" in client.get("/").text


def test_a_returned_revision_waits_for_the_facilitator_until_one_is_sent_again(cast):
    approvers = [{"username": "rater", "capacity": "Quality"}]
    send_for_approval(cast.facilitator, approvers)
    answer_request(cast.rater, waiting_for(cast.rater.user).get(), "returned", "Too vague")
    assert "Revision A, returned" in client_of(cast.facilitator).get("/").text
    assert "Revision A, returned" not in client_of(cast.rater).get("/").text
    send_for_approval(cast.facilitator, approvers)
    assert "Revision A, returned" not in client_of(cast.facilitator).get("/").text


def test_the_report_counts_failure_modes_as_the_overview_does(db):
    rows = [{"id": id, "mode": "M1", "name": "Leak", "cause": id} for id in "AB"]
    cast = make_cast(small_study(failure_modes=rows))
    client = client_of(cast.facilitator)
    assert "1 failure mode with 2 causes" in client.get(cast.url("workspace:overview")).text
    report = client.get(cast.url("exchange:report")).text
    assert "<dt>Failure modes</dt><dd>1</dd>" in report and "<dt>Causes</dt><dd>2</dd>" in report


def test_a_large_project_is_counted_after_the_page_and_then_kept(cast, second, monkeypatch):
    monkeypatch.setattr(listing, "ROWS_COUNTED_AT_ONCE", 2)
    client, late = client_of(cast.facilitator), cast.url("workspace:figures")
    assert late in client.get("/").text
    assert "Not rated" in client.get(late).text
    assert late not in client.get("/").text


def test_the_worker_counts_quiet_projects_ahead(cast, second, monkeypatch):
    clock, projects = Clock(monkeypatch), [cast.project, second.project]
    Project.objects.update(changed_at=clock.now)
    count_ahead()
    assert kept_figures(projects) == {}
    clock.go_on(days=1)
    count_ahead()
    assert len(kept_figures(projects)) == 2


def test_the_number_of_queries_does_not_grow_with_the_projects(cast, second):
    client, api = client_of(cast.facilitator), Api(cast.facilitator)

    def queries():
        api.get("/figures/")
        with CaptureQueriesContext(connection) as captured:
            client.get("/")
        return len(captured)

    few = queries()
    for _ in range(4):
        import_study(cast.facilitator.user, small_study())
    assert queries() == few


@pytest.mark.parametrize(
    ("words", "found"),
    [("PUMP", [None]), ("p-0042", [None]), ("ölverlust DICHTUNG", ["A1"]), ("漏水", ["A1"]), ("absent", []), (" ", [])],
)
def test_search_finds_titles_numbers_and_rows_in_ones_own_projects(cast, second, words, found):
    assert Api(cast.rater).results(f"/search/?search={words}", "failure_mode") == found
    assert len(client_of(cast.rater).get(SEARCH, {"q": words}).context["results"]) == len(found)
    assert client_of(cast.outsider).get(SEARCH, {"q": words}).context["results"] == []
    assert Api(cast.rater, project_id=cast.project.pk).results(f"/search/?search={words}") == []


def test_a_found_row_links_to_its_cell_and_a_deleted_one_is_not_found(second):
    client = client_of(second.rater)
    assert second.url("workspace:worksheet") + "?row=A1&amp;field=cause" in client.get(SEARCH, {"q": "ölv"}).text
    delete_failure_mode(second.facilitator, second.project.failure_modes.get())
    assert "Nothing found" in client.get(SEARCH, {"q": "ölv"}).text


def test_a_round_waits_for_those_whom_it_asks_until_they_submit(cast):
    def waiting():
        members = (cast.facilitator, cast.rater, cast.observer, cast.guest)
        return [member.name for member in members if client_of(member).get("/").context["tasks"]]

    assert waiting() == ["rater", "guest"]
    rate(cast.guest, {"FM1": (2, 2, 2)})
    rate(cast.facilitator, {"FM1": (2, 2, 2)}, submit=False)
    assert waiting() == ["facilitator", "rater"]


def test_my_pending_actions_come_from_all_projects_by_date(cast, second, monkeypatch):
    clock = Clock(monkeypatch)

    def give(team, title, due, owner="observer"):
        row = team.project.failure_modes.first()
        return add_action(team.facilitator, row, title=title, due=due, owner=getattr(team, owner))

    give(cast, "Some day", None)
    give(cast, "Next month", clock.day(30))
    give(second, "Late", clock.day(-1))
    give(cast, "Today", clock.day(0))
    give(cast, "Not mine", clock.day(0), "rater")
    update_action(cast.facilitator, give(cast, "Finished", clock.day(-1)), status="done")
    tasks = [(task["text"], task["urgency"]) for task in Api(cast.observer).results("/tasks/")]
    assert tasks == [("Late", "overdue"), ("Today", "due_soon"), ("Next month", ""), ("Some day", "")]


def test_a_round_whose_items_are_given_away_waits_only_for_those_who_have_one(db):
    cast = make_cast(small_study(failure_modes=[{"id": "FM1", "name": "Leak", "item": "Pump"}]))
    give_items(cast.facilitator, 1, [Gift(item="Pump", members=[cast.facilitator.key])])
    assert Api(cast.facilitator).results("/tasks/", "kind") == ["round"]
    assert Api(cast.rater).results("/tasks/") == []

"""Sending, answering, and what the forms and the report then say."""

import hashlib
from datetime import date

import pytest
from django.db import connection
from django.db.models import RestrictedError
from django.utils import timezone

from apps.accounts.models import User
from apps.actions.services import add_action
from apps.exchange.approval.answering import answer_request, revision_approved, waiting_for
from apps.exchange.approval.sending import send_for_approval, withdraw
from apps.exchange.approval.stamps import quick_stamp, stamp_of
from apps.exchange.models import Approval, Unalterable
from apps.exchange.restoring.restore import restore_revision
from apps.exchange.revisions import create_revision, next_letter
from apps.projects.errors import Conflict
from apps.projects.team import add_member, remove_member, update_member
from apps.rankings.runs import start_run
from apps.ratings.agreed import Agreement, agree
from apps.ratings.rounds import open_round, reveal_round
from apps.spreadsheets.reading import read_file
from apps.worksheet.editing import Edit, edit_cells
from apps.worksheet.form_setup import set_header
from tests.api.clients import Api
from tests.exchange.test_export_page import after
from tests.helpers import client_of, finish_runs, make_cast, rate, small_study

BOTH = [{"username": "rater", "capacity": "Quality"}, {"username": "observer", "capacity": "Production"}]


def approve(cast):
    submission = send_for_approval(cast.facilitator, BOTH[:1])
    answer_request(cast.rater, submission.requests.get(), "approved")
    return submission.revision


def headline(cast):
    assert quick_stamp(cast.project).headline == stamp_of(cast.project).headline
    return stamp_of(cast.project).headline


def test_the_report_of_what_is_sent_ranks_what_is_sent(cast):
    agree(cast.facilitator, [Agreement("FM1", code, "5") for code in "SOD"])
    start_run(cast.facilitator, "rpn")
    finish_runs()
    agree(cast.facilitator, [Agreement("FM1", "O", "9")])
    approve(cast)
    finish_runs()
    ranking = Api(cast.facilitator).get("rankings/rpn/")
    assert not ranking["stale"]


def type_cause(cast, text):
    edit_cells(cast.facilitator, [Edit("FM1", "cause", text)])


def test_a_revision_is_approved_once_all_have_approved_and_a_double_click_changes_nothing(cast):
    api, heard = Api(cast.facilitator), []

    def listen(submission, **_others):
        heard.append(submission.revision.name)

    revision_approved.connect(listen)
    body = {"approvers": BOTH, "review_date": "2099-01-31"}
    sent = api.post("submissions/", body)
    assert api.post("submissions/", body) == sent
    first, second = (f"approval-requests/{request['id']}/answer/" for request in sent["requests"])
    assert api.refusal("POST", first, {"verdict": "approved"})[0] == 403
    answer = Api(cast.rater).post(first, {"verdict": "approved"})
    assert (api.get("approval/")["lines"], heard) == (["Revision A, awaiting approval"], [])
    assert (waiting_for(cast.rater.user).count(), waiting_for(cast.observer.user).count()) == (0, 1)
    for _click in range(2):
        Api(cast.observer).post(second, {"verdict": "approved"})
    assert Api(cast.observer).refusal("POST", second, {"verdict": "returned", "comment": "No"})[0] == 409
    assert (api.get("approval/")["state"], heard, Approval.objects.count()) == ("approved", ["A"], 2)
    assert api.get("")["review_date"] == "2099-01-31"
    study_file = api.call("GET", f"revisions/{sent['revision']['id']}/study/").content
    assert answer["digest"] == hashlib.sha256(study_file).hexdigest()


def test_a_return_needs_a_comment_and_ends_the_sending(cast):
    first, second = send_for_approval(cast.facilitator, BOTH).requests.all()
    client, url = client_of(cast.rater), cast.url("exchange:answer_request", first.pk)
    assert "Say what has to change." in client.post(url, {"verdict": "returned"}).text
    page = client.post(url, {"verdict": "returned", "comment": "FM1 <b>lacks</b> a cause"}, follow=True)
    assert "FM1 &lt;b&gt;lacks" in page.text
    assert headline(cast) == "Revision A, returned"
    late = client_of(cast.observer).post(
        cast.url("exchange:answer_request", second.pk), {"verdict": "approved", "comment": "Fine by me"}
    )
    assert "no longer awaits approval" in late.text and "Fine by me" in late.text
    type_cause(cast, "Wear")
    assert send_for_approval(cast.facilitator, BOTH).revision.name == "B"


def test_an_approver_joins_as_an_observer_and_one_who_leaves_is_not_taken_to_approve(cast):
    add_member(cast.facilitator, name="outsider")
    submission = send_for_approval(cast.facilitator, [BOTH[0], {"username": "outsider", "capacity": "Customer"}])
    seat = cast.project.members.get(user=cast.outsider)
    assert (seat.role, waiting_for(cast.outsider).count()) == ("observer", 1)
    answer_request(cast.rater, submission.requests.first(), "approved")
    remove_member(cast.facilitator, seat)
    assert not waiting_for(cast.outsider)
    assert "No longer on the team" in client_of(cast.facilitator).get(cast.url("exchange:approvals")).text
    withdraw(cast.facilitator, submission)
    assert headline(cast) == "Revision A, not approved"
    assert approve(cast).name == "A"
    with pytest.raises(Conflict):
        withdraw(cast.facilitator, cast.project.submissions.first())


def test_a_refused_sending_names_its_line_and_keeps_what_was_typed(cast):
    typed = {"name": "A", "note": "For release", "approvers[0].username": "outsider", "approvers[0].capacity": "QA"}
    typed |= {"approvers[2].username": "nobody", "approvers[2].capacity": "Plant"}
    client, url = client_of(cast.facilitator), cast.url("exchange:send_for_approval")
    page = client.post(url, typed)
    assert list(page.context["form"].errors) == ["approvers[1].username"] and "For release" in page.text
    assert len(client.post(url, typed | {"approvers[2].username": "rater", "more": ""}).context["form"].lines()) == 3
    assert not cast.project.revisions.exists() and not cast.outsider.seats.exists()
    page = client.post(url, typed | {"approvers[2].username": "rater", "review_date": "2099-01-31"}, follow=True)
    assert "Revision A, awaiting approval" in page.text and "31 Jan 2099" in page.text


def test_only_the_content_makes_a_draft(cast):
    me = cast.facilitator
    assert headline(cast) == "Draft"
    rate(cast.rater, {"FM1": (9, 3, 4)}, submit=False)
    reveal_round(me, 1, include_unsubmitted=True)
    revision = approve(cast)
    Api(me).post("comments/", {"failure_mode": "FM1", "text": "Looks right"})
    Api(me).patch("", {"method": "ap", "review_date": "2031-01-01"})
    update_member(me, add_member(me, name="Newcomer"), weight=3)
    type_cause(cast, "Wear")
    type_cause(cast, "")
    open_round(me)
    rate(cast.guest, {"FM1": (2, 2, 2)}, submit=False)
    assert headline(cast) == "Revision A, approved"
    for change in (
        lambda: reveal_round(me, 2, include_unsubmitted=True),
        lambda: agree(me, [Agreement("FM2", "O", "3")]),
        lambda: add_action(me, cast.project.failure_modes.first(), title="Inspect"),
        lambda: set_header(me, {"number": "P-1"}),
    ):
        change()
        assert headline(cast) == "Draft, changed since revision A"
        restore_revision(me, revision)
        assert headline(cast) == "Revision A, approved"


def test_going_back_to_a_superseded_revision_needs_a_new_approval(cast):
    first = approve(cast)
    type_cause(cast, "Wear")
    page = client_of(cast.rater).get(cast.url("exchange:approval", approve(cast).pk))
    assert [(change["subject"], change["after"]) for change in page.context["page"]] == [("FM1", "Wear")]
    restore_revision(cast.facilitator, first)
    assert (headline(cast), stamp_of(cast.project, first).state) == ("Draft, changed since revision B", "superseded")


def test_the_form_and_the_report_carry_the_approvals_until_a_change(db):
    cast = make_cast(small_study(header={"number": "P-7"}))
    approve(cast)
    User.objects.filter(username="rater").update(username="renamed")
    client, signed = client_of(cast.observer), f"Approved by rater (Quality) on {timezone.localdate()}"
    form = client.get(cast.url("exchange:form"))
    assert (after("Form revision:", form), signed in after("Form approval:", form)) == ("A", True)
    assert read_file(form.content).document["header"] == {"number": "P-7"}
    assert signed in client.get(cast.url("exchange:report")).text
    type_cause(cast, "Wear")
    assert after("Form revision:", client.get(cast.url("exchange:form"))) == "Draft, changed since revision A"
    report = client.get(cast.url("exchange:report")).text
    assert "Draft, changed since revision A" in report and signed not in report


def test_an_approval_goes_only_with_its_project(cast):
    revision, approval = approve(cast), Approval.objects.get()
    for alter in (approval.save, approval.delete, Approval.objects.all().delete, Approval.objects.update):
        with pytest.raises(Unalterable):
            alter()
    with pytest.raises(RestrictedError):
        revision.delete()
    cast.rater.user.delete()
    assert headline(cast) == "Revision A, approved"
    cast.project.delete()
    assert not Approval.objects.exists()


@pytest.mark.parametrize(
    "statement",
    [
        "UPDATE exchange_approval SET capacity = 'Director'",
        "UPDATE exchange_revision SET document_json = REPLACE(document_json, 'Failure 1', 'Failure one')",
        "DELETE FROM exchange_approval",
    ],
)
def test_a_change_made_in_the_database_shows(cast, statement):
    approve(cast)
    with connection.cursor() as cursor:
        cursor.execute(statement)
    assert stamp_of(cast.project).lines == ["Revision A does not match its approvals"]
    assert Api(cast.rater).results("submissions/", "intact") == [False]


def test_letters_follow_the_highest_and_the_review_date_is_set_on_the_page(cast):
    for name in ("A", "Z", "QA"):
        create_revision(cast.facilitator, name)
    assert next_letter(cast.project) == "AA"
    client_of(cast.facilitator).post(cast.url("exchange:review_date"), {"review_date": "2031-02-03"})
    assert cast.project.review_date == date(2031, 2, 3)

from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import timezone
from django.utils.translation import gettext as _

from apps.checks.findings import can_see_findings, open_finding_count
from apps.checks.shown import Reported, groups_of
from apps.engine.errors import InputError
from apps.engine.study.control_plan import has_plan
from apps.exchange.approval import sending
from apps.exchange.approval.answering import answer_request, can_answer
from apps.exchange.approval.content import current_key, revision_key
from apps.exchange.approval.dossier import approved_before, checked, submissions_of
from apps.exchange.approval.forms import AnswerForm, ReviewDateForm, SendForm
from apps.exchange.approval.seals import digest_of, is_intact
from apps.exchange.approval.stamps import stamp_of
from apps.exchange.models import ApprovalRequest, Revision, Submission
from apps.exchange.restoring.restore import restore_revision
from apps.exchange.revisions import changes_between
from apps.projects.access import can_export_ratings, can_facilitate, can_view, project_view
from apps.projects.details import set_review_date
from apps.projects.models import Member, Project
from apps.projects.web import errors_onto, page_of

PAGE_SIZE = 50
FINDINGS_LISTED = 100
SUBMISSIONS_LISTED = 10


@project_view(can_view)
def overview(request: HttpRequest, me: Member) -> HttpResponse:
    if not me.leads:
        return _render_overview(request, me, None)
    values = {"name": sending.name_to_send(me.project)}
    return _render_overview(request, me, SendForm(_last_approvers(me.project), values, is_bound=False))


@project_view(can_facilitate, ("POST",))
def send(request: HttpRequest, me: Member) -> HttpResponse:
    form = SendForm.posted(request.POST)
    if form.is_valid():
        try:
            terms = {name: form.cleaned_data[name] for name in SendForm.base_fields}
            submission = sending.send_for_approval(me, form.approvers, **terms)
            return redirect("exchange:approval", me.project_id, submission.revision_id)
        except InputError as error:
            me.project.refresh_from_db()
            form.refuse(error)
    return _render_overview(request, me, form)


@project_view(can_facilitate, ("POST",))
def review_date(request: HttpRequest, me: Member) -> HttpResponse:
    set_review_date(me, request.POST.get("review_date"))
    messages.success(request, _("Saved."))
    return redirect("exchange:approvals", me.project_id)


@project_view(can_view)
def approval_page(request: HttpRequest, me: Member, revision_id: int) -> HttpResponse:
    return _render_approval(request, me, get_object_or_404(me.project.revisions, pk=revision_id), AnswerForm())


@project_view(can_answer, ("POST",))
def answer(request: HttpRequest, me: Member, request_id: int) -> HttpResponse:
    asked = get_object_or_404(ApprovalRequest, pk=request_id, submission__project=me.project, user=me.user_id)
    form = AnswerForm(request.POST)
    if form.is_valid():
        with errors_onto(form):
            answer_request(me, asked, request.POST.get("verdict"), form.cleaned_data["comment"])
            messages.success(request, _("Your answer is recorded."))
            return redirect("exchange:approval", me.project_id, asked.submission.revision_id)
    me.project.refresh_from_db()
    return _render_approval(request, me, asked.submission.revision, form)


@project_view(can_facilitate, ("POST",))
def withdraw(request: HttpRequest, me: Member, submission_id: int) -> HttpResponse:
    sending.withdraw(me, get_object_or_404(me.project.submissions, pk=submission_id))
    return redirect("exchange:approvals", me.project_id)


@project_view(can_facilitate, ("GET", "POST"))
def restore(request: HttpRequest, me: Member, revision_id: int) -> HttpResponse:
    revision = get_object_or_404(me.project.revisions, pk=revision_id)
    if request.method != "POST":
        return render(request, "approval/restore.html", {"revision": revision})
    if kept := restore_revision(me, revision):
        message = _("Restored. The project as it was is kept as the revision “%(name)s”.")
        messages.success(request, message % {"name": kept.name})
    else:
        messages.success(request, _("Nothing has changed since this revision."))
    return redirect("exchange:history", me.project_id)


def _last_approvers(project: Project) -> list[dict[str, str]]:
    """Those of them who are still on the team."""
    asked = ApprovalRequest.objects.filter(submission=project.submissions.first(), user__in=_accounts(project))
    return [
        {"username": name, "capacity": capacity} for name, capacity in asked.values_list("user__username", "capacity")
    ]


def _accounts(project: Project) -> list[int]:
    return list(project.members.present().filter(user__is_active=True).values_list("user", flat=True))


def _render_overview(request: HttpRequest, me: Member, form: SendForm | None) -> HttpResponse:
    project, page = me.project, page_of(request, submissions_of(me.project), SUBMISSIONS_LISTED)
    context: dict[str, Any] = {
        "stamp": stamp_of(project),
        "page": page,
        "submissions": [(one, is_intact(one, one.revision)) for one in page],
        "accounts": _accounts(project),
        "is_review_due": project.review_date is not None and project.review_date <= timezone.localdate(),
    }
    if form:
        context |= {
            "form": form,
            "review_form": ReviewDateForm(initial={"review_date": project.review_date}, auto_id="due_%s"),
            "team": project.members.present().filter(user__is_active=True).select_related("user"),
            "finding_count": open_finding_count(project),
            "is_waiting": project.submissions.filter(state=Submission.State.WAITING).exists(),
        }
    return render(request, "approval/overview.html", context)


def _render_approval(request: HttpRequest, me: Member, revision: Revision, form: AnswerForm) -> HttpResponse:
    submissions = list(submissions_of(me.project).filter(revision=revision))
    waiting = [one for one in submissions if one.state == Submission.State.WAITING]
    unanswered = (asked for one in waiting for asked in one.requests.all() if asked.answer is None)
    earlier = approved_before(revision)
    study, findings = checked(revision)
    changes = changes_between(earlier.snapshot, revision.snapshot) if earlier else []
    context = {
        "revision": revision,
        "can_export": can_export_ratings(me),
        "stamp": stamp_of(me.project, revision),
        "digest": digest_of(revision),
        "has_moved_on": revision_key(revision) != current_key(me.project),
        "submissions": [(one, is_intact(one, revision)) for one in submissions],
        "accounts": _accounts(me.project),
        "asked": next((asked for asked in unanswered if me.user_id and asked.user_id == me.user_id), None),
        "form": form,
        "earlier": earlier,
        "page": page_of(request, [change for change in changes if change["area"] != "team"], PAGE_SIZE),
        "has_plan": has_plan(study),
    }
    if can_see_findings(me):
        groups = (groups_of(found, study, FINDINGS_LISTED) for found in (findings.open, findings.waived))
        context["findings"] = Reported(*groups)
    return render(request, "approval/revision.html", context)

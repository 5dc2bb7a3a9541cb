"""Approving revisions, and restoring one."""

from typing import get_args

from django.db.models import QuerySet
from rest_framework import serializers
from rest_framework.exceptions import PermissionDenied

from apps.api.base import ProjectView, find, narrowed, operation
from apps.api.resources.history import Revision
from apps.api.routing import PROJECT, route
from apps.api.shapes import Body, Data, Json, OneOf, Shape, Text
from apps.exchange import models
from apps.exchange.approval import stamps
from apps.exchange.approval.answering import answer_request, can_answer
from apps.exchange.approval.dossier import submissions_of
from apps.exchange.approval.seals import digest_of, is_intact
from apps.exchange.approval.sending import send_for_approval, withdraw
from apps.exchange.restoring.restore import restore_revision
from apps.projects.access import Right, can_facilitate, can_view

STATES, VERDICTS = models.Submission.State.values, models.Approval.Verdict.values


class Approval(Shape):
    """An approver's answer. It never changes."""

    verdict = OneOf(VERDICTS)
    name = Json(str)
    username = Json(str)
    capacity = Json(str)
    comment = Json(str)
    at = serializers.DateTimeField()
    digest = Json(str, help_text="SHA-256 of the revision's study file.")


class ApprovalRequest(Shape):
    id = Json(int)
    name = Json(str)
    capacity = Json(str)
    answer = Approval(allow_null=True)


class Submission(Shape):
    id = Json(int)
    revision = Revision()
    state = OneOf(STATES)
    note = Json(str)
    review_date = serializers.DateField(allow_null=True)
    sender = Json(str, source="sender_name")
    sent_at = serializers.DateTimeField()
    closed_at = serializers.DateTimeField(allow_null=True)
    requests = ApprovalRequest(many=True)
    digest = serializers.SerializerMethodField(help_text="SHA-256 of the revision's study file.")
    intact = serializers.SerializerMethodField(help_text="Whether the revision and the answers match their digests.")

    def get_digest(self, submission: models.Submission) -> str:
        return digest_of(submission.revision)

    def get_intact(self, submission: models.Submission) -> bool:
        return is_intact(submission, submission.revision)


class SubmissionFilter(Shape):
    state = OneOf(STATES, required=False)


class Approver(Body):
    username = Text(required=True, help_text="Or the account's e-mail address.")
    capacity = Text(required=True)


class NewSubmission(Body):
    approvers = Approver(many=True)
    name = Text(help_text="Of the revision to save. By default it is the next letter.")
    revision = serializers.IntegerField(required=False, help_text="The id of a saved one, to send that instead.")
    note = Text()
    review_date = serializers.DateField(required=False, allow_null=True, help_text="The project's, once approved.")


class Answer(Body):
    verdict = OneOf(VERDICTS)
    comment = Text(help_text="Required to return it.")


class ApprovalStamp(Shape):
    state = OneOf(get_args(stamps.State))
    revision = Revision(allow_null=True)
    approvals = Approval(many=True)
    lines = Json(list[str], help_text="As the forms and the report say it.")


class Restored(Shape):
    kept = Revision(allow_null=True, help_text="The project as it was. Null if there was nothing to restore.")


class StampView(ProjectView):
    @operation(can_view, returns=ApprovalStamp())
    def get(self) -> stamps.Stamp:
        """Read whether the project, as it is now, is a draft or an approved revision."""
        return stamps.stamp_of(self.project)


class SubmissionsView(ProjectView):
    @operation(can_view, query=SubmissionFilter, returns=Submission(many=True))
    def get(self, query: Data) -> QuerySet[models.Submission]:
        """List the revisions that were sent for approval, with their answers, the latest first."""
        return narrowed(submissions_of(self.project), query, state="state")

    @operation(can_facilitate, body=NewSubmission, returns=Submission(), status=201)
    def post(self, body: Data) -> models.Submission:
        """Save a revision and send it for approval. That withdraws one which still waits.

        An approver who is not on the team joins it as an observer.
        """
        if "revision" in body:
            body["revision"] = find(self.project.revisions.all(), "revision", pk=body["revision"])
        return send_for_approval(self.member, **body)


class WithdrawView(ProjectView):
    @operation(can_facilitate, returns=Submission())
    def post(self, submission_id: int) -> models.Submission:
        """Withdraw a revision from all its approvers."""
        submission = find(self.project.submissions.all(), "submission", pk=submission_id)
        withdraw(self.member, submission)
        return submission


class AnswerView(ProjectView):
    def authorise(self, right: Right | None, path: Data) -> None:
        super().authorise(right, path)
        requests = models.ApprovalRequest.objects.filter(submission__project=self.project)
        self.asked = find(requests, "request", pk=path.pop("request_id"))
        if self.asked.user_id != self.member.user_id:
            raise PermissionDenied("Only the person who was asked can answer.")

    @operation(can_answer, body=Answer, returns=Approval(), status=201)
    def post(self, body: Data) -> models.Approval:
        """Approve or return a revision, if you are the one who was asked."""
        return answer_request(self.member, self.asked, **body)


class RestoreView(ProjectView):
    @operation(can_facilitate, returns=Restored())
    def post(self, revision_id: int) -> Data:
        """Make the project say again what the revision says, as a new change."""
        return {"kept": restore_revision(self.member, find(self.project.revisions.all(), "revision", pk=revision_id))}


routes = [
    route(f"{PROJECT}approval/", StampView, "approval"),
    route(f"{PROJECT}submissions/", SubmissionsView, "submissions"),
    route(f"{PROJECT}submissions/<int:submission_id>/withdraw/", WithdrawView, "withdraw_submission"),
    route(f"{PROJECT}approval-requests/<int:request_id>/answer/", AnswerView, "answer_request"),
    route(f"{PROJECT}revisions/<int:revision_id>/restore/", RestoreView, "restore_revision"),
]

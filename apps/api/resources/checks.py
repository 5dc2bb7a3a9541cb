"""The findings of the checks, and their waivers."""

from rest_framework import serializers

from apps.api.base import ProjectView, operation
from apps.api.routing import PROJECT, route
from apps.api.shapes import Body, Data, Document, Json, Key, OneOf, Shape, Text, Typed
from apps.checks import waiving
from apps.checks.findings import can_see_findings, findings_of
from apps.engine.checks import CHECKS
from apps.engine.checks.base import Finding as Found
from apps.engine.checks.documents import FindingDocument, finding_document
from apps.engine.errors import InputError
from apps.projects.access import can_facilitate


class Finding(Typed):
    shape = FindingDocument

    def to_representation(self, instance: Found) -> Data:
        return dict(finding_document(instance))


class FindingFilter(Shape):
    code = OneOf(list(CHECKS), required=False)
    failure_mode = Key(required=False, help_text="A row has the findings of its effects too.")
    waived = serializers.BooleanField(required=False, help_text="The waived findings, in place of the open ones.")


class FindingSelection(Body):
    findings = serializers.ListField(child=Key(), required=False, allow_empty=False, help_text="Their ids.")
    code = OneOf(list(CHECKS), required=False, help_text="All the findings of this check, in place of `findings`.")


class NewWaivers(FindingSelection):
    reason = Text(required=True)


class FindingCount(Document):
    count = Json(int)


class ChecksView(ProjectView):
    @operation(can_see_findings, query=FindingFilter, returns=Finding(many=True))
    def get(self, query: Data) -> list[Found]:
        """List the open findings, check by check."""
        findings = findings_of(self.project)
        listed = findings.waived if query.get("waived") else findings.open
        if "code" in query:
            listed = [finding for finding in listed if finding.code == query["code"]]
        if "failure_mode" in query:
            listed = [finding for finding in listed if query["failure_mode"] in finding.rows]
        return listed


class WaiveView(ProjectView):
    @operation(can_facilitate, body=NewWaivers, returns=FindingCount())
    def post(self, body: Data) -> Data:
        """Waive open findings. 409 if one of the ids is no longer open with the same facts."""
        return {"count": waiving.waive(self.member, _selection(body), body["reason"])}


class UnwaiveView(ProjectView):
    @operation(can_facilitate, body=FindingSelection, returns=FindingCount())
    def post(self, body: Data) -> Data:
        """Withdraw waivers, which opens their findings again."""
        return {"count": waiving.unwaive(self.member, _selection(body))}


def _selection(body: Data) -> waiving.Selection:
    if "findings" in body and "code" in body:
        raise InputError("code", "Give either `findings` or `code`.")
    return waiving.Selection(body.get("findings", ()), body.get("code", ""))


routes = [
    route(f"{PROJECT}checks/", ChecksView, "checks"),
    route(f"{PROJECT}checks/waive/", WaiveView, "waive"),
    route(f"{PROJECT}checks/unwaive/", UnwaiveView, "unwaive"),
]

"""Findings as plain JSON, for the command and the API alike."""

from typing import TypedDict

from apps.engine.checks.base import Finding
from apps.engine.sentences import Coded
from apps.engine.study.documents import WaiverDocument


class FindingDocument(TypedDict):
    id: str
    code: str
    failure_mode: str | None
    effect: str | None
    subject: str
    facts: str
    rows: list[str]
    message: str
    message_code: Coded
    waiver: WaiverDocument | None
    lapsed_waiver: WaiverDocument | None


def finding_document(finding: Finding) -> FindingDocument:
    message = finding.message
    return FindingDocument(
        id=finding.id,
        code=finding.code,
        failure_mode=finding.failure_mode or None,
        effect=finding.effect or None,
        subject=finding.subject,
        facts=finding.facts,
        rows=list(finding.rows),
        message=str(message),
        message_code=message.coded,
        waiver=finding.waiver.to_document() if finding.waiver else None,
        lapsed_waiver=finding.lapsed.to_document() if finding.lapsed else None,
    )

"""Digests that show whether a revision and its approvals are still what was signed. They hold no secret."""

import hashlib
import json

from apps.exchange.models import Approval, Revision, Submission


def digest_of(revision: Revision) -> str:
    """SHA-256 of its study file, as stored."""
    return _sha256(revision.document_json)


def seal_of(approval: Approval, revision: Revision) -> str:
    """Binds the answer to all that its approver was shown."""
    who = [approval.name, approval.username, approval.capacity]
    what = [str(approval.project_id), revision.name, approval.digest, _sha256(revision.snapshot_json)]
    return _sha256(json.dumps([*who, *what, approval.verdict, approval.comment, int(approval.at.timestamp())]))


def is_intact(submission: Submission, revision: Revision) -> bool:
    answers = [request.answer for request in submission.requests.all()]
    verdicts = {answer.verdict if answer else None for answer in answers}
    if submission.state == Submission.State.APPROVED and verdicts != {Approval.Verdict.APPROVED}:
        return False
    digest = digest_of(revision)
    return all(answer.digest == digest and answer.seal == seal_of(answer, revision) for answer in answers if answer)


def _sha256(text: str) -> str:
    return hashlib.sha256(text.encode()).hexdigest()

from apps.exchange.approval.sending import send_for_approval
from tests.every_route.roles import FACILITATOR, MEMBERS, each, operations

APPROVERS = [{"username": "facilitator", "capacity": "Quality"}]
RIGHTS = {
    **each("exchange", "approvals approval", GET=MEMBERS),
    **each("exchange", "send_for_approval review_date withdraw_submission", POST=FACILITATOR),
    **each("exchange", "restore_revision", GET=FACILITATOR, POST=FACILITATOR),
    # The scene's request is to the facilitator, and only the one who was asked may answer.
    **each("exchange", "answer_request", POST=FACILITATOR),
    **operations("approval", GET=MEMBERS),
    **operations("submissions", GET=MEMBERS, POST=FACILITATOR),
    **operations("withdraw_submission answer_request restore_revision", POST=FACILITATOR),
}
BODIES = {
    ("submissions", "POST"): {"approvers": APPROVERS, "note": "For release"},
    ("answer_request", "POST"): {"verdict": "approved"},
}


def furnish(scene):
    facilitator = scene.cast.facilitator
    revision = facilitator.project.revisions.get(pk=scene.ids["revision_id"])
    submission = send_for_approval(facilitator, APPROVERS, revision=revision)
    return {"submission_id": submission.pk, "request_id": submission.requests.get().pk}

from apps.checks.waiving import Selection, waive
from tests.every_route.roles import FACILITATOR, MEMBERS, each, operations

RIGHTS = {
    **each("checks", "list", GET=MEMBERS - {"guest"}, POST=FACILITATOR),
    **each("checks", "marks", GET=MEMBERS - {"guest"}),
    **each("structure", "severity_reason", GET=FACILITATOR, POST=FACILITATOR),
    **operations("checks", GET=MEMBERS),
    **operations("waive unwaive", POST=FACILITATOR),
}
BODIES = {
    ("waive", "POST"): {"code": "undecided", "reason": "The method takes the votes."},
    ("unwaive", "POST"): {"code": "header_incomplete"},
}
QUERIES = {"checks:list": {"code": "undecided"}, "structure:severity_reason": {"failure_mode": "FM1"}}


def furnish(scene):
    waive(scene.cast.facilitator, Selection(code="header_incomplete"), "It has no number yet.")
    return {}

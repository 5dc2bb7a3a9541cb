from apps.comments.threads import add_comment
from tests.every_route import subjects
from tests.every_route.roles import FACILITATOR, MEMBERS, each, operations

RIGHTS = {
    **each("comments", "open counts", GET=MEMBERS),
    **each("comments", "thread", GET=MEMBERS, POST=MEMBERS),
    **each("reuse", "texts", GET=FACILITATOR),
    **each("reuse", "rows", GET=FACILITATOR, POST=FACILITATOR),
    **operations("comments", GET=MEMBERS, POST=MEMBERS),
    **operations("thread", PATCH=MEMBERS),
    **operations("reuse", GET=FACILITATOR, POST=FACILITATOR),
}
BODIES = {
    ("comments", "POST"): {"failure_mode": "FM1", "text": "Is this still so?"},
    ("thread", "PATCH"): {"resolved": False},
    ("reuse", "POST"): {"rows": []},
}
QUERIES = {"comments:thread": {"failure_mode": "FM1"}, "reuse:texts": {"field": "cause", "text": "cause"}}


def furnish(scene):
    for row in scene.cast.project.failure_modes.active()[: subjects.ROWS_FURNISHED]:
        add_comment(scene.cast.rater, row, f"About {row.name}")
    return {}

from apps.projects.changes import changing
from apps.worksheet.editing import Edit, edit_cells
from tests.every_route.roles import FACILITATOR, MEMBERS, each, operations

RIGHTS = {
    **each("workspace", "plan", GET=MEMBERS, POST=FACILITATOR),
    **each("exchange", "plan_form", GET=MEMBERS),
    **each("actions", "list", GET=MEMBERS, POST=FACILITATOR),
    **each("actions", "ranking", GET=MEMBERS),
    **each("structure", "adopt no_action", GET=FACILITATOR, POST=FACILITATOR),
    **operations("actions_bulk", POST=FACILITATOR),
    **operations("adoptions", GET=MEMBERS, POST=FACILITATOR),
    **operations("control_plan ranking_at", GET=MEMBERS),
    **operations("control_plan_line", PATCH=FACILITATOR),
}
BODIES = {
    ("control_plan_line", "PATCH"): {"reaction": "Stop the line"},
    ("actions_bulk", "POST"): {"match": {}, "set": {"status": "in_progress"}},
    ("adoptions", "POST"): {"failure_mode": "FM1"},
}
QUERIES = {"structure:no_action": {"failure_mode": "FM1"}}


def furnish(scene):
    facilitator = scene.cast.facilitator
    with changing(facilitator.project):
        facilitator.project.kind = "process"
        facilitator.project.save(update_fields=["kind"])
    edit_cells(facilitator, [Edit("FM1", "sample_size", "5 parts")])
    return {}

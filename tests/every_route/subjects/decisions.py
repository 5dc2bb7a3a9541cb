from apps.projects.changes import changing
from apps.worksheet.effects import set_effects, share_own_effects
from tests.every_route.roles import FACILITATOR, MEMBERS, each, operations

RIGHTS = {
    **each("ratings", "accept_values", GET=FACILITATOR, POST=FACILITATOR),
    **operations("team_values effects", GET=MEMBERS, POST=FACILITATOR),
    **operations("effect", GET=MEMBERS, PATCH=FACILITATOR),
    **operations("link join_effects", POST=FACILITATOR),
}
BODIES = {
    ("effects", "POST"): {"name": "Line stops", "agreed": 7},
    ("effect", "PATCH"): {"agreed": 8, "rationale": "Seen in the field"},
    ("join_effects", "POST"): {"effects": ["E1", "E2"], "agreed": 6},
}


def furnish(scene):
    """FM2 and FM3 share an effect, and FM3 has a second one."""
    facilitator, rows = scene.cast.facilitator, scene.cast.project.failure_modes
    second, third = rows.get(key="FM2"), rows.get(key="FM3")
    with changing(facilitator.project):
        share_own_effects(facilitator.project, [second, third])
    set_effects(facilitator, {third: ["E1", "E2"]})
    return {"effect_id": "E1"}

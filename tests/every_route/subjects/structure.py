from apps.worksheet import form_setup, outline_editing
from apps.worksheet.deleting import delete
from apps.worksheet.losses import Target
from tests.every_route.roles import FACILITATOR, MEMBERS, each, operations

RIGHTS = {
    **each("structure", "net", GET=MEMBERS),
    **each("structure", "extend_net", POST=FACILITATOR),
    **each("structure", "header", GET=MEMBERS, POST=FACILITATOR),
    **each("structure", "columns link delete deleted", GET=FACILITATOR, POST=FACILITATOR),
    **operations("header", GET=MEMBERS, PUT=FACILITATOR),
    **operations("classes columns", GET=MEMBERS, POST=FACILITATOR),
    **operations("class column", PATCH=FACILITATOR, DELETE=FACILITATOR),
    **operations("outline", GET=MEMBERS, POST=FACILITATOR, PATCH=FACILITATOR),
    **operations("shared_text", GET=MEMBERS, PATCH=FACILITATOR),
    **operations("effect", GET=MEMBERS, PATCH=FACILITATOR, DELETE=FACILITATOR),
    **operations("link deletions", GET=FACILITATOR, POST=FACILITATOR),
    **operations("paste causes further_effect preview_deletion undo_deletion", POST=FACILITATOR),
}
BODIES = {
    ("header", "PUT"): {"header": {"number": "P-1", "Shift": "Night"}},
    ("classes", "POST"): {"name": "YC"},
    ("class", "PATCH"): {"name": "YC"},
    ("columns", "POST"): {"name": "Gauge", "kind": "choice", "choices": ["Go", "No go"]},
    ("column", "PATCH"): {"name": "Notes", "position": 0},
    ("outline", "POST"): {"kind": "function", "name": "Close the box", "parent": "Packing"},
    ("outline", "PATCH"): {"item": "Packing", "name": "Boxing", "step": 50, "parent": ""},
    ("shared_text", "PATCH"): {"column": "name", "text": "Leak"},
    ("paste", "POST"): {
        "failure_modes": [{"name": "Leak", "effect": "Wet floor", "agreed": {"S": 4}}, {"cause": "Wear"}]
    },
    ("causes", "POST"): {"cause": "Wear"},
    ("further_effect", "POST"): {"effect": "E1"},
    ("deletions", "POST"): {"kind": "mode", "rows": ["FM1"]},
    ("preview_deletion", "POST"): {"kind": "effect", "effect": "E1"},
}
QUERIES = {"structure:net": {"row": "FM3"}, "structure:delete": {"kind": "effect", "effect": "E1"}}


def furnish(scene):
    facilitator = scene.cast.facilitator
    form_setup.add_column(facilitator, {"name": "Remarks"})
    outline_editing.add_item(facilitator, "Packing")
    deletion = delete(facilitator, Target("class", name="SC"))
    return {"column_name": "Remarks", "class_name": "CC", "deletion_number": deletion.number}

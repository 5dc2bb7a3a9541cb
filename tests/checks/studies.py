"""A small FMEA with no findings."""

from copy import deepcopy

PENDING = {"title": "Fit a sleeve", "owner": "Design", "due": "2030-06-01"}
DONE = {"title": "Route it anew", "status": "done", "evidence": "Test report 12"}
HOSE = {"item": "Car › Hose", "function": "Carry fluid", "detection_controls": "Pressure test"}
CRACKS = HOSE | {"mode": "M1", "name": "Hose cracks", "effect_ids": ["E1", "E2"]}
SOUND = {
    "format": "riskroom-study",
    "version": 1,
    "title": "Brake line",
    "header": {"number": "D-1", "responsibility": "Design"},
    "members": [{"id": "a"}, {"id": "b"}],
    "outline": [{"item": "Car"}, {"item": "Car › Hose", "function": "Carry fluid"}],
    "effects": [{"id": "E1", "name": "No braking", "agreed": 9}, {"id": "E2", "name": "Fluid drips", "agreed": 5}],
    "failure_modes": [
        CRACKS | {"id": "FM1", "cause": "Chafing", "agreed": {"O": 5, "D": 4}, "actions": [DONE], "after": {"O": 2}},
        CRACKS | {"id": "FM2", "cause": "Ozone", "agreed": {"O": 2, "D": 3}, "no_action_reason": "Proven compound"},
        HOSE | {"id": "FM3", "name": "Swells", "effect": "Soft", "cause": "Heat", "agreed": {"S": 4, "O": 2, "D": 4}},
    ],
}


def spoilt(id, **changes):
    document = deepcopy(SOUND)
    [entry] = [entry for entry in [*document["effects"], *document["failure_modes"]] if entry["id"] == id]
    entry.update(changes)
    return document

"""A process FMEA of twelve causes: two steps, four failure modes and five effects, some of them shared."""

from tests.helpers import small_study

EFFECTS = {
    "E1": "The drink spoils before its date, and the shop sends the whole pallet back",
    "E2": "Bottles are scrapped at the end of the line",
    "E3": "The customer cannot open the bottle by hand",
    "E4": "The pack holds less than its label says",
    "E5": "Product overflows and the line stops for cleaning",
}
MODES = [
    ("Line 2 › Capping", "Cap sits cross-threaded", ["E1", "E2"]),
    ("Line 2 › Capping", "Cap is too tight", ["E3", "E2"]),
    ("Line 2 › Filling", "Too little in the bottle", ["E4"]),
    ("Line 2 › Filling", "Too much in the bottle", ["E5", "E2"]),
]
CAUSES = [
    ("The head wears between two services", "Replaced every 500 hours, by the service plan", "Camera on every bottle"),
    ("Wrong setting after a change of format", "Set-up sheet, signed by a second person", "First five are measured"),
    ("Bottles from the second supplier differ in height", "", ""),
]


def bottling(**fields):
    rows = []
    for number, (item, name, effect_ids) in enumerate(MODES, start=1):
        mode = {"mode": f"M{number}", "item": item, "function": "Close a full bottle", "name": name}
        for cause, prevention, detection in CAUSES:
            controls = {"prevention_controls": prevention, "detection_controls": detection}
            rows.append({"id": f"FM{len(rows) + 1}", **mode, "effect_ids": effect_ids, "cause": cause, **controls})
    effects = [{"id": key, "name": name} for key, name in EFFECTS.items()]
    return small_study(title="Bottling line", effects=effects, failure_modes=rows) | fields

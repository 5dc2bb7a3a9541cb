"""Studies that use all that a study file can hold, for the tests of what goes out as files."""

import random

from apps.engine.study.columns import COLUMNS, MODE_COLUMNS, PLAN_COLUMNS

CAPPING = {
    "step": "30",
    "item": "Bottling line › Cap",
    "function": "Close the bottle",
    "requirement": "Torque 1.8 to 2.2 Nm",
    "mode": "M1",
    "name": "Cap cross-threaded",
    "effect_ids": ["E2", "E1"],
    "class": "CC",
}
LABELLING = {"step": "40", "item": "Bottling line › Label", "function": "Mark the date"}
BOTTLING = {
    "format": "riskroom-study",
    "version": 1,
    "title": "Bottling line 2",
    "kind": "process",
    "header": {"number": "P-0042", "customer": "Example Stores", "start_date": "2030-01-15", "Shift": "Night"},
    "classes": ["CC", "SC", "Key, minor"],
    "criteria_known": False,
    "weights_from": "team",
    "method": "ap",
    "matrix_zones": [["acceptable"] * (10 - line) + ["unacceptable"] * line for line in range(10)],
    "columns": [
        {"name": "Remarks"},
        {"name": "Cost", "kind": "number"},
        {"name": "Audited", "kind": "date"},
        {"name": "RPN", "kind": "choice", "choices": ["Low, for now", "High"]},
    ],
    "members": [{"id": "a", "name": "Quality engineer"}, {"id": "b", "name": "Line operator"}],
    "outline": [{"step": "20", "item": "Bottling line › Fill", "function": "Fill to the mark"}],
    "effects": [
        {
            "id": "E1",
            "name": "Drink spoils",
            "higher_function": "Deliver sealed bottles",
            "ratings": {"a": "7", "b": "6"},
            "agreed": "9",
            "rationale": "Someone may fall ill",
            "challenged": True,
        },
        {"id": "E2", "name": "Bottles scrapped", "ratings": {"a": "6", "b": "5"}},
        {"id": "E3", "name": "Recall", "higher_item": "End user", "ratings": {"a": "10", "b": "5"}},
        {"id": "E4", "name": "Not used yet"},
    ],
    "failure_modes": [
        CAPPING
        | {
            "id": "FM1",
            "cause": "Chuck worn",
            "lower_item": "Machine: capping chuck",
            "lower_function": "Grip the cap",
            "prevention_controls": "Chuck changed yearly",
            "detection_controls": "Torque audit each shift",
            "fields": {"Remarks": "Seen at the last audit", "Cost": "0.50", "Audited": "2030-02-01", "RPN": "High"},
            "agreed": {"O": "4", "D": "6"},
            "actions": [
                {
                    "title": "Change the chuck by stroke count",
                    "owner": "Maintenance",
                    "due": "2030-03-31",
                    "status": "done",
                    "evidence": "Work order 114",
                    "completed": "2030-03-12",
                },
                {"title": "Inline torque monitor", "kind": "detection", "status": "in_progress"},
            ],
            "after": {"O": "2"},
        },
        CAPPING
        | {
            "id": "FM2",
            "cause": "Neck out of round",
            "fields": {"Cost": "-12.5"},
            "ratings": {"a": {"O": "3", "D": "6"}, "b": {"O": "4", "D": "7"}},
            "after": {"O": "1", "D": "2"},
            "after_outdated": True,
        },
        LABELLING
        | {"id": "FM3", "name": "Wrong date", "effect_ids": ["E3"], "cause": "Clock set by hand"}
        | {"agreed": {"O": "3", "D": "7"}, "no_action_reason": "The printer is replaced in May"},
        LABELLING
        | {"id": "FM4", "name": "No date", "effect_ids": ["E3"], "cause": "Ink empty", "agreed": {"O": "2", "D": "2"}},
        {"id": "FM5", "name": "Crate dropped", "effect": "Dents", "agreed": {"S": "9", "O": "6"}, "challenged": True},
    ],
}
FOLLOWED_UP = {
    "format": "riskroom-study",
    "version": 1,
    "title": "An adopted re-rating, and an action that was checked",
    "waivers": [
        {"code": "no_cause", "failure_mode": "FM1", "facts": "S 7, O 2, D 3", "reason": "=Unknown", "by": "Quality"},
        {"code": "undecided", "effect": "007", "subject": "S", "reason": "Close enough", "date": "2030-04-02"},
    ],
    "failure_modes": [
        {
            "id": "FM1",
            "name": "Leak",
            "agreed": {"S": "7", "O": "2", "D": "3"},
            "first": {"O": "6", "D": "5"},
            "severity_reason": "A tray catches it",
            "first_undecided": ["O"],
            "given_for": {"severity_reason": {"S": "8"}},
            "actions": [
                {
                    "title": "Seal it",
                    "status": "done",
                    "effectiveness": "effective",
                    "effectiveness_note": "No leak in 5,000",
                    "checked_by": "Quality",
                    "checked_on": "2030-04-02",
                }
            ],
        }
    ],
}
WORDS = ["Leak", "seal worn", "=1+1", "漏", "a, b; c", "two\nlines", "007", "1.10", "[S]", "ID"]


def scale_of(codes, top=5):
    terms = [{"code": str(value), "value": value} for value in range(1, top + 1)]
    return {"name": "Ours", "top": top, "factors": [{"code": code, "terms": terms} for code in codes]}


def random_study(seed, rows=12, members=3, codes="SOD"):
    chance = random.Random(seed)
    seats = [f"m{seat}" for seat in range(members)]

    def term():
        return str(chance.randint(1, 10))

    def some(keys, value, share=0.7):
        return {key: value() for key in keys if chance.random() < share}

    def text():
        return " ".join(chance.choices(WORDS, k=chance.randint(1, 3)))

    def effect(index):
        texts = some(["higher_item", "higher_function", "rationale"], text, 0.3)
        rated = {"ratings": some(seats, term), **some(["agreed"], term, 0.5)} if "S" in codes else {}
        return {"id": f"E{index}", "name": f"{text()} {index}", **(rated and texts), **rated}

    effects = [effect(index) for index in range(rows // 2)]
    failure_modes = []
    while len(failure_modes) < rows:
        mode = some([column.key for column in MODE_COLUMNS], text) | {"name": text()}
        if is_shared := chance.random() < 0.7:
            mode["mode"] = f"M{len(failure_modes)}"
            mode["effect_ids"] = [effect["id"] for effect in chance.sample(effects, chance.randint(1, 3))]
        own = [code for code in codes if code != "S" or not is_shared]
        levels = ["cause"] if is_shared else ["cause", "effect"]
        for _cause in range(chance.randint(1, 3)):
            keys = [key for key, column in COLUMNS.items() if column.level in levels and column not in PLAN_COLUMNS]
            row = mode | some(keys, text, 0.5)
            row["id"] = f"FM{len(failure_modes)}"
            row["class"] = chance.choice(["", "CC", "SC"])
            row["ratings"] = {seat: some(own, term) for seat in seats}
            row["agreed"] = some(own, term, 0.4)
            row["rationale"] = some(row["agreed"], text, 0.4)
            row["fields"] = some(["Remarks", "remarks"], text, 0.3)
            row["actions"] = [{"title": text()} for _action in range(chance.choice([0, 0, 1, 2]))]
            row["after"] = some(codes, term, 0.2)
            row["after_outdated"] = chance.random() < 0.3
            failure_modes.append(row)
    return {
        "format": "riskroom-study",
        "version": 1,
        "title": text(),
        "scale": "1-10" if codes == "SOD" else scale_of(codes, 10),
        "columns": [{"name": "Remarks"}, {"name": "remarks"}],
        "members": [{"id": seat, "weight": chance.choice([1, 2, 0.3])} for seat in seats],
        "effects": effects,
        "failure_modes": failure_modes,
    }

"""Random changes to a study file, such as a team makes."""

from copy import deepcopy

from apps.engine.scales import parse_scale
from apps.engine.study.flat import flatten

DERIVED = ("effect", "higher_item", "higher_function")


class Editor:
    def __init__(self, document, chance):
        self.document = document
        self.rows = document["failure_modes"]
        self.chance = chance
        self.scale = parse_scale(document["scale"])
        self.count = 0

    def edit(self, times):
        steps = [self.rate, self.rate, self.reword, self.rename, self.add_cause, self.add_mode, self.act, self.delete]
        done = []
        for step in self.chance.choices(steps, k=times):
            row = self.chance.choice(self.rows)
            done.append((step.__name__, row["id"]))
            step(row)
            flatten(self.document)
        return done

    def text(self, kind):
        self.count += 1
        return f"{kind} {'abcdefghij'[self.count % 10] * 4}"

    def effects(self, row):
        return [effect for effect in self.document.get("effects", ()) if effect["id"] in row.get("effect_ids", ())]

    def rate(self, row):
        factor = self.chance.choice(self.scale.factors)
        term = self.chance.choice(factor.terms).code
        if factor == self.scale.severity and self.effects(row):
            self.chance.choice(self.effects(row))["agreed"] = term
        else:
            row.setdefault("agreed", {})[factor.code] = term

    def reword(self, row):
        key = self.chance.choice([key for key in ("cause", "effect", "detection_controls") if key in row] or ["cause"])
        if key == "effect" and self.effects(row):
            self.chance.choice(self.effects(row))["name"] = self.text("Harm")
        else:
            row[key] = self.text("Text")

    def rename(self, row):
        key = self.chance.choice([key for key in ("name", "item", "function") if key in row])
        row[key] = self.text("Name")
        row.pop("mode", None)

    def add_cause(self, row):
        copy = {key: deepcopy(value) for key, value in row.items() if key not in ("actions", "after")}
        self.rows.append(copy | {"cause": self.text("Cause"), "id": f"N{self.count}"})

    def add_mode(self, row):
        texts = {key: row[key] for key in ("step", "item", "function") if key in row}
        agreed = {factor.code: self.chance.choice(factor.terms).code for factor in self.scale.factors}
        texts |= {"name": self.text("Mode"), "effect": self.text("Harm"), "cause": self.text("Cause")}
        self.rows.append({"id": f"N{self.count}", "agreed": agreed, **texts})

    def act(self, row):
        if row.get("actions") and self.chance.random() < 0.5:
            self.chance.choice(row["actions"])["owner"] = self.text("Team")
        else:
            row.setdefault("actions", []).append({"title": self.text("Step"), "owner": "Quality", "due": "2031-02-03"})

    def delete(self, row):
        if len(self.rows) > 1:
            self.rows.remove(row)

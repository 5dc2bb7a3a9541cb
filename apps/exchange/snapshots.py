"""A project in words, for freezing and comparing. It holds no member's own ratings, so anyone on the team may read it.

`{"areas": {area: {id: {"subject": text, "facts": {label: text}}}}, "rankings": {method: {"options", "ranks"}}}`
"""

from collections import defaultdict
from collections.abc import Mapping
from typing import Any

from django.utils.translation import gettext as _

from apps.actions.models import Action
from apps.actions.study import actions_by_row
from apps.checks.stored import stored_waivers
from apps.engine.language import in_english
from apps.engine.methods.base import Options
from apps.engine.scales import Scale
from apps.engine.study import GAP, Study, group_values
from apps.engine.study.columns import COLUMNS, EFFECT_COLUMNS
from apps.engine.study.own_columns import DEFAULT_CLASSES, header_label
from apps.engine.study.severity import effect_values
from apps.exchange.snapshot_words import fact_words, label_words, subject_words
from apps.projects.models import Project
from apps.rankings.scoring import ranks_by_id, value_text
from apps.spreadsheets.forms.columns import EFFECTIVENESS

Entry = dict[str, Any]
TEXT_LABELS = {key: column.label for key, column in COLUMNS.items()}
NAME = TEXT_LABELS["name"]


@in_english()
def take_snapshot(project: Project, study: Study, options: Mapping[str, Options]) -> dict[str, Any]:
    """`options` names the methods to rank by."""
    areas = {
        "project": {"project": _project(project), "header": _header(study), **_waivers(project)},
        "worksheet": _worksheet(study),
        "structure": _structure(study),
        "ratings": _ratings(study),
        "team": _team(project),
        "scale": _scale(study),
        "actions": _actions(project),
    }
    rankings = {key: {"options": options[key], "ranks": ranks_by_id(study, key, options[key])} for key in options}
    return {"areas": areas, "rankings": rankings}


def as_table(snapshot: dict[str, Any], area: str, method_key: str) -> tuple[list[str], list[list[str]]]:
    """The headings and the rows of an area, or of a method's "ranks"."""
    if area == "ranks":
        ranks, rows = snapshot["rankings"][method_key]["ranks"], snapshot["areas"]["worksheet"]
        ranked = [[str(ranks[id]), id, rows[id]["facts"][NAME]] for id in sorted(ranks, key=ranks.get)]
        return [_("Rank"), _("ID"), NAME], ranked
    entries = snapshot["areas"].get(area, {}).values()
    if area in ("project", "scale", "structure"):
        facts = [
            (subject_words(area, entry["subject"]), label_words(area, label), fact_words(area, label, text))
            for entry in entries
            for label, text in entry["facts"].items()
        ]
        return [_("What"), _("Value")], [[f"{subject} · {label}".strip(" ·"), text] for subject, label, text in facts]
    labels = list(dict.fromkeys(label for entry in entries for label in entry["facts"]))
    table = [
        [entry["subject"], *(fact_words(area, label, entry["facts"].get(label, "")) for label in labels)]
        for entry in entries
    ]
    labels = [label_words(area, label) for label in labels]
    # A member's subject is their name, which is also their first fact.
    return (labels, [row[1:] for row in table]) if area == "team" else ([_("ID"), *labels], table)


def _entry(subject: str, facts: Mapping[str, Any]) -> Entry:
    return {"subject": subject, "facts": {label: str(text) for label, text in facts.items() if text}}


def _project(project: Project) -> Entry:
    facts = {"Title": project.title, "Description": project.description, "Kind": project.get_kind_display()}
    return _entry("", facts | {"Anonymous": "Yes" if project.anonymous else "No"})


def _header(study: Study) -> Entry:
    return _entry("Header", {header_label(key): text for key, text in study.header.items()})


def _waivers(project: Project) -> dict[str, Entry]:
    entries = {}
    for waiver in stored_waivers(project):
        subject = " ".join(filter(None, waiver.key))
        entries[f"waiver {subject}"] = _entry(subject, {"Waived": waiver.reason})
    return entries


def _worksheet(study: Study) -> dict[str, Entry]:
    entries = {}
    for row in study.failure_modes:
        texts = {NAME: row.name} | {column.label: column.of(row) for column in COLUMNS.values()}
        own = {f"{name} (own column)" if name in texts else name: text for name, text in row.fields.items()}
        entries[row.id] = _entry(row.id, texts | own)
    return entries


def _structure(study: Study) -> dict[str, Entry]:
    """The effects, the outline, and what the team has added to the form."""
    served = defaultdict(list)
    for row in study.failure_modes:
        for id in row.effect_ids:
            served[id].append(row.id)
    entries = {}
    for effect, value, agreed in zip(study.effects, effect_values(study), study.effect_agreed, strict=True):
        texts = {column.label: effect.texts.get(column.key) for column in EFFECT_COLUMNS}
        severity = value_text(value) + ("" if agreed == GAP else " (agreed)")
        facts = {"Severity": severity, "Rationale": effect.rationale, "Rows": ", ".join(served[effect.id])}
        entries[f"effect {effect.id}"] = _entry(effect.id, {"Effect": effect.name, **texts, **facts})
    for entry in study.outline:
        text = " · ".join(entry.values())
        entries[f"outline {text}"] = _entry("Outline", {"Entry": text})
    for own in study.columns:
        entries[f"column {own.name}"] = _entry(own.name, {"Column": own.kind, "Choices": ", ".join(own.choices)})
    if study.classes != DEFAULT_CLASSES:
        entries["classes"] = _entry("", {"Classes": ", ".join(study.classes)})
    return entries


def _ratings(study: Study) -> dict[str, Entry]:
    entries = {}
    cells = zip(group_values(study).tolist(), (study.agreed != GAP).tolist(), strict=True)
    for row, (values, agreed) in zip(study.failure_modes, cells, strict=True):
        facts = {}
        for factor, value, is_agreed in zip(study.scale.factors, values, agreed, strict=True):
            facts[factor.name] = value_text(value) + (" (agreed)" if is_agreed else "")
            facts[f"{factor.name}: rationale"] = row.rationale.get(factor.code, "")
            if factor.code in row.first:
                facts[f"{factor.name}: first rating"] = value_text(factor.term(row.first[factor.code]).value)
            if factor.code in row.after:
                facts[f"{factor.name} after the actions"] = value_text(factor.term(row.after[factor.code]).value)
            if factor.code in row.outdated_after:
                facts[f"{factor.name} after the actions"] = "Out of date"
        if any(facts.values()):
            entries[row.id] = _entry(row.id, facts)
    return entries


def _team(project: Project) -> dict[str, Entry]:
    return {
        member.key: _entry(
            member.name,
            {
                "Name": member.name,
                "Role": member.get_role_display(),
                "Weight": f"{member.weight:g}",
                "Group": member.group,
            },
        )
        for member in project.members.present()
    }


def _scale(study: Study) -> dict[str, Entry]:
    weights = ", ".join(f"{code} {weight:g}" for code, weight in sorted((study.factor_weights or {}).items()))
    rules = " ".join("-".join(map(str, row)) for plane in study.mamdani_rules or () for row in plane)
    facts = {"Scale": study.scale.name, "Top": study.scale.top, "Factor weights": weights, "Mamdani rules": rules}
    zones = " ".join("".join(zone[0].upper() for zone in line) for line in study.matrix_zones or ())
    facts |= {"Whose weights count": study.weights_from, "Matrix zones": zones, "Method": study.method}
    return {"": _entry("", facts)} | _factors(study.scale)


def _factors(scale: Scale) -> dict[str, Entry]:
    entries = {}
    for factor in scale.factors:
        terms = {
            f"Term {term.code}": f"{term.label} ({value_text(term.value)}). {term.criterion}".strip()
            for term in factor.terms
        }
        entries[factor.code] = _entry(factor.name, {"Name": factor.name, "Question": factor.question, **terms})
    return entries


def _actions(project: Project) -> dict[str, Entry]:
    kinds = {kind.value: str(kind.label) for kind in Action.Kind}
    statuses = {status.value: str(status.label) for status in Action.Status}
    stored = [(row, one.action) for row, actions in actions_by_row(project).items() for one in actions]
    return {
        str(action.pk): _entry(
            row,
            {
                "Action": action.title,
                "Kind": kinds[action.kind],
                "Owner": action.owner_name,
                "Due": action.due,
                "Status": statuses[action.status],
                "Evidence": action.evidence,
                "Completed": action.completed,
                "Effectiveness": EFFECTIVENESS.get(action.effectiveness),
                "Note on effectiveness": action.effectiveness_note,
                "Checked by": action.checked_by,
                "Checked on": action.checked_on,
            },
        )
        for row, action in sorted(stored, key=lambda pair: pair[1].pk)
    }

"""The Mamdani rule table, as its editor shows and saves it."""

from collections.abc import Mapping, Sequence
from typing import Any

from django.db import transaction
from django.utils.translation import gettext as _

from apps.engine.fields import read_whole_number
from apps.engine.language import shown
from apps.engine.study.mamdani_rules import IN_A_SENTENCE, INPUT_TERMS, OUTPUT_TERMS, RuleTable, rule_inversions
from apps.projects.details import set_mamdani_rules
from apps.projects.models import Member
from apps.rankings.models import Run
from apps.rankings.runs import latest_runs, start_run

STEPS = range(len(INPUT_TERMS))


def rank_by_rules(actor: Member, table: RuleTable | None) -> Run | None:
    """Stores the project's own table, or removes it, and ranks again with Mamdani's other options as they were."""
    with transaction.atomic():
        set_mamdani_rules(actor, table)
        if not actor.project.failure_modes.active().exists():
            return None
        last = latest_runs(actor.project).get("mamdani")
        return start_run(actor, "mamdani", (last.options if last else {}) | {"rules": "custom" if table else None})


def read_table(fields: Mapping[str, Any]) -> RuleTable:
    def risk(*rule: int) -> int:
        return read_whole_number(fields.get(_field(rule)), _words(rule), 1, len(OUTPUT_TERMS))

    return [[[risk(s, o, d) for d in STEPS] for o in STEPS] for s in STEPS]


def planes(table: RuleTable) -> list[tuple[str, list[tuple[str, list[dict[str, Any]]]]]]:
    """For each severity, a line of rules for each occurrence."""
    inverted = {step["field"] for step in inversions(table)}

    def cell(s: int, o: int, d: int) -> dict[str, Any]:
        field = _field((s, o, d))
        return {"field": field, "words": _words((s, o, d)), "risk": table[s][o][d], "inverted": field in inverted}

    return [(INPUT_TERMS[s], [(INPUT_TERMS[o], [cell(s, o, d) for d in STEPS]) for o in STEPS]) for s in STEPS]


def inversions(table: RuleTable) -> list[dict[str, Any]]:
    factors = {"S": _("severity"), "O": _("occurrence"), "D": _("the chance of missing it")}
    return [
        {**step, "field": _field(step["rule"]), "words": _words(step["rule"]), "factor": factors[step["factor"]]}
        for step in rule_inversions(table)
    ]


def _field(rule: Sequence[int]) -> str:
    return "rule-{}-{}-{}".format(*rule)


def _words(rule: Sequence[int]) -> str:
    terms = {name: shown(IN_A_SENTENCE[INPUT_TERMS[step]]) for name, step in zip("sod", rule, strict=True)}
    return _("Severity %(s)s, occurrence %(o)s, chance of missing it %(d)s") % terms

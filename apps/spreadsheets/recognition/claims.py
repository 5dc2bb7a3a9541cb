"""The roles that a column of texts could have, and how surely its header and values say so."""

import re
from dataclasses import dataclass
from typing import NamedTuple

from apps.spreadsheets.layout import ACTION_ROLES, TEXT_ROLES
from apps.spreadsheets.recognition.cells import number
from apps.spreadsheets.recognition.content import NUMBERS, TEXT, column_content
from apps.spreadsheets.recognition.meanings import Meaning, meaning
from apps.spreadsheets.recognition.statuses import read_status
from apps.spreadsheets.recognition.table import Table
from apps.spreadsheets.recognition.vocabulary import squash, words

SURE = 0.75
LABELS = {squash(label): role for role, label in (TEXT_ROLES | ACTION_ROLES).items()}
YES_OR_NO = {"y", "n", "yes", "no", "true", "false"}
MAY_BE_NUMBERS = ("id", "step", "item", "class", "requirement", "due", "completed", "status", "owner")
LONGEST_CLASS = 24
ALTERNATIVES = re.compile(r"[/&(（,]")
EXPLANATION = re.compile(r"[:：(（?]| [-–] ")
STEP_OF_THE_METHOD = re.compile(r"\(step \d\)", re.IGNORECASE)


class Rule(NamedTuple):
    """`needs` and `unless` list meanings. A bar parts alternatives, and ^ asks for the header's first meaning."""

    roles: str
    """The first that is still free is taken. With none, the column is the project's own."""
    needs: str
    unless: str = ""
    weight: float = 1
    is_everyday: bool = False
    """The words have other uses, as in "System response" and "Safety mechanism", so the rest must be known too."""


SUBJECT_LEADS = "^mode ^effect ^cause ^control ^function ^item"
# The first rule that fits decides.
RULES = [
    Rule("member_weight", "weight"),
    Rule("member", "member", unless="owner action rationale S O D"),
    Rule("", "rationale", unless="evidence failure cause mode action effect control"),
    Rule("", "priority|rpn"),
    Rule("owner", "owner"),
    Rule("evidence", "evidence", unless=f"{SUBJECT_LEADS} date current"),
    Rule("evidence", "evidence action|measure", unless="current"),
    Rule("completed", "completed|evidence", unless=f"{SUBJECT_LEADS} current"),
    Rule("action status", "status action|recommended", unless="^status", weight=0.9),
    Rule("status", "status", unless="current after"),
    Rule("due", "due"),
    Rule("due completed", "date", unless=SUBJECT_LEADS, weight=0.9),
    Rule("", "category", unless="lower mode"),
    Rule("evidence", "after action|measure", unless="recommended current"),
    Rule("detection_action", "D action|recommended", unless="prevention current ^control"),
    Rule("action", "recommended"),
    Rule("action", "action", unless="current ^control"),
    Rule("action", "measure", unless="current prevention D failure control"),
    Rule("prevention_controls", "prevention", unless="D"),
    Rule("detection_controls", "D", unless="prevention"),
    Rule("detection_controls prevention_controls", "control|prevention|measure|action", weight=0.7),
    Rule("", "S|O|probability"),
    Rule("", "id effect|cause|mode", unless="^mode"),
    Rule("cause", "cause", unless="^effect"),
    Rule("effect", "effect"),
    Rule("name", "mode", unless="id"),
    Rule("cause", "mechanism", is_everyday=True),
    Rule("class", "class", unless="failure item function risk", is_everyday=True),
    Rule("higher_function", "higher function"),
    Rule("lower_function", "lower function"),
    Rule("function", "focus function"),
    Rule("lower_item", "lower"),
    Rule("step", "id step|process", unless="name", is_everyday=True),
    Rule("", "failure"),
    Rule("item function", "item function", unless="^function", weight=0.9),
    Rule("function", "function"),
    Rule("requirement", "requirement", unless="item"),
    Rule("item", "item|process", is_everyday=True),
]


@dataclass(frozen=True)
class Claim:
    column: int
    roles: list[str]
    score: float
    """1 for a header that is known word for word, and 2 for a column's own label."""


def find_claim(table: Table, column: int) -> Claim | None:
    values = table.samples[column]
    if values and all(value.casefold() in YES_OR_NO for value in values):
        return None
    name = table.header.name(column)
    if squash(name) in LABELS and name.isascii():
        claim = Claim(column, [LABELS[squash(name)]], 2)
    else:
        claim = _by_words(column, name, values)
    # Under the title "Effects", "Local" and "End" are effects. "Cost" is not.
    if not claim.roles and meaning(name).known_share >= SURE and not meaning(name).has("category", "rationale", "id"):
        claim = _by_words(column, f"{table.header.groups.get(column, '')} {name}", values)
    roles = [role for role in claim.roles if _values_allow(role, claim, values)]
    return Claim(column, roles, claim.score) if roles else None


def _by_words(column: int, header: str, values: list[str]) -> Claim:
    header = _without_explanation(STEP_OF_THE_METHOD.sub("", header))
    named = meaning(header)
    if named.has("rationale") and named.factor and not named.has("action", "control"):
        return Claim(column, [f"rationale_{named.factor}"] if column_content(values) == TEXT else [], 1)
    rule = next((rule for rule in RULES if _fits(rule, named)), Rule("", ""))
    parts = [meaning(part) for part in ALTERNATIVES.split(header)]
    share = max([named.known_share, *(part.known_share for part in parts if _fits(rule, part))])
    # English names a thing by its last word: an "Affected component" is a component.
    ends_in_item = rule.roles == "item" and meaning("".join(words(header)[-1:])).has("item")
    if (rule.is_everyday and share < SURE and not ends_in_item) or (rule.roles == "member" and named.letter):
        return Claim(column, [], 0)
    return Claim(column, rule.roles.split(), share * rule.weight)


def _without_explanation(header: str) -> str:
    """The header "Failure mode: judge it before its causes" names no cause."""
    head, *rest = EXPLANATION.split(header, maxsplit=1)
    return head if rest and len(words(rest[0])) > 3 and meaning(head).tags else header


def _fits(rule: Rule, named: Meaning) -> bool:
    present = {*named.tags, *(f"^{tag}" for tag in named.tags[:1])}
    has_needs = all(present.intersection(need.split("|")) for need in rule.needs.split())
    return has_needs and present.isdisjoint(rule.unless.split())


def _values_allow(role: str, claim: Claim, values: list[str]) -> bool:
    if role == "class":
        return all(len(value) <= LONGEST_CLASS for value in values) and len(set(values)) <= LONGEST_CLASS
    if "status" in claim.roles:
        are_statuses = sum(read_status(value) is None for value in values) <= len(values) / 2
        return are_statuses or claim.score >= SURE if role == "status" else not are_statuses
    are_numbers = column_content(values) == NUMBERS and all(number(value) is not None for value in values[:20])
    return not are_numbers or role in MAY_BE_NUMBERS or role.startswith("member")

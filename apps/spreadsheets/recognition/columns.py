"""Gives each column its role. The best claim takes a role, and what has none becomes the project's own."""

from dataclasses import dataclass, field
from functools import cached_property

from apps.engine.scales import Scale
from apps.spreadsheets.layout import ACTION_ROLES, FACTOR_NAMES, IGNORE, OWN, is_repeatable
from apps.spreadsheets.recognition.candidates import RPN, Candidate
from apps.spreadsheets.recognition.claims import SURE, Claim, find_claim
from apps.spreadsheets.recognition.content import EMPTY, NUMBERS, TEXT, column_content
from apps.spreadsheets.recognition.evidence import find_candidates
from apps.spreadsheets.recognition.ladders import find_ladders
from apps.spreadsheets.recognition.meanings import meaning
from apps.spreadsheets.recognition.rating_columns import choose_rating_columns
from apps.spreadsheets.recognition.table import Table

PLANNED = {"prevention_controls": "action", "detection_controls": "detection_action"}
TITLES = ("action", "detection_action", "evidence")
# Riskroom's exports explain their marks there.
DERIVED_HEADER = "Riskroom note"
LEGEND_ROWS = 80
# Of the signs of a failure mode's column, the first so many are words of its header; the others are guesses.
NAMING_WORDS = 4
# A further column joins a role only if its header is about as well known: "End effect" does, "effect_ar" not.
AS_SURE = 0.11


@dataclass
class Columns:
    roles: dict[int, str]
    candidates: list[Candidate] = field(default_factory=list)
    name_is_guessed: bool = False

    @cached_property
    def by_role(self) -> dict[str, list[int]]:
        columns: dict[str, list[int]] = {}
        for column, role in sorted(self.roles.items()):
            columns.setdefault(role, []).append(column)
        return columns

    def all(self, *roles: str) -> list[int]:
        return sorted(column for role in roles for column in self.by_role.get(role, ()))

    def one(self, role: str) -> int | None:
        return self.by_role[role][0] if role in self.by_role else None

    def factors(self, prefix: str) -> dict[str, int]:
        """Columns by factor code, for the prefix "rating", "after" or "rationale"."""
        start = f"{prefix}_"
        return {role.removeprefix(start): found[0] for role, found in self.by_role.items() if role.startswith(start)}

    @cached_property
    def ratings(self) -> dict[str, int]:
        return self.factors("rating")


def map_columns(table: Table, chosen: dict[int, str], scale: Scale | None) -> Columns:
    candidates = find_candidates(table, scale)
    roles = choose_rating_columns(candidates, table)
    numeric = roles.keys() | {found.column for found in candidates if found.content == NUMBERS}
    rest = [column for column in range(len(table.header.stacks)) if column not in numeric]
    _grant([claim for column in rest if (claim := find_claim(table, column))], roles, table)
    _settle_follow_up(roles, table)
    _settle_id(roles, table)
    name_is_guessed = "name" not in (*roles.values(), *chosen.values()) and _settle_name(roles, table)
    taken = {role for role in chosen.values() if role == "name" or not is_repeatable(role)}
    roles = {column: role for column, role in roles.items() if role not in taken} | chosen
    roles = _remaining(roles, table) | roles
    kept = {column: role for column, role in sorted(roles.items()) if role != IGNORE}
    return Columns(kept, [found for found in candidates if found.column not in chosen], name_is_guessed)


def _grant(claims: list[Claim], roles: dict[int, str], table: Table) -> None:
    """Right of the ratings a form turns to what is planned, often under the same names as on the left."""
    end = max(_rated(roles), default=table.width)
    second_set = min((column for column, role in roles.items() if role.startswith("after_")), default=0)
    holders: dict[str, Claim] = {}
    for claim in sorted(claims, key=lambda claim: (claim.column > end and claim.score < SURE, -claim.score)):
        wanted = claim.roles
        if len(wanted) == 1 and wanted[0] in PLANNED and claim.column > end:
            repeats = any(other.roles == wanted and other.column < end for other in claims)
            is_present = meaning(table.header.text(claim.column)).has("control", "current")
            if repeats or (claim.column < second_set and not is_present):
                wanted = [PLANNED[wanted[0]]]
        role = next((role for role in wanted if role not in holders), wanted[0])
        first = holders.setdefault(role, claim)
        is_as_sure = claim.score >= min(first.score, 1) - AS_SURE or len(wanted) > 1
        is_beside = (claim.column > end) == (first.column > end) or role in ACTION_ROLES
        if first is claim or (is_repeatable(role) and is_as_sure and is_beside):
            roles[claim.column] = role


def _settle_follow_up(roles: dict[int, str], table: Table) -> None:
    """An owner, a status or a date is the action's only if there is one, and a weight only if there is a member."""
    titles = [column for column, role in roles.items() if role in TITLES and not is_mere_proof(table, column)]
    first_action = min(titles, default=None)
    last_rating = max(_rated(roles), default=0)
    for column, role in sorted(roles.items()):
        follows_action = first_action is not None and column > first_action
        dates_the_analysis = role in ("due", "completed") and not follows_action and column < last_rating
        if role == "member" and follows_action and "owner" not in roles.values():
            roles[column] = "owner"
        elif dates_the_analysis or (role in ACTION_ROLES and first_action is None):
            del roles[column]
    if "member" not in roles.values():
        for column in [column for column, role in roles.items() if role == "member_weight"]:
            del roles[column]


def is_mere_proof(table: Table, column: int) -> bool:
    """The header "Action taken" says that something was done, and "Evidence" does not."""
    named = meaning(table.header.name(column))
    return named.has("proof") and not named.has("action", "measure", "completed")


def _rated(roles: dict[int, str]) -> list[int]:
    return [column for column, role in roles.items() if role.startswith("rating_")]


def _settle_id(roles: dict[int, str], table: Table) -> None:
    """A plain "ID" comes before "Component ID", which counts only where it tells the rows apart."""
    free = [column for column in range(len(table.header.stacks)) if roles.get(column, "item") == "item"]
    for column in sorted(free, key=roles.__contains__):
        named = meaning(table.header.name(column))
        if not named.has("id") or named.has("cause", "effect", "rpn", "action", "control", "requirement"):
            continue
        if named.known_share < SURE and column > table.width / 2:
            continue
        values = table.samples[column]
        distinct = len(set(values)) / max(len(values), 1)
        if column in roles:
            is_full = len(values) > 0.9 * max(map(len, table.samples))
            is_id = named.tags[-1] == "id" and distinct > 0.9 and is_full
        else:
            is_id = distinct > 0.3 or not values or "member" in roles.values()
        if is_id:
            roles[column] = "id"
            return


def _settle_name(roles: dict[int, str], table: Table) -> bool:
    """Gives the role to the column that comes nearest to a failure mode. Says whether that is a mere guess."""
    nearest: list[tuple[int, int, int]] = []
    for column in range(len(table.header.stacks)):
        named, role = meaning(table.header.text(column)), roles.get(column, "")
        content = column_content(table.samples[column])
        is_free = not role and content != NUMBERS and not named.factor and not named.has("category", "id", "class")
        evidence = [
            is_free and named.has("failure"),
            named.has("mode") and role in ("effect", "cause"),
            is_free and named.has("risk") and not named.has("scale"),
            is_free and named.has("name"),
            named.has("mode") and role in ("", "id"),
            not role and content == TEXT,
            *(role == other for other in ("cause", "effect", "item", "id")),
        ]
        if any(evidence):
            variety = len(set(table.samples[column])) if any(evidence[:NAMING_WORDS]) else 0
            nearest.append((evidence.index(True), -variety, column))
    if not nearest:
        return False
    distance, _, column = min(nearest)
    is_guess = distance >= NAMING_WORDS
    if is_guess and len(_rated(roles)) < 2:
        return False
    roles[column] = "name"
    return is_guess


def _remaining(roles: dict[int, str], table: Table) -> dict[int, str]:
    """What has no role is kept, unless Riskroom works it out itself or it is a legend beside the table."""
    if not roles:
        return {}
    gap = table.gap_after(max(roles))
    has_legend = bool(find_ladders([row[gap:] for row in table.sheet.rows[:LEGEND_ROWS]]))
    second_set = min((column for column, role in roles.items() if role.startswith("after_")), default=table.width)
    remaining: dict[int, str] = {}
    for column in range(gap if has_legend else table.width):
        name = table.header.name(column)
        if column in roles or name == DERIVED_HEADER or not (table.samples[column] or (name and column < gap)):
            continue
        named, content = meaning(name), column_content(table.samples[column])
        role = OWN
        if named.has("priority") and named.known_share >= SURE and len(_rated(roles)) == len(FACTOR_NAMES):
            role = "priority_after" if column > second_set or named.has("after") else "priority"
        elif named.has(RPN) and content in (NUMBERS, EMPTY) and named.known_share == 1:
            role = "rpn_after" if column > second_set or named.has("after") else OWN
        elif name.upper() == "C" and roles.get(column - 1) == "rating_S" and content != NUMBERS:
            role = "class"
        remaining[column] = OWN if role in (*roles.values(), *remaining.values()) else role
    return remaining

"""Gives each column its role."""

import math
from dataclasses import dataclass, field
from functools import cached_property

from apps.engine.scales import Scale
from apps.spreadsheets.layout import FACTOR_NAMES, IGNORE, RowWarning, is_repeatable
from apps.spreadsheets.recognition.cells import listed, number
from apps.spreadsheets.recognition.meanings import Meaning, meaning
from apps.spreadsheets.recognition.rating_columns import NUMBERS, TEXT, Candidate, column_content, find_rating_columns
from apps.spreadsheets.recognition.table import Table

ANY_CONTROLS = "controls"
CHECKED_ROWS = 50
YES_OR_NO = {"y", "n", "yes", "no", "true", "false"}


@dataclass
class Columns:
    roles: dict[int, str]
    warnings: list[RowWarning] = field(default_factory=list)
    name_is_guessed: bool = False

    @cached_property
    def _by_role(self) -> dict[str, list[int]]:
        columns: dict[str, list[int]] = {}
        for column, role in sorted(self.roles.items()):
            columns.setdefault(role, []).append(column)
        return columns

    def all(self, *roles: str) -> list[int]:
        return sorted(column for role in roles for column in self._by_role.get(role, ()))

    def one(self, role: str) -> int | None:
        return self._by_role[role][0] if role in self._by_role else None

    def factors(self, prefix: str) -> dict[str, int]:
        """Columns by factor code, for the prefix "rating", "after" or "rationale"."""
        start = f"{prefix}_"
        return {role.removeprefix(start): found[0] for role, found in self._by_role.items() if role.startswith(start)}

    @cached_property
    def ratings(self) -> dict[str, int]:
        return self.factors("rating")


def map_columns(table: Table, chosen: dict[int, str], scale: Scale | None) -> Columns:
    roles, passed_over = find_rating_columns(table, scale)
    meanings = {column: meaning(table.header.text(column)) for column in range(len(table.header.stacks))}
    rating_like = roles.keys() | {found.column for found in passed_over if found.content == NUMBERS}
    for column, named in meanings.items():
        if column not in rating_like and (role := _text_role(named, table.samples[column])):
            roles[column] = role
    if "member" not in roles.values():
        roles = {column: role for column, role in roles.items() if role != "member_weight"}
    _settle_controls(roles, meanings)
    _settle_actions(roles)
    _settle_id(roles, meanings, table)
    warnings = [] if "name" in chosen.values() else _settle_name(roles, meanings, table)
    name_is_guessed = bool(warnings)
    warnings += _settle_by_rpn(roles, table, chosen)
    roles = _corrected(_without_repeats(roles), chosen)
    warnings += _rivals(roles, [found for found in passed_over if found.column not in roles | chosen], table)
    return Columns(roles, warnings + _unmarked_second_set(roles, meanings, table, chosen), name_is_guessed)


def _text_role(named: Meaning, values: list[str]) -> str:
    if values and all(value.casefold() in YES_OR_NO for value in values):
        return ""
    # "Failure mode effect" is an effect, but "Failure mode (judge it before its causes)" is not a cause.
    if named.tags[:1] == ("mode",) and named.known_share < 0.75 and column_content(values) != NUMBERS:
        return "name"
    if named.has("member") and not named.letter and not named.has("owner", "action", "rationale", "S", "O", "D"):
        return "member_weight" if named.has("weight") else "member"
    if named.has("weight"):
        return "member_weight"
    if named.has("rationale") and not named.has("evidence", "failure", "cause", "mode", "action", "effect", "control"):
        return f"rationale_{named.factor}" if named.factor and column_content(values) == TEXT else ""
    if named.has("priority", "rpn"):
        return ""
    role = _action_role(named) or _analysis_role(named)
    holds_numbers = column_content(values) == NUMBERS and not any(char.isalpha() for char in "".join(values[:20]))
    return "" if holds_numbers and role not in ("item", "due", "status", "owner") else role


def _action_role(named: Meaning) -> str:
    leading = named.first("mode", "effect", "cause", "control", "function", "item")
    if leading and named.tags.index(leading) == 0 and not named.has("action", "measure", "owner", "due", "status"):
        return ""
    if named.has("owner"):
        return "owner"
    if named.has("evidence"):
        return "evidence"
    if named.has("status") and not named.has("current", "after"):
        return "status"
    if named.has("due", "date"):
        return "due" if named.has("due", "action", "measure") else "date"
    is_control = named.has("current") or (named.has("prevention", "D", "failure") and not named.has("action"))
    if named.has("recommended") or (named.has("action", "measure") and not is_control and leading != "control"):
        if named.has("after") and not named.has("recommended"):
            return "evidence"
        return "detection_action" if named.has("D") and not named.has("prevention") else "action"
    return ""


def _analysis_role(named: Meaning) -> str:
    if named.has("control", "prevention", "D", "measure", "action"):
        kinds = [role for tag, role in (("prevention", "prevention"), ("D", "detection")) if named.has(tag)]
        return f"{kinds[0]}_controls" if len(kinds) == 1 else ANY_CONTROLS
    if named.factor:
        return ""
    if role := named.first("effect", "cause"):
        return "" if named.has("id") else role
    if named.has("mode"):
        return "" if named.tags[-1] == "id" or named.tags[0] == "id" else "name"
    if named.has("failure"):
        return ""
    return named.first("item", "function") or ("item" if named.has("process") else "")


def _settle_controls(roles: dict[int, str], meanings: dict[int, Meaning]) -> None:
    """VDA forms give the planned measures the same names as the current ones, further right."""
    last_rating = max((column for column, role in roles.items() if role.startswith("rating_")), default=len(meanings))
    seen = set()
    for column, role in sorted(roles.items()):
        if role == ANY_CONTROLS:
            roles[column] = "prevention_controls" if "detection_controls" in roles.values() else "detection_controls"
        elif role in seen and role.endswith("_controls") and column > last_rating:
            roles[column] = "action" if role == "prevention_controls" else "detection_action"
        seen.add(role)


def _settle_actions(roles: dict[int, str]) -> None:
    """An owner, a status or a date is the action's only if it stands near one."""
    first_action = min(
        (column for column, role in roles.items() if role.endswith(("action", "evidence"))), default=None
    )
    for column, role in sorted(roles.items()):
        follows_action = first_action is not None and column > first_action
        if role == "member" and follows_action and "owner" not in roles.values():
            roles[column] = "owner"
        elif role == "date" and follows_action:
            roles[column] = "evidence" if "due" in roles.values() else "due"
        elif role == "date" or (role in ("owner", "due", "status") and first_action is None):
            del roles[column]


def _settle_id(roles: dict[int, str], meanings: dict[int, Meaning], table: Table) -> None:
    """A plain "ID" comes before "Component ID", which counts only where it tells the rows apart."""
    named = [column for column in meanings if meanings[column].has("id") and roles.get(column, "item") == "item"]
    for column in sorted(named, key=roles.__contains__):
        if meanings[column].has("rpn", "risk", "priority") and column > len(meanings) / 2:
            continue
        values = table.samples[column]
        distinct = len(set(values)) / max(len(values), 1)
        if column in roles:
            is_id = distinct > 0.9 and len(values) > 0.9 * max(map(len, table.samples))
        else:
            is_id = distinct > 0.3 or "member" in roles.values()
        if is_id and not meanings[column].has("cause", "effect", "rpn"):
            roles[column] = "id"
            return


def _settle_name(roles: dict[int, str], meanings: dict[int, Meaning], table: Table) -> list[RowWarning]:
    if "name" in roles.values():
        return []
    free = [column for column in meanings if column not in roles and column_content(table.samples[column]) != NUMBERS]
    with_mode = [
        column for column in meanings if meanings[column].has("mode") and roles.get(column) in ("effect", "cause")
    ]
    for tag in ("failure", "risk", "name"):
        named = [column for column in free if meanings[column].has(tag) and not meanings[column].factor]
        if found := (named or with_mode) if tag == "failure" else named:
            roles[max(found[:3], key=lambda column: len(set(table.samples[column])))] = "name"
            return []
    texts = [column for column in meanings if meanings[column].has("mode") and roles.get(column, "id") == "id"]
    texts += [column for column in free if column_content(table.samples[column]) == TEXT]
    texts += [column for role in ("cause", "effect", "item", "id") for column in roles if roles[column] == role]
    if not texts or sum(role.startswith("rating_") for role in roles.values()) < 2:
        return []
    roles[texts[0]] = "name"
    return [
        RowWarning(None, f"No column describes the failure modes, so column {table.describe(texts[0])} names them.")
    ]


def _settle_by_rpn(roles: dict[int, str], table: Table, chosen: dict[int, str]) -> list[RowWarning]:
    """Where one factor has a name that is not known, the RPN shows which column it is."""
    missing = [code for code in FACTOR_NAMES if f"rating_{code}" not in roles.values()]
    known = [column for column, role in roles.items() if role.startswith("rating_")]
    rpn = next((column for column, role in roles.items() if role == "rpn"), None)
    if len(missing) != 1 or rpn is None:
        return []
    rows = [row.cells for row in table.rows[:CHECKED_ROWS] if number(row.cells[rpn])]
    for column in range(len(table.header.stacks)):
        if column in roles or column in chosen or set(table.samples[column]) == {"1"}:
            continue
        fits = sum(math.prod(number(row[at]) or 0 for at in (*known, column)) == number(row[rpn]) for row in rows)
        if fits > len(rows) * 0.7:
            roles[column] = f"rating_{missing[0]}"
            name = FACTOR_NAMES[missing[0]].lower()
            return [RowWarning(None, f"Column {table.describe(column)} was read as {name}, since the RPN then fits.")]
    return []


def _without_repeats(roles: dict[int, str]) -> dict[int, str]:
    kept: dict[int, str] = {}
    for column, role in sorted(roles.items()):
        if is_repeatable(role) or role not in kept.values():
            kept[column] = role
    return kept


def _corrected(roles: dict[int, str], chosen: dict[int, str]) -> dict[int, str]:
    taken = {role for role in chosen.values() if role == "name" or not is_repeatable(role)}
    roles = {column: role for column, role in roles.items() if role not in taken} | chosen
    return {column: role for column, role in sorted(roles.items()) if role != IGNORE}


def _rivals(roles: dict[int, str], passed_over: list[Candidate], table: Table) -> list[RowWarning]:
    warnings = []
    for column, role in roles.items():
        rivals = [found for found in passed_over if role == f"rating_{found.factor}"]
        if rivals:
            name = FACTOR_NAMES.get(rivals[0].factor, rivals[0].factor)
            others = listed([table.describe(found.column) for found in rivals])
            message = (
                f"{name} is ranked on column {table.describe(column)} alone. These look like ratings too: {others}."
            )
            warnings.append(RowWarning(None, message))
    return warnings


def _unmarked_second_set(
    roles: dict[int, str], meanings: dict[int, Meaning], table: Table, chosen: dict[int, str]
) -> list[RowWarning]:
    after = [column for column, role in roles.items() if role.startswith("after_") and column not in chosen]
    has_actions = any(role.endswith(("action", "evidence")) for role in roles.values())
    if not after or has_actions or any(meanings[column].has("after") for column in after):
        return []
    names = ", ".join(map(table.describe, after))
    return [RowWarning(None, f"Columns {names} were read as the ratings after the actions, and are not ranked.")]

"""Sheets with a member column, in which each row holds one member's ratings of a failure mode."""

from typing import Any

from apps.engine.errors import InputError
from apps.engine.language import Figure, Translatable
from apps.engine.limits import MAX_ID_LENGTH, MAX_MEMBERS, MAX_NAME_LENGTH
from apps.engine.recipes import phrase
from apps.spreadsheets.formats.sheet import row_place
from apps.spreadsheets.layout import RowWarning
from apps.spreadsheets.recognition.cells import number, quoted
from apps.spreadsheets.recognition.columns import Columns
from apps.spreadsheets.recognition.table import Row
from apps.spreadsheets.recognition.vocabulary import phrases, squash

AGREED = phrases("agreed")
FailureMode = dict[str, Any]
Members = dict[str, dict[str, Any]]


class Team:
    def __init__(self, rows: list[Row], columns: Columns, members: Members, warnings: list[RowWarning]) -> None:
        self.column = columns.all("member")[0]
        self.weight_column = columns.one("member_weight")
        self.warnings = warnings
        self.members = members
        self.name_above = ""
        ids = [row.cells[column] for row in rows for column in columns.all("id") if row.cells[column]]
        # An id that never repeats only numbers the rows.
        self.ids_name_modes = len(set(ids)) < len(ids)
        self.known: dict[tuple[str, ...], list[FailureMode]] = {}

    def same_failure_mode(self, mode: FailureMode, row_is_named: bool) -> FailureMode:
        """The failure mode that an earlier row already described, or else this one."""
        by_id = self.ids_name_modes and mode["id"]
        key = [mode["id"]] if by_id else [mode.get(part, "") for part in ("item", "name")]
        rivals = self.known.setdefault(tuple(part.casefold() for part in key), [])
        compared = ("cause", "name") if row_is_named else ("cause",)
        for rival in reversed(rivals):
            if all(_agree(mode, rival, part) for part in (compared if by_id else (*compared, "effect", "function"))):
                return rival
        rivals.append(mode)
        return mode

    def add_ratings(self, mode: FailureMode, row: Row, ratings: dict[str, str]) -> None:
        if not ratings:
            return
        name = row.cells[self.column] or self.name_above
        if not row.cells[self.column]:
            if name:
                message = phrase(
                    "No member is named, so the ratings count as those of %(name)s, as above.", name=quoted(name)
                )
            else:
                message = Translatable("No member is named, so the ratings count as agreed.")
            self.warnings.append(RowWarning(row.number, message))
        self.name_above = name
        if not name or (squash(name) in AGREED and not any(map(str.isdigit, name))):
            given = mode.setdefault("agreed", {})
        else:
            given = mode.setdefault("ratings", {}).setdefault(self._member(name, row)["id"], {})
        if given.keys() & ratings.keys():
            message = phrase(
                "Left out: %(name)s has already rated %(other_name)s in a row above.",
                name=quoted(name or "agreed"),
                other_name=quoted(mode.get("name", "")),
            )
            self.warnings.append(RowWarning(row.number, message, left_out=True))
        else:
            given.update(ratings)

    def _member(self, name: str, row: Row) -> dict[str, Any]:
        if name.casefold() not in self.members:
            if len(self.members) == MAX_MEMBERS:
                raise InputError(
                    row_place(row.number),
                    phrase("The member column names more than %(max_members)s members.", max_members=MAX_MEMBERS),
                )
            short = name if len(name) < MAX_ID_LENGTH else f"{name[:50]}… {len(self.members) + 1}"
            self.members[name.casefold()] = {"id": short, "name": name[:MAX_NAME_LENGTH]}
        member = self.members[name.casefold()]
        if self.weight_column is not None and (text := row.cells[self.weight_column]):
            weight = number(text.rstrip("% "))
            if not weight or weight < 0 or member.setdefault("weight", weight) != weight:
                message = phrase(
                    "The weight %(value)s was not used; %(name)s weighs %(weight)s.",
                    value=quoted(text),
                    name=quoted(name),
                    weight=Figure(f"{member.get('weight', 1):g}"),
                )
                self.warnings.append(RowWarning(row.number, message))
        return member


def _agree(mode: FailureMode, rival: FailureMode, part: str) -> bool:
    return not mode.get(part) or not rival.get(part) or mode[part].casefold() == rival[part].casefold()

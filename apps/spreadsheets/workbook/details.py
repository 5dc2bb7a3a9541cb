"""Reads the Ratings and Actions sheets into the failure modes that they refer to."""

from collections.abc import Iterator
from typing import Any

from apps.engine.language import Translatable
from apps.engine.recipes import commas, lowered, phrase
from apps.engine.scales import Factor, Scale
from apps.engine.study import ACTION_KINDS, ACTION_STATUSES, Member
from apps.engine.study.action_checks import EFFECTIVENESS
from apps.engine.study.columns import REASON_COLUMNS
from apps.spreadsheets.recognition.actions import read_day_first, read_status
from apps.spreadsheets.recognition.cells import quoted
from apps.spreadsheets.recognition.dates import find_date
from apps.spreadsheets.recognition.terms import named_terms
from apps.spreadsheets.workbook import names
from apps.spreadsheets.workbook.table_reader import Record, TableReader

FailureMode = dict[str, Any]


class DetailReader:
    def __init__(self, modes: list[FailureMode], exported_names: dict[str, str]) -> None:
        self.modes = {mode["id"]: mode for mode in modes}
        self.exported_names = exported_names
        self.rating_records: dict[str, Record] = {}

    def read_ratings(self, table: TableReader, scale: Scale, members: list[Member]) -> None:
        factors = scale.factors
        reasons = {factor.code: table.column(names.reason_column(factor)) for factor in factors}
        agreed = [(factor, table.column(names.agreed_column(factor))) for factor in factors]
        voices = {
            member.id: [(factor, table.column(names.member_key(member, factor))) for factor in factors]
            for member in members
        }
        outdated = [(factor, table.optional_column(names.outdated_column(factor))) for factor in factors]
        first = [(factor, table.optional_column(names.first_column(factor))) for factor in factors]
        undecided = {factor.code: table.optional_column(names.first_undecided_column(factor)) for factor in factors}
        grounds = {
            reason.key: [(factor, table.optional_column(names.given_for_column(reason, factor))) for factor in factors]
            for reason in REASON_COLUMNS
        }
        challenged = table.optional_column(names.CHALLENGED)
        codes = {factor.code: {term.code: term.code for term in factor.terms} for factor in factors}

        def terms(record: Record, columns: list[tuple[Factor, int | None]]) -> dict[str, str]:
            found = {}
            for factor, column in columns:
                if (text := record[column]) and (
                    code := codes[factor.code].get(text) or term_code(table, record, factor, column)
                ):
                    found[factor.code] = code
            return found

        for record, mode in self._linked(table):
            if mode["id"] in self.rating_records:
                table.warn(
                    record,
                    phrase("Left out: the ratings of %(id)s are given above.", id=quoted(mode["id"])),
                    left_out=True,
                )
                continue
            self.rating_records[mode["id"]] = record
            parts: dict[str, Any] = {
                "ratings": {member: given for member, columns in voices.items() if (given := terms(record, columns))},
                "agreed": terms(record, agreed),
                "rationale": {code: record[column] for code, column in reasons.items() if record[column]},
                "challenged": table.flag(record, challenged),
            }
            parts["first"] = terms(record, first)
            parts["first_undecided"] = [code for code in parts["first"] if table.flag(record, undecided[code])]
            parts["given_for"] = {key: given for key, columns in grounds.items() if (given := terms(record, columns))}
            if earlier := terms(record, outdated):
                if "after" in mode:
                    table.warn(
                        record, Translatable("The re-rating on the FMEA sheet replaces this row's out-of-date one.")
                    )
                else:
                    parts |= {"after": earlier, "after_outdated": True}
            mode |= {key: part for key, part in parts.items() if part}

    def read_actions(self, table: TableReader) -> None:
        columns = {key: table.column(text) for key, text in names.ACTION_COLUMNS.items()}
        completed = table.optional_column(names.COMPLETED)
        of_check = {key: table.optional_column(text) for key, text in names.CHECK_COLUMNS.items()}
        for record, mode in self._linked(table):
            action: dict[str, Any] = {key: record[column] for key, column in columns.items()}
            if not action["title"]:
                table.warn(record, Translatable("Left out: the action has no title."), left_out=True)
                continue
            action["kind"] = _choice(table, record, action["kind"], ACTION_KINDS)
            action["status"] = read_status(action["status"]) or _choice(
                table, record, action["status"], ACTION_STATUSES
            )
            action["due"] = _date(table, record, action["due"], Translatable("Due date"))
            if day := _date(table, record, record[completed], Translatable("Completion date")):
                action["completed"] = day
            action |= _check(table, record, action["status"], {key: record[at] for key, at in of_check.items()})
            mode.setdefault("actions", []).append(action)

    def _linked(self, table: TableReader) -> Iterator[tuple[Record, FailureMode]]:
        id_column, name_column = table.column(names.ID), table.column(names.NAME)
        for record in table.records:
            identifier, name = record[id_column], record[name_column]
            mode = self.modes.get(identifier)
            if mode is None:
                table.warn(
                    record,
                    phrase(
                        "Left out: the FMEA sheet has no row with the ID %(identifier)s.", identifier=quoted(identifier)
                    ),
                    left_out=True,
                )
                continue
            if name not in ("", mode["name"], self.exported_names.get(identifier)):
                table.warn(
                    record,
                    phrase(
                        "%(name)s was not read: the FMEA sheet calls this ID %(other_name)s.",
                        name=quoted(name),
                        other_name=quoted(mode["name"]),
                    ),
                )
            yield record, mode


def term_code(table: TableReader, record: Record, factor: Factor, column: int | None) -> str | None:
    text = record[column]
    index = named_terms(factor, [text]).get(text)
    if index is None:
        table.warn(
            record,
            phrase("%(value)s is not a rating of %(name)s, and was not read.", value=quoted(text), name=factor.name),
            column=column,
        )
        return None
    return factor.terms[index].code


def _check(table: TableReader, record: Record, status: str, texts: dict[str, str]) -> dict[str, str]:
    if not any(texts.values()):
        return {}
    result = texts["effectiveness"].casefold()
    if status != "done" or result not in EFFECTIVENESS:
        results = commas(EFFECTIVENESS)
        table.warn(
            record,
            phrase(
                "The check of effectiveness was not read. It needs a done action, and one of %(results)s.",
                results=results,
            ),
        )
        return {}
    check = texts | {
        "effectiveness": result,
        "checked_on": _date(table, record, texts["checked_on"], Translatable("Date of check")),
    }
    return {key: text for key, text in check.items() if text}


def _choice(table: TableReader, record: Record, text: str, choices: tuple[str, ...]) -> str:
    if text and text.casefold() not in choices:
        table.warn(
            record,
            phrase(
                "%(value)s is none of %(choices)s, and was read as %(default)s.",
                value=quoted(text),
                choices=commas(choices),
                default=choices[0],
            ),
        )
    return text.casefold() if text.casefold() in choices else choices[0]


def _date(table: TableReader, record: Record, text: str, what: str) -> str | None:
    found = find_date(text)
    if text and not found:
        table.warn(
            record,
            phrase(
                "The %(what)s %(value)s could not be read. Write it as 2030-01-31.",
                what=lowered(what),
                value=quoted(text),
            ),
        )
    elif found and found.is_ambiguous:
        table.warn(record, read_day_first(what, text, found.date))
    return found.date.isoformat() if found else None

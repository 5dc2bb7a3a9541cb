"""A line's actions, with their owner, dates, status and evidence, or its reason for having none."""

import re
from datetime import date

from apps.engine.language import Translatable
from apps.engine.limits import MAX_NAME_LENGTH, MAX_TEXT_LENGTH
from apps.engine.recipes import lowered, phrase
from apps.spreadsheets.recognition.cells import is_placeholder, quoted
from apps.spreadsheets.recognition.columns import is_mere_proof
from apps.spreadsheets.recognition.dates import find_date, month_comes_first
from apps.spreadsheets.recognition.drafts import Draft, DraftAction
from apps.spreadsheets.recognition.statuses import read_status
from apps.spreadsheets.recognition.table import Row
from apps.spreadsheets.recognition.vocabulary import phrases, words
from apps.spreadsheets.recognition.worksheet import Worksheet

NO_ACTION = phrases("no_action")
PADDING = phrases("no_action_padding")
BEFORE_THE_REASON = re.compile(r"[:;,.] (?!\d)|[：(（]| [-–—] ")
KINDS = {"action": "prevention", "detection_action": "detection"}
DETAILS = ("owner", "due", "status", "evidence", "completed")
# A merged cell repeats its action in each line of a row.
COMPARED_ACTIONS = 10


def says_no_action(text: str) -> bool:
    """As do "None at present", "No further action is needed", and "None: low risk"."""
    opening = words(BEFORE_THE_REASON.split(text[:80], maxsplit=1)[0])
    return not NO_ACTION.isdisjoint(["".join(opening), "".join(word for word in opening if word not in PADDING)])


class ActionReader:
    def __init__(self, worksheet: Worksheet) -> None:
        self.worksheet = worksheet
        columns = worksheet.columns
        self.kinds = {column: KINDS[columns.roles[column]] for column in columns.all(*KINDS)}
        self.details = columns.all(*DETAILS)
        self.evidence = columns.all("evidence")
        self.taken = [column for column in self.evidence if not is_mere_proof(worksheet.table, column)]
        self.owner, self.due, self.status, self.completed = map(columns.one, ("owner", "due", "status", "completed"))
        dated = [self.owner if self.due is None else self.due, self.completed]
        self.month_first = month_comes_first([_text(row, column) for row in worksheet.rows for column in dated])
        self.dates_evidence = any(worksheet.heads(at, "completed") for at in self.evidence)

    def read(self, draft: Draft, row: Row) -> None:
        titles = {}
        for column, kind in self.kinds.items():
            if says_no_action(row.cells[column]):
                draft.add_text("no_action_reason", row.cells[column])
            elif _text(row, column):
                titles[column] = kind
        evidence = {column: text for column in self.evidence if (text := _text(row, column))}
        taken = [column for column in self.taken if column in evidence]
        was_taken = any(titles or find_date(evidence[at]) is None or len(evidence[at]) > 12 for at in taken)
        if was_taken and not titles:
            titles = {taken[0]: "prevention"}
            del evidence[taken[0]]
        if not titles:
            self._keep_details(draft, row)
            return
        details = self._details(row, list(evidence.values()), was_taken)
        actions = draft.content.setdefault("actions", [])
        for column, kind in titles.items():
            action = {"title": row.cells[column][:MAX_TEXT_LENGTH], "kind": kind, **details}
            if action not in actions[-COMPARED_ACTIONS:]:
                actions.append(action)
                draft.actions.append(DraftAction(self.worksheet, row, column))

    def _keep_details(self, draft: Draft, row: Row) -> None:
        """An owner or a date with no action to belong to is still what the team wrote."""
        for column in self.details:
            if row.own(column) and _text(row, column):
                header = self.worksheet.table.header.name(column)[:100] or self.worksheet.columns.roles[column]
                draft.add_field(f"{header} (no action)", row.cells[column])

    def _details(self, row: Row, evidence: list[str], was_taken: bool) -> dict[str, str | None]:
        completed = self._completed(row, evidence)
        status = self._status(row, evidence, was_taken or bool(completed))
        owner, due = self._owner_and_due(row, evidence)
        details = {"owner": owner[:MAX_NAME_LENGTH], "due": due, "status": status}
        details["evidence"] = "; ".join(evidence)[:MAX_TEXT_LENGTH]
        return details | ({"completed": completed} if completed else {})

    def _status(self, row: Row, evidence: list[str], was_taken: bool) -> str:
        text = _text(row, self.status)
        if not text:
            return next(filter(None, map(read_status, evidence)), "done" if was_taken else "open")
        if status := read_status(text):
            return status
        self.worksheet.warn(
            row, phrase("The status %(value)s is not known, so the action is open.", value=quoted(text))
        )
        evidence.append(f"Status: {text}")
        return "open"

    def _completed(self, row: Row, evidence: list[str]) -> str | None:
        if self.completed is None and self.dates_evidence and evidence:
            found = find_date(evidence[0], self.month_first)
            return found.date.isoformat() if found and not found.is_ambiguous else None
        return self._date(row, _text(row, self.completed), Translatable("Completion date"), "Completed", evidence)

    def _owner_and_due(self, row: Row, evidence: list[str]) -> tuple[str, str | None]:
        owner, text = _text(row, self.owner), _text(row, self.due)
        # The classic form has one column for both.
        if self.due is None and not owner.isdecimal() and (found := find_date(owner, self.month_first)):
            owner, text = found.rest, owner
        return owner, self._date(row, text, Translatable("Due date"), "Due", evidence)

    def _date(self, row: Row, text: str, name: str, label: str, evidence: list[str]) -> str | None:
        found = find_date(text, self.month_first)
        if text and not found:
            self.worksheet.warn(
                row,
                phrase(
                    "The %(name)s %(value)s could not be read, and was kept as the action's evidence.",
                    name=lowered(name),
                    value=quoted(text),
                ),
            )
            evidence.append(f"{label}: {text}")
        if found and found.is_ambiguous:
            self.worksheet.warn(row, read_day_first(name, text, found.date))
        return found.date.isoformat() if found else None


def _text(row: Row, column: int | None) -> str:
    text = "" if column is None else row.cells[column]
    is_nothing = is_placeholder(text) or text == "0" or (len(text) < 24 and "".join(words(text)) in NO_ACTION)
    return "" if is_nothing else text


def read_day_first(name: str, text: str, day: date) -> str:
    return phrase(
        "The %(name)s %(value)s is ambiguous. It was read day first, as %(day)s.",
        name=lowered(name),
        value=quoted(text),
        day=day,
    )

"""A row's actions, with their owner, due date, status and evidence."""

from typing import Any

from apps.engine.limits import MAX_NAME_LENGTH, MAX_TEXT_LENGTH
from apps.spreadsheets.layout import RowWarning
from apps.spreadsheets.recognition.cells import is_placeholder, quoted, squash
from apps.spreadsheets.recognition.columns import Columns
from apps.spreadsheets.recognition.dates import find_date, month_comes_first
from apps.spreadsheets.recognition.table import Row
from apps.spreadsheets.recognition.vocabulary import entries

STATUS_WORDS = {
    "open": """open, new, planned, pending, to do, not started, decision pending, offen, geplant, ouvert, ouverte,
        à faire, abierto, abierta, pendiente, aberto, aberta, pendente, 未开始, 未完成, 待办, 开放, باز""",
    "in_progress": """in progress, ongoing, started, WIP, implementation pending, in Arbeit, in Bearbeitung,
        in Umsetzung, en cours, en curso, en progreso, en proceso, em andamento, em curso, 进行中, در حال انجام""",
    "done": """done, complete, completed, closed, implemented, finished, erledigt, abgeschlossen, umgesetzt, fait,
        terminé, terminée, soldé, clos, hecho, completado, completada, cerrado, cerrada, concluído, concluída, feito,
        完成, 已完成, 已关闭, انجام شده, انجام شد""",
    "dropped": """dropped, cancelled, canceled, rejected, discarded, not implemented, verworfen, abandonné, annulé,
        cancelado, cancelada, descartado, 取消, 已取消, لغو شده""",
}
STATUSES = {squash(entry): status for status, text in STATUS_WORDS.items() for entry in entries(text)}
NO_ACTION_WORDS = """none, no, nil, no action, no action required, no action needed, none required, not required, keine,
    aucune, aucun, néant, RAS, ninguna, nenhuma, 无, ندارد"""
NO_ACTION = {squash(entry) for entry in entries(NO_ACTION_WORDS)}
KINDS = {"action": "prevention", "detection_action": "detection"}


def read_status(text: str) -> str | None:
    if text in ("100%", "100 %"):
        return "done"
    return STATUSES.get(squash(text[:40]))


class ActionReader:
    def __init__(self, rows: list[Row], columns: Columns, warnings: list[RowWarning]) -> None:
        self.warnings = warnings
        self.kinds = {column: KINDS[columns.roles[column]] for column in columns.all(*KINDS)}
        self.evidence = columns.all("evidence")
        self.owner, self.due, self.status = map(columns.one, ("owner", "due", "status"))
        self.month_first = month_comes_first([_text(row, self.owner if self.due is None else self.due) for row in rows])

    def read(self, row: Row) -> list[dict[str, Any]]:
        titles = [(title, kind) for column, kind in self.kinds.items() if (title := _text(row, column))]
        evidence = [text for column in self.evidence if (text := _text(row, column))]
        was_taken = bool(evidence) and (bool(titles) or find_date(evidence[0]) is None or len(evidence[0]) > 12)
        if was_taken and not titles:
            titles = [(evidence.pop(0), "prevention")]
        if not titles:
            return []
        status = self._status(row, evidence, was_taken)
        owner, due = self._owner_and_due(row, evidence)
        details = {"owner": owner[:MAX_NAME_LENGTH], "due": due, "status": status}
        details["evidence"] = "; ".join(evidence)[:MAX_TEXT_LENGTH]
        return [{"title": title[:MAX_TEXT_LENGTH], "kind": kind, **details} for title, kind in titles]

    def _status(self, row: Row, evidence: list[str], was_taken: bool) -> str:
        text = _text(row, self.status)
        if not text:
            return next(filter(None, map(read_status, evidence)), "done" if was_taken else "open")
        if status := read_status(text):
            return status
        self._warn(row, f"The status {quoted(text)} is not known, so the action is open.")
        evidence.append(f"Status: {text}")
        return "open"

    def _owner_and_due(self, row: Row, evidence: list[str]) -> tuple[str, str | None]:
        owner, text = _text(row, self.owner), _text(row, self.due)
        found = find_date(text, self.month_first)
        # The classic form has one column for both.
        if self.due is None and not owner.isdecimal() and (found := find_date(owner, self.month_first)):
            owner, text = found.rest, owner
        if text and not found:
            self._warn(row, f"The due date {quoted(text)} could not be read, and was kept as the action's evidence.")
            evidence.append(f"Due: {text}")
        if found and found.is_ambiguous:
            self._warn(row, f"The due date {quoted(text)} is ambiguous. It was read day first, as {found.date}.")
        return owner, found.date.isoformat() if found else None

    def _warn(self, row: Row, message: str) -> None:
        self.warnings.append(RowWarning(row.number, message))


def _text(row: Row, column: int | None) -> str:
    text = "" if column is None else row.cells[column]
    return "" if is_placeholder(text) or text == "0" or (len(text) < 24 and squash(text) in NO_ACTION) else text

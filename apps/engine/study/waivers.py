"""Waivers: findings of the checks that the team accepts, each with its reason."""

import datetime
from dataclasses import dataclass
from typing import Any

from apps.engine.fields import Ignored, fold, read_at_most, read_cell_text, read_date, read_object, read_text
from apps.engine.limits import MAX_ID_LENGTH, MAX_NAME_LENGTH
from apps.engine.study.documents import WaiverDocument, keys_of

MAX_WAIVERS = 200_000
WAIVER_KEYS = keys_of(WaiverDocument)

# The check's code, the row, the effect and the subject. A finding on an effect names no row here.
FindingKey = tuple[str, str, str, str]


@dataclass(frozen=True, kw_only=True)
class Waiver:
    code: str
    failure_mode: str = ""
    effect: str = ""
    subject: str = ""
    facts: str = ""  # the waiver holds only while the finding has these
    reason: str
    by: str = ""
    date: datetime.date | None = None

    @property
    def key(self) -> FindingKey:
        return self.code, "" if self.effect else self.failure_mode, self.effect, self.subject

    def to_document(self) -> WaiverDocument:
        parts = vars(self) | {"date": self.date and self.date.isoformat()}
        document: Any = {key: value for key, value in parts.items() if value}
        return document


def parse_waivers(document: Any, ignored: Ignored) -> tuple[Waiver, ...]:
    """Of two for one finding, the later counts."""
    entries = enumerate(read_at_most(document, "waivers", MAX_WAIVERS))
    waivers = (_parse_waiver(entry, f"waivers[{index}]", ignored) for index, entry in entries)
    return tuple({waiver.key: waiver for waiver in waivers}.values())


def _parse_waiver(document: Any, place: str, ignored: Ignored) -> Waiver:
    fields = read_object(document, place, WAIVER_KEYS, ignored)
    # Folding can make it longer.
    code = fold(read_text(fields.get("code"), f"{place}.code", required=True))
    return Waiver(
        code=read_text(code, f"{place}.code", MAX_ID_LENGTH),
        failure_mode=read_cell_text(fields.get("failure_mode"), f"{place}.failure_mode", MAX_ID_LENGTH),
        effect=read_cell_text(fields.get("effect"), f"{place}.effect", MAX_ID_LENGTH),
        subject=read_text(fields.get("subject"), f"{place}.subject"),
        facts=read_text(fields.get("facts"), f"{place}.facts"),
        reason=read_text(fields.get("reason"), f"{place}.reason", required=True),
        by=read_text(fields.get("by"), f"{place}.by", MAX_NAME_LENGTH),
        date=read_date(fields.get("date"), f"{place}.date"),
    )

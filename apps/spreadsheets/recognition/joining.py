"""Brings the rows of several sheets together: as more rows, or as more columns of the same failure modes."""

from apps.engine.recipes import phrase
from apps.engine.study.columns import COLUMNS, MODE_COLUMNS
from apps.spreadsheets.recognition.cells import quoted
from apps.spreadsheets.recognition.drafts import Draft

SHEET_COLUMN = "Sheet"
# With more namesakes than this, a name no longer says which row is meant.
MOST_NAMESAKES = 200


def mark_part(drafts: list[Draft]) -> None:
    """The sheet's name may be all that tells the pump's leak from the valve's."""
    for draft in drafts:
        if not draft.worksheet.table.sheet.is_titled:
            continue
        if draft.worksheet.columns.all("item"):
            draft.add_field(SHEET_COLUMN, draft.worksheet.name.strip())
        else:
            draft.add_text("item", draft.worksheet.name.strip())


def join(drafts: list[Draft], others: list[Draft]) -> list[Draft]:
    """Adds what another sheet says to the rows that it speaks of. Returns its rows that match none."""
    known, given = _by_name(drafts), _by_name(others)
    unmatched = []
    for name, group in given.items():
        namesakes = known.get(name, []) if len(known.get(name, [])) <= MOST_NAMESAKES else []
        matches = [_narrowed(namesakes, other) for other in group]
        # Nothing but their order tells the causes apart.
        if len(group) == len(namesakes) and all(len(found) == len(group) for found in matches):
            matches = [[draft] for draft in namesakes]
        for other, found in zip(group, matches, strict=True):
            for draft in found:
                _merge(draft, other)
            if not found:
                message = phrase(
                    "%(name)s matches no row of the other sheets, so it is a row of its own.",
                    name=quoted(other.text("name")),
                )
                other.worksheet.warn(other.lines[0], message)
                unmatched.append(other)
    return unmatched


def _by_name(drafts: list[Draft]) -> dict[str, list[Draft]]:
    groups: dict[str, list[Draft]] = {}
    for draft in drafts:
        groups.setdefault(draft.text("name").casefold(), []).append(draft)
    return groups


def _narrowed(namesakes: list[Draft], other: Draft) -> list[Draft]:
    same_id = [draft for draft in namesakes if draft.content["id"] and draft.content["id"] == other.content["id"]]
    found = same_id or [draft for draft in namesakes if _agree(draft, other, "item") and _agree(draft, other, "cause")]
    return [draft for draft in found if _agree(draft, other, "effect")] or found


def _agree(draft: Draft, other: Draft, key: str) -> bool:
    """Only what a row's own sheet says counts, since it takes all the causes that another sheet lists for it."""
    is_stated = draft.worksheet.columns.all(key) and draft.text(key) and other.text(key)
    return not is_stated or draft.text(key).casefold() == other.text(key).casefold()


def _merge(draft: Draft, other: Draft) -> None:
    draft.joined.append(other)
    for key, parts in other.texts.items():
        is_settled = COLUMNS[key] in MODE_COLUMNS and bool(draft.text(key))
        for text in parts:
            if text.casefold() in (own.casefold() for own in draft.texts.get(key, ())):
                continue
            if is_settled:
                draft.add_field(f"{COLUMNS[key].label} ({other.worksheet.name.strip()})", text)
            else:
                draft.add_text(key, text)
    for name, parts in other.fields.items():
        for text in parts:
            draft.add_field(name, text)
    for action, source in zip(other.content.get("actions", ()), other.actions, strict=True):
        if action not in draft.content.setdefault("actions", []):
            draft.content["actions"].append(dict(action))
            draft.actions.append(source)
    for part in ("agreed", "after", "rationale", "ratings"):
        for key, value in other.content.get(part, {}).items():
            if draft.content.setdefault(part, {}).setdefault(key, value) != value and part in ("agreed", "after"):
                other_value = draft.content[part][key]
                message = phrase(
                    "%(key)s is %(value)s here, but %(other_value)s for the same row elsewhere, which counts.",
                    key=key,
                    value=value,
                    other_value=other_value,
                )
                other.worksheet.warn(other.lines[0], message)

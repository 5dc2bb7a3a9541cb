"""Writes a row's changed text into the cells that it was read from, and leaves the rest of those cells alone."""

import re
from collections import defaultdict
from datetime import date

from apps.engine.study.items import item_text, path_of
from apps.spreadsheets.original.editor.workbook import Value
from apps.spreadsheets.original.pairing import pair_texts
from apps.spreadsheets.original.values import same
from apps.spreadsheets.original.wishes import Wishes
from apps.spreadsheets.recognition.dates import find_date
from apps.spreadsheets.sources import Place

PLAIN_NUMBER = re.compile(r"-?(0|[1-9][0-9]{0,13})(\.[0-9]*[1-9])?")
ISO_DATE = re.compile(r"(19|20)[0-9]{2}-(0[1-9]|1[0-2])-[0-9]{2}")
PARTS = "; "


def as_number(text: str) -> Value:
    """Only where the number shows as the text does: 1.10 and 007 stay texts."""
    return float(text) if PLAIN_NUMBER.fullmatch(text) else text


def as_date(text: str) -> Value:
    return date.fromisoformat(text) if ISO_DATE.fullmatch(text) and find_date(text) else text


def find_text(text: str, within: str) -> re.Match[str] | None:
    """As whole words, whatever the spacing."""
    words = r"\s+".join(map(re.escape, text.split()))
    return re.search(rf"(?<!\w){words}(?!\w)", within) if words else None


def replace_text(wishes: Wishes, place: Place, old: str, new: str) -> None:
    """A cell may hold more than the one text, as "30 Cap" holds a step's number and its name."""
    shown = wishes.text(place)
    if same(old, new) or same(shown, new):
        return
    if found := find_text(old, shown):
        new = (shown[: found.start()] + new + shown[found.end() :]).strip()
    is_number = wishes.workbook.holds_number(wishes.holders[place.cell])
    wishes.write(place, as_number(new) if is_number else new)


def copies(wishes: Wishes, places: list[Place], text: str) -> list[list[Place]]:
    """Sheets that are joined by failure mode each have the whole of some texts, and must go on agreeing."""
    by_sheet: dict[str, list[Place]] = defaultdict(list)
    for place in places:
        by_sheet[place.cell.sheet].append(place)
    whole = [group for group in by_sheet.values() if any(same(wishes.text(place), text) for place in group)]
    return whole if text and len(whole) > 1 else [places]


def write_text(wishes: Wishes, places: list[Place], old: str, new: str) -> None:
    """A text that was joined from several cells is taken apart again."""
    filled = [place for place in places if find_text(wishes.text(place), old)]
    filled = list({wishes.holders[place.cell]: place for place in reversed(filled)}.values())[::-1]
    if len(filled) < 2:
        replace_text(wishes, (filled or places)[0], old, new)
        return
    shown = [wishes.text(place) for place in filled]
    parts = new.split(PARTS) if new else []
    pairs = pair_texts(shown, parts, pairs_the_rest=True)
    texts: list[list[str]] = [[] for _place in filled]
    target = 0
    for index, part in enumerate(parts):
        target = pairs.get(index, target)
        texts[target].append(part)
    for place, before, after in zip(filled, shown, texts, strict=True):
        replace_text(wishes, place, before, PARTS.join(after))


def write_item(wishes: Wishes, places: list[Place], old: str, new: str) -> None:
    """Each level has its column, and the last column takes the levels that are left."""
    levels = [place for place in places if place.cell[:2] == places[0].cell[:2]]
    old_names = list(path_of(old))
    befores = []
    for place in levels:
        is_here = bool(old_names) and find_text(old_names[0], wishes.text(place))
        befores.append(old_names.pop(0) if is_here else "")
    if old_names:
        befores = _spread(old, len(levels))
    afters = _spread(new, len(levels))
    if len(path_of(new)) == sum(map(bool, befores)):
        names = iter(path_of(new))
        afters = [next(names) if before else "" for before in befores]
    for place, before, after in zip(levels, befores, afters, strict=True):
        replace_text(wishes, place, before, after)


def _spread(item: str, count: int) -> list[str]:
    path = path_of(item)
    names = [*path[: count - 1], item_text(path[count - 1 :])]
    return names + [""] * (count - len(names))

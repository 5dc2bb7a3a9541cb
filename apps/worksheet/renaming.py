"""Giving an item or a function another name or place, wherever it is named."""

from collections.abc import Callable, Iterator
from functools import lru_cache

from django.dispatch import Signal

from apps.analysis.models import Deletion
from apps.engine.study.items import Path, check_depth, item_text, path_of
from apps.worksheet.sheet import WorkingSheet

# An item and one of its functions.
Pair = tuple[str, str]
Rewrite = Callable[[str, str], Pair]
HIGHER = ("higher_item", "higher_function")
# Sent with `project` and `rewrite`, for the layers above that name an item or a function too.
renamed = Signal()

# A batch of edits asks for the same few paths once for each row.
cached_path = lru_cache(maxsize=4096)(path_of)


def move_item(sheet: WorkingSheet, old: str, new: str, place: str) -> None:
    """Its sub-items go along."""
    top, target = path_of(old), path_of(new)
    short_name = _short_name(sheet, top)

    def moved(item: str, function: str) -> Pair:
        path = cached_path(item)
        if path[: len(top)] != top:
            return item, function
        text = item_text([*target, *path[len(top) :]]) if len(path) > len(top) else new
        check_depth(text, place)
        return text, function

    def referred(item: str, function: str) -> Pair:
        return (target[-1], function) if item and item == short_name else moved(item, function)

    _rewrite(sheet, moved, referred)


def move_function(sheet: WorkingSheet, old: Pair, new: Pair) -> None:
    path = path_of(old[0])
    short_name = _short_name(sheet, path)
    stays = path_of(new[0]) == path

    def moved(item: str, function: str) -> Pair:
        if function != old[1] or cached_path(item) != path:
            return item, function
        return (item if stays else new[0]), new[1]

    def referred(item: str, function: str) -> Pair:
        if item and item == short_name and function == old[1]:
            return (item if stays else new[0]), new[1]
        return moved(item, function) if item else (item, function)

    _rewrite(sheet, moved, referred)


def outline_entries(sheet: WorkingSheet) -> Iterator[dict[str, str]]:
    """To be changed in place. Those that an undo would bring back are among them, and are saved here."""
    yield from sheet.structure.outline
    for deletion in Deletion.objects.pending(sheet.project).filter(kind__in=("item", "function")):
        yield from (entry for _index, entry in deletion.record["outline"])
        deletion.save(update_fields=["record"])


def _short_name(sheet: WorkingSheet, path: Path) -> str:
    """An effect or a cause may name an item by its last name alone. That counts if no other item has it."""
    if len(path) < 2:
        return ""
    items = {row.item for row in sheet.active_rows()} | {entry.get("item", "") for entry in sheet.structure.outline}
    for other in map(cached_path, items):
        for depth, name in enumerate(other, start=1):
            if name == path[-1] and other[:depth] != path:
                return ""
    return path[-1]


def _rewrite(sheet: WorkingSheet, placed: Rewrite, referred: Rewrite) -> None:
    for entry in outline_entries(sheet):
        _rewrite_keys(entry, ("item", "function"), placed)
    reworded = {effect for effect in sheet.effects.values() if _rewrite_keys(effect.texts, HIGHER, referred)}
    for effect in reworded:
        sheet.mark(effect)
    reworded_keys = {effect.key for effect in reworded}
    for row in sheet.rows.values():
        attributes = vars(row)
        changes = [
            _rewrite_keys(attributes, ("item", "function"), placed, keep_blanks=True),
            _rewrite_keys(attributes, ("lower_item", "lower_function"), referred, keep_blanks=True),
            not row.effect_ids and _rewrite_keys(attributes, HIGHER, referred, keep_blanks=True),
        ]
        if any(changes):
            sheet.mark(row)
        if reworded_keys.intersection(row.effect_ids):
            sheet.link(row, row.effect_ids)
    renamed.send(WorkingSheet, project=sheet.project, rewrite=placed)


def _rewrite_keys(texts: dict[str, str], keys: Pair, rewrite: Rewrite, *, keep_blanks: bool = False) -> bool:
    before = (texts.get(keys[0], ""), texts.get(keys[1], ""))
    after = rewrite(*before)
    if after == before:
        return False
    for key, text in zip(keys, after, strict=True):
        if text or keep_blanks:
            texts[key] = text
        else:
            texts.pop(key, None)
    return True

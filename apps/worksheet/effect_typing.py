"""What typing into an effect's cell does to the rows that it is meant for. Each of them keeps its severity."""

from collections.abc import Sequence

from apps.analysis.cells import set_cell_text
from apps.analysis.models import Effect, FailureMode
from apps.worksheet.effect_book import EffectBook, keeping
from apps.worksheet.effects import effect_texts
from apps.worksheet.sheet import active_keys

NAME = "effect"


def effect_text(effect: Effect, field: str) -> str:
    return effect.name if field == NAME else effect.texts.get(field, "")


def type_own(book: EffectBook, row: FailureMode, field: str, text: str) -> None:
    """For a row that shares no effect. One that it is given is shareable from the start."""
    set_cell_text(row, field, text)
    book.sheet.mark(row)
    if field != NAME or not text:
        return
    severity = book.severity(row)
    if found := book.find(text, effect_texts(row), keeping(severity), besides=row):
        book.absorb(row, found)
        book.sheet.link(row, [found.key])
    elif severity is None and (several := book.find_all(text, keeping(None))):
        book.sheet.link(row, [effect.key for effect in several])
    else:
        book.share(row)


def type_shared(book: EffectBook, effect: Effect, rows: Sequence[FailureMode], field: str, text: str) -> None:
    """If these are not all the effect's rows, they get another effect, with the same severity."""
    sheet = book.sheet
    name = text if field == NAME else effect.name
    texts = effect.texts if field == NAME else effect.texts | {field: text}
    served = sheet.served_by(effect)
    is_whole = set(active_keys(served)) <= {row.key for row in rows}
    # Only a new name makes it another effect: a cleared text would match the fuller one that it has just left.
    found = book.find(name, texts, keeping(book.severity(effect)), besides=effect) if field == NAME else None
    if is_whole and found:
        book.absorb(effect, found)
        _replace(book, served, effect, found)
        effect.is_deleted = True
        sheet.mark(effect)
    elif is_whole:
        effect.name = name
        effect.texts = {key: value for key, value in texts.items() if value}
        book.index(effect)
        sheet.repeat(effect)
    elif found:
        _replace(book, rows, effect, found)
    else:
        twin = book.create(name, texts)
        book.copy(effect, twin)
        _replace(book, rows, effect, twin)


def blank_out(book: EffectBook, effect: Effect, rows: Sequence[FailureMode]) -> None:
    """For rows that have only this effect: its text goes, and its severity stays as their own."""
    for row in rows:
        book.copy(effect, row)
        book.sheet.link(row, [])


def _replace(book: EffectBook, rows: Sequence[FailureMode], old: Effect, new: Effect) -> None:
    for row in rows:
        book.sheet.link(row, [new.key if key == old.key else key for key in row.effect_ids])

"""Picks the sheet that holds the FMEA, and the others that belong to it."""

from apps.engine.errors import InputError
from apps.engine.language import Translatable
from apps.engine.recipes import commas, in_turn, phrase
from apps.spreadsheets.formats.sheet import sheet_place
from apps.spreadsheets.layout import ALL_SHEETS, IGNORE, JOINED, PART, SHEET_USES, Choices
from apps.spreadsheets.recognition.cells import clean, quoted
from apps.spreadsheets.recognition.worksheet import Worksheet

SHARED_NAMES = 0.7


def choose_main(worksheets: list[Worksheet], choices: Choices) -> Worksheet:
    if choices.sheet:
        return find_named(worksheets, choices.sheet)
    best = max(worksheets, key=lambda worksheet: worksheet.merit)
    return next((other for other in worksheets if _continues(other, best)), best)


def choose_uses(main: Worksheet, others: list[Worksheet], choices: Choices) -> dict[Worksheet, str]:
    """A use for each other sheet that holds failure modes, or that the user names."""
    chosen = dict(choices.other_sheets or {})
    for name, use in chosen.items():
        if use not in SHEET_USES:
            raise InputError(
                sheet_place(name),
                phrase("%(use)s is none of %(sheet_uses)s.", use=quoted(use), sheet_uses=commas(SHEET_USES)),
            )
    for_all = chosen.pop(ALL_SHEETS, "")
    uses = {}
    for other in others:
        if other.holds_failure_modes:
            guess = IGNORE if choices.sheet else _guess_use(other, main)
            uses[other] = IGNORE if other.is_aside else for_all or guess
    for name, use in chosen.items():
        other = find_named([main, *others], name)
        if use != IGNORE and not other.names:
            raise InputError(sheet_place(name), Translatable("No failure modes were found on this sheet."))
        if other is not main:
            uses[other] = use
    return uses


def find_named(worksheets: list[Worksheet], name: str) -> Worksheet:
    exact = [worksheet for worksheet in worksheets if worksheet.name == name]
    alike = [worksheet for worksheet in worksheets if clean(worksheet.name).casefold() == clean(name).casefold()]
    if alike:
        return (exact or alike)[0]
    names = [worksheet.name for worksheet in worksheets]
    known = (
        phrase("The sheets are %(names)s.", names=commas(map(quoted, names)))
        if any(names)
        else Translatable("A CSV file has no sheets.")
    )
    raise InputError(Translatable("sheet"), in_turn(phrase("There is no sheet %(name)s.", name=quoted(name)), known))


def _guess_use(other: Worksheet, main: Worksheet) -> str:
    """Rated sheets of a workbook may as well be versions of one another, so they come together only if asked."""
    if _continues(other, main):
        return PART
    is_rival = other.rated_rows > 0 and other.columns.ratings.keys() == main.columns.ratings.keys()
    adds_columns = set(other.columns.roles.values()) - set(main.columns.roles.values())
    return JOINED if adds_columns and not is_rival and _repeats(other, main) else IGNORE


def _continues(other: Worksheet, main: Worksheet) -> bool:
    """A document breaks its FMEA into a table for each part or page."""
    if other is main:
        return True
    is_alike = other.columns.ratings.keys() == main.columns.ratings.keys() and bool(other.columns.ratings)
    is_alike |= other.table.header.stacks == main.table.header.stacks
    is_alike &= other.table.sheet.is_in_document
    return is_alike and other.holds_failure_modes and not other.is_aside and not _repeats(other, main)


def _repeats(other: Worksheet, main: Worksheet) -> bool:
    known = set(main.names)
    return sum(name in known for name in other.names) >= SHARED_NAMES * len(other.names)

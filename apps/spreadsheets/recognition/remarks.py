"""What the user should check in the choice of a sheet's columns."""

from apps.engine.language import Translatable
from apps.engine.recipes import commas, lowered, phrase
from apps.spreadsheets.layout import FACTOR_NAMES
from apps.spreadsheets.recognition.candidates import UNNAMED
from apps.spreadsheets.recognition.cells import listed
from apps.spreadsheets.recognition.columns import TITLES
from apps.spreadsheets.recognition.content import NUMBERS, TERMS, column_content
from apps.spreadsheets.recognition.rating_scale import RatingScale
from apps.spreadsheets.recognition.worksheet import Worksheet


def column_remarks(worksheet: Worksheet) -> list[str]:
    remarks = []
    if worksheet.columns.name_is_guessed:
        column = worksheet.table.describe(worksheet.columns.all("name")[0])
        remarks.append(phrase("No column describes the failure modes, so column %(column)s names them.", column=column))
    for code in worksheet.columns.ratings:
        remarks += _about_factor(worksheet, code)
    return remarks + _about_second_set(worksheet) + _about_numbers(worksheet)


def _rivals(worksheet: Worksheet, code: str) -> list[int]:
    """The kept columns that could be this factor's ratings."""
    if worksheet.columns.factors("further"):
        return []
    kept = [found for found in worksheet.columns.candidates if found.column in worksheet.own_names]
    return [found.column for found in kept if found.factor == code and found.content in (NUMBERS, TERMS)]


def _about_factor(worksheet: Worksheet, code: str) -> list[str]:
    table, column = worksheet.table, worksheet.columns.ratings[code]
    name, place = FACTOR_NAMES.get(code, code), table.describe(column)
    remarks = []
    if any(found.column == column and found.doubt == UNNAMED for found in worksheet.columns.candidates):
        remarks.append(
            phrase("Column %(place)s was read as %(name)s, since the RPN then fits.", place=place, name=lowered(name))
        )
    if others := [table.describe(rival) for rival in _rivals(worksheet, code)]:
        remarks.append(
            phrase(
                "%(name)s is ranked on column %(place)s alone. These look like ratings too: %(others)s.",
                name=name,
                place=place,
                others=listed(others),
            )
        )
    if column in table.sheet.hidden_columns:
        remarks.append(phrase("Column %(place)s is hidden, but was read as %(name)s.", place=place, name=lowered(name)))
    return remarks


def _about_second_set(worksheet: Worksheet) -> list[str]:
    columns = worksheet.columns
    after = [found.column for found in columns.candidates if found.column in columns.factors("after").values()]
    if not after or columns.all(*TITLES) or any(worksheet.heads(column, "after") for column in after):
        return []
    places = commas(map(worksheet.table.describe, after))
    return [phrase("Columns %(places)s were read as the ratings after the actions, and are not ranked.", places=places)]


def _about_numbers(worksheet: Worksheet) -> list[str]:
    table = worksheet.table
    named = {rival for code in worksheet.columns.ratings for rival in _rivals(worksheet, code)}
    others = [column for column in worksheet.own_names if column not in named]
    places = [table.describe(column) for column in others if column_content(table.samples[column]) == NUMBERS]
    return (
        [phrase("These columns of numbers are kept, but not ranked: %(places)s.", places=listed(places))]
        if places
        else []
    )


def scale_remarks(worksheets: list[Worksheet], scale: RatingScale) -> list[str]:
    remarks = list(scale.statements)
    missing = [lowered(factor.name) for factor in scale.scale.factors if factor.code not in scale.codes]
    if missing:
        remarks.append(
            phrase("No column holds ratings of %(missing)s, so every failure mode is unrated.", missing=commas(missing))
        )
    elif not any(scale.codes.values()):
        remarks.append(Translatable("The sheet has no ratings that can be read, so every failure mode is unrated."))
    for worksheet in worksheets:
        for code, column in worksheet.columns.ratings.items():
            if code not in scale.scale.codes:
                remarks.append(
                    phrase(
                        "Column %(column)s was not read: the chosen scale has no such factor.",
                        column=worksheet.table.describe(column),
                    )
                )
    return remarks

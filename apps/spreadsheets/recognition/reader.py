"""Reads a team's own worksheets: sheets, header, columns, rows, scale, failure modes."""

from dataclasses import replace
from functools import partial
from typing import Any, cast

from apps.engine.errors import InputError
from apps.engine.language import Translatable
from apps.engine.limits import MAX_NAME_LENGTH, MAX_OUTLINE_ENTRIES, MAX_TEXT_LENGTH
from apps.engine.recipes import commas, in_turn, lowered, phrase
from apps.engine.scales import parse_scale
from apps.engine.study import FORMAT, VERSION
from apps.engine.study.documents import StudyDocument
from apps.engine.study.flat import flatten, unshare
from apps.spreadsheets.formats.sheet import FILE, Sheet, sheet_place, too_many_rows
from apps.spreadsheets.layout import IGNORE, JOINED, PART, Choices, Layout, LayoutError, Reading, RowWarning
from apps.spreadsheets.limits import MAX_ROWS
from apps.spreadsheets.recognition.cells import listed, quoted
from apps.spreadsheets.recognition.corrections import corrected, corrected_alike
from apps.spreadsheets.recognition.criteria import has_own_wording, with_criteria
from apps.spreadsheets.recognition.document import finish_rows, own_columns, share_effects, share_modes
from apps.spreadsheets.recognition.drafts import Draft
from apps.spreadsheets.recognition.failure_modes import FailureModeReader
from apps.spreadsheets.recognition.header import names_columns
from apps.spreadsheets.recognition.joining import join, mark_part
from apps.spreadsheets.recognition.legend import Legend
from apps.spreadsheets.recognition.locating import locate
from apps.spreadsheets.recognition.rating_scale import RatingScale, choose_scale
from apps.spreadsheets.recognition.ratings import RatingReader, collect_notations
from apps.spreadsheets.recognition.remarks import column_remarks, scale_remarks
from apps.spreadsheets.recognition.sheet_choice import choose_main, choose_uses
from apps.spreadsheets.recognition.side_by_side import one_row_per_member
from apps.spreadsheets.recognition.surroundings import find_kind, find_legend, find_title_block
from apps.spreadsheets.recognition.team import Members
from apps.spreadsheets.recognition.texts import carried_down
from apps.spreadsheets.recognition.worksheet import Worksheet, examine

PROSE = Translatable("This is running text, not a table. Put the failure modes in a table, a row for each.")
NO_NAMES = Translatable("No column of failure modes was found. Head it “Failure mode”, or choose the columns by hand.")


def read_tables(tables: list[Sheet], title: str, choices: Choices) -> Reading:
    """The tables of a document, which may be about anything."""
    if not tables:
        raise InputError(FILE, Translatable("The document has no table. Put the failure modes in one, a row for each."))
    return read_worksheet(tables, title, choices)


def read_worksheet(sheets: list[Sheet], title: str, choices: Choices) -> Reading:
    if not sheets:
        raise InputError(FILE, Translatable("The workbook has no sheets."))
    own_scale = parse_scale(choices.scale) if isinstance(choices.scale, dict) else None
    others = [examine(sheet, own_scale) for sheet in sheets]
    guessed = choose_main(others, choices)
    layout = Layout([sheet.name for sheet in sheets if sheet.name], guessed.name)
    main = corrected(guessed, choices, layout)
    _refuse_other_content(main, choices, layout)
    others = [corrected_alike(other, main, choices) for other in others if other is not guessed]
    uses = choose_uses(main, others, choices)
    layout.other_sheets = {other.name: use for other, use in uses.items()}
    uses = {main: PART} | {other: use for other, use in uses.items() if use != IGNORE}
    worksheets = list(uses)
    asides = [other for other in others if not other.holds_failure_modes and other not in uses]
    block = find_title_block(main, asides)
    for worksheet in worksheets:
        _prepare(worksheet, block.is_our_form)

    legend = find_legend(worksheets, asides, block, layout)
    scale = choose_scale(collect_notations(worksheets), legend, choices)
    layout.scale, layout.scale_reason, layout.backwards = scale.scale.to_document(), scale.reason, scale.backwards
    layout.factors = {factor.code: factor.name for factor in scale.scale.factors}
    members: Members = {}
    drafts = _read_rows(uses, scale, members)
    if not drafts:
        raise _no_rows(layout, main.warnings)

    header = block.by_key()
    document = {
        "format": FORMAT,
        "version": VERSION,
        "title": block.notes[0][:MAX_NAME_LENGTH] if block.is_our_form and block.notes else title,
        "description": "" if block.is_our_form else "\n".join(block.notes)[:MAX_TEXT_LENGTH],
        "kind": find_kind(main, title),
        "header": {key: found.text for key, found in header.items() if found.text},
        "members": list(members.values()),
        "outline": [entry for worksheet in worksheets for entry in worksheet.outline][:MAX_OUTLINE_ENTRIES],
        "failure_modes": finish_rows(drafts),
        "columns": own_columns(drafts, worksheets, keeps_blank=not block.is_our_form),
        "effects": share_effects(drafts, scale.scale),
    }
    share_modes(drafts)
    document = {key: value for key, value in document.items() if value} | _scale_keys(scale, legend)
    (flatten if choices.link else unshare)(cast(StudyDocument, document))
    warnings = _warnings(worksheets, [*_sheet_remarks(layout, choices), *scale_remarks(worksheets, scale)])
    return Reading(document, warnings, layout, partial(locate, worksheets, drafts, header, scale))


def _refuse_other_content(main: Worksheet, choices: Choices, layout: Layout) -> None:
    """Commas cut sentences into cells too, but not into rated rows, nor into rows of one length."""
    table, place = main.table, sheet_place(layout.sheet)
    if not choices.columns and not main.rated_rows:
        names = [table.header.text(column) for column in range(table.width)]
        lengths = {len(table.sheet.rows[row]) for row in table.header.rows}
        tabular = sum(row.length in lengths and sum(map(bool, row.cells)) > 1 for row in table.rows)
        if table.header.rows and tabular < len(table.rows) * 0.6 and not names_columns(names, 0.75):
            raise LayoutError(place, PROSE, layout)
        if table.sheet.is_in_document and main.names and not main.holds_failure_modes:
            raise LayoutError(place, NO_NAMES, layout)
    if not main.columns.all("name"):
        raise LayoutError(place, NO_NAMES, layout)


def _prepare(worksheet: Worksheet, is_our_form: bool) -> None:
    screened = worksheet.screened
    if len(screened.rows) > MAX_ROWS:
        raise too_many_rows(worksheet.name)
    worksheet.warnings += [RowWarning(None, remark) for remark in column_remarks(worksheet)] + screened.warnings
    rows = carried_down(worksheet.table, screened.rows, worksheet.columns, is_our_form)
    worksheet.table, worksheet.rows, worksheet.columns, names = one_row_per_member(
        worksheet.table, rows, worksheet.columns
    )
    if names:
        worksheet.warn(
            None,
            phrase(
                "The rating columns were read as those of %(count)s members: %(names)s.",
                count=len(names),
                names=commas(names),
            ),
        )


def _read_rows(uses: dict[Worksheet, str], scale: RatingScale, members: Members) -> list[Draft]:
    drafts: list[Draft] = []
    for worksheet in sorted(uses, key=lambda worksheet: uses[worksheet] == JOINED):
        own = FailureModeReader(worksheet, scale, members).read()
        if uses[worksheet] == JOINED:
            own = join(drafts, own)
        elif list(uses.values()).count(PART) > 1:
            mark_part(own)
        drafts += own
    if len(drafts) > MAX_ROWS:
        raise too_many_rows("")
    readers = {worksheet: RatingReader(worksheet, scale) for worksheet in uses if not worksheet.columns.all("member")}
    for draft in drafts:
        if draft.worksheet in readers:
            readers[draft.worksheet].name_gaps(draft.lines[0], draft.content.get("agreed", {}))
    return drafts


def _scale_keys(reading: RatingScale, legend: Legend) -> dict[str, Any]:
    """Riskroom's wording is offered to raters, but is not what the file's ratings were given by."""
    if has_own_wording(reading.scale):
        return {"scale": reading.scale.to_document()}
    scale, worded = with_criteria(reading.scale, legend.criteria, reading.backwards)
    if worded:
        names = commas(lowered(scale.factor(code).name) for code in worded)
        reading.statements.append(phrase("The file's legend gives the criteria of %(names)s.", names=names))
    is_unknown = any(codes and code not in worded for code, codes in reading.codes.items())
    return {"scale": scale.to_document()} | ({"criteria_known": False} if is_unknown else {})


def _sheet_remarks(layout: Layout, choices: Choices) -> list[str]:
    parts = []
    for use in (JOINED, PART, IGNORE):
        names = [quoted(name) for name, own in layout.other_sheets.items() if own == use]
        if names and not (use == IGNORE and (choices.sheet or choices.other_sheets)):
            parts.append(_how_used(use, listed(names)))
    sheet = quoted(layout.sheet)
    is_alone = set(layout.other_sheets.values()) == {IGNORE}
    opening = (
        phrase("Only the sheet %(sheet)s was read.", sheet=sheet)
        if is_alone
        else phrase("The sheet %(sheet)s was read.", sheet=sheet)
    )
    return [in_turn(opening, *parts)] if parts else []


def _how_used(use: str, names: str) -> str:
    if use == IGNORE:
        return phrase("Other sheets with failure modes: %(names)s.", names=names)
    if use == PART:
        return phrase("The rows of these sheets come in too: %(names)s.", names=names)
    return phrase("These sheets were joined to it by failure mode: %(names)s.", names=names)


def _warnings(worksheets: list[Worksheet], remarks: list[str]) -> list[RowWarning]:
    warnings = [RowWarning(None, remark) for remark in remarks]
    for worksheet in worksheets:
        opening = phrase("On the sheet %(name)s:", name=quoted(worksheet.name)) if len(worksheets) > 1 else ""
        own = sorted(dict.fromkeys(worksheet.warnings), key=lambda warning: warning.row or 0)
        warnings += [replace(warning, message=in_turn(opening, warning.message)) for warning in own]
    return sorted(warnings, key=lambda warning: warning.row is not None)


def _no_rows(layout: Layout, warnings: list[RowWarning]) -> LayoutError:
    left_out = [warning for warning in warnings if warning.left_out]
    detail = in_turn(*map(str, left_out[:3])) if left_out else Translatable("It is a blank form: fill it in first.")
    message = in_turn(Translatable("There are no rows of failure modes below the header."), detail)
    return LayoutError(sheet_place(layout.sheet), message, layout)

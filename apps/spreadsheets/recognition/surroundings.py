"""What a file says around its table: the title block, the legend, and which kind of FMEA it is."""

import re

from apps.engine.language import Translatable
from apps.engine.recipes import in_turn, phrase
from apps.spreadsheets.formats.sheet import sheet_place
from apps.spreadsheets.layout import OWN, Layout, LayoutError
from apps.spreadsheets.recognition.cells import quoted
from apps.spreadsheets.recognition.columns import LEGEND_ROWS
from apps.spreadsheets.recognition.ladders import Grid
from apps.spreadsheets.recognition.legend import Legend, read_legend
from apps.spreadsheets.recognition.title_block import SCALE_LABEL, TitleBlock, is_known_field, read_title_block
from apps.spreadsheets.recognition.vocabulary import words
from apps.spreadsheets.recognition.worksheet import Worksheet

KINDS = {
    "process": re.compile(r"\b(p|process|prozess) ?fmea|\bprocess failure mode|amdec process|(过程|工程|공정) ?fmea"),
    "design": re.compile(
        r"\b(d|design|konstruktions) ?fmea|\bdesign failure mode|amdec produit|(设计|設計|설계) ?fmea"
    ),
}
# A cover has several of the form's fields. A legend or a list of changes may have one word of them.
FIELDS_OF_A_COVER = 2


def find_title_block(main: Worksheet, asides: list[Worksheet]) -> TitleBlock:
    block = read_title_block(main.table.sheet, _start(main))
    for aside in asides:
        cover = read_title_block(aside.table.sheet, len(aside.table.sheet.rows))
        known = [found for found in cover.fields if is_known_field(found) and found.text and not found.heads_a_table]
        is_cover = len(known) >= FIELDS_OF_A_COVER and len({found.label for found in known}) == len(known)
        if is_cover and not aside.is_aside and not aside.columns.ratings:
            block.fields += known
    return block


def find_legend(worksheets: list[Worksheet], asides: list[Worksheet], block: TitleBlock, layout: Layout) -> Legend:
    """Sheets come together only on one scale."""
    grids: list[tuple[str, Grid]] = [("", [[f"{SCALE_LABEL}: {block.value(SCALE_LABEL)}"]])]
    grids += [("", grid) for worksheet in worksheets for grid in _around(worksheet)]
    for sheet in (aside.table.sheet for aside in asides):
        title = " ".join([sheet.name, *sheet.notes[-1:]]) if len("".join(sheet.notes[-1:])) < 60 else sheet.name
        grids += [(title, sheet.rows[:LEGEND_ROWS]), ("", [[note] for note in (*sheet.notes, *sheet.footnotes)])]
    rated = [worksheet for worksheet in worksheets if worksheet.columns.ratings]
    for other in rated[1:]:
        _check_same_scale(rated[0], other, layout)
    legend = read_legend(
        {code: text for worksheet in reversed(rated) for code, text in _headers(worksheet).items()}, grids
    )
    legend.scale_name = block.value(SCALE_LABEL) if block.is_our_form else ""
    return legend


def find_kind(main: Worksheet, title: str) -> str:
    sheet = main.table.sheet
    above = [cell[:100] for row in sheet.rows[: min(_start(main), 20)] for cell in row]
    text = " ".join(words(" ".join([title, sheet.name, *above, *(note[:100] for note in sheet.notes[:5])])))
    kinds = [kind for kind, pattern in KINDS.items() if pattern.search(text)]
    return kinds[0] if len(kinds) == 1 else "other"


def _start(worksheet: Worksheet) -> int:
    return min(worksheet.table.header.rows, default=0)


def _headers(worksheet: Worksheet) -> dict[str, str]:
    return {code: worksheet.table.header.text(column) for code, column in worksheet.columns.ratings.items()}


def _around(worksheet: Worksheet) -> list[Grid]:
    sheet = worksheet.table.sheet
    end = max(at for at, role in worksheet.columns.roles.items() if at < worksheet.written_width and role != OWN) + 1
    while worksheet.columns.roles.get(end) == OWN and worksheet.table.header.text(end):
        end += 1
    beside = [row[end:] for row in sheet.rows if any(row[end:])][:LEGEND_ROWS]
    below = [row.cells for row in worksheet.screened.notes[:LEGEND_ROWS]]
    return [sheet.rows[: _start(worksheet)], beside, below, [[note] for note in (*sheet.notes, *sheet.footnotes)]]


def _check_same_scale(first: Worksheet, other: Worksheet, layout: Layout) -> None:
    one, two = (read_legend(_headers(sheet), [("", grid) for grid in _around(sheet)]) for sheet in (first, other))
    tops = [max(legend.header_tops or legend.tops, default=0) for legend in (one, two)]
    shared = first.columns.ratings.keys() & other.columns.ratings.keys()
    turned = [{code for code in shared if legend.first_is_worst.get(code, (False,))[0]} for legend in (one, two)]
    states_direction = one.first_is_worst and two.first_is_worst
    if (all(tops) and tops[0] != tops[1]) or (states_direction and turned[0] != turned[1]):
        message = phrase(
            "It states another scale than %(name)s does, so their ratings cannot be ranked together.",
            name=quoted(first.name),
        )
        raise LayoutError(sheet_place(other.name), in_turn(message, Translatable("Import them one by one.")), layout)

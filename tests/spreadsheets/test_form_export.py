import io
import math
import zipfile
from datetime import date

import openpyxl
import pytest

from apps.engine.errors import InputError
from apps.engine.ranking import rank
from apps.engine.study import group_values, parse_study
from apps.spreadsheets.forms import LAYOUTS, default_layout, export_form
from tests.spreadsheets.studies import BOTTLING, random_study

pytestmark = pytest.mark.usefixtures("workbooks_read_in_this_process")

each_layout = pytest.mark.parametrize("layout", LAYOUTS)
RATINGS = ("Severity (S)", "Occurrence (O)", "Detection (D)")
HEAD = {"format": "riskroom-study", "version": 1, "title": "Pump"}


class Form:
    def __init__(self, document, layout="", **options):
        self.data = export_form(parse_study(document), layout, **options)
        [self.sheet] = openpyxl.load_workbook(io.BytesIO(self.data))
        self.top = next(cell.row for cell in self.sheet["A"] if cell.value == "ID")
        self.headers = [cell.value for cell in self.sheet[self.top] if cell.value]
        self.lines = {cell.value: cell.row for cell in self.sheet["A"][self.top :] if cell.value}
        self.areas = {place: area for area in self.sheet.merged_cells.ranges for place in area.cells}
        self.head = [cell for row in list(self.sheet.values)[: self.top - 1] for cell in row if cell]

    def cell(self, id, header):
        """The one that is seen there, which may be merged down from above."""
        place = (self.lines[id], self.headers.index(header) + 1)
        return self.areas[place].start_cell if place in self.areas else self.sheet.cell(*place)

    def values(self, id, *headers):
        return [self.cell(id, header).value for header in headers]

    def field(self, label):
        return self.head[self.head.index(f"{label}:") + 1]


def test_the_seven_step_form_has_the_three_levels_and_merges_what_causes_share():
    form = Form(BOTTLING, "aiag-vda")
    levels = form.values("FM1", "1. Process Item", "2. Process Step", "3. Process Work Element")
    assert levels == ["Bottling line", "Cap", "Machine: capping chuck"]
    assert form.values("FM2", "1. Failure Effects (FE)") == ["Bottles scrapped (5*)\nDrink spoils (9)"]
    for header in ("2. Process Step", "2. Failure Mode (FM)", "1. Failure Effects (FE)", "Severity (S)"):
        assert form.cell("FM1", header) is form.cell("FM2", header)
    assert form.cell("FM3", "2. Process Step") is form.cell("FM4", "2. Process Step")
    assert form.cell("FM3", "2. Failure Mode (FM)") is not form.cell("FM4", "2. Failure Mode (FM)")
    assert form.values("FM5", "2. Process Step") == ["–"]
    assert form.values("FM1", "Remarks", "Status") == ["Seen at the last audit", "Completed"]


@each_layout
def test_every_text_of_the_rows_is_on_the_form_and_no_member_is(layout):
    text = " ".join(str(cell) for row in Form(BOTTLING, layout).sheet.values for cell in row)
    row = BOTTLING["failure_modes"][0]
    texts = [row[key] for key in ("step", "requirement", "class", "lower_item", "lower_function")]
    texts += [*row["fields"].values(), *(action["title"] for action in row["actions"]), "2030-03-12", "Work order 114"]
    texts += ["End user", "Deliver sealed bottles", "The printer is replaced in May"]
    assert [wanted for wanted in texts if wanted not in text] == []
    assert [member for member in BOTTLING["members"] if member["name"] in text] == []


@each_layout
def test_undecided_and_disputed_ratings_are_marked_and_stay_numbers(layout):
    form = Form(BOTTLING, layout)
    cells = [form.cell(*place) for place in (("FM1", RATINGS[1]), ("FM2", RATINGS[1]), ("FM3", RATINGS[0]))]
    assert [(cell.value, cell.number_format) for cell in cells] == [(4, "General"), (3, '0"*"'), (7, '0"*!"')]
    assert [text[0] for text in form.head if text[1:2] == " "] == ["*", "!"]


@each_layout
def test_only_a_valid_re_rating_is_printed_with_the_ratings_that_it_keeps(layout):
    form = Form(BOTTLING, layout)
    after = [f"{header} after" for header in (*RATINGS, "AP")]
    assert (form.values("FM1", *after), form.values("FM2", *after)) == ([9, 2, 6, "M"], [None] * 4)


def test_a_high_severity_that_is_rounded_down_to_one_that_is_not_says_so():
    row = {"id": "x", "name": "Leak", "ratings": {"a": {"S": 10}, "b": {"S": 7}}}
    cell = Form(HEAD | {"members": [{"id": "a"}, {"id": "b"}], "failure_modes": [row]}).cell("x", RATINGS[0])
    assert (cell.value, cell.number_format) == (8, '0"*!"')


def test_a_half_is_rounded_upwards():
    terms = [{"code": code, "value": value} for code, value in (("low", 1), ("mid", 3), ("high", 4))]
    document = HEAD | {
        "scale": {"top": 4, "factors": [{"code": code, "terms": terms} for code in "CT"]},
        "members": [{"id": "a"}, {"id": "b"}],
        "failure_modes": [{"id": "x", "name": "Leak", "ratings": {"a": {"C": "low"}, "b": {"C": "high"}}}],
    }
    form = Form(document)
    assert form.values("x", "C", "T", "RPN") == [3, None, None]
    assert "The numbers under C stand for: 1 = low; 3 = mid; 4 = high." in form.head


@pytest.mark.parametrize("seed", range(2))
def test_the_rpn_and_the_priority_follow_from_the_whole_ratings_beside_them(seed):
    document = random_study(seed, rows=30)
    study, form = parse_study(document), Form(document, "aiag-4")
    for row, values in zip(study.failure_modes, group_values(study).tolist(), strict=True):
        assert form.values(row.id, *RATINGS) == [None if math.isnan(value) else int(value + 0.5) for value in values]
    for suffix in ("", " after"):
        printed = {id: form.values(id, *(header + suffix for header in RATINGS)) for id in form.lines}
        rows = [{"id": id, "name": id, "agreed": dict(zip("SOD", terms, strict=True))} for id, terms in printed.items()]
        ranking = rank(parse_study(HEAD | {"failure_modes": rows}), "ap")["ranking"]
        assert ranking
        for row in ranking:
            expected = [math.prod(printed[row["id"]]), row["label"]]
            assert form.values(row["id"], f"RPN{suffix}", f"AP{suffix}") == expected


@each_layout
@pytest.mark.parametrize("codes", ["CT", "SO", "DOSC", "SODABC"])
def test_a_scale_with_other_factors_has_them_all_and_an_rpn_in_place_of_the_priority(layout, codes):
    document = random_study(1, codes=codes)
    form = Form(document, layout)
    [row, *_others] = rank(parse_study(document), "rpn")["ranking"]
    assert form.values(row["id"], "RPN") == [math.prod(form.values(row["id"], *codes))]
    assert "AP" not in form.headers


def test_the_head_has_the_header_and_the_revision_and_never_a_former_one():
    document = BOTTLING | {"header": BOTTLING["header"] | {"Form revision": "A"}}
    form = Form(document, revision="B", day=date(2030, 5, 6))
    fields = [form.field(label) for label in ("Number", "Shift", "Form revision", "Form date")]
    assert fields == ["P-0042", "Night", "B", "2030-05-06"]
    assert Form(document).field("Form revision") == "Draft"


def test_each_printed_page_has_the_headers_and_names_its_item_again():
    rows = [{"id": f"FM{number}", "item": "Pump", "name": f"Leak {number}"} for number in range(150)]
    form = Form(HEAD | {"failure_modes": rows}, "aiag-4")
    assert (form.sheet.page_setup.orientation, form.sheet.sheet_properties.pageSetUpPr.fitToPage) == ("landscape", True)
    assert form.sheet.print_title_rows == f"${form.top - 1}:${form.top}"
    first_lines = [form.top + 1, *(end.id + 1 for end in form.sheet.row_breaks.brk)]
    assert len(first_lines) > 1
    assert sorted({form.cell(id, "Item").row for id in form.lines}) == first_lines


def test_the_causes_of_a_mode_come_together_and_own_severities_stay_apart():
    rows = [
        {"id": id, "mode": mode, "name": mode, "effect": "Stops", "agreed": {"S": severity}}
        for id, mode, severity in (("a", "Leak", 9), ("b", "Crack", 5), ("c", "Leak", 4))
    ]
    form = Form(HEAD | {"failure_modes": rows}, "worksheet")
    assert [(id, *form.values(id, RATINGS[0])) for id in form.lines] == [("a", 9), ("c", 4), ("b", 5)]


def test_the_worksheet_layout_takes_its_columns_in_the_order_given():
    form = Form(BOTTLING, columns=["id", "own:Cost", "rating:O", "name"])
    assert form.headers == ["ID", "Cost", "Occurrence (O)", "Failure mode"]
    assert list(form.lines.values()) == list(range(form.top + 1, form.top + 6))


@pytest.mark.parametrize(
    ("layout", "columns", "words"),
    [
        ("vda", None, "layout: .*aiag-vda, aiag-4, worksheet"),
        ("worksheet", ["name", "colour"], 'columns: "colour" is not'),
        ("worksheet", [], 'needs the column "name"'),
        ("aiag-4", ["name"], "Only the layout"),
    ],
)
def test_an_unknown_layout_or_column_is_refused(layout, columns, words):
    with pytest.raises(InputError, match=words):
        export_form(parse_study(BOTTLING), layout, columns=columns)


def test_the_default_layout_fits_the_study():
    documents = [BOTTLING, HEAD | {"failure_modes": []}, random_study(0, codes="CT")]
    assert [default_layout(parse_study(document)) for document in documents] == ["aiag-vda", "aiag-4", "worksheet"]


@each_layout
@pytest.mark.parametrize("text", ["=1+1", "{=1+1}", "<r>R&G</r>"])
def test_any_text_stays_text(layout, text):
    row = {"id": text, "item": text, "name": text, "fields": {text: text}, "actions": [{"title": text}] * 2}
    form = Form(HEAD | {"title": text, "header": {text: text}, "failure_modes": [row]}, layout, revision=text * 20)
    assert form.field(text).strip() == text
    assert form.sheet.oddFooter.right.text == "&P / &N"
    with zipfile.ZipFile(io.BytesIO(form.data)) as archive:
        assert b"<f" not in archive.read("xl/worksheets/sheet1.xml")


@each_layout
def test_a_study_without_rows_gives_a_blank_form(layout):
    assert Form(HEAD | {"failure_modes": []}, layout).lines == {}

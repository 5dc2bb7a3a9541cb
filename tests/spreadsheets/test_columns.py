"""Finding the sheet, the header and the columns."""

import pytest

from apps.engine.errors import InputError
from apps.spreadsheets.reading import ROLES, LayoutError
from tests.spreadsheets.files import (
    HEADER,
    RATINGS,
    ROWS,
    modes,
    ratings,
    read,
    roles,
    said,
    xls_file,
    xlsx_file,
)

CLASSIC_ROLES = ["item", "name", "effect", "rating_S", "cause", "rating_O", "rating_D", "rpn", "action", "owner"]
CLASSIC_HEADERS = {
    "English": "Item;Potential Failure Mode;Effect(s);Severity;Cause(s);Occurrence;Detection;RPN;Actions;Owner",
    "short": "Part;Failure;Consequence;Impact;Root cause;Prob;Det;Risk score;Mitigation;Resp.",
    "joined": "ItemName;FailureMode;failure_effect;sev;FailureCause;Likelihood;Detectability;S×O×D;Action;Who",
    "misspelt": "Itme;Failuer Mode;Efect;Severty;Casue;Ocurrance;Detecton;R.P.N.;Recomended Action;Responsable",
    "German": "Bauteil;Möglicher Fehler;Fehlerfolge;B;Fehlerursache;A;E;RPZ;Empfohlene Maßnahmen;Verantwortlich",
    "German words": "Anlage;Fehlerart;Auswirkung;Bedeutung;Ursache;Auftretenswahrscheinlichkeit;"
    "Entdeckungswahrscheinlichkeit;Risikoprioritätszahl;Maßnahme;Zuständig",
    "French": "Élément;Mode de défaillance;Effets;G;Causes;F;D;C;Actions correctives;Pilote",
    "French words": "Sous-ensemble;Défaillance;Effet;Gravité;Cause;Fréquence;Non-détection;Criticité;Action;Qui",
    "Spanish": "Operación;Modo de falla;Efecto;Gravedad;Causa;Ocurrencia;Detección;NPR;Acciones;Responsable",
    "Portuguese": "Peça;Modo de Falha;Efeito;Severidade;Causa;Ocorrência;Detecção;NPR;Ações Recomendadas;Responsável",
    "Chinese": "项目;潜在失效模式;潜在失效后果;严重度;失效原因;频度;探测度;风险顺序数;建议措施;责任人",
    "other Chinese": "工序;故障模式;故障影响;严重度(S);故障原因;发生度(O);难检度(D);RPN;改进措施;负责人",
    "Persian": "نام قطعه;حالت خرابی;اثر خرابی;شدت;علت خرابی;وقوع;تشخیص;عدد اولویت ریسک;اقدامات پیشنهادی;مسئول",
    "Arabic letters": "تجهيز;حالت بالقوه خرابي;پيامد;شدت اثر;علل;احتمال وقوع;احتمال كشف;RPN;اقدام;مسئول",
    "two languages": "项目 Item;失效模式 Failure Mode;后果 Effect;严重度S;原因 Cause;"
    "A / O;E / Detection;RPZ / RPN;措施 Action;Who",
}
CLASSIC_ROW = "Pump;Leak;Oil loss;7;Wear;3;4;84;New seal;Quality"


@pytest.mark.parametrize("case", [str, str.upper, str.lower])
@pytest.mark.parametrize("header", CLASSIC_HEADERS.values(), ids=CLASSIC_HEADERS)
def test_columns_are_found_in_each_language_and_letter_case(header, case):
    reading = read(f"{case(header)}\n{CLASSIC_ROW}")
    assert roles(reading) == CLASSIC_ROLES
    assert ratings(reading) == [("Leak", "7 3 4")]


def test_persian_digits_are_numbers():
    assert ratings(read("حالت خرابی,شدت,وقوع,کشف\nنشتی,۱۰,٣,۴٫۰")) == [("نشتی", "10 3 4")]


def test_a_title_block_in_the_headers_own_words_is_passed_over():
    title = [
        ["Failure Mode and Effects Analysis"],
        ["Item:", "Pump", "Function:", "Moves oil"],
        ["Severity = how bad", "Occurrence = how often", "Detection = how well"],
        ["Rate the severity, occurrence and detection of each failure mode and its cause"],
    ]
    reading = read(title + ROWS)
    assert (reading.layout.header_rows, ratings(reading)) == ([5], RATINGS)


@pytest.mark.parametrize(
    "header",
    [
        [["", "Ratings", "", ""], HEADER],
        [["Failure mode", "Risk", "", ""], ["", "Sev", "Occ", "Det"]],
        [["Potential", "Severity", "", "Detection"], ["Failure", "", "Occurrence", ""], ["Mode", "(1-10)", "", ""]],
        [["Failure\nmode", "S\nE\nV", "O\nC\nC", "D\nE\nT"]],
        [
            ["", "S", "O", "D"],
            ["Failure mode", "e", "c", "e"],
            ["", "v", "c", "t"],
            ["", "", "u", "e"],
            ["", "", "r", "c"],
        ],
        [["2 - Failure mode", "5 - Sev", "7 - Occ", "9 - Det"]],
        [[" Failure\u200b mode ", "\ufeffSeverity\u00a0", "Occur-\nrence", "Detection*"]],
    ],
    ids=["group title", "two rows", "staggered", "a letter a line", "a letter a cell", "numbered", "padded"],
)
def test_a_header_may_take_any_of_these_shapes(header):
    assert ratings(read(header + ROWS[1:])) == RATINGS


def test_the_values_decide_what_a_misleading_name_means():
    reading = read("Failure,Consequence,Detection,Likelihood,Consequence,Detection\nLeak,Oil loss,Daily round,3,7,4")
    assert roles(reading) == ["name", "effect", "detection_controls", "rating_O", "rating_S", "rating_D"]


def test_numbers_are_preferred_to_their_labels():
    reading = read("Failure mode,Severity,Severity score,Occurrence,Detection\nLeak,High,7,3,4")
    assert ratings(reading) == [("Leak", "7 3 4")]
    assert "look like ratings too: B" in said(reading)


def test_the_rpn_reveals_a_rating_column_with_an_unknown_name():
    reading = read("Failure mode,Cost,S,O,Escape,RPN\nLeak,2,7,3,4,84\nCrack,1,9,2,5,90")
    assert ratings(reading) == RATINGS
    assert "E (“Escape”) was read as detection" in said(reading)


@pytest.mark.parametrize(("initial", "expected"), [("7,3,4,84", "7 3 4"), (",,,", "- - -")])
def test_the_left_hand_ratings_are_the_initial_ones_even_while_empty(initial, expected):
    reading = read(f"Failure mode,S,O,D,RPN,Action,Severity,Occurrence,Detection,RPN\nLeak,{initial},Seal,7,1,2,14")
    assert ratings(reading) == [("Leak", expected)]
    assert modes(reading)[0]["after"] == {"S": "7", "O": "1", "D": "2"}


def test_a_lone_set_of_ratings_is_the_initial_one_whatever_it_is_called():
    assert ratings(read([["Failure mode", "Severity of the result", "O", "D"], *ROWS[1:]])) == RATINGS


@pytest.mark.parametrize("header", ["ID", "Failure mode"])
def test_numbers_name_the_failure_modes_where_nothing_else_does(header):
    reading = read(f"{header},S,O,D\n1,7,3,4\n2,9,2,5")
    assert ratings(reading) == [("1", "7 3 4"), ("2", "9 2 5")]
    assert "column A" in said(reading)


def test_before_and_after_may_alternate():
    reading = read("Failure mode,S before,S after,O before,O after,D before,D after\nLeak,7,6,3,2,4,1")
    assert (ratings(reading), modes(reading)[0]["after"]) == ([("Leak", "7 3 4")], {"S": "6", "O": "2", "D": "1"})


def test_a_second_set_that_nothing_explains_is_stated():
    assert "read as the ratings after the actions" in said(read("Failure mode,S,O,D,S,O,D\nLeak,7,3,4,7,1,2"))


def hide_second_column(sheet):
    sheet.col(1).hidden = True


@pytest.mark.parametrize(
    "build",
    [
        lambda rows: xlsx_file(rows, finish=lambda _, sheet: sheet.set_column(1, 1, options={"hidden": True})),
        lambda rows: xls_file(rows, hide_second_column),
    ],
)
def test_a_hidden_column_gives_way_to_a_visible_one(build):
    assert ratings(read(build([["Failure mode", "Severity", *HEADER[1:]], ["Leak", 1, 7, 3, 4]]))) == RATINGS[:1]


def test_a_cover_a_scale_a_blank_form_and_an_example_are_passed_over():
    sheets = {
        "Cover": [["Failure mode and effects analysis"], ["Severity, occurrence, detection"]],
        "Criteria": [["Effect", "Severity", "Occurrence", "Detection"], *[["Text", n, n, n] for n in range(1, 11)]],
        "Form": [HEADER],
        "Example": [HEADER, *[["Sample", 1, 1, 1]] * 5],
        "Line 2": ROWS,
    }
    reading = read(xlsx_file(sheets=sheets))
    assert (reading.layout.sheet, reading.layout.sheets, ratings(reading)) == ("Line 2", list(sheets), RATINGS)


def test_other_worksheets_are_named_and_can_be_chosen():
    data = xlsx_file(sheets={"Valve": [HEADER, ["Stuck", 1, 2, 3]], "Pump": ROWS})
    assert "Only the sheet “Pump” was read. Other sheets with failure modes: “Valve”" in said(read(data))
    assert ratings(read(data, sheet="valve ")) == [("Stuck", "1 2 3")]
    with pytest.raises(InputError, match="The sheets are “Valve”, “Pump”"):
        read(data, sheet="Hose")


def test_the_layout_describes_each_column():
    layout = read([["Title"], [*HEADER, "Cost"], ["Leak", 7, 3, 4, 12], ["Crack", 9, 2, 5, 12]]).layout
    assert [(column.index, column.letter, column.header, column.samples) for column in layout.columns[::4]] == [
        (0, "A", "Failure mode", ["Leak", "Crack"]),
        (4, "E", "Cost", ["12"]),
    ]
    assert {column.role for column in layout.columns} <= ROLES.keys()


def test_a_blank_form_is_refused_with_its_layout():
    with pytest.raises(LayoutError, match="no rows") as error:
        read([[*HEADER, "RPN"], ["", "", "", "", 0]])
    assert [column.role for column in error.value.layout.columns] == ["name", "rating_S", "rating_O", "rating_D", "rpn"]


@pytest.mark.parametrize("header", [[["Vika", "Vakavuus", "Yleisyys", "Havaittavuus"]], []], ids=["unknown", "none"])
def test_columns_that_are_not_found_can_be_mapped_by_hand(header):
    with pytest.raises(LayoutError, match="No column of failure modes") as error:
        read(header + ROWS[1:])
    assert error.value.layout.columns[0].samples == ["Leak", "Crack"]
    assert ratings(read(header + ROWS[1:], columns={0: "name", 1: "rating_S", 2: "rating_O", 3: "rating_D"})) == RATINGS


def test_a_chosen_role_is_taken_from_the_column_that_had_it():
    reading = read([[*HEADER, "Other"], ["Leak", 7, 3, 4, 2]], columns={4: "rating_S"})
    assert ratings(reading) == [("Leak", "2 3 4")]


def test_sending_back_the_layout_as_choices_changes_nothing():
    text = "FMEA\nFailure mode,Risk,,\n,S,O,Notes\nLeak,7,3,x\nCrack,9,2,y"
    first = read(text)
    layout = first.layout
    columns = {column.index: column.role for column in layout.columns}
    for row in layout.header_rows:
        again = read(text, header_row=row, columns=columns, scale=layout.scale, backwards=layout.backwards)
        assert again.document == first.document


def test_the_header_row_can_be_chosen():
    assert ratings(read([[*HEADER, "Cause"], ["Old", 1, 1, 1, "x"], *ROWS], header_row=3)) == RATINGS


@pytest.mark.parametrize(
    ("choices", "cause"),
    [
        ({"columns": {1: "rating_D", 2: "rating_D"}}, "columns B, C: Only one column"),
        ({"columns": {1: "colour"}}, "column B: “colour” is not a role"),
        ({"header_row": 99}, "rows 1 to 3"),
    ],
)
def test_a_choice_that_cannot_hold_is_refused_with_the_layout(choices, cause):
    with pytest.raises(LayoutError, match=cause) as error:
        read(ROWS, **choices)
    assert error.value.layout.columns


@pytest.mark.parametrize(("header", "role"), [("潛在失效效應", "effect"), ("Why?", "cause"), ("¿Por qué?", "cause")])
def test_effects_and_causes_are_known_by_their_less_common_names(header, role):
    assert roles(read(f"Failure mode,{header},S,O,D\nLeak,Worn seal,7,3,4"))[1] == role

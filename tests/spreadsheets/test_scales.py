import pytest

from apps.engine.errors import InputError
from apps.engine.ranking import rank
from apps.engine.scales import PRESETS
from apps.engine.study import parse_study
from tests.spreadsheets.files import HEADER, ROWS, modes, ratings, read, said, xlsx_file

LOW_ROWS = [["Leak", 4, 3, 2], ["Crack", 1, 2, 4]]


def cycling(top, count):
    return [[f"Mode {row}", *((row + step) % top + 1 for step in range(3))] for row in range(count)]


def order(reading):
    return [row["name"] for row in rank(parse_study(reading.document), "rpn")["ranking"]]


@pytest.mark.parametrize(
    ("rows", "scale"),
    [
        (LOW_ROWS, "1-10"),
        (cycling(8, 200), "1-10"),
        (cycling(7, 20), "1-10"),
        (cycling(7, 60), "1-7"),
        (cycling(5, 10), "1-5"),
        (cycling(4, 40), "1-4"),
        ([*cycling(5, 10), ["Slip", 15, 1, 1]], "1-5"),
        ([*ROWS[1:], ["Slip", 15, 1, 1]], "1-10"),
    ],
)
def test_the_values_shorten_the_scale_only_when_there_are_enough_and_the_guess_is_stated(rows, scale):
    reading = read([HEADER, *rows])
    assert reading.document["scale"] == reading.layout.scale == scale
    assert f"read on the {scale} scale, because" in said(reading)


@pytest.mark.parametrize(
    ("rows", "scale"),
    [
        ([["Failure mode", "S (1-5)", "O (1-5)", "D (1-5)"], *LOW_ROWS], "1-5"),
        ([["Bewertung von 1 bis 7"], HEADER, *LOW_ROWS], "1-7"),
        ([["Scale: 1 to 10"], HEADER, *cycling(5, 40)], "1-10"),
        ([["Pages 1-5"], HEADER, *LOW_ROWS], "1-10"),
        ([["Scale: 1 to 5"], *ROWS], "1-10"),
    ],
)
def test_what_the_sheet_says_of_its_scale_counts_unless_the_values_contradict_it(rows, scale):
    assert read(rows).document["scale"] == scale


def test_a_legend_on_another_sheet_gives_the_top_and_the_direction():
    legend = [["Rating", "Severity"], [1, "Catastrophic: loss of life"], [2, "Critical"], [3, "Marginal"], [4, "Minor"]]
    reading = read(xlsx_file(sheets={"Key": legend, "Pump": [HEADER, *LOW_ROWS]}))
    assert (reading.layout.scale, reading.layout.backwards) == ("1-4", {"S"})
    assert ratings(reading) == [("Leak", "1 3 2"), ("Crack", "4 2 4")]
    assert "Severity was read backwards" in said(reading)


@pytest.mark.parametrize(
    ("header", "backwards"),
    [
        ("Detection (1 = not detectable, 10 = certain)", {"D"}),
        ("Detection (10 = best, 1 = worst)", {"D"}),
        ("Detection (lower is worse)", {"D"}),
        ("Detection (1 = almost certain, 10 = impossible)", set()),
        ("Detection (1 = high, 10 = low)", set()),
    ],
)
def test_a_header_can_say_that_its_factor_runs_backwards(header, backwards):
    assert read([[*HEADER[:3], header], *ROWS[1:]]).layout.backwards == backwards


def test_the_user_can_turn_a_factor_round_and_overrule_the_guess():
    text = "Failure mode,S (1 = worst),O,D,RPN,Action,S,O,D\nLeak,7,3,4,84,Seal,7,3,9"
    reading = read(text, backwards={"detection"})
    assert ratings(reading) == [("Leak", "7 3 7")]
    assert reading.document["failure_modes"][0]["after"]["D"] == "2"
    assert said(reading, 2) == ""
    with pytest.raises(InputError, match="backwards"):
        read(text, backwards={"X"})


def test_a_chosen_scale_is_not_questioned_but_ratings_beyond_it_are_named():
    reading = read(ROWS, scale="1-7")
    assert ratings(reading) == [("Leak", "7 3 4"), ("Crack", "- 2 5")]
    assert said(reading) == ""
    assert "not on the 1-7 scale" in said(reading, 3)


@pytest.mark.parametrize("name", ["1-10", "1-5", "fuzzy-terms"])
def test_a_presets_labels_are_ratings(name):
    terms = list(zip(*(factor.terms[-5:] for factor in PRESETS[name].factors), strict=True))
    reading = read([HEADER, *(["Leak", *(term.label.upper() for term in row)] for row in terms)])
    assert reading.document["scale"] == name
    assert ratings(reading) == [("Leak", " ".join(term.code for term in row)) for row in terms]


def test_the_codes_of_fuzzy_terms_are_ratings():
    assert ratings(read([HEADER, ["Leak", "hww", "M", "AC"]])) == [("Leak", "HWW M AC")]


@pytest.mark.parametrize("words", ["Low Medium High", "L M H", "gering mittel hoch", "低 中 高", "کم متوسط زیاد"])
def test_low_medium_and_high_are_three_steps_and_high_detection_is_good(words):
    low, medium, high = words.split()
    reading = read([HEADER, ["Leak", high, low, high], ["Crack", medium, high, low]])
    assert ratings(reading) == [("Leak", "3 1 1"), ("Crack", "2 3 3")]
    assert "taken as the chance of detection" in said(reading)


def test_words_keep_their_order_when_five_steps_would_merge_them():
    severities = ["Negligible", "Minor", "Marginal", "Critical", "Catastrophic"]
    reading = read([HEADER[:3], *([word, word, "Likely"] for word in severities)])
    assert order(reading) == severities[::-1]


def test_letters_count_up_from_a_and_that_is_stated():
    reading = read([HEADER, ["Leak", "E", "a", "C"], ["Crack", "B", "D", "A"]])
    assert ratings(reading) == [("Leak", "5 1 3"), ("Crack", "2 4 1")]
    assert "Severity was read as B = 2, E = 5" in said(reading)


def test_a_first_row_of_letters_is_not_taken_for_part_of_the_header():
    assert ratings(read([HEADER, ["Fault", "B", "A", "E"]])) == [("Fault", "2 1 5")]


def test_roman_categories_and_their_letters_run_backwards():
    reading = read("Failure mode,Severity class,Probability level\nBurst,I,D\nDrip,IV,A")
    assert ratings(reading) == [("Burst", "4 1"), ("Drip", "1 4")]


@pytest.mark.parametrize("cells", [("30%", "5%", "20 %"), (0.3, 0.05, 0.2)])
def test_percentages_keep_the_order_of_their_products(cells):
    reading = read([HEADER, ["Second", 3, cells[0], 2], ["Third", 10, cells[1], 2], ["First", 5, cells[2], 2]])
    assert order(reading) == ["First", "Second", "Third"]
    assert [cells for _, cells in ratings(reading)] == ["3 30% 2", "10 5% 2", "5 20% 2"]


def test_a_percentage_of_detection_is_a_chance():
    reading = read([HEADER, ["Caught", 5, 5, "100%"], ["Missed", 5, 5, "0%"], ["Half", 5, 5, "50%"]])
    assert (order(reading), reading.layout.backwards) == (["Missed", "Half", "Caught"], {"D"})


def test_many_different_percentages_are_grouped_and_that_is_stated():
    reading = read([HEADER, *([f"Mode {share}", 5, f"{share}%", 5] for share in range(10, 100, 2))])
    assert "grouped into at most 20 terms" in said(reading)
    assert len(order(reading)) == 45


def test_a_scale_to_one_hundred_keeps_its_numbers():
    reading = read([HEADER, ["Leak", 80, 20, 50], ["Crack", 40, 60, 15]])
    assert [row["score"] for row in rank(parse_study(reading.document), "rpn")["ranking"]] == [80_000, 36_000]


@pytest.mark.parametrize("scale", [None, "1-10"])
def test_a_sheet_without_detection_gets_two_factors(scale):
    reading = read("Failure mode,Severity,Occurrence,Detection\nLeak,7,3,Visual check", scale=scale)
    assert ratings(reading) == [("Leak", "7 3")]
    assert "only severity and occurrence" in said(reading)


def test_a_custom_scale_finds_its_own_factors_and_terms():
    terms = [{"code": "lo", "label": "Cheap", "value": 1}, {"code": "hi", "label": "Dear", "value": 5}]
    factors = [PRESETS["1-5"].to_object()["factors"][0], {"code": "K", "name": "Cost", "terms": terms}]
    reading = read("Failure mode,Repair cost,Severity\nLeak,dear,2", scale={"top": 5, "factors": factors})
    assert ratings(reading) == [("Leak", "2 hi")]
    assert reading.layout.roles["rating_K"] == "Cost rating"


@pytest.mark.parametrize(
    ("header", "rating", "is_doubted"),
    [
        ("Detectability (1=low, 5=high)", "5", False),
        ("Chance of detection 1-5 (5 = very high)", "5", False),
        ("Detectability (1=high, 5=low)", "1", False),
        ("Non-detectability (1=low, 5=high)", "1", False),
        ("Detectability (1 = low risk, 5 = high risk)", "1", False),
        ("Detection (1=low, 5=high)", "1", True),
    ],
)
def test_low_detectability_is_the_worst_and_low_detection_is_doubted(header, rating, is_doubted):
    reading = read([[*HEADER[:3], header], ["Leak", 5, 2, 1]])
    assert modes(reading)[0]["agreed"]["D"] == rating
    assert ("read backwards" in said(reading), "--backwards D" in said(reading)) == (rating == "5", is_doubted)


def test_a_note_that_calls_every_factors_1_low_turns_nothing_and_doubts_detection():
    reading = read([["Severity, occurrence and detectability: 1 = low, 5 = high"], HEADER, ["Leak", 5, 2, 1]])
    assert reading.layout.backwards == set() and "--backwards D" in said(reading)


def test_the_advice_on_a_guessed_scale_still_holds_after_the_import():
    assert "import or rank the file with another scale" in said(read([HEADER, *LOW_ROWS]))

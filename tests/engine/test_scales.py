import copy

import pytest

from apps.engine.errors import InputError
from apps.engine.scales import PRESETS, parse_scale

from .studies import assert_plain_json, custom_scale


@pytest.mark.parametrize("name", PRESETS)
def test_a_preset_has_words_for_every_term_and_passes_its_own_validation(name):
    scale = PRESETS[name]
    assert all(term.label and term.criterion for factor in scale.factors for term in factor.terms)
    assert_plain_json(scale.to_object())
    assert parse_scale(scale.to_object()) == scale
    assert scale.to_document() == name


def test_the_presets_have_the_stated_numbers():
    assert [(term.code, term.value, term.fuzzy) for term in PRESETS["1-3"].factor("O").terms] == [
        ("1", 1, (1, 1, 1, 2)),
        ("2", 2, (1, 2, 2, 3)),
        ("3", 3, (2, 3, 3, 3)),
    ]
    assert [term.value for term in PRESETS["fuzzy-terms"].factor("O").terms] == [1, 2.5, 5, 7.5, 9.5]
    assert PRESETS["fuzzy-terms"].factor("d").term(" ac ").fuzzy == (1, 1, 1, 2)


def test_an_edited_preset_is_stored_whole():
    edited = PRESETS["1-5"].to_object()
    edited["factors"][0]["terms"][0]["label"] = "Harmless"
    assert parse_scale(edited).to_document() == edited


def test_a_fuzzy_number_may_be_left_out_or_be_a_triangle():
    terms = [{"code": "L", "value": 1}, {"code": "M", "value": 4}, {"code": "H", "value": 9, "fuzzy": [7, 9, 10]}]
    scale = parse_scale({"top": 10, "factors": [{"code": code, "terms": terms} for code in "SC"]})
    assert [term.fuzzy for term in scale.factor("C").terms] == [(1, 1, 1, 4), (1, 4, 4, 9), (7, 9, 9, 10)]


def test_a_code_wins_over_another_terms_label():
    terms = [{"code": "A", "label": "B", "value": 1}, {"code": "B", "label": "C", "value": 2}]
    scale = parse_scale({"top": 2, "factors": [{"code": code, "terms": terms} for code in "SO"]})
    assert scale.factor("S").term("b").value == 2


def test_high_severity_is_the_top_two_tenths():
    assert [PRESETS["1-10"].is_high_severity(value) for value in (8, 8 + 1e-12, 8.2, 9)] == [False, False, True, True]
    assert [PRESETS["1-5"].is_high_severity(value) for value in (4, 5)] == [False, True]


@pytest.mark.parametrize(
    ("index", "term", "place", "words"),
    [
        (1, {"code": "1.0"}, "code", "used twice"),
        (1, {"code": "x" * 17}, "code", "limit is 16"),
        (1, {"label": "1"}, "label", "used twice"),
        (1, {"value": 1}, "value", "must rise"),
        (0, {"value": 0.5}, "value", "between 1 and"),
        (2, {"value": 4}, "value", "between 1 and"),
        (0, {"fuzzy": [0, 1, 2]}, "fuzzy", "above 0"),
        (2, {"fuzzy": [2, 3, 1e300]}, "fuzzy", "at most 6"),
        (1, {"fuzzy": [3, 2, 1]}, "fuzzy", "rising order"),
        (1, {"fuzzy": [1, 2]}, "fuzzy", "3 corners"),
        (2, {"fuzzy": [1, 1, 2]}, "fuzzy", "the term before"),
        (1, {"fuzy": [1, 2, 3]}, "fuzy", "did you mean"),
        (1, {"colour": "red"}, "colour", "not a known key"),
    ],
)
def test_a_bad_term_is_named(index, term, place, words):
    given = custom_scale("S", "O", top=3)
    given["factors"][1] = copy.deepcopy(given["factors"][1])
    given["factors"][1]["terms"][index] |= term
    with pytest.raises(InputError, match=words) as caught:
        parse_scale(given)
    assert caught.value.place == f"scale.factors[1].terms[{index}].{place}"


@pytest.mark.parametrize(
    ("given", "place"),
    [
        (custom_scale("S"), "scale.factors"),
        (custom_scale(*"ABCDEFG"), "scale.factors"),
        (custom_scale("S", "s"), "scale.factors[1].code"),
        (custom_scale("S", "O", top=21), "scale.factors[0].terms"),
        (custom_scale("S", "O") | {"top": None}, "scale.top"),
    ],
)
def test_a_scale_of_the_wrong_shape_is_refused(given, place):
    with pytest.raises(InputError) as caught:
        parse_scale(given)
    assert caught.value.place == place

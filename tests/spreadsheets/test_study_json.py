import pytest

from apps.engine.errors import InputError
from apps.spreadsheets.limits import MAX_JSON_DEPTH, MAX_JSON_VALUES
from apps.spreadsheets.study_json import load_json


def test_brackets_and_key_like_text_inside_strings_do_not_count():
    assert load_json(b'{"a": "' + b"[" * 99 + b'\\" NaN", "b": {"a": "\\ud83d\\ude00"}}')["b"] == {"a": "😀"}


def test_nesting_up_to_the_limit_is_read():
    assert str(load_json(b"[" * MAX_JSON_DEPTH + b"]" * MAX_JSON_DEPTH)).count("[") == MAX_JSON_DEPTH


@pytest.mark.parametrize(
    ("text", "place", "cause"),
    [
        ('{"a": {"a": 1},\n "\\u0061": 2}', "line 2, column 2", "appears twice"),
        ('{"a": NaN}', "line 1, column 7", "not a finite number"),
        ("[1,\n-Infinity]", "line 2, column 1", "not a finite number"),
        ("[1e999]", "line 1, column 2", "not a finite number"),
        ("[" + "9" * 5000 + "]", "line 1, column 2", "not a finite number"),
        ('["\\ud800"]', "line 1, column 2", "surrogate"),
        ('{"a": 1\n"b": 2}', "line 2, column 1", "not valid JSON"),
        ("", "line 1, column 1", "not valid JSON"),
        ("[" * 100_000, f"line 1, column {MAX_JSON_DEPTH + 1}", "nested deeper"),
        ("[" + "0," * MAX_JSON_VALUES + "0]", "file", "more than"),
    ],
    ids=lambda value: value[:20],
)
def test_a_fault_is_refused_with_its_place(text, place, cause):
    with pytest.raises(InputError, match=cause) as error:
        load_json(text.encode())
    assert error.value.place == place

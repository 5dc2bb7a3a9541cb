import pytest

from apps.engine.errors import InputError
from apps.engine.study import group_values, parse_study


def study(top=None, row=None):
    rows = [{"id": "A", "name": "Leaks", "agreed": {"S": 9, "O": 3, "D": 4}, **(row or {})}]
    return {"format": "riskroom-study", "version": 1, "title": "Pump", "failure_modes": rows, **(top or {})}


@pytest.mark.parametrize(
    ("top", "row", "place"),
    [
        ({"header": "Pump FMEA"}, {}, "header"),
        ({"effects": ["Fire"]}, {}, "effects"),
        ({"columns": ["S", "O", "D"]}, {}, "columns"),
        ({"methods": ["rpn"]}, {}, "methods"),
        ({}, {"model": "X200"}, "failure_modes[0].model"),
        ({}, {"requirements": "Tight"}, "failure_modes[0].requirements"),
        ({}, {"Class": True}, "failure_modes[0].Class"),
        ({}, {"actions": [{"title": "Test", "completed": True}]}, "failure_modes[0].actions[0].completed"),
    ],
)
def test_a_note_that_release_1_0_ignored_is_still_ignored_with_a_warning(top, row, place):
    parsed = parse_study(study(top, row))
    assert group_values(parsed).tolist() == [[9, 3, 4]]
    assert [warning.partition(":")[0] for warning in parsed.warnings] == [place]


@pytest.mark.parametrize(
    ("top", "row", "place"),
    [
        ({"header": "Pump FMEA"}, {"ratigns": {}}, "failure_modes[0].ratigns"),
        ({}, {"effect_id": "E1"}, "failure_modes[0].effect_id"),
        ({"effects": ["Fire"]}, {"effect_ids": ["Fire"]}, "effects[0]"),
    ],
)
def test_what_could_change_a_score_stays_a_fault(top, row, place):
    with pytest.raises(InputError) as raised:
        parse_study(study(top, row))
    assert raised.value.place == place


def test_a_long_note_under_the_key_method_is_ignored():
    assert parse_study(study({"method": "Fuzzy RPN, as in the supplier's handbook"})).method == ""

"""Whatever the input, the reader gives a study that the engine accepts or an InputError."""

import json
from contextlib import suppress

from hypothesis import given, settings
from hypothesis import strategies as st

from apps.engine.errors import InputError
from apps.engine.study import parse_study
from apps.spreadsheets.reading import ROLES, Choices, read_file
from apps.spreadsheets.study_json import load_json
from tests.spreadsheets.files import HEADER, ROWS, csv_file, ods_file, ratings, read, with_part, xls_file, xlsx_file

NAMES = [*HEADER, "ID", "Item", "Cause", "RPN", "Action", "Due", "Owner", "Member", "Weight", "S", "O", "D %", "C", ""]
VALUES = ["", "", "1", "2", "5", "10", "0", "-3", "7.5", "0.2", "40", "250", "30%", "0%", "100%", "1e9", "A", "E", "IV"]
VALUES += ["High", "HWW", "N/A", "Leak", "Total", "Why?", "1 = worst", "31/02/2030", "Rater 1", "ditto", "²", "x" * 70]
CELLS = st.sampled_from(VALUES) | st.sampled_from(NAMES) | st.text(max_size=5)
TABLES = st.builds(
    lambda header, rows: [header, *rows],
    st.lists(st.sampled_from(NAMES), max_size=6).map(lambda more: HEADER + more) | st.lists(CELLS, max_size=8),
    st.lists(st.lists(st.sampled_from(VALUES), min_size=4, max_size=10) | st.lists(CELLS, max_size=10), max_size=6),
)
CHOICES = st.just(Choices()) | st.builds(
    Choices,
    header_row=st.none() | st.integers(-1, 4),
    columns=st.dictionaries(st.integers(-1, 9), st.sampled_from(list(ROLES)), max_size=4),
    scale=st.sampled_from([None, "1-3", "fuzzy-terms"]),
    backwards=st.none() | st.sets(st.sampled_from("SOD")),
)
DAMAGE = st.lists(st.tuples(st.integers(0, 6000), st.binary(min_size=1, max_size=4)), min_size=1, max_size=4)
STUDY = json.dumps({"format": "riskroom-study", "version": 1, "title": "t", "failure_modes": [{"id": 1, "name": "n"}]})


def seeded(examples):
    return settings(derandomize=True, deadline=None, max_examples=examples)


def reads_or_refuses(data, choices=None):
    try:
        reading = read_file(data, choices=choices)
    except InputError as error:
        return bool(error.message)
    return parse_study(reading.document) is not None


def damaged(data, damage):
    for position, patch in damage:
        start = position % len(data)
        data = data[:start] + patch + data[start + len(patch) :]
    return data


@seeded(200)
@given(st.sampled_from([b"", b"PK\x03\x04", b"\xff\xfe", b"\xef\xbb\xbf", b'{"', b"Failure mode,S,O\n"]), st.binary())
def test_any_bytes(start, rest):
    assert reads_or_refuses(start + rest)


@seeded(150)
@given(TABLES, CHOICES)
def test_any_table_with_any_choices(rows, choices):
    assert reads_or_refuses(csv_file(rows), choices)


@seeded(30)
@given(st.sampled_from([xlsx_file(ROWS), xls_file(ROWS), ods_file(ROWS)]), DAMAGE)
def test_any_damage_to_a_workbook(data, damage):
    assert reads_or_refuses(damaged(data, damage))


@seeded(30)
@given(
    st.sampled_from(
        [(xlsx_file, "xl/worksheets/sheet1.xml"), (xlsx_file, "xl/workbook.xml"), (ods_file, "content.xml")]
    ),
    DAMAGE,
)
def test_any_damage_inside_an_intact_archive(target, damage):
    build, part = target
    assert reads_or_refuses(with_part(build(ROWS), part, lambda xml: damaged(xml, damage)))


@seeded(100)
@given(DAMAGE)
def test_any_damage_to_a_study_file(damage):
    data = damaged(STUDY.encode(), damage)
    with suppress(InputError):
        json.dumps(load_json(data), allow_nan=False)
    assert reads_or_refuses(data)


@seeded(60)
@given(st.lists(st.tuples(*[st.integers(1, 10)] * 3), min_size=1, max_size=12), st.permutations(range(6)))
def test_ratings_come_back_as_typed_in_any_order_of_columns(values, order):
    rows = [[*HEADER, "RPN", "Cause"]]
    rows += [[f"Mode {row}", s, o, d, s * o * d, "Worn seal"] for row, (s, o, d) in enumerate(values)]
    reading = read([[row[column] for column in order] for row in rows])
    assert ratings(reading) == [(f"Mode {row}", f"{s} {o} {d}") for row, (s, o, d) in enumerate(values)]

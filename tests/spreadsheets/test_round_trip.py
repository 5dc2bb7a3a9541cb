"""What goes out as a form or as CSV comes back with the same structure and ranks."""

import pytest

from apps.engine.study import parse_study
from apps.engine.study.columns import COLUMNS
from apps.spreadsheets.forms import LAYOUTS, export_form
from apps.spreadsheets.worksheet_csv import worksheet_csv
from tests.spreadsheets.files import read
from tests.spreadsheets.studies import BOTTLING, random_study
from tests.spreadsheets.test_kinds import kind_of, scores

FILES = ["seven-step-form.xlsx", "effects-beside-causes.xlsx", "no-action-needed.csv"]


def through_form(document, layout):
    return read(export_form(parse_study(document), layout), link=True).document


def rows_of(document):
    study = parse_study(document)
    return {
        row.id: {
            **{key: column.of(row) for key, column in COLUMNS.items()},
            "fields": row.fields,
            "agreed": study.agreed[index].tolist(),
            "actions": [vars(action) for action in row.actions],
            "effects": [(study.effects[at].name, study.effect_agreed[at]) for at in study.effects_of(row)][1:],
        }
        for index, row in enumerate(study.failure_modes)
    }


def causes_by_mode(document):
    groups = {}
    for row in document["failure_modes"]:
        groups.setdefault(row.get("mode", row["id"]), set()).add(row["id"])
    return sorted(map(sorted, groups.values()))


def without_kinds(rows):
    """The fourth edition has one column for both kinds of action."""
    return {key: row | {"actions": [action | {"kind": ""} for action in row["actions"]]} for key, row in rows.items()}


@pytest.mark.parametrize("layout", LAYOUTS)
@pytest.mark.parametrize("name", FILES)
def test_an_imported_file_comes_back_from_each_form(name, layout):
    first = kind_of(name).document
    again = through_form(first, layout)
    compared = without_kinds if layout == "aiag-4" else dict
    assert compared(rows_of(again)) == compared(rows_of(first))
    assert (scores(again), causes_by_mode(again)) == (scores(first), causes_by_mode(first))
    assert [row.get("after") for row in again["failure_modes"]] == [row.get("after") for row in first["failure_modes"]]
    for key in ("title", "kind", "header", "columns", "description"):
        assert again.get(key) == first.get(key)


@pytest.mark.parametrize("dialect", ["comma", "semicolon"])
@pytest.mark.parametrize("name", FILES)
def test_an_imported_file_comes_back_from_csv(name, dialect):
    first = kind_of(name).document
    again = read(worksheet_csv(parse_study(first), dialect), link=True).document
    assert (rows_of(again), scores(again), again.get("columns")) == (
        rows_of(first),
        scores(first),
        first.get("columns"),
    )


@pytest.mark.parametrize(
    ("study", "layout"),
    [
        *((BOTTLING, layout) for layout in LAYOUTS),
        (random_study(1), "aiag-vda"),
        (random_study(2, codes="SO"), "worksheet"),
    ],
)
def test_a_form_of_any_study_reads_the_same_after_a_second_trip(study, layout):
    """The first trip rounds the votes, so only the second can be compared in every cell."""
    first = through_form(study, layout)
    assert rows_of(through_form(first, layout)) == rows_of(first)
    # A form also merges failure modes that only read the same.
    for causes in causes_by_mode(study):
        assert any(set(causes) <= set(group) for group in causes_by_mode(first))
    texts = {row["id"]: {key: row.get(key, "") for key in COLUMNS} for row in first["failure_modes"]}
    for row in parse_study(study).failure_modes:
        assert texts[row.id] == {key: " ".join(column.of(row).split()) for key, column in COLUMNS.items()}

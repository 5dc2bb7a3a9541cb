"""Small invented files, each with a kind of fault that real files brought out."""

import json
from functools import cache
from pathlib import Path

import pytest

from apps.engine.errors import InputError
from apps.engine.ranking import rank
from apps.engine.study import parse_study
from apps.engine.study.flat import unshare
from apps.spreadsheets.reading import Choices, read_file
from tests.spreadsheets.files import modes

FOLDER = Path(__file__).with_name("kinds")
KINDS = {kind["file"]: kind for kind in json.loads((FOLDER / "expected.json").read_text(encoding="utf-8"))}
READABLE = [name for name, kind in KINDS.items() if not kind.get("or_a_clear_refusal")]


@cache
def kind_of(name, link=True):
    return read_file((FOLDER / name).read_bytes(), name, Choices(link=link))


def scores(document):
    return {row["id"]: row["score"] for row in rank(parse_study(document), "rpn")["ranking"]}


def texts(row, keys):
    action = row.get("actions", [{}])[0]
    return {key: (row | {"action": action.get("title"), "owner": action.get("owner")}).get(key, "") for key in keys}


@pytest.mark.parametrize("name", READABLE)
def test_each_kind_of_file_gives_its_values(name):
    reading, expected = kind_of(name), KINDS[name]
    rows, scored = modes(reading), scores(reading.document)
    by_cause = {row.get("cause"): scored.get(row["id"]) for row in rows}
    found = {
        "scored_rows": len(scored),
        "rpn_sum": expected["rpn_sum"] and sum(scored.values()),
        "failure_modes": len(rows),
        "first_row": texts(rows[0], expected["first_row"]),
        "last_row": texts(rows[-1], expected.get("last_row", ())),
        "actions": sum(len(row.get("actions", ())) for row in rows),
        "sheet": reading.layout.sheet,
        "ids": [row["id"] for row in rows],
        "score_by_cause": {cause: by_cause[cause] for cause in expected.get("score_by_cause", ())},
        "first_outranks_second": scored[rows[0]["id"]] > scored[rows[1]["id"]],
        "keeps": [text for text in expected.get("keeps", ()) if text in json.dumps(reading.document)],
    }
    checked = expected.keys() - {"file", "kind", "warning_has"}
    assert {key: found[key] for key in checked} == {key: expected[key] for key in checked}
    assert expected.get("warning_has", "") in " ".join(map(str, reading.warnings))


@pytest.mark.parametrize("name", ["effects-beside-causes.xlsx", "seven-step-form.xlsx"])
def test_without_linking_rows_share_nothing_and_score_the_same(name):
    linked, flat = kind_of(name).document, kind_of(name, link=False).document
    assert "effects" in linked and "effects" not in flat
    assert unshare(json.loads(json.dumps(linked))) == flat
    assert scores(linked) == scores(flat)


def test_prose_with_a_section_for_each_failure_mode_is_refused():
    with pytest.raises(InputError, match="running text, not a table"):
        kind_of("section-per-mode.md")

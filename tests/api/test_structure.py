import pytest

from apps.projects.details import let_raters_edit
from tests.api.clients import Api
from tests.helpers import make_cast
from tests.worksheet.studies import bottling, column, document_of, facilitator_of, severities


@pytest.fixture
def me(db):
    return facilitator_of(bottling())


@pytest.fixture
def api(me):
    return Api(me)


def test_the_row_route_changes_one_row_and_the_shared_route_all(api, me):
    api.patch("failure-modes/FM3/", {"function": "Seal"})
    assert api.get("worksheet/FM1/shared/?column=function")["all"] == ["FM1", "FM2"]
    api.patch("worksheet/FM1/shared/", {"column": "function", "text": "Close", "seen": "Close the bottle"})
    assert list(column(me, "function").values())[:3] == ["Close", "Close", "Seal"]


def test_a_row_is_added_as_a_cause_of_a_mode_and_given_other_effects(api, me):
    row = api.post("failure-modes/", {"mode": "M1", "cause": "Guide bent"})
    assert (row["name"], row["effect_ids"]) == ("Cap cross-threaded", ["E1", "E2"])
    api.patch(f"failure-modes/{row['id']}/", {"effect_ids": ["E2"]})
    assert (severities(me)[row["id"]], severities(me)["FM1"]) == (6, 9)


def test_an_effect_is_deleted_after_a_preview_and_brought_back(api, me):
    before = document_of(me)
    falls = api.post("deletions/preview/", {"kind": "effect", "effect": "E1"}, 200)["falls"]
    assert falls[0] == {"failure_mode": "FM1", "before": 9, "after": 6}
    api.delete("effects/E1/")
    [number] = api.results("deletions/", "number")
    assert api.post(f"deletions/{number}/undo/", status=200)["undone_at"]
    assert document_of(me) == before


def test_an_item_is_renamed_and_moved_in_one_call(api):
    node = api.patch("outline/", {"item": "Line › Labelling", "name": "Label", "parent": "Line › Capping"})
    assert (node["item"], node["rows"], node["severity_dissent"]) == ("Line › Capping › Label", 1, 1)


def test_a_rater_who_may_edit_changes_texts_but_no_severity(db):
    cast = make_cast(bottling())
    let_raters_edit(cast.facilitator, True)
    api = Api(cast.rater)
    api.patch("worksheet/FM5/shared/", {"column": "effect", "text": ""})

    assert api.refusal("POST", "worksheet/FM5/effects/", {"effect": "E2"}) == (409, "effect")
    assert api.refusal("PATCH", "failure-modes/FM1/", {"effect_ids": ["E2"]}) == (403, "")
    assert api.refusal("POST", "worksheet/paste/", {"failure_modes": [{"agreed": {"S": 1}}]}) == (403, "")


@pytest.mark.parametrize(
    ("method", "path", "body", "refusal"),
    [
        ("PATCH", "outline/", {"item": "Line", "name": "L", "parent": "L › Capping"}, (400, "parent")),
        ("POST", "failure-modes/", {"cause": "Wear"}, (400, "name")),
        ("PATCH", "failure-modes/FM1/", {"cause": "Wear", "effect_ids": ["E9"]}, (400, "effect_ids[0]")),
        ("PATCH", "failure-modes/FM1/", {"effect": "Other", "effect_ids": ["E1"]}, (400, "effect")),
        ("PATCH", "worksheet/FM1/shared/", {"column": "name", "text": "A", "seen": "B"}, (409, "text")),
        ("PATCH", "columns/Gauge/", {"kind": "date"}, (400, "FM2.fields.Gauge")),
        ("PUT", "header/", {"header": {"number": []}}, (400, "header.number")),
        ("POST", "deletions/", {"kind": "item", "item": "Line", "function": "Grip"}, (400, "function")),
        ("POST", "deletions/", {"kind": "effect", "effect": "E1", "rows": []}, (400, "rows")),
    ],
)
def test_bad_input_names_its_place_and_saves_nothing(api, me, method, path, body, refusal):
    before = document_of(me)
    assert api.refusal(method, path, body) == refusal
    assert document_of(me) == before

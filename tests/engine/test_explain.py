import pytest

from apps.engine.errors import InputError
from apps.engine.explain import explain
from apps.engine.ranking import rank
from apps.engine.study import parse_study

from .studies import RUNS, assert_plain_json, case, case_document, row, study


@pytest.mark.parametrize(("method", "options"), RUNS, ids=str)
def test_an_explanation_agrees_with_the_result_and_has_words_and_working(method, options):
    given = case_document("unfinished")
    given["failure_modes"].reverse()
    given = parse_study(given)
    for entry in rank(given, method, options)["ranking"]:
        explained = explain(given, method, options, entry["id"])
        keys = ("name", "rank", "score", "label", "values")
        assert [explained[key] for key in keys] == [entry[key] for key in keys]
        assert f"ranks it {entry['rank']} of 8" in explained["summary"][0]
        assert explained["summary"][1:] and explained["working"]
        assert_plain_json(explained)


def test_an_unrated_row_says_what_it_lacks():
    explained = explain(case("unfinished"), "fwgm", None, "FM9")
    assert (explained["rank"], explained["score"], explained["values"]["D"]) == (None, None, None)
    assert explained["summary"] == ["It is not ranked, because it has no rating for Detection."]


def test_agreed_ratings_alone_are_one_voice_without_a_member():
    explained = explain(study(row("A", agreed=(2, 3, 4)), members=[{"id": "idle"}]), "rpn", None, "A")
    assert explained["agreed"] == ["S", "O", "D"]
    assert explained["working"]["members"] == [
        {"id": None, "name": "Agreed ratings", "values": {"S": 2, "O": 3, "D": 4}, "gaps": [], "weight": 1, "score": 24}
    ]


def test_an_unknown_failure_mode_is_refused():
    with pytest.raises(InputError, match='No failure mode has the id "FM99"'):
        explain(case("unfinished"), "rpn", None, "FM99")

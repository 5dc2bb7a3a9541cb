from apps.actions.priority import definition, high_priorities, without_actions
from apps.actions.services import add_action
from apps.engine.study import parse_study
from tests.helpers import client_of, make_cast, rate, small_study


def agreed_study(ratings, codes="SOD", **fields):
    document = small_study(len(ratings), **fields)
    for row, terms in zip(document["failure_modes"], ratings, strict=True):
        row["agreed"] = dict(zip(codes, terms, strict=True))
    return document


def reasons(document):
    found = high_priorities(parse_study(document))
    return {entry.row.id: (entry.is_severe, entry.has_high_ap, entry.is_top) for entry in found}


def test_severity_action_priority_and_a_leading_rpn_each_give_priority():
    leaders = [(6, 7, 10), (6, 7, 9), (6, 7, 8)]
    others = [(9, 1, 1), (7, 8, 1), (8, 1, 1), (10, None, None), (2, 2, 2)]
    assert reasons(agreed_study(leaders + others)) == {
        "FM1": (False, False, True),
        "FM2": (False, False, True),
        "FM3": (False, False, True),
        "FM4": (True, False, False),
        "FM5": (False, True, False),
        "FM7": (True, False, False),
    }


def test_priority_follows_a_short_scale():
    document = agreed_study([(5, 1, 1), (4, 1, 1), (3, 5, 5), (3, 4, 4)], scale="1-5")
    assert list(reasons(document)) == ["FM3", "FM4", "FM1"]
    assert (
        "severity is above 4, or somebody voted for such a severity and it is not decided, or it is in the top 2"
        in definition(parse_study(document))
    )


def test_a_scale_without_severity_has_priorities_too():
    terms = [{"code": "low", "value": 1}, {"code": "high", "value": 3}]
    scale = {"top": 3, "factors": [{"code": code, "terms": terms} for code in "CT"]}
    document = agreed_study([("low", "low"), ("high", "high")], codes="CT", scale=scale)
    assert reasons(document) == {"FM2": (False, False, True)}
    assert "severity" not in definition(parse_study(document))


def test_a_dropped_action_does_not_cover_a_failure_mode(db):
    cast = make_cast(agreed_study([(9, 2, 2), (10, 2, 2), (9, 1, 1)]))
    first, second, _third = cast.project.failure_modes.all()
    add_action(cast.facilitator, first, title="Kept")
    add_action(cast.facilitator, second, title="Given up", status="dropped")
    page = client_of(cast.guest).get(cast.url("actions:uncovered")).context["page"]
    assert [entry.row.id for entry in page] == ["FM2", "FM3"]


def test_blind_ratings_give_no_priority_away(cast):
    rate(cast.rater, {"FM1": (10, 10, 10)})
    assert without_actions(cast.project) == []
    assert "No failure mode is fully rated yet" in client_of(cast.guest).get(cast.url("actions:uncovered")).text

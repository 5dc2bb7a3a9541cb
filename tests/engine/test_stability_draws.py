"""What the trust test's draws move, and what they leave alone."""

import numpy as np
import pytest

from apps.engine.errors import InputError
from apps.engine.methods import METHODS
from apps.engine.sentences import worded
from apps.engine.stability import trust
from apps.engine.stability.baseline import Baseline
from apps.engine.stability.batches import Batch
from apps.engine.stability.calibrated import calibrated_draws
from apps.engine.stability.resampling import draw_studies, rank_intervals
from apps.engine.study import parse_study
from apps.engine.study.model import GAP
from apps.engine.study.panel import Panel
from apps.engine.weights.team import crisp_weights, inconsistent_members

from .studies import CIRCULAR, CONSISTENT, custom_scale, random_document, row, study

LADDER = [row(f"L{s}{o}", agreed=(s, o, 5)) for s in range(2, 10) for o in range(3, 8)]
DISPUTED = row("X", a=(2, 4, 5), b=(4, 7, 3), c=(5, 5, 8), d=(7, 3, 4), e=(9, 6, 6))


def examined(given, method="rpn", **settings):
    return trust(given, {method: None}, **settings)["methods"][method]


def interval(given, id, method="rpn", **settings):
    return next(entry for entry in examined(given, method, **settings)["rows"] if entry["id"] == id)


def drawn_values(given, draws=200):
    """Draws × rows × factors."""
    return np.array([draw.refine(Panel.of(draw.study)).values for draw in calibrated_draws(given, draws, 0)])


def linked(id, effect_ids, **ratings):
    return row(id, **{member: (None, *terms) for member, terms in ratings.items()}) | {"effect_ids": effect_ids}


def effect(id, agreed=None, **ratings):
    return {"id": id, "name": f"Effect {id}", "ratings": ratings, "agreed": agreed}


@pytest.mark.parametrize(
    ("resampling", "rated"), [("calibrated", DISPUTED), ("members", DISPUTED), ("members", row("X", a=(5, 5, 5)))]
)
def test_the_interval_leaves_out_one_draw_in_twenty_at_each_end(resampling, rated):
    given = study(rated, *LADDER)
    found = interval(given, "X", resampling=resampling)

    def share_within(rank):
        return interval(given, "X", resampling=resampling, top=rank)["top_chance"]

    assert share_within(found["low"] - 1) <= 0.05 < share_within(found["low"])
    assert share_within(found["high"] - 1) < 0.95 <= share_within(found["high"])


def test_decisions_stay_while_single_and_unanimous_votes_move():
    decided = row("Decided", agreed=(7, 4, 2), a=(1, 1, 1), b=(9, 9, 9))
    values = drawn_values(study(DISPUTED, decided, row("Alone", a=(5, 5, 5)), row("Alike", a=(5, 5, 5), b=(5, 5, 5))))
    _, _, alone, alike = values.std(axis=0).mean(axis=1)
    assert (values[:, 1] == [7, 4, 2]).all()
    assert alone > alike > 0.5


def test_a_team_that_agrees_on_everything_has_firm_ranks():
    rows = [row(f"R{n}", a=(n, n, 5), b=(n, n, 5), c=(n, n, 5)) for n in range(1, 11)]
    assert all(entry["low"] == entry["high"] for entry in examined(study(*rows))["rows"])


def test_a_member_who_always_rates_higher_does_not_blur_the_order():
    rows = [row(f"R{n}", a=(n, n, n), b=(n + 3, n + 3, n + 3)) for n in range(2, 7)]
    entries = examined(study(*rows))["rows"]
    assert [entry["median"] for entry in entries] == [1, 2, 3, 4, 5]
    assert sum(entry["high"] - entry["low"] for entry in entries) <= 4


@pytest.mark.parametrize("scale", ["1-3", "fuzzy-terms", custom_scale("S", "O", top=2)])
def test_draws_stay_on_the_scale_and_keep_the_gaps(scale):
    given = parse_study(random_document(1, scale=scale))
    values = drawn_values(given, 50)
    assert (values >= 1).all()
    assert (values <= [factor.terms[-1].value for factor in given.scale.factors]).all()
    assert all(((draw.study.ratings == GAP) == (given.ratings == GAP)).all() for draw in calibrated_draws(given, 20, 0))


def test_two_votes_at_the_foot_of_the_scale_do_not_pin_a_cell_there():
    values = drawn_values(study(row("Foot", a=(1, 1, 1), b=(1, 1, 1)), DISPUTED))
    assert (values[:, 0] > 1).all()


def test_scoring_draws_together_equals_scoring_them_one_by_one():
    members = [{"id": f"m{index}", "weight": index + 1} for index in range(4)]
    given = parse_study(random_document(2, gaps=0.5) | {"members": members})
    draws = list(calibrated_draws(given, 3, 0))
    for method in METHODS.values():
        baseline = Baseline.of(given, method, {option.name: option.default for option in method.options})
        alone = np.concatenate([Batch([draw]).scores(baseline) for draw in draws])
        assert Batch(draws).scores(baseline) == pytest.approx(alone)


def test_rows_that_share_an_effect_get_one_severity_in_each_draw():
    rows = [linked(id, ["E"], a=(3, 4), b=(5, 4)) for id in "AB"]
    values = drawn_values(study(*rows, effects=[effect("E", a=4, b=8)]))
    assert (values[:, 0, 0] == values[:, 1, 0]).all()
    assert values[:, 0, 0].std() > 0.5
    single = study(*(linked(id, ["E"], a=(3, 4)) for id in "AB"), effects=[effect("E", a=4)])
    assert {tuple(drawn.ratings[:, 0, 0]) for drawn in draw_studies(single, 30, 0)} == {(2, 2), (3, 3), (4, 4)}


def two_effects():
    """A's disputed effect governs it, at 6.3. Where that falls below 6 its other effect does, and A still leads."""
    leader = row("A", agreed=(None, 5, 5)) | {"effect_ids": ["Disputed", "Decided"]}
    effects = [effect("Disputed", a=10, b=4), effect("Decided", agreed=6)]
    return study(leader, row("B", agreed=(5, 5, 5)), effects=effects, members=[{"id": "a"}, {"id": "b"}])


@pytest.mark.parametrize("resampling", ["calibrated", "members"])
def test_another_effect_takes_over_where_a_draw_lowers_the_governing_one(resampling):
    assert interval(two_effects(), "A", top=1, resampling=resampling)["top_chance"] == 1


def test_another_effect_takes_over_without_the_member_who_raised_the_governing_one():
    assert examined(two_effects(), top=1, draws=10)["influence"]["a"]["left"] == []


@pytest.mark.parametrize(
    "views",
    [
        [{"importance": {"S": "VH", "O": "L", "D": "M"}}, {"importance": {"S": "M", "O": "H", "D": "M"}}],
        [{"comparisons": CONSISTENT}, {"comparisons": [["S", "O", "1"], ["S", "D", "9"], ["O", "D", "9"]]}],
    ],
    ids=["importance", "comparisons"],
)
def test_the_teams_factor_weights_move_unless_the_facilitators_count(views):
    members = [{"id": "a"} | views[0], {"id": "b"} | views[1], {"id": "c", "comparisons": CIRCULAR}]
    rated = row("A", a=(5, 5, 5), b=(6, 5, 4))
    drawn = [draw.study for draw in calibrated_draws(study(rated, members=members), 50, 0)]
    assert np.std([crisp_weights(one).weights[0] for one in drawn]) > 0.03
    assert all(inconsistent_members(one) == [2] for one in drawn)
    typed = study(rated, members=members, factor_weights={"S": 2, "O": 1, "D": 1}, weights_from="facilitator")
    assert all(draw.study.members == typed.members for draw in calibrated_draws(typed, 10, 0))


def test_f_ahp_is_less_sure_where_it_leaves_members_out():
    def width(comparisons):
        members = [{"id": id, "comparisons": CONSISTENT if id in "ab" else comparisons} for id in "abcde"]
        rows = [row(f"R{n}", **{id: (4 + (n + k) % 4, 5, 5) for k, id in enumerate("abcde")}) for n in range(8)]
        entries = examined(study(*rows, *LADDER, members=members), "fahp")["rows"]
        return sum(entry["high"] - entry["low"] for entry in entries if entry["tested"])

    assert width(CIRCULAR) > 1.3 * width(CONSISTENT)


def test_the_votes_behind_decisions_can_still_be_tested():
    given = study(row("A", agreed=(9, 5, 5), a=(3, 5, 5), b=(5, 4, 6)), row("B", agreed=(5, 5, 5)))
    decisions, votes = (trust(given, {"rpn": None}, draws=10, basis=basis) for basis in (None, "votes"))
    assert (decisions["basis"], decisions["resampling"]) == ("decisions", "terms")
    assert "rank the votes behind the decisions" in decisions["notes"][-1]
    assert (votes["basis"], votes["resampling"]) == ("votes", "calibrated")
    assert [(entry["id"], entry["tested"]) for entry in votes["methods"]["rpn"]["rows"]] == [("B", False), ("A", True)]


def test_a_further_round_is_pointed_at_the_disputed_cell_on_the_edge_of_the_top():
    rows = [
        row("Clear", a=(10, 10, 7), b=(10, 10, 10)),
        row("Edge", agreed=(6, None, 6), a=(6, 3, 6), b=(6, 8, 6)),
        row("Rival", agreed=(6, 5, 6)),
        row("Mild", a=(1, 1, 1), b=(1, 1, 6)),
    ]
    assert examined(study(*rows), top=2)["settle"] == [
        {"id": "Edge", "name": "Mode Edge", "factor": "O", "effect": None}
    ]
    assert examined(study(*rows), top=3)["settle"] == []


def test_a_shared_severity_is_named_once_by_its_effect():
    rows = [row(id, agreed=(None, 5, 5)) | {"effect_ids": ["E"]} for id in "AB"]
    rivals = [row(id, agreed=(5, 5, 5)) for id in "CD"]
    given = study(*rows, *rivals, effects=[effect("E", a=3, b=8)], members=[{"id": "a"}, {"id": "b"}])
    assert examined(given, top=2)["settle"] == [{"id": "A", "name": "Mode A", "factor": "S", "effect": "E"}]


def test_one_methods_intervals_can_be_had_alone():
    given = study(DISPUTED, *LADDER[:10])
    baseline = Baseline.of(given, METHODS["rpn"], {"aggregation": "ratings"})
    rows = examined(given, draws=20, top=3, resampling="members")["rows"]
    assert rank_intervals(baseline, 20, 0, 3, lambda: None) == (rows, 0)


def test_every_sentence_can_be_worded_again_from_its_code():
    report = trust(study(DISPUTED, *LADDER), {"rpn": None, "ap": None}, draws=10)
    for document, key in ((report, "summary"), (report, "notes"), (report["methods"]["ap"], "notes")):
        assert worded(document | {key: [""] * len(document[key])}, key) == document[key] != []


@pytest.mark.parametrize("setting", ["resampling", "basis"])
def test_an_unknown_choice_is_named(setting):
    with pytest.raises(InputError) as caught:
        trust(study(DISPUTED), {"rpn": None}, **{setting: "other"})
    assert caught.value.place == setting

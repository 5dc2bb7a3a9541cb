import pytest

from apps.engine.scales import PRESETS
from apps.projects.details import set_factor_weights
from apps.projects.errors import Conflict
from apps.rankings.runs import latest_runs, start_run
from apps.ratings.agreed import Agreement, agree
from apps.ratings.rounds import reveal_round
from apps.ratings.setup import change_scale, set_anonymous
from tests.helpers import finish_runs, rate


def altered(change):
    scale = PRESETS["1-10"].to_object()
    change(scale)
    return scale


def severity_terms(scale):
    return scale["factors"][0]["terms"]


def swap_labels(scale):
    best, *_, worst = severity_terms(scale)
    best["label"], worst["label"] = worst["label"], best["label"]


def test_any_scale_will_do_before_the_first_rating_and_weights_of_lost_factors_go(cast):
    set_factor_weights(cast.facilitator, {"S": 3, "O": 2, "D": 1})
    change_scale(cast.facilitator, altered(lambda scale: scale["factors"].pop()))
    assert (cast.project.scale.codes, cast.project.factor_weights) == (("S", "O"), None)


@pytest.mark.parametrize(
    ("scale", "reason"),
    [
        ("1-5", "top of the scale"),
        ("fuzzy-terms", "terms of Severity"),
        (altered(lambda scale: scale["factors"].pop()), "factors would"),
        (altered(lambda scale: severity_terms(scale)[4].update(value=5.5)), "numbers of term 5"),
        (altered(lambda scale: severity_terms(scale)[4].update(fuzzy=[4, 5, 6, 6])), "numbers of term 5"),
        (altered(swap_labels), "another term"),
    ],
)
def test_a_change_of_meaning_is_refused_with_the_reason(cast, scale, reason):
    rate(cast.guest, {"FM1": (5, 5, 5)}, submit=False)
    with pytest.raises(Conflict, match=reason):
        change_scale(cast.facilitator, scale)
    assert cast.project.scale_document == "1-10"


def test_wording_can_always_change_and_goes_into_the_history(cast):
    rate(cast.guest, {"FM1": (5, 5, 5)})
    change_scale(cast.facilitator, altered(lambda scale: severity_terms(scale)[4].update(criterion="The line stops.")))
    assert cast.project.scale.factor("S").term("5").criterion == "The line stops."
    assert cast.project.events.first().after == "Moderate: The line stops."


def test_anonymity_can_be_switched_on_while_blind_but_never_off_again(cast):
    rate(cast.guest, {"FM1": (5, 5, 5)})
    set_anonymous(cast.facilitator, True)
    with pytest.raises(Conflict, match="promise"):
        set_anonymous(cast.facilitator, False)


def test_anonymity_is_not_promised_once_names_were_shown(cast):
    rate(cast.guest, {"FM1": (5, 5, 5)})
    reveal_round(cast.facilitator, 1)
    with pytest.raises(Conflict, match="already been shown"):
        set_anonymous(cast.facilitator, True)


def test_an_enormous_factor_weight_still_ranks(cast):
    set_factor_weights(cast.facilitator, {"S": 1e20, "O": 1, "D": 1})
    agree(cast.facilitator, [Agreement("FM1", factor, term) for factor, term in zip("SOD", (9, 2, 2), strict=True)])
    start_run(cast.facilitator, "fahp")
    finish_runs()
    assert latest_runs(cast.project)["fahp"].result["ranking"][0]["score"] == pytest.approx(9)


def test_two_factors_cannot_trade_names(cast):
    def trade(scale):
        scale["factors"][1]["name"], scale["factors"][2]["name"] = "Detection", "Occurrence"

    rate(cast.guest, {"FM1": (5, 5, 5)})
    with pytest.raises(Conflict, match="another factor"):
        change_scale(cast.facilitator, altered(trade))


def test_a_run_that_no_longer_fits_the_scale_is_not_among_the_latest(cast):
    start_run(cast.facilitator, "ap")
    finish_runs()
    change_scale(cast.facilitator, "1-5")
    assert latest_runs(cast.project) == {}

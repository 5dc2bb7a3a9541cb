import pytest

from tests.api.clients import Api
from tests.helpers import finish_runs, rate

RATINGS = "rounds/1/ballot/ratings/"


def cell(key, factor, term=None, **more):
    return {"failure_mode": key, "factor": factor, "term": term, **more}


def scores(api):
    api.post("runs/", {"method": "rpn"}, 202)
    finish_runs()
    return {row["id"]: row["score"] for row in api.get("rankings/rpn/")["ranking"]}


@pytest.fixture
def disputed(api, cast):
    """Revealed, with the rater and the guest far apart on the severity of FM1."""
    rate(cast.rater, {"FM1": (1, 5, 5), "FM2": (4, 4, 4), "FM3": (5, 5, 5)})
    rate(cast.guest, {"FM1": (9, 5, 5), "FM2": (4, 4, 4), "FM3": (5, 5, 5)})
    api.post("rounds/1/reveal/", status=200)
    return api


def test_ratings_go_from_a_blind_ballot_through_the_reveal_into_the_ranking(api, cast):
    rater = Api(cast.rater)
    cells = [cell("FM1", "S", 9, reason="No brakes"), cell("FM1", "O", "3"), cell("FM1", "D", 4)]
    rater.patch(RATINGS, {"ratings": [*cells, cell("FM2", "S", cannot_judge=True)]}, 204)
    assert rater.results(RATINGS, "term") == ["4", "3", "9", None]
    assert api.results(RATINGS) == api.results("ratings/") == []
    assert rater.post("rounds/1/ballot/submit/", status=200)["submitted_at"]
    progress = api.get("rounds/1/progress/")
    assert (progress["submitted"], progress["expected"], progress["members"][0]["answered"]) == (1, 2, 4)

    assert "rpn" in [run["method"] for run in api.post("rounds/1/reveal/", status=200)["runs"]]
    assert api.post("rounds/1/reveal/", status=200)["runs"] == []
    finish_runs()
    assert api.get("rankings/rpn/")["ranking"][0]["score"] == pytest.approx(108)
    [seen] = api.results("ratings/?failure_mode=FM1&factor=S&round=1")
    assert (seen["member"], seen["term"], seen["reason"]) == (cast.rater.key, "9", "No brakes")
    assert rater.refusal("PATCH", RATINGS, {"ratings": [cell("FM1", "S", 1)]}) == (409, "")


@pytest.mark.parametrize(
    ("bad", "field"),
    [
        (cell("FM9", "S", 1), "failure_mode"),
        (cell("FM1", "X", 1), "factor"),
        (cell("FM1", "O", 11), "term"),
        (cell("FM1", "O", 1, member="M3"), "member"),
        (cell("FM1", "O", 1, stamp="soon"), "stamp"),
    ],
)
def test_one_bad_rating_is_named_and_none_is_saved(api, bad, field):
    assert api.refusal("PATCH", RATINGS, {"ratings": [cell("FM1", "S", 5), bad]}) == (400, f"ratings[1].{field}")
    assert api.results(RATINGS) == []


def test_an_older_choice_does_not_overwrite_a_newer_and_an_empty_one_clears(api):
    for term, stamp in [(7, 2000), (2, 1000)]:
        api.patch(RATINGS, {"ratings": [cell("FM1", "S", term, stamp=stamp)]}, 204)
    assert api.results(RATINGS, "term") == ["7"]
    api.patch(RATINGS, {"ratings": [cell("FM1", "S")]}, 204)
    assert api.results(RATINGS) == []


def test_contradictory_comparisons_get_a_hint_that_mends_them(api):
    path, comparisons = "rounds/1/ballot/priorities/", [["S", "O", "3"], ["O", "D", "3"], ["S", "D", "1/3"]]
    ballot = api.put(path, {"importance": {"S": "very high"}, "comparisons": comparisons})
    hint = ballot["consistency"]
    assert api.get("rounds/1/ballot/") == ballot
    assert (ballot["importance"], hint["consistent"]) == ({"S": "VH"}, False)
    mended = [[*pair, hint["suggested"] if pair == hint["reconsider"] else ratio] for *pair, ratio in comparisons]
    assert api.put(path, {"comparisons": mended})["consistency"]["consistent"]
    assert api.refusal("PUT", path, {"comparisons": [["S", "O", 10]]}) == (400, "comparisons[0][2]")


@pytest.mark.parametrize("included", [True, False])
def test_unsubmitted_ratings_count_only_if_the_facilitator_says_so(api, cast, included):
    rate(cast.rater, {"FM1": (2, 2, 2)}, submit=False)
    api.post("rounds/1/reveal/", {"include_unsubmitted": included}, 200)
    assert bool(api.results("ratings/")) == included
    api.post("rounds/1/count-unsubmitted/", status=204)
    assert len(api.results("ratings/")) == 3


def test_in_a_round_that_is_not_blind_each_rating_shows_at_once(api):
    api.post("rounds/", {"blind": False})
    for term in ("3", "8"):
        api.patch(RATINGS, {"ratings": [cell("FM1", "S", term)]}, 204)
        assert api.results("ratings/", "term") == [term]


def test_the_discussion_points_at_the_cell_that_moves_the_ranking(disputed):
    [topic] = disputed.results("discuss-first/?method=rpn")
    assert (topic["id"], topic["factor"], topic["rank_if_lowest"], topic["rank_if_highest"]) == ("FM1", "S", 3, 1)
    assert disputed.results("disagreement/")[0]["factors"]["S"]["spread"] == pytest.approx(8 / 9)
    assert disputed.results("concordance/", "kendalls_w") == [pytest.approx({"S": 0.25, "O": 1, "D": 1})]
    assert disputed.refusal("GET", "discuss-first/?method=guess") == (400, "method")


def test_an_agreed_rating_replaces_the_cell_also_while_a_further_round_is_open(disputed, cast):
    agreement = cell("FM1", "S", 8, rationale="Test report 4")
    body = {"ratings": [agreement, cell("FM9", "S", 1)]}
    assert disputed.refusal("PATCH", "agreed-ratings/", body) == (400, "ratings[1].failure_mode")
    disputed.patch("agreed-ratings/", {"ratings": [agreement]}, 204)
    assert scores(disputed)["FM1"] == pytest.approx(200)

    opened = disputed.post("rounds/", {"failure_modes": ["FM1"]})
    assert disputed.results("rounds/?open=true") == [opened] == [disputed.get("rounds/2/")]
    assert (opened["failure_modes"], opened["blind"]) == (["FM1"], True)
    assert disputed.results("agreed-ratings/", "rationale") == ["Test report 4"]
    assert scores(disputed)["FM1"] == pytest.approx(200)
    rate(cast.rater, {"FM1": (8, 5, 5)})
    assert disputed.refusal("POST", "rounds/") == (409, "")


def test_agreed_ratings_can_be_withdrawn_or_set_aside_for_the_open_round(api):
    api.patch("agreed-ratings/", {"ratings": [cell("FM1", "S", 8), cell("FM2", "S", 2)]}, 204)
    api.patch("agreed-ratings/", {"ratings": [cell("FM1", "S", None)]}, 204)
    assert api.results("agreed-ratings/", "failure_mode") == ["FM2"]
    api.post("agreed-ratings/set-aside/", status=204)
    assert api.results("agreed-ratings/") == []


def test_a_reason_alone_keeps_the_rating_and_a_rating_alone_keeps_the_reason(api):
    def after(**change):
        api.patch(RATINGS, {"ratings": [{"failure_mode": "FM1", "factor": "S", **change}]}, 204)
        return [(row["term"], row["reason"]) for row in api.results(RATINGS)]

    assert after(term=9, reason="No brakes") == [("9", "No brakes")]
    assert after(reason="No steering") == [("9", "No steering")]
    assert after(term=8) == [("8", "No steering")]
    assert after(reason="") == [("8", "")]
    assert after(term=None) == []


def test_a_rationale_that_is_left_out_stays_as_long_as_the_term_does(api):
    def after(term, **more):
        api.patch("agreed-ratings/", {"ratings": [cell("FM1", "S", term, **more)]}, 204)
        return api.results("agreed-ratings/", "rationale")

    assert after(9, rationale="Injury") == after("9") == ["Injury"]
    assert api.results("agreed-ratings/?standing=false") == []
    assert after(9, rationale="") == [""]
    assert after(9, rationale="Fire") == ["Fire"]
    assert after(8) == [""]


@pytest.mark.parametrize("path", [RATINGS, "agreed-ratings/"])
def test_the_same_cell_twice_is_refused_with_its_place(api, path):
    ratings = [cell("FM1", "S", 9), cell("FM2", "S", 9), cell("FM1", "s", 2)]
    assert api.refusal("PATCH", path, {"ratings": ratings}) == (400, "ratings[2]")
    assert api.results(path) == []


def test_of_two_stamped_entries_for_one_cell_the_newer_counts(api):
    api.patch(RATINGS, {"ratings": [cell("FM1", "S", 9, stamp=2), cell("FM1", "S", 2, stamp=1)]}, 204)
    assert api.results(RATINGS, "term") == ["9"]

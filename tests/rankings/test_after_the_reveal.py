import pytest

from apps.rankings.runs import start_stability
from apps.ratings.agreed import Agreement, agree
from apps.ratings.rounds import open_round, open_round_of, reveal_round
from tests.api.clients import Api
from tests.helpers import client_of, finish_runs, make_cast, rate
from tests.rankings.pages import bottling_study, cast_ranked_by, get, results, table_rows, voted_study, words

pytestmark = pytest.mark.django_db


def test_a_reveal_tests_the_ranking_and_one_click_opens_a_round_on_the_cells_that_would_settle_its_top(cast):
    rate(cast.rater, {"FM1": (8, 8, 8), "FM2": (5, 7, 4), "FM3": (5, 3, 4)})
    rate(cast.guest, {"FM1": (8, 8, 8), "FM2": (5, 3, 4), "FM3": (5, 6, 4)})
    answer = Api(cast.facilitator).post("rounds/1/reveal/", {}, status=200)
    assert {run["kind"] for run in answer["runs"]} == {"ranking"}
    finish_runs()

    page = results(cast)
    firmness = page.context["firmness"]
    assert [row.split()[:4] for row in table_rows(page, "ranking-title")[:2]] == [
        ["1", "90%", "interval", "1–1"],
        ["2", "90%", "interval", "2–3"],
    ]
    assert "1 of the project’s top 2 is firmly there." in words(page)
    proposed = {(cell["id"], cell["factor"]) for cell in firmness.settle}
    assert {("FM2", "O"), ("FM3", "O")} <= proposed
    url = cast.url("rankings:settle")
    assert url in page.text and url not in results(cast, cast.rater).text

    fields = {"test": firmness.test_id, "method": "fwgm"}
    assert client_of(cast.facilitator).post(url, fields).url == cast.url("ratings:board")
    assert set(open_round_of(cast.project).cells.of_row) == proposed


def test_only_a_calibrated_test_of_the_same_ratings_gives_intervals_or_a_round():
    cast = cast_ranked_by(voted_study([(5, 7, 4), (5, 3, 4)], [(5, 3, 4), (5, 6, 4)]), "rpn")
    start_stability(cast.facilitator, draws=10, resampling="members")
    finish_runs()
    assert "Test how firm the ranks are" in words(results(cast))

    test = start_stability(cast.facilitator, draws=50)
    assert "Testing how firm the ranks are" in words(results(cast))
    finish_runs()
    assert "90% interval" in table_rows(results(cast), "ranking-title")[0]

    agree(cast.facilitator, [Agreement("FM1", "O", 9)])
    client = client_of(cast.facilitator)
    refusal = client.post(cast.url("rankings:settle"), {"test": test.pk, "method": "rpn"}, follow=True)
    assert "The ratings have changed since this test." in words(refusal)
    client.post(cast.url("rankings:start"), {"method": "rpn"})
    finish_runs()
    assert "90% interval" not in table_rows(results(cast), "ranking-title")[0]


def test_a_challenged_effect_leads_the_discussion_by_its_name_and_the_results_say_that_it_stands():
    cast = make_cast(bottling_study())
    round_ = open_round(cast.facilitator, ["FM1"], factors=["S"])
    choices = {"ratings": [{"effect": "E1", "factor": "S", "term": "3"}]}
    api = Api(cast.rater)
    api.patch(f"rounds/{round_.number}/ballot/ratings/", choices, status=204)
    reveal_round(cast.facilitator, round_.number, include_unsubmitted=True)

    topics = get(cast.rater, cast.url("rankings:topics"))
    assert "Effect Drink spoils as in FM1 Cap askew The agreed high severity stands against lower votes" in words(
        topics
    )
    assert "effect=E1" in topics.text
    assert "1 high severity stands against lower votes" in words(results(cast))


def test_a_high_vote_on_a_row_that_is_not_ranked_yet_is_discussed_first():
    cast = make_cast(voted_study([(5, 2, 5), (5, 8, 5)], [(10, None, None), (3, None, None)]))
    text = words(get(cast.rater, cast.url("rankings:topics"), cells="top"))

    assert "Severity 3 or 10: the row is not ranked yet. High severity vote FM1" in text

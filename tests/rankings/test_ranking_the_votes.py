import pytest

from apps.rankings.runs import latest_runs
from apps.ratings.agreed import Agreement, agree
from tests.api.clients import Api
from tests.helpers import client_of, finish_runs, make_cast
from tests.rankings.pages import chart_words, charts, get, ids, results, voted_study, words

pytestmark = pytest.mark.django_db


@pytest.fixture
def decided():
    """The votes put FM1 first, and the decisions FM2."""
    cast = make_cast(voted_study([(4, 4, 2), (4, 4, 8)], [(2, 2, 2), (2, 2, 8)]))
    agree(cast.facilitator, [Agreement("FM1", "D", 2), Agreement("FM2", "D", 10)])
    Api(cast.facilitator).post("runs/", {"method": "rpn"}, status=202)
    return cast


def scores(result):
    return [(row["id"], row["score"]) for row in result["ranking"]]


def test_a_run_of_the_votes_never_becomes_the_latest_ranking(decided):
    api = Api(decided.facilitator)
    run = api.post("runs/", {"method": "rpn", "basis": "votes"}, status=202)
    finish_runs()

    of_votes = api.get(f"/runs/{run['id']}/")
    assert (of_votes["basis"], of_votes["result"]["basis"]) == ("votes", "votes")
    assert scores(of_votes["result"]) == scores(api.get("rankings/rpn/?basis=votes")) == [("FM1", 64), ("FM2", 16)]
    assert scores(api.get("rankings/rpn/")) == [("FM2", 40), ("FM1", 32)]
    assert api.get(f"/runs/{run['id']}/explanations/FM1/")["score"] == 64
    assert get(decided.rater, decided.url("exchange:report")).context["ranked"].rows[0]["id"] == "FM2"
    both = api.get(f"comparison/?runs={run['id']},{latest_runs(decided.project)['rpn'].pk}")
    assert (both["methods"], both["different_ratings"]) == (["RPN of the votes", "rpn"], True)
    assert api.post("runs/", {"method": "rpn", "basis": "vote"}, status=400)["error"]["place"] == "basis"


def test_the_trust_test_has_something_to_test_in_the_votes_and_is_kept_apart(decided):
    api = Api(decided.facilitator)
    api.post("stability/", {"draws": 10, "basis": "votes"}, status=202)
    finish_runs()

    assert [row["tested"] for row in api.get("stability/?basis=votes")["methods"]["rpn"]["rows"]] == [True, True]
    api.expect(404, "GET", "stability/")
    assert results(decided).context["firmness"] is None
    assert "can be trusted" not in words(get(decided.rater, decided.url("exchange:report")))
    assert "Votes, not decisions." in words(get(decided.rater, decided.url("rankings:trust"), basis="votes"))


def test_on_the_pages_it_is_labelled_down_to_its_chart_and_file_name(decided):
    finish_runs()
    assert "Rank the votes behind the decisions" in words(results(decided))
    fields = {"method": "rpn", "basis": "votes"}
    url = client_of(decided.facilitator).post(decided.url("rankings:start"), fields).url
    finish_runs()

    page = get(decided.rater, url)
    assert (ids(page), ids(results(decided))) == (["FM1", "FM2"], ["FM2", "FM1"])
    assert "Votes, not decisions." in words(page) and "Votes, not" not in words(results(decided))
    assert "by the votes" in chart_words(charts(decided.rater, page)[0])
    download = get(decided.rater, decided.url("rankings:download", page.context["run"].pk))
    assert "rpn-votes.csv" in download["Content-Disposition"]

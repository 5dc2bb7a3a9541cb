"""A method is one declaration and one line in the registry. All else follows."""

from apps.engine.methods import METHODS, Method, Option
from apps.engine.methods.base import Explanation
from tests.api.clients import Api
from tests.helpers import client_of, finish_runs, make_cast
from tests.rankings.pages import agreed_study, get, run_url, table_rows, words

WORST = Method(
    key="worst",
    name="Worst",
    title="Worst factor",
    summary="Takes the highest rating.",
    when="Choose it to be careful.",
    citation="None.",
    score=lambda panel, options: panel.values.max(axis=1) * options["times"],
    options=(Option("times", "Multiplier", "Scales the score.", "integer", 1, minimum=1),),
    explain=lambda panel, options, row: Explanation(["One factor decides."], {"highest_rating": 9.0}),
)


def test_a_registered_method_is_in_the_form_the_api_and_the_comparison(db, monkeypatch):
    monkeypatch.setitem(METHODS, "worst", WORST)
    cast = make_cast(agreed_study((9, 1, 1), (5, 5, 5)))
    api = Api(cast.facilitator)

    assert "Multiplier" in words(get(cast.facilitator, cast.url("rankings:results"), method="worst"))
    for fields in ({"method": "worst", "times": 2}, {"method": "rpn"}):
        client_of(cast.facilitator).post(cast.url("rankings:start"), fields)
    finish_runs()
    assert " 18 " in table_rows(get(cast.rater, cast.url("rankings:results"), method="worst"), "ranking-title")[0]
    explanation = words(get(cast.rater, run_url(cast, "explain", "worst"), failure_mode="FM1"))
    assert "One factor decides." in explanation and "Highest rating 9" in explanation

    assert api.results("/methods/", "id")[-1] == "worst"
    assert [row["score"] for row in api.get("rankings/worst/")["ranking"]] == [18, 10]

    assert "Failure mode RPN Worst" in words(get(cast.rater, cast.url("rankings:compare")))
    assert api.get("comparison/")["kendall_tau"]["worst"]["rpn"] == -1

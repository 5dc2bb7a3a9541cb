import csv
import io
import json
from dataclasses import replace
from datetime import timedelta
from uuid import uuid4

import pytest
from django.utils import timezone

from apps.engine.examples import EXAMPLES
from apps.engine.methods import METHODS, Option
from apps.engine.ranking import rank
from apps.engine.study import parse_study
from apps.rankings.models import Run
from tests.api.clients import Api, error_of
from tests.helpers import example, finish_runs


def ranked(api, method="rpn", **options):
    run = api.post("runs/", {"method": method, "options": options}, 202)
    finish_runs()
    return api.get(f"/runs/{run['id']}/")


@pytest.mark.parametrize("slug", EXAMPLES)
def test_a_posted_study_gives_the_result_that_the_engine_gives_for_the_file(cast, slug):
    api, method = Api(cast.outsider), EXAMPLES[slug].method
    project = api.post("projects/", example(slug))
    run = api.post(f"projects/{project['id']}/runs/", {"method": method}, 202)
    assert run["status"] == "queued"
    finish_runs()

    expected = json.loads(json.dumps(rank(parse_study(example(slug)), method)))
    finished = api.get(f"runs/{run['id']}/")
    assert (finished["status"], finished["result"]) == ("done", expected)
    latest = api.get(f"projects/{project['id']}/rankings/{method}/")
    assert latest == expected | {"run": run["id"], "computed_at": finished["finished_at"], "stale": False}


def test_all_starts_every_method_and_the_list_can_be_filtered(lamp):
    started = lamp.post("runs/", {"method": "all"}, 202)["runs"]
    assert {"rpn", "dlowg", "dea"} <= {run["method"] for run in started}
    assert len(lamp.results("runs/?status=queued")) == len(started)
    finish_runs()
    assert lamp.results("runs/?status=queued") == []
    assert lamp.results("runs/?method=dea", "status") == ["done"]


@pytest.mark.parametrize(
    ("body", "place"),
    [
        ({}, "method"),
        ({"method": "topsis"}, "method"),
        ({"method": ["rpn"]}, "method"),
        ({"method": "fwgm", "options": {"levels": 1}}, "options.levels"),
        ({"method": "fwgm", "options": {"level": 5}}, "options.level"),
        ({"method": "fwgm", "option": {"levels": 5}}, "option"),
        ({"method": "all", "options": {"levels": 5}}, "options"),
    ],
)
def test_a_bad_run_is_refused_with_its_place(lamp, body, place):
    assert lamp.refusal("POST", "runs/", body) == (400, place)
    assert not Run.objects.exists()


def test_a_run_that_waits_says_so_and_can_be_cancelled(lamp):
    run = lamp.post("runs/", {"method": "rpn"}, 202)
    assert run["notice"] == ""
    Run.objects.update(created_at=timezone.now() - timedelta(minutes=1))
    assert "wait" in lamp.get(f"/runs/{run['id']}/")["notice"]

    lamp.post(f"/runs/{run['id']}/cancel/", status=200)
    cancelled = lamp.get(f"/runs/{run['id']}/")
    assert cancelled["status"] == "failed" and "Cancelled" in cancelled["error"]
    assert not {"result", "notice"} & set(cancelled)


def test_a_ranking_that_has_not_run_gives_404_with_a_hint(lamp):
    for path, hint in [
        ("rankings/dea/", "/runs/"),
        ("rankings/topsis/", "dlowg"),
        ("stability/", "POST"),
        ("comparison/", "all"),
    ]:
        response = lamp.call("GET", path)
        assert response.status_code == 404 and hint in error_of(response)["message"]


def test_the_etag_holds_until_the_ranking_goes_stale_or_is_run_again(lamp):
    def ask(etag):
        return lamp.call("GET", "rankings/rpn/", headers={"If-None-Match": etag})

    ranked(lamp)
    first = ask("")["ETag"]
    assert (ask(first).status_code, ask(first).content, ask(first)["ETag"]) == (304, b"", first)
    assert lamp.call("GET", "rankings/rpn/?format=csv")["ETag"] != first

    lamp.post("failure-modes/", {"name": "Lens cracks"})
    stale = ask(first)
    assert stale.json()["stale"] and ask(stale["ETag"]).status_code == 304
    ranked(lamp)
    assert ask(stale["ETag"]).json()["stale"] is False


def test_a_ranking_comes_as_csv_in_which_no_name_is_a_formula(lamp):
    first = lamp.results("failure-modes/", "id")[0]
    lamp.patch(f"failure-modes/{first}/", {"name": "=1+1 灯"})
    result = ranked(lamp)["result"]
    response = lamp.call("GET", "rankings/rpn/?format=csv", headers={"Accept": "text/csv"})
    rows = list(csv.DictReader(io.StringIO(response.content.decode())))
    assert rows[0]["rank"] == "1"
    assert response["Content-Type"].startswith("text/csv")
    assert [(row["id"], float(row["score"])) for row in rows] == [(r["id"], r["score"]) for r in result["ranking"]]
    assert "'=1+1 灯" in [row["name"] for row in rows]
    assert lamp.refusal("GET", "rankings/rpn/?format=pdf") == (400, "format")


def test_a_row_is_explained_from_the_study_that_the_run_was_given(lamp):
    run = ranked(lamp, "dlowg")
    top = run["result"]["ranking"][0]
    lamp.delete(f"failure-modes/{top['id']}/")
    explanation = lamp.get(f"/runs/{run['id']}/explanations/{top['id']}/")
    assert (explanation["rank"], explanation["score"]) == (1, top["score"])
    assert len(explanation["working"]["members"]) == 3
    assert lamp.refusal("GET", f"/runs/{run['id']}/explanations/nothing/") == (404, "")


def test_the_latest_results_are_compared(lamp):
    results = {method: ranked(lamp, method)["result"] for method in ("rpn", "dlowg")}
    comparison = lamp.get("comparison/?top=2")
    assert (comparison["methods"], comparison["top"]) == (["rpn", "dlowg"], 2)
    assert comparison["ranks"]["dlowg"] == {row["id"]: row["rank"] for row in results["dlowg"]["ranking"]}
    assert comparison["kendall_tau"]["rpn"]["rpn"] == pytest.approx(1)


def test_stability_runs_as_a_job_with_the_given_settings(lamp):
    assert lamp.refusal("POST", "stability/", {"draws": 1}) == (400, "draws")
    run = lamp.post("stability/", {"draws": 10, "top": 2, "seed": 7}, 202)
    finish_runs()
    latest = lamp.get("stability/")
    assert (latest["run"], latest["draws"], latest["top"], latest["seed"]) == (run["id"], 10, 2, 7)
    assert len(latest["methods"]["rpn"]["rows"]) == 5


def test_a_newly_registered_method_is_listed_described_and_run(lamp, monkeypatch):
    power = Option("power", "Power", "Raises the sum.", "integer", 1, minimum=1, maximum=3)
    method = replace(
        METHODS["rpn"],
        key="sum",
        options=(power,),
        score=lambda panel, options: panel.values.sum(axis=1) ** options["power"],
        assess=None,
    )
    monkeypatch.setitem(METHODS, "sum", method)

    listed = lamp.results("/methods/")[-1]
    assert (listed["id"], listed["options"][0]["name"], listed["options"][0]["maximum"]) == ("sum", "power", 3)
    described = lamp.get("/schema/")["components"]["schemas"]["RunRequest"]["properties"]
    assert "sum" in described["method"]["enum"]
    assert described["options"]["anyOf"][-1]["properties"]["power"]["maximum"] == 3
    ranked(lamp, "sum", power=2)
    top = lamp.get("rankings/sum/")["ranking"][0]
    assert top["score"] == pytest.approx(sum(top["values"].values()) ** 2)


def test_any_runs_of_the_project_can_be_compared(lamp):
    ids = [ranked(lamp, "dlowg", weighting=weighting)["id"] for weighting in ("normal", "similarity")]
    comparison = lamp.get(f"comparison/?runs={','.join(ids)}")
    assert (list(comparison["runs"].values()), comparison["different_ratings"]) == (ids, False)
    assert lamp.refusal("GET", f"comparison/?runs={ids[0]},{uuid4()}") == (400, "runs")
    assert lamp.refusal("GET", f"comparison/?runs={ids[0]},latest") == (400, "runs[1]")

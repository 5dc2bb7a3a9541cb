import csv
from datetime import timedelta

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.utils import timezone

from apps.accounts.models import User
from apps.engine.examples import EXAMPLES
from apps.engine.methods import METHODS
from apps.exchange.study_import import import_example
from apps.rankings.models import Run
from apps.rankings.runs import latest_runs, start_run, start_stability
from apps.ratings.agreed import Agreement, agree
from benchmarks.studies import varied_study
from tests.helpers import client_of, example, finish_runs, make_cast, rate, small_study
from tests.rankings.pages import agreed_study, get, ids, ranked_cast, results, run_url, table_rows, words

pytestmark = pytest.mark.django_db


def start(cast, **fields):
    return client_of(cast.facilitator).post(cast.url("rankings:start"), fields)


def test_the_ranking_shows_scores_ties_high_severity_and_unrated_rows_by_name():
    cast = ranked_cast(agreed_study((9, 2, 2), (4, 3, 3), (5, 5, 5), None))
    page = results(cast, cast.observer, method="rpn")
    assert table_rows(page, "ranking-title") == [
        "1 Failure 3 FM3 5 5 5 125 63%",
        "=tied at 2 Failure 1 FM1 High severity 9 2 2 36 82%",
        "=tied at 2 Failure 2 FM2 4 3 3 36 100%",
    ]
    assert table_rows(page, "unrated-title") == ["FM4 Failure 4 Lacks Severity, Occurrence, Detection"]
    assert "the first 2 of 3" in words(page)


def test_action_priority_is_shown_as_letters_and_counted_by_class():
    page = results(ranked_cast(agreed_study((9, 9, 9), (1, 1, 1), (2, 2, 2))), method="ap")
    assert table_rows(page, "ranking-title")[0].endswith("H · High")
    assert "1 High, 0 Medium and 2 Low" in words(page)


def test_an_example_opens_on_its_papers_method_with_its_credit_and_scores_in_words():
    seat = import_example(User.objects.create(username="reader"), EXAMPLES["car-lamp"])
    finish_runs()
    page = get(seat, f"/projects/{seat.project_id}/results/")
    assert "Example from Wang and Xiong (2012)" in words(page)
    assert "5.564 Severe" in table_rows(page, "ranking-title")[0]


def test_other_projects_open_on_fwgm_unless_only_another_method_has_run():
    cast = make_cast(agreed_study((5, 5, 5)))
    assert results(cast).context["method"].key == "fwgm"
    start(cast, method="dea")
    assert results(cast).context["method"].key == "dea"
    start(cast, method="all")
    assert results(cast).context["method"].key == "fwgm"


def test_sorting_and_searching_reach_rows_beyond_the_first_page():
    cast = ranked_cast(agreed_study(*[(5, 5, 5)] * 30, (10, 1, 1)))
    assert "FM31" not in ids(results(cast, method="rpn"))
    assert ids(results(cast, method="rpn", page=2))[-1] == "FM31"
    assert ids(results(cast, method="rpn", sort="-factor0"))[0] == "FM31"
    assert ids(results(cast, method="rpn", sort="-name"))[:2] == ["FM31", "FM30"]
    assert ids(results(cast, method="rpn", q="FAILURE 31", sort="nonsense", page="x")) == ["FM31"]
    assert "No ranked failure mode mentions “gasket”" in words(results(cast, method="rpn", q="gasket"))


def test_a_method_that_cannot_serve_the_scale_gives_its_reason_and_no_form():
    cast = make_cast(example("car-lamp"))
    for page in (results(cast, method="ap"), start(cast, method="ap")):
        assert "It needs a scale that runs from 1 to 10." in words(page)
        assert "Run AP" not in words(page)
    assert not Run.objects.exists()


def test_a_run_takes_the_options_of_the_form_and_the_form_remembers_them():
    cast = make_cast(agreed_study((5, 5, 5)))
    response = start(cast, method="dea", perturbation="0.1", budget="", weight_ratio="4")
    assert response.url == cast.url("rankings:results") + "?method=dea"
    assert Run.objects.get().options == {"perturbation": 0.1, "budget": 1, "weight_ratio": 4}
    assert 'name="weight_ratio" value="4"' in results(cast, method="dea").text


def test_a_bad_option_is_named_beside_its_field_and_what_was_typed_is_kept():
    cast = make_cast(agreed_study((5, 5, 5)))
    page = start(cast, method="dea", perturbation="0.7", weight_ratio="4")
    assert "below 0.5" in page.context["form"].errors["perturbation"][0]
    assert "below 0.5" in words(page)
    assert 'name="perturbation" value="0.7"' in page.text
    assert 'name="weight_ratio" value="4"' in page.text
    assert not Run.objects.exists()


def test_an_empty_worksheet_says_what_to_do():
    cast = make_cast(small_study())
    cast.project.failure_modes.all().delete()
    assert "Go to the worksheet" in words(results(cast))
    assert "Add failure modes to the worksheet first" in words(start(cast, method="rpn"))


def test_only_a_facilitator_is_offered_or_allowed_to_start_and_cancel():
    cast = make_cast(agreed_study((5, 5, 5)))
    run = start_run(cast.facilitator, "fwgm")
    for route in ("rankings:start", "rankings:cancel"):
        assert cast.url(route) in results(cast).text
        assert cast.url(route) not in results(cast, cast.rater).text
        assert client_of(cast.rater).post(cast.url(route), {"method": "all", "run": run.pk}).status_code == 403
    assert Run.objects.get().status == "queued"


def test_progress_tells_of_a_long_wait_and_then_of_the_end():
    cast = make_cast(agreed_study((5, 5, 5)))
    run = start_run(cast.facilitator, "fwgm")
    url = f"{cast.url('rankings:progress')}?run={run.pk}"
    assert url in results(cast, cast.guest).text
    assert "waiting for a worker" not in words(get(cast.guest, url))
    Run.objects.update(created_at=timezone.now() - timedelta(minutes=1))
    assert "waiting for a worker" in words(get(cast.guest, url))
    finish_runs()
    assert client_of(cast.guest).get(url)["HX-Trigger"] == "runs-finished"


def test_a_cancelled_run_shows_why_above_the_earlier_result():
    cast = ranked_cast(agreed_study((5, 5, 5)))
    run = start_run(cast.facilitator, "fwgm", {"levels": 5})
    assert "the earlier result stands below" in words(results(cast))
    client_of(cast.facilitator).post(cast.url("rankings:cancel"), {"run": run.pk})
    page = results(cast)
    assert "This run did not finish. Cancelled by facilitator." in words(page)
    assert "α levels: 11" in words(page)
    assert ids(page) == ["FM1"]


def test_another_projects_runs_cannot_be_read_or_cancelled():
    cast, other = make_cast(small_study()), ranked_cast(agreed_study((5, 5, 5)))
    done, queued = latest_runs(other.project)["rpn"], start_run(other.facilitator, "rpn")
    client = client_of(cast.facilitator)
    for route in ("run", "download", "pareto", "explain", "working_chart"):
        url = cast.url(f"rankings:{route}", done.pk)
        assert client.get(url, {"failure_mode": "FM1", "chart": "matrix"}).status_code == 404
    for run in (queued.pk, "not an id"):
        assert client.post(cast.url("rankings:cancel"), {"run": run}).status_code == 302
    assert Run.objects.get(pk=queued.pk).status == "queued"


def test_a_changed_rating_marks_the_result_and_the_earlier_run_stays_readable():
    cast = ranked_cast(agreed_study((5, 5, 5), (2, 2, 2)))
    earlier = run_url(cast, "run", "rpn")
    assert "Out of date" not in words(results(cast))
    agree(cast.facilitator, [Agreement("FM2", factor, "9") for factor in "SOD"])
    assert "Out of date" in words(results(cast))

    assert start(cast, method="all", then="rpn").url.endswith("?method=rpn")
    finish_runs()
    page = results(cast, method="rpn")
    assert "Out of date" not in words(page)
    assert ids(page) == ["FM2", "FM1"]
    assert ids(get(cast.rater, earlier)) == ["FM1", "FM2"]
    assert "An earlier run" in words(get(cast.rater, earlier))
    listed = get(cast.rater, cast.url("rankings:runs"))
    assert earlier in listed.text
    assert words(listed).count("Out of date") == words(listed).count("Up to date") == len(METHODS)


def test_a_blind_round_counts_only_after_the_reveal_which_then_points_to_discuss(cast):
    rate(cast.rater, {"FM1": (9, 3, 4)})
    rate(cast.guest, {"FM1": (2, 3, 4)}, submit=False)
    start(cast, method="all")
    finish_runs()
    assert "Round 1 is open and blind" in words(results(cast))
    assert "Nothing could be ranked" in words(results(cast))

    fields = {"round": 1, "include_unsubmitted": "on"}
    assert client_of(cast.facilitator).post(cast.url("rankings:reveal"), fields).url == cast.url("rankings:results")
    finish_runs()
    assert ids(results(cast)) == ["FM1"]
    assert "1 rating is disputed." in words(results(cast))
    agree(cast.facilitator, [Agreement("FM1", "S", "9")])
    assert "The team differs" not in words(results(cast))


def test_a_reveal_leaves_out_unsubmitted_ratings_unless_asked(cast):
    rate(cast.rater, {"FM1": (9, 3, 4)})
    rate(cast.guest, {"FM1": (2, 3, 4)}, submit=False)
    client_of(cast.facilitator).post(cast.url("rankings:reveal"), {"round": 1})
    finish_runs()
    assert latest_runs(cast.project)["rpn"].result["ranking"][0]["score"] == pytest.approx(108)


@pytest.mark.parametrize("number", ["", "x", "2", "9" * 30])
def test_a_reveal_of_no_such_round_says_so_and_reveals_nothing(cast, number):
    page = client_of(cast.facilitator).post(cast.url("rankings:reveal"), {"round": number}, follow=True)
    assert "round:" in words(page)
    assert cast.project.rounds.get().is_open


def test_downloads_hold_the_result_and_keep_hostile_text_out_of_formulas_and_headers():
    study = agreed_study((5, 5, 5), title='软管 "a"\r\nSet-Cookie: x/../y')
    study["failure_modes"][0]["name"] = "=1+1"
    cast = ranked_cast(study)
    url = run_url(cast, "download", "rpn")
    sheet = get(cast.rater, url, format="csv")
    assert list(csv.reader(sheet.text.splitlines()))[1][:3] == ["1", "FM1", "'=1+1"]
    assert sheet["Content-Disposition"] == "attachment; filename*=utf-8''%E8%BD%AF%E7%AE%A1-a-set-cookie-xy-rpn.csv"
    assert get(cast.rater, url, format="json").json() == latest_runs(cast.project)["rpn"].result
    assert client_of(cast.rater).get(url, {"format": "pdf"}).status_code == 404


def test_the_number_of_queries_does_not_grow_with_the_rows():
    def queries(rows):
        cast = ranked_cast(varied_study(rows, 3))
        start_stability(cast.facilitator, draws=10)
        finish_runs()
        urls = [cast.url(f"rankings:{route}") for route in ("results", "runs", "compare", "compare_runs", "trust")]
        urls.append(run_url(cast, "explain", "fwgm") + "?failure_mode=FM1")
        with CaptureQueriesContext(connection) as captured:
            for url in urls:
                get(cast.facilitator, url)
        return len(captured)

    assert queries(3) == queries(60)


def test_an_unranked_failure_mode_of_high_severity_is_flagged(db):
    study = agreed_study((5, 5, 5))
    study["failure_modes"].append({"id": "gap", "name": "Fire", "agreed": {"S": 10, "O": 9}})
    cast = ranked_cast(study)
    assert "Fire High severity Lacks Detection" in words(get(cast.rater, cast.url("rankings:results")))

"""The project's one method, and the zones of its risk matrix."""

import re

import pytest

from apps.engine.methods import METHODS
from apps.rankings.runs import latest_runs
from tests.engine.studies import custom_scale
from tests.helpers import client_of, finish_runs, make_cast, small_study
from tests.rankings.pages import agreed_study, cast_ranked_by, get, results, run_url, table_rows, voted_study, words

pytestmark = pytest.mark.django_db


def post(cast, route, **fields):
    return client_of(cast.facilitator).post(cast.url(f"rankings:{route}"), fields, follow=True)


def test_results_discuss_actions_and_the_report_all_rank_by_the_chosen_method():
    cast = cast_ranked_by(voted_study([(5, 5, 5), (4, 5, 5)]), "fwgm")
    client = client_of(cast.rater)

    def methods_shown():
        routes = ("rankings:results", "rankings:topics", "actions:improvement", "exchange:report")
        shown = [client.get(cast.url(route)).context["method"] for route in routes]
        return {getattr(method, "key", method) for method in shown}

    assert methods_shown() == {"fwgm"}
    client.get(cast.url("rankings:topics"), {"method": "dea"})
    assert "now rank by AP" in words(post(cast, "choose_method", method="ap"))
    assert methods_shown() == {"ap"}


def test_a_method_that_cannot_serve_the_scale_cannot_be_chosen():
    cast = make_cast(small_study(scale="1-5"))
    assert "It needs a scale that runs from 1 to 10." in words(post(cast, "choose_method", method="ap"))
    assert cast.project.method == ""


def test_a_project_from_before_the_matrix_keeps_its_results_and_is_offered_the_new_method():
    cast = cast_ranked_by(agreed_study((5, 5, 5)), *(METHODS.keys() - {"matrix"}))

    assert "No result yet from: Matrix." in words(get(cast.rater, cast.url("rankings:compare")))
    assert "Matrix has not been run yet" in words(results(cast, method="matrix"))
    assert "Out of date" not in words(results(cast))


def test_zones_are_painted_on_a_two_factor_scale_and_can_go_back_to_the_defaults():
    rows = [{"id": "FM1", "name": "Fire", "agreed": {"S": 3, "O": 1}}]
    cast = make_cast(small_study(scale=custom_scale("S", "O", top=3)) | {"failure_modes": rows})
    fields = dict(
        re.findall(r'name="(zone-\d-\d)" value="(\w+)"', get(cast.facilitator, cast.url("rankings:zones")).text)
    )

    def zone_after(**changes):
        post(cast, "save_zones", **fields | changes)
        finish_runs()
        return table_rows(results(cast, method="matrix"), "ranking-title")[0].split()[-1]

    assert zone_after(**{"zone-2-0": "unacceptable"}) == "Unacceptable"
    assert "That cell is unacceptable." in words(
        get(cast.rater, run_url(cast, "explain", "matrix"), failure_mode="FM1")
    )
    assert "S 1, O 2: This cell has no zone." in words(post(cast, "save_zones", **fields | {"zone-0-1": ""}))
    assert cast.project.matrix_zones[2][0] == "unacceptable"
    assert zone_after(remove=1) == "Review"
    assert "Riskroom's defaults" in latest_runs(cast.project)["matrix"].result["notes"][1]
    assert "Save and rank" not in words(get(cast.rater, cast.url("rankings:zones")))

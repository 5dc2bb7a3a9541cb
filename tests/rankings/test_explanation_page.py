from dataclasses import replace

import pytest

from apps.engine.scales import PRESETS
from apps.rankings.models import Run
from apps.rankings.runs import start_stability
from benchmarks.studies import varied_study
from tests.helpers import client_of, example, finish_runs
from tests.rankings.pages import (
    HOSTILE,
    SVG,
    agreed_study,
    chart_words,
    charts,
    get,
    ranked_cast,
    run_url,
    table_rows,
    words,
)

pytestmark = pytest.mark.django_db

DRAWING_TAGS = {"svg", "defs", "title", "clipPath", "g", "rect", "path", "line", "text", "tspan"}


def explained(cast, method, key="FM1"):
    return get(cast.rater, run_url(cast, "explain", method), failure_mode=key)


def every_page(cast, key):
    start_stability(cast.facilitator, draws=10)
    finish_runs()
    pages = [get(cast.facilitator, cast.url(f"rankings:{route}")) for route in ("results", "compare", "trust")]
    runs = cast.project.runs.filter(kind="ranking")
    return pages + [get(cast.facilitator, cast.url("rankings:explain", run.pk), failure_mode=key) for run in runs]


def test_rpn_and_ap_show_the_values_the_table_cell_and_the_risk_matrix():
    cast = ranked_cast(agreed_study((9, 2, 5), (9, 2, 1), (3, 3, 3)))
    assert "Their product is 90." in words(explained(cast, "rpn"))
    page = explained(cast, "ap")
    assert "2–3 H M (this failure mode) L L" in table_rows(page, "table-title")
    assert "9 0 2 0 0 0 0 0 0 0 0" in words(page)
    (matrix,) = charts(cast.rater, page)
    assert chart_words(matrix).startswith("1 2 1 2 3 4 5 6 7 8 9 10 Occurrence")


def test_fwgm_shows_its_fuzzy_numbers_cuts_and_curves():
    cast = ranked_cast(agreed_study((5, 5, 5), (2, 2, 2)))
    page = explained(cast, "fwgm")
    assert "Severity 4.00 5.00 6.00" in words(page)
    assert table_rows(page, "cuts-title")[::5] == ["0 4.0000 6.0000", "0.5 4.5000 5.5000", "1 5.0000 5.0000"]
    assert table_rows(page, "curves-title") == ["FM1 Failure 1 5.000", "FM2 Failure 2 2.000"]
    assert chart_words(charts(cast.rater, page)[0]).endswith("FM1 FM2")


def test_dlowg_shows_that_an_outlying_opinion_counts_for_less():
    study = agreed_study(None, members=[{"id": key} for key in "abc"])
    study["failure_modes"][0]["ratings"] = {
        key: dict.fromkeys("SOD", term) for key, term in zip("abc", "228", strict=True)
    }
    rows = table_rows(explained(ranked_cast(study), "dlowg"), "opinions-title")
    assert rows[0].startswith("a 2 2 2 2.000")
    assert rows[2].startswith("c 8 8 8 8.000")
    assert rows[2].endswith("25%")


def test_fahp_shows_who_was_left_out_and_the_grades():
    study = example("condenser")
    cast = ranked_cast(study)
    page = explained(cast, "fahp", study["failure_modes"][0]["id"])
    left_out = [row.split()[0] for row in table_rows(page, "experts-title") if "Left out" in row]
    assert left_out == ["E1", "E4", "E5", "E10", "E12"]
    assert "Expert weight" in words(page)
    assert "Weighted share" in chart_words(charts(cast.rater, page)[0])


def test_dea_shows_both_risks_and_the_rank_at_each_perturbation():
    page = explained(ranked_cast(agreed_study((8, 8, 8), (2, 2, 2))), "dea")
    assert table_rows(page, "risks-title")[-1] == "Risk 0.967 4.136"
    assert table_rows(page, "errors-title") == ["0% 2.000 1", "1% 2.000 1", "5% (this run) 2.000 1", "10% 2.000 1"]


def test_mamdani_shows_the_rules_that_fired_the_output_set_and_three_surfaces():
    cast = ranked_cast(agreed_study((5, 5, 5)))
    page = explained(cast, "mamdani")
    assert table_rows(page, "fired-title")[0] == "Medium Medium Medium 7 of 10 100%"
    assert table_rows(page, "members-title")[0].startswith("Agreed ratings 5 5 5")
    output, *surfaces = charts(cast.rater, page)
    assert f"Centroid {page.context['explanation']['score']:.2f}" in chart_words(output)
    assert [surface.get("aria-label") for surface in surfaces] == [
        f"Risk from 1 to 10, with {factor} held at 5." for factor in ("Detection", "Occurrence", "Severity")
    ]


def test_an_unrated_row_says_what_it_lacks_and_an_unknown_one_is_not_found():
    cast = ranked_cast(agreed_study((5, 5, 5), None))
    assert "it has no rating for Severity, Occurrence and Detection" in words(explained(cast, "fwgm", "FM2"))
    client = client_of(cast.rater)
    assert client.get(run_url(cast, "explain", "fwgm"), {"failure_mode": "FM9"}).status_code == 404
    chart = {"failure_mode": "FM2", "chart": "curves"}
    assert client.get(run_url(cast, "working_chart", "fwgm"), chart).status_code == 404


def test_a_run_of_another_engine_version_says_that_its_working_may_differ():
    cast = ranked_cast(agreed_study((5, 5, 5)))
    assert "Another version" not in words(explained(cast, "rpn"))
    Run.objects.update(engine_version="0.1")
    assert "Another version" in words(explained(cast, "rpn"))


def test_hostile_text_stays_text_in_every_page_and_chart():
    scale = PRESETS["1-10"]
    scale = replace(scale, name="Own", factors=(*scale.factors[:2], replace(scale.factors[2], name=HOSTILE)))
    study = varied_study(4, 2) | {"title": HOSTILE, "scale": scale.to_object()}
    study["members"][0] |= {"name": HOSTILE, "group": HOSTILE}
    for row, key in zip(study["failure_modes"], ['a/b?&"<script>', "constructor", "__proto__", "items"], strict=True):
        row |= {"id": key, "name": HOSTILE, "item": HOSTILE, "effect": HOSTILE}
    cast = ranked_cast(study)
    for page in every_page(cast, 'a/b?&"<script>'):
        assert "<script>" not in page.text
        assert HOSTILE in words(page)
        for chart in charts(cast.rater, page):
            assert {element.tag.removeprefix(SVG) for element in chart.iter()} <= DRAWING_TAGS
            assert not any("style" in element.attrib for element in chart.iter())
            assert chart_words(chart)
    (pareto,) = charts(cast.rater, get(cast.rater, cast.url("rankings:results")))
    assert 'constructor <script>alert("x")' in chart_words(pareto)


def test_an_anonymous_project_shows_no_name_group_or_weight_of_a_voice():
    study = varied_study(3, 2)
    study["members"][0]["weight"], study["members"][1]["weight"] = 137, 863
    telling = ("Member 1", "Production", "Group 1", "Expert weight ", "14%", "Share of the panel")

    def told(cast):
        pages = every_page(cast, "FM1")
        rows = [row for page in pages if "members-title" in page.text for row in table_rows(page, "members-title")]
        text = " ".join(words(page) for page in pages)
        return [secret for secret in telling if secret in (" ".join(rows) if "%" in secret else text)], text

    assert told(ranked_cast(study))[0] == [secret for secret in telling if secret != "Group 1"]
    cast = ranked_cast(study | {"anonymous": True})
    secrets, text = told(cast)
    assert secrets == []
    assert "Voice 1" in text
    grades = {"failure_mode": "FM1", "chart": "grades"}
    assert client_of(cast.rater).get(run_url(cast, "working_chart", "fahp"), grades).status_code == 404
    assert get(cast.rater, run_url(cast, "download", "fahp"), format="json").json()["working"] == {}


def test_a_scale_without_severity_or_occurrence_is_explained_by_the_methods_that_fit():
    scale = PRESETS["1-5"]
    factors = tuple(replace(scale.factors[0], code=name[0], name=name) for name in ("Cost", "Time"))
    study = agreed_study(None, scale=replace(scale, name="Own", factors=factors).to_object())
    study["failure_modes"][0]["agreed"] = {"C": 2, "T": 4}
    explanations = every_page(ranked_cast(study), "FM1")[3:]
    assert len(explanations) == 5
    assert all("Cost 2 agreed Time 4 agreed" in words(page) for page in explanations)

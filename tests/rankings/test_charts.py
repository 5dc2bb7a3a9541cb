import re
from xml.etree import ElementTree

import pytest

from apps.engine.comparison import compare
from apps.engine.ranking import rank
from apps.engine.study import parse_study
from apps.rankings.charts.bump import bump_spec
from apps.rankings.charts.drawing import draw
from apps.rankings.charts.labels import label_lines, row_label
from apps.rankings.charts.pareto import caption, pareto_spec, rows_to_mark
from apps.rankings.models import DrawnChart
from benchmarks.studies import varied_study
from tests.helpers import client_of
from tests.rankings.pages import SVG, agreed_study, chart_words, get, ranked_cast, run_url


def result(method, *ratings):
    return rank(parse_study(agreed_study(*ratings)), method)


def drawn(cast, spec):
    return ElementTree.fromstring(draw(cast.project, spec))


def test_the_pareto_chart_has_titled_axes_the_mark_and_bars_in_proportion(cast):
    chart = drawn(cast, pareto_spec(result("rpn", (2, 5, 5), (4, 5, 5))))
    for text in ("RPN score (bars)", "Cumulative share (line)", "80%", "FM2 Failure 2 FM1 Failure 1"):
        assert text in chart_words(chart)
    bars = [path for path in chart.iter(f"{SVG}path") if path.get("class") == "fill-series-1"]
    longest, half = (float(re.search(r"v([\d.]+)", bar.get("d"))[1]) for bar in bars)
    assert longest == pytest.approx(2 * half)


def test_the_mark_is_reached_by_the_row_that_touches_or_crosses_it():
    assert rows_to_mark(result("rpn", (8, 1, 1), (1, 1, 1), (1, 1, 1))["ranking"]) == 1
    assert rows_to_mark(result("rpn", (7, 1, 1), (2, 1, 1), (1, 1, 1))["ranking"]) == 2
    assert rows_to_mark([]) == 0


def test_action_priority_is_charted_as_counts(cast):
    text = chart_words(drawn(cast, pareto_spec(result("ap", (9, 9, 9), (1, 1, 1), (2, 2, 2)))))
    assert text.startswith("High (H) Medium (M) Low (L)")
    assert text.endswith("1 0 2")


def test_with_many_rows_a_chart_shows_the_top_ones_and_says_how_many_it_leaves_out(cast):
    study = parse_study(varied_study(200, 2))
    results = {key: rank(study, key) for key in ("rpn", "dea", "mamdani")}
    pareto = chart_words(drawn(cast, pareto_spec(results["rpn"])))
    assert "180 others" in pareto
    assert pareto.count("FM") == 20
    assert "top 10 of 200" in chart_words(drawn(cast, bump_spec(compare(results))))


def test_two_charts_on_one_page_share_no_id(cast):
    first, second = (draw(cast.project, pareto_spec(result("ap", (last, 9, 9)))) for last in (1, 9))
    own = re.findall(r' id="([^"]+)"', first)
    assert own and all(f"url(#{id})" in first and id not in second for id in own)


def test_a_chart_is_drawn_once_and_then_read_from_the_database(cast):
    spec = pareto_spec(result("rpn", (5, 5, 5)))
    draw(cast.project, spec)
    DrawnChart.objects.update(svg="<svg>kept</svg>")
    assert draw(cast.project, spec) == "<svg>kept</svg>"
    assert "FM1" in draw(cast.project, pareto_spec(result("rpn", (5, 5, 6))))


@pytest.mark.django_db
def test_a_chart_is_drawn_to_fit_the_page_and_downloads_as_a_file():
    cast = ranked_cast(agreed_study((5, 5, 5)))
    url = run_url(cast, "pareto", "rpn")
    inline = client_of(cast.rater).get(url, {"width": 300}, headers={"HX-Request": "true"})
    assert ElementTree.fromstring(inline.content).get("width") == "290"
    assert "Content-Disposition" not in inline
    assert (
        get(cast.rater, url, width="wide")["Content-Disposition"] == 'attachment; filename="brake-line-rpn-pareto.svg"'
    )


def test_long_labels_break_at_spaces_or_between_chinese_characters():
    assert label_lines("Hose cracks", 120) == ["Hose cracks"]
    assert label_lines("Hydraulic hose cracks at the crimp under load", 120) == [
        "Hydraulic hose",
        "cracks at the cri…",
    ]
    assert label_lines("液压软管在反复热循环下于压接处开裂", 60) == ["液压软管在", "反复热循…"]


def test_a_right_to_left_name_is_kept_apart_from_its_id():
    assert row_label({"id": "FM1", "name": "ترک شیلنگ"}, 200) == ["FM1 \u2068ترک شیلنگ\u2069"]


def test_rows_tied_in_the_consensus_have_level_lines_when_the_methods_agree():
    results = {key: result(key, (9, 9, 9), (3, 3, 3), (3, 3, 3)) for key in ("rpn", "fwgm")}
    points = bump_spec(compare(results))["data"]["values"]
    assert {(point["line"], point["place"]) for point in points} == {(0, 1), (1, 2), (2, 2)}


def test_the_rest_is_one_bar_so_that_the_line_ends_at_the_whole():
    even = result("rpn", *[(5, 5, 5)] * 40)
    for width in (290, 1100):
        *bars, rest = pareto_spec(even, width)["data"]["values"]
        assert (rest["score"], rest["share"]) == (125 * (40 - len(bars)), 1)
    assert "spread fairly evenly" in caption(even["ranking"])
    assert "evenly" not in caption(result("rpn", (10, 10, 10), *[(1, 1, 1)] * 39)["ranking"])

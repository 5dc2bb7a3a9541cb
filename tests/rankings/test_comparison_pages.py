import pytest

from apps.engine.errors import InputError
from apps.engine.methods import METHODS
from apps.rankings.comparisons import compare_latest, compare_runs
from apps.rankings.models import Run
from apps.rankings.runs import latest_runs, start_run
from apps.rankings.templatetags.ranking_filters import percent
from apps.ratings.agreed import Agreement, agree
from tests.helpers import client_of, finish_runs, make_cast
from tests.rankings.pages import agreed_study, chart_words, charts, get, ranked_cast, table_rows, words

pytestmark = pytest.mark.django_db


def finished(cast, method, **options):
    run = start_run(cast.facilitator, method, options)
    finish_runs()
    return Run.objects.get(pk=run.pk)


def start_test(cast, **fields):
    response = client_of(cast.facilitator).post(cast.url("rankings:start_trust"), {"draws": 20, "seed": 0} | fields)
    finish_runs()
    return response


def test_with_no_result_the_comparison_gives_a_hint(cast):
    with pytest.raises(InputError, match="Start a run"):
        compare_latest(cast.project)
    for route in ("rankings:compare", "rankings:compare_runs"):
        assert "Nothing to compare yet" in words(get(cast.rater, cast.url(route)))


def test_the_comparison_names_its_runs_and_says_when_their_ratings_differ_or_have_changed():
    cast = ranked_cast(agreed_study((5, 5, 5), (2, 2, 2)))

    def marks():
        comparison = compare_latest(cast.project)
        return comparison["stale"], comparison["different_ratings"]

    assert compare_latest(cast.project)["runs"] == {key: str(run.pk) for key, run in latest_runs(cast.project).items()}
    assert marks() == (False, False)
    agree(cast.facilitator, [Agreement("FM2", "S", "9")])
    assert marks() == (True, False)
    finished(cast, "rpn")
    assert marks() == (True, True)
    text = words(get(cast.rater, cast.url("rankings:compare")))
    assert "These runs are on different ratings" in text
    table_heads = text.partition("Ranks side by side")[2]
    assert table_heads.count("out of date") == len(METHODS) - 1


def test_the_page_shows_ranks_side_by_side_for_the_chosen_top():
    cast = make_cast(agreed_study((10, 4, 2), (3, 6, 6), (1, 1, 1)))
    finished(cast, "rpn"), finished(cast, "ap")
    page = get(cast.guest, cast.url("rankings:compare"), top=1)
    assert table_rows(page, "ranks-title") == [
        "1 FM1 Failure 1 High severity 2 1 1.5 1 of 2",
        "2 FM2 Failure 2 1 =tied at 2 1.8 1 of 2",
        "3 FM3 Failure 3 3 =tied at 2 2.8 Never",
    ]
    assert "No failure mode is in first place under every method." in words(page)
    assert "Kendall’s τ-b 0.00 Spearman’s ρ 0.00 Overlap of the top 1 0%" in words(page)
    assert table_rows(page, "ties-title") == ["RPN 3 0 –", "AP 2 2 2"]
    assert "No result yet from: FWGM, DLOWG" in words(page)
    assert "Consensus RPN AP" in chart_words(charts(cast.guest, page)[0])


def test_three_or_more_methods_get_a_table_of_agreement_between_each_pair():
    cast = make_cast(agreed_study((10, 4, 2), (3, 6, 6), (1, 1, 1)))
    for method in ("rpn", "ap", "dlowg"):
        finished(cast, method)
    assert "RPN AP DLOWG RPN 0.00 1.00 AP 0.00 0.00" in words(get(cast.rater, cast.url("rankings:compare")))


def test_a_bad_size_of_the_top_is_named_and_kept():
    cast = ranked_cast(agreed_study((5, 5, 5), (2, 2, 2)))
    page = get(cast.rater, cast.url("rankings:compare"), top="-4")
    assert "Size of the top: Ensure this value is greater than or equal to 1." in words(page)
    assert 'value="-4"' in page.text


def test_two_runs_of_one_method_are_compared_with_the_rows_that_only_one_ranks():
    cast = make_cast(agreed_study((5, 5, 5), (2, 2, 2), None))
    first = finished(cast, "rpn")
    agree(cast.facilitator, [Agreement(key, factor, "9") for key in ("FM2", "FM3") for factor in "SOD"])
    second = finished(cast, "rpn")
    comparison = compare_runs(cast.project, [first, second])
    assert comparison["runs"] == {"RPN (1)": str(first.pk), "RPN (2)": str(second.pk)}
    assert comparison["kendall_tau"]["RPN (1)"]["RPN (2)"] == -1
    page = get(cast.rater, cast.url("rankings:compare_runs"))
    assert "These runs are on different ratings" in words(page)
    assert "1 failure mode is ranked in only some of these results FM3 Failure 3" in words(page)
    assert "RPN (1) RPN (2)" in chart_words(charts(cast.rater, page)[0])


def test_only_different_finished_rankings_of_the_project_can_be_compared():
    cast, other = make_cast(agreed_study((5, 5, 5))), make_cast(agreed_study((5, 5, 5)))
    run, foreign, queued = finished(cast, "rpn"), finished(other, "ap"), start_run(cast.facilitator, "ap")
    for second in (run, foreign, queued):
        with pytest.raises(InputError, match="runs: "):
            compare_runs(cast.project, [run, second])
        page = get(cast.rater, cast.url("rankings:compare_runs"), first=run.pk, second=second.pk)
        assert page.context["runs_form"].errors
        assert "Ranks side by side" not in words(page)


def test_trust_shows_intervals_chances_and_the_member_who_decides_the_top():
    study = agreed_study(None, None, members=[{"id": "a", "name": "Member A"}, {"id": "b", "name": "Member B"}])
    for row, terms in zip(study["failure_modes"], [(9, 4), (3, 5)], strict=True):
        row["ratings"] = {key: dict.fromkeys("SOD", term) for key, term in zip("ab", terms, strict=True)}
    cast = make_cast(study)
    assert "Ask the facilitator" in words(get(cast.rater, cast.url("rankings:trust")))
    start_test(cast, top=1)
    page = get(cast.rater, cast.url("rankings:trust"), method="rpn")
    first = Run.objects.get().result["methods"]["rpn"]["rows"][0]
    interval = "1" if first["high"] == 1 else "1–2"
    row = "FM1 Failure 1 High severity vote"
    assert table_rows(page, "stability-title")[0] == f"1 {row} {interval} {percent(first['top_chance'])}"
    assert table_rows(page, "influence-title")[:2] == [
        f"Member A {row} FM2 Failure 2 1",
        "Member B The top is the same 0",
    ]
    assert "Rank by RPN" in chart_words(charts(cast.rater, page)[0])
    assert "Out of date" not in words(page)
    agree(cast.facilitator, [Agreement("FM2", "S", "9")])
    assert "Out of date" in words(get(cast.rater, cast.url("rankings:trust")))


def test_the_audit_shows_the_published_tables_inversion_and_says_when_the_options_have_moved_on():
    cast = make_cast(agreed_study((8, 5, 5), (5, 5, 5)))
    finished(cast, "mamdani", rules="published")
    start_test(cast)
    page = get(cast.rater, cast.url("rankings:trust"), method="mamdani")
    assert table_rows(page, "dominance-title") == [
        "Worse FM1 Failure 1 8.00 5.00 5.00 2",
        "Milder FM2 Failure 2 5.00 5.00 5.00 1",
    ]
    assert "single voice" in words(page)
    assert "tested with other options" not in words(page)
    finished(cast, "mamdani", rules="monotone")
    assert "tested with other options" in words(get(cast.rater, cast.url("rankings:trust"), method="mamdani"))


def test_bad_settings_of_a_test_are_named_and_kept(cast):
    page = start_test(cast, draws=77, seed=2**40)
    assert "whole number" in page.context["form"].errors["seed"][0]
    assert 'name="draws" value="77"' in page.text
    assert not Run.objects.exists()


def test_with_nothing_rated_the_pages_say_so(cast):
    finished(cast, "rpn"), finished(cast, "ap")
    start_test(cast)
    assert "there is no consensus" in words(get(cast.rater, cast.url("rankings:compare")))
    assert "Nothing could be ranked" in words(get(cast.rater, cast.url("rankings:trust")))

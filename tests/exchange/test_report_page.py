from django.db import connection
from django.test.utils import CaptureQueriesContext

from apps.exchange.revisions import create_revision
from apps.rankings.runs import start_all_methods, start_run, start_stability
from apps.ratings.agreed import Agreement, agree
from apps.ratings.rounds import open_round
from benchmarks.studies import varied_study
from tests.helpers import client_of, example, finish_runs, make_cast, rate, small_study
from tests.rankings.pages import bottling_study, words


def report(cast, **query):
    return client_of(cast.observer).get(cast.url("exchange:report"), query)


def worked_study(rows):
    document = varied_study(rows, 2)
    for row in document["failure_modes"]:
        row |= {"agreed": {"S": 9}, "rationale": {"S": "Injury"}, "after": {"O": 1}}
    for row in document["failure_modes"][::2]:
        row["actions"] = [{"title": "Guard", "owner": "Member 1", "status": "done", "evidence": "Work order 12"}]
    return document


def test_the_report_has_what_an_auditor_asks_for(db):
    cast = make_cast(worked_study(4) | {"description": "The rear axle only"})
    run = start_run(cast.facilitator, "dea", {"perturbation": 0.1})
    start_run(cast.facilitator, "rpn")
    finish_runs()
    response = report(cast, method="dea")
    criterion = cast.project.scale.factor("O").term(3).criterion
    facts = ["The rear axle only", "Member 2", "Imported", str(run.pk), "in a rating: 0.1", "Injury", "Work order 12"]
    for text in [*facts, criterion, "Before and after the actions", "Ranks by each method"]:
        assert text in response.text
    run.refresh_from_db()
    assert [row["score"] for row in response.context["ranked"].rows] == [row["score"] for row in run.result["ranking"]]
    assert "is out of date" not in response.text


def test_an_old_ranking_is_shown_as_it_was_and_called_out_of_date(db):
    cast = make_cast(example("car-lamp"))
    start_all_methods(cast.facilitator)
    finish_runs()
    before = report(cast).context["ranked"].rows
    agree(cast.facilitator, [Agreement(before[-1]["id"], "S", 7)])
    response = report(cast)
    assert response.context["ranked"].rows == before
    assert "The ranking in this report is out of date." in response.text
    assert "This comparison is out of date" in response.text


def test_before_any_run_it_ranks_the_current_ratings_and_says_so(db):
    document = small_study()
    document["failure_modes"][0]["agreed"] = {"S": 10, "O": 2}
    document["failure_modes"][1]["agreed"] = {"S": 3, "O": 4, "D": 5}
    cast = make_cast(document)
    assert report(cast, method="none such").context["method"].key == "fwgm"
    response = report(cast, method="rpn")
    assert [(row["id"], row["score"]) for row in response.context["ranked"].rows] == [("FM2", 60)]
    first = response.context["unrated"].rows[0]
    assert (first["missing"], first["high_severity"]) == (["Detection"], True)
    assert "None is on record" in response.text
    assert ">FM2 Failure 2<" in client_of(cast.guest).get(cast.url("exchange:pareto_chart")).text


def test_it_says_that_a_blind_round_is_left_out(cast):
    rate(cast.rater, {"FM1": (9, 8, 7)})
    response = report(cast)
    assert "Round 1 is still open and blind" in response.text
    assert response.context["worksheet"].rows[0][1] == ["", "", ""]


def test_a_long_report_says_that_it_is_abridged_and_can_be_had_in_full(db):
    cast = make_cast(varied_study(101, 1))
    abridged, full = report(cast), report(cast, rows="all")
    assert ("abridged" in abridged.text, "Failure mode 101" in full.text, "abridged" in full.text) == (
        True,
        True,
        False,
    )
    assert (len(abridged.context["ranked"].rows), len(full.context["ranked"].rows)) == (50, 101)


def test_an_abridged_report_keeps_the_leaders_wherever_they_stand_in_the_worksheet(db):
    document = small_study(101)
    for row in document["failure_modes"]:
        row |= {"agreed": {"S": 2, "O": 2, "D": 2}, "rationale": {"S": "Slight"}, "actions": [{"title": "Guard"}]}
    document["failure_modes"][-1]["agreed"]["S"] = 9
    response = report(make_cast(document))
    tables = {name: response.context[name].rows for name in ("worksheet", "actions", "agreed")}
    assert {len(rows) for rows in tables.values()} == {50}
    assert tables["worksheet"][0][0].id == tables["actions"][0].failure_mode.key == "FM101"
    assert tables["agreed"][0]["rating"].failure_mode == "FM101"


def test_it_gives_one_run_id_and_the_latest_trust_test(db):
    cast = make_cast(example("car-lamp"))
    runs = start_all_methods(cast.facilitator)
    assert "can be trusted" not in report(cast).text
    start_stability(cast.facilitator, draws=10)
    finish_runs()
    text = report(cast, method="rpn").text
    assert [run.method for run in runs if f"<code>{run.pk}" in text] == ["rpn"]
    assert ("90% of the draws" in text, "This test is out of date" in text) == (True, False)
    agree(cast.facilitator, [Agreement(cast.project.failure_modes.first().key, "S", 7)])
    assert "This test is out of date" in report(cast).text


def test_an_empty_project_has_a_report_and_exports(db):
    cast = make_cast(small_study(0))
    assert "The worksheet has no failure modes yet" in report(cast).text
    for route in ("exchange:workbook", "exchange:worksheet_csv", "exchange:pareto_chart", "actions:improvement_chart"):
        assert client_of(cast.rater).get(cast.url(route)).status_code == 200


def test_queries_do_not_grow_with_the_rows(db):
    def counts(rows):
        cast = make_cast(worked_study(rows))
        client, revision = client_of(cast.facilitator), create_revision(cast.facilitator, "Rev. A")
        routes = ["actions:list", "actions:new", "actions:uncovered", "actions:improvement", "exchange:history"]
        routes += ["exchange:report", "exchange:workbook", "exchange:worksheet_csv", "exchange:study_file"]
        urls = [
            *map(cast.url, routes),
            *(cast.url(f"exchange:{name}", revision.pk) for name in ("revision", "changes")),
        ]
        for url in urls:
            with CaptureQueriesContext(connection) as queries:
                assert client.get(url).status_code == 200
            yield len(queries)

    assert list(counts(2)) == list(counts(12))


def test_the_report_shows_the_header_and_the_structure_with_each_shared_text_once(db):
    study = bottling_study()
    study["failure_modes"][1]["lower_item"] = "Material"
    response = report(make_cast(study))
    front, worksheet = words(response).split("Appendix: the worksheet")

    assert "Number P-0042" in front
    assert "10 ratings are agreed" in front and "Effect Drink spoils Severity 9" in front
    assert front.count("Can make people ill") == 1
    assert "Line › Capping › Seal Step number: 30 Cap askew Drink spoils (S 9*) Bottles scrapped (S 5*) CC" in worksheet
    assert "FM1 Chuck worn Remarks: Audited 9* 4* 5* FM2 Neck oval Source element: Material 9* 2* 5*" in worksheet
    assert (worksheet.count("Cap askew"), worksheet.count("Drink spoils"), "Requirement" in worksheet) == (1, 1, False)


def test_a_re_rating_that_is_out_of_date_is_named_and_gives_no_figure(db):
    study = bottling_study()
    study["failure_modes"][0]["after"] = {"O": 1}
    cast = make_cast(study)
    assert "Down 75.0%" in words(report(cast, method="rpn"))

    agree(cast.facilitator, [Agreement("FM1", "O", 8)])
    text = words(report(cast, method="rpn"))
    assert "Down " not in text and "so they are in no figure above: FM1 Cap askew" in text


def test_ratings_that_came_without_their_criteria_are_not_given_ours(db):
    cast = make_cast(bottling_study() | {"criteria_known": False})
    text = words(report(cast))
    term = cast.project.scale.factor("S").term(9)

    assert "imported without the criteria" in text
    assert term.criterion not in text and term.label not in text


def test_it_says_which_factors_a_round_covered(db):
    cast = make_cast(bottling_study())
    open_round(cast.facilitator, ["FM3"], factors=["D", "O"])
    assert "Blind 1 O, D" in words(report(cast))

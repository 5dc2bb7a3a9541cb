"""What the tests of the ranking pages share."""

import html
import json
import re
from xml.etree import ElementTree

from django.utils.html import strip_tags

from apps.rankings.runs import latest_runs, start_all_methods, start_run
from tests.helpers import client_of, finish_runs, make_cast, small_study

HOSTILE = '<script>alert("x")</script> & {{ 7|add:7 }} \x01'
SVG = "{http://www.w3.org/2000/svg}"


def agreed_study(*ratings, **fields):
    """FM1, FM2, … with these agreed (S, O, D); None leaves one unrated."""
    study = small_study(len(ratings), **fields)
    for row, terms in zip(study["failure_modes"], ratings, strict=True):
        if terms:
            row["agreed"] = dict(zip("SOD", terms, strict=True))
    return study


def ranked_cast(study):
    cast = make_cast(study)
    start_all_methods(cast.facilitator)
    finish_runs()
    return cast


def cast_ranked_by(study, *methods):
    cast = make_cast(study)
    for method in methods:
        start_run(cast.facilitator, method)
    finish_runs()
    return cast


def voted_study(*rows, **fields):
    """FM1, FM2, … with these votes: for each row, an (S, O, D) for each member."""
    study = small_study(len(rows), members=[{"id": f"m{number}"} for number in range(len(rows[0]))], **fields)
    for row, votes in zip(study["failure_modes"], rows, strict=True):
        given = [{code: term for code, term in zip("SOD", terms, strict=True) if term} for terms in votes]
        row["ratings"] = {f"m{number}": terms for number, terms in enumerate(given)}
    return study


def bottling_study():
    """By RPN: FM1 180, FM3 120, FM2 90, FM4 20."""
    capping = {"item": "Line › Capping", "function": "Seal", "step": "30", "name": "Cap askew", "mode": "M1"}
    capping["effect_ids"] = ["E1", "E2"]
    filling = {"item": "Line › Filling", "effect_ids": ["E2"]}
    rows = [
        capping | {"cause": "Chuck worn", "agreed": {"O": 4, "D": 5}, "class": "CC", "fields": {"Remarks": "Audited"}},
        capping | {"cause": "Neck oval", "agreed": {"O": 2, "D": 5}},
        filling | {"function": "Fill", "name": "Underfilled", "cause": "Nozzle blocked", "agreed": {"O": 6, "D": 4}},
        filling | {"function": "Rinse", "name": "Wet", "cause": "Nozzle blocked", "agreed": {"O": 2, "D": 2}},
    ]
    effects = [
        {"id": "E1", "name": "Drink spoils", "agreed": 9, "rationale": "Can make people ill"},
        {"id": "E2", "name": "Bottles scrapped", "agreed": 5},
    ]
    failure_modes = [{"id": f"FM{number}", **row} for number, row in enumerate(rows, start=1)]
    return small_study(0, header={"number": "P-0042"}, effects=effects) | {"failure_modes": failure_modes}


def results(cast, who=None, **query):
    return get(who or cast.facilitator, cast.url("rankings:results"), **query)


def ids(response):
    """Of the rows in the ranking."""
    return [re.search(r"FM\d+", row)[0] for row in table_rows(response, "ranking-title")]


def store_as_release_one(cast):
    """Takes out of the stored results what release 1.0 did not write."""
    for run in cast.project.runs.filter(kind="ranking"):
        result = {key: value for key, value in run.result.items() if key not in ("basis", "note_codes")}
        for row in result["ranking"]:
            del row["severity_dissent"]
        cast.project.runs.filter(pk=run.pk).update(result_json=json.dumps(result))


def run_url(cast, route, method):
    return cast.url(f"rankings:{route}", latest_runs(cast.project)[method].pk)


def get(who, url, **query):
    response = client_of(who).get(url, query or None)
    assert response.status_code == 200, url
    return response


def words(response):
    """The page's text, as a reader meets it."""
    return _text(response.text)


def table_rows(response, labelled_by):
    """The text of each body row of the table under a heading."""
    table = re.search(f'role="region" aria-labelledby="{labelled_by}">(.*?)</table>', response.text, re.DOTALL)[1]
    return [_text(row) for row in re.findall(r"<tr.*?</tr>", table.partition("<tbody>")[2], re.DOTALL)]


def charts(who, response):
    """The page's charts, fetched by their download links."""
    links = re.findall(r'href="([^"]+)" download', response.text)
    return [ElementTree.fromstring(get(who, html.unescape(link)).content) for link in links]


def chart_words(chart):
    return " ".join(" ".join(chart.itertext()).split())


def _text(markup):
    return " ".join(html.unescape(strip_tags(re.sub(r"</(t[dh]|d[td])>", " ", markup))).split())

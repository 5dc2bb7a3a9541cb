"""What the tests of the ranking pages share."""

import html
import re
from xml.etree import ElementTree

from django.utils.html import strip_tags

from apps.rankings.runs import latest_runs, start_all_methods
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

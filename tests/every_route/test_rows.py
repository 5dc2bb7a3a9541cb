"""What holds on every page and route, however many rows there are and whatever they say."""

from xml.etree import ElementTree

from django.db import connection
from django.test.utils import CaptureQueriesContext

from apps.projects.changes import changing
from benchmarks.studies import varied_study
from tests.every_route.walking import make_walk
from tests.helpers import make_cast, small_study

HOSTILE = "\"'><script>alert(1)</script><img src=x onerror=alert(1)>{{ 7*7 }}\r\nX-Injected: 漏水 نشتی"


def query_counts(rows):
    walk, counts = make_walk(rows=rows), {}
    client = walk.client("facilitator")
    client.get(walk.urls["api:projects"])
    for name, url in walk.pages_for("facilitator").items():
        with changing(walk.cast.project):
            pass  # A new version, so that nothing comes from a cache.
        with CaptureQueriesContext(connection) as queries:
            assert client.get(url).status_code < 400, name
        counts[name] = len(queries)
    return counts


def test_the_number_of_queries_does_not_grow_with_the_rows(db):
    make_cast(small_study())  # So that both walks have another project to offer rows from.
    few, many = query_counts(5), query_counts(60)
    assert {name: (few[name], count) for name, count in many.items() if count > few[name]} == {}


def test_users_text_stays_text(db):
    study = varied_study(4, 3)
    for row in study["failure_modes"]:
        row.update(dict.fromkeys(["name", "item", "effect", "cause", "detection_controls"], HOSTILE))
    for member in study["members"]:
        member.update(name=HOSTILE, group=HOSTILE)
    fields = {"title": HOSTILE, "description": HOSTILE, "failure_modes": study["failure_modes"]}
    walk = make_walk(**fields)
    walk.cast.project.members.update(name=HOSTILE, group=HOSTILE)
    client, escaped = walk.client("facilitator"), 0
    for name, url in walk.pages_for("facilitator").items():
        response = client.get(url)
        kind = response.headers.get("Content-Type", "")
        assert response.status_code < 400 and "X-Injected" not in response.headers, name
        if "html" in kind or "svg" in kind:
            assert "<script>alert" not in response.text and "<img src=x" not in response.text, name
            escaped += "&lt;script&gt;" in response.text
        if "svg" in kind:
            ElementTree.fromstring(response.content)
    assert escaped > 30

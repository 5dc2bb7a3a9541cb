from django.db import connection
from django.test.utils import CaptureQueriesContext

from benchmarks.studies import varied_study
from tests.api.clients import Api
from tests.api.scene import OPERATIONS, make_scene, undone
from tests.helpers import make_cast, small_study


def count_queries(rows, members):
    make_cast(small_study())  # So that there is another project to offer rows from.
    scene = make_scene(rows, members)
    api = Api(scene.cast.facilitator)
    keys = api.results("failure-modes/", "id")
    cells = [{"failure_mode": key, "factor": "S", "term": 3} for key in keys]
    calls = {(name, method): None for name, method in OPERATIONS if method == "GET"} | {
        ("projects", "POST"): varied_study(rows, 3),
        ("worksheet", "POST"): {"failure_modes": [{"name": key} for key in keys]},
        ("worksheet", "PATCH"): {"failure_modes": [{"id": key, "cause": "Wear"} for key in keys]},
        ("own_ratings", "PATCH"): {"ratings": cells},
        ("agreed_ratings", "PATCH"): {"ratings": cells},
        ("reveal", "POST"): None,
        ("runs", "POST"): {"method": "all"},
        ("copy", "POST"): {"title": "Copy", "keep_ratings": True},
    }
    counts = {}
    for (name, method), body in calls.items():
        with undone(), CaptureQueriesContext(connection) as queries:
            assert api.call(method, scene.path(name), body).status_code < 300, (name, method)
        counts[name, method] = len(queries)
    return counts


def test_the_number_of_queries_does_not_grow_with_rows_or_members(db):
    with undone():
        few = count_queries(rows=5, members=3)
    assert few == count_queries(rows=25, members=6)

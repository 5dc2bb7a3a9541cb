"""A project that has one of everything, so that every route can be called with real ids."""

import re
from contextlib import contextmanager
from dataclasses import dataclass

from django.db import transaction

from apps.actions.services import add_action, rerate
from apps.analysis.rows import delete_failure_mode, propose_failure_mode
from apps.api.urls import urlpatterns
from apps.engine.scales import PRESETS
from apps.exchange.revisions import create_revision
from apps.projects.invitations import create_invitation
from apps.projects.saved_scales import save_scale
from apps.rankings.runs import start_all_methods, start_stability
from apps.ratings.agreed import Agreement, agree
from apps.ratings.rounds import open_round
from benchmarks.studies import varied_study
from tests.api.clients import PREFIX
from tests.every_route import subjects
from tests.helpers import Cast, finish_runs, make_cast, rate

PARAMETER = re.compile(r"<\w+:(\w+)>")
# Each route that needs a token, by name: its path as the schema writes it, and its methods.
ROUTES = {
    route.name: (
        PREFIX + PARAMETER.sub(r"{\1}", str(route.pattern)),
        [method for method in ("GET", "POST", "PUT", "PATCH", "DELETE") if hasattr(route.callback.cls, method.lower())],
    )
    for route in urlpatterns
    if route.name not in ("schema", "docs", "unknown")
}
OPERATIONS = [(name, method) for name, (_path, methods) in ROUTES.items() for method in methods]

CELLS = {"ratings": [{"failure_mode": "FM1", "factor": "S", "term": "7"}]}
# A body that succeeds, for each operation that needs one.
BODIES = {
    ("projects", "POST"): varied_study(2, 2),
    ("project", "PATCH"): {"title": "Renamed", "factor_weights": {"S": 2, "O": 1, "D": 1}},
    ("copy", "POST"): {"title": "Copy", "keep_ratings": True},
    ("runs", "POST"): {"method": "fwgm", "options": {"levels": 5}},
    ("failure_modes", "POST"): {"name": "Leak"},
    ("worksheet", "POST"): {"failure_modes": [{"id": "X", "name": "Leak"}], "after": "FM1"},
    ("worksheet", "PATCH"): {"failure_modes": [{"id": "FM1", "cause": "Wear", "seen": {"cause": "Cause 1"}}]},
    ("move", "POST"): {"after": "FM2"},
    ("proposals", "POST"): {"name": "Leak"},
    ("members", "POST"): {"name": "Member A", "weight": 2},
    ("own_ratings", "PATCH"): CELLS,
    ("priorities", "PUT"): {"importance": {"S": "H"}, "comparisons": [["S", "O", 3], ["O", "D", 3], ["D", "S", 3]]},
    ("agreed_ratings", "PATCH"): CELLS,
    ("actions", "POST"): {"failure_mode": "FM1", "title": "Inspect", "owner": "m1", "due": "2030-01-31"},
    ("rerating", "PUT"): {"after": {"S": 2}},
    ("revisions", "POST"): {"name": "Second review"},
    ("import", "POST"): varied_study(2, 2),
    ("preview_import", "POST"): varied_study(2, 2),
    ("saved_scales", "POST"): {"scale": PRESETS["1-3"].to_object()},
    **subjects.merged("BODIES"),
}
# The scene has a round under way, which can be neither followed nor cancelled, and whose ratings no restore may touch.
BLOCKED_BY_THE_ROUND = (("rounds", "POST"), ("round", "DELETE"), ("restore_revision", "POST"))


@contextmanager
def undone():
    with transaction.atomic():
        yield
        transaction.set_rollback(True)


@dataclass
class Scene:
    cast: Cast
    ids: dict

    def ids_for(self, name):
        return self.ids | {"accept": {"failure_mode_id": "idea"}, "restore": {"failure_mode_id": "FM4"}}.get(name, {})

    def path(self, name):
        """As `Api` takes it."""
        return "/" + ROUTES[name][0].removeprefix(PREFIX).format(**self.ids_for(name))


def make_scene(rows=4, members=3, **fields):
    """Round 1 is revealed and ranked. The facilitator and the rater have rated every row in the blind round 2."""
    cast = make_cast(varied_study(rows, members) | fields)
    facilitator = cast.facilitator
    delete_failure_mode(facilitator, cast.project.failure_modes.get(key="FM4"))
    worksheet = list(cast.project.failure_modes.active())
    open_round(facilitator, [row.key for row in worksheet])
    agree(facilitator, [Agreement(row.key, "D", "5", "As measured") for row in worksheet])
    for row in worksheet[: subjects.ROWS_FURNISHED]:
        action = add_action(facilitator, row, title="Inspect", owner=cast.rater)
        rerate(facilitator, row, {"O": 1})
        invitation = create_invitation(facilitator)
    for member in (facilitator, cast.rater):
        rate(member, {row.key: (10, 10, 10) for row in worksheet})
    propose_failure_mode(cast.rater, {"id": "idea", "name": "Seal hardens"})
    run = start_all_methods(facilitator)[0]
    start_stability(facilitator, draws=10)
    finish_runs()
    ids = {
        "project_id": str(facilitator.project_id),
        "run_id": str(run.pk),
        "method": "rpn",
        "failure_mode_id": "FM1",
        "member_id": "m1",
        "number": 2,
        "action_id": action.pk,
        "invitation_id": invitation.pk,
        "revision_id": create_revision(facilitator, "First review").pk,
        "scale_id": save_scale(facilitator.user, PRESETS["1-5"].to_object()).pk,
        "example_id": "car-lamp",
    }
    return subjects.furnish(Scene(cast, ids))

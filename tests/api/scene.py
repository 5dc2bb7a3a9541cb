"""A project that has one of everything, so that every route can be called with real ids."""

import re
from dataclasses import dataclass

from apps.actions.services import add_action, rerate
from apps.api.urls import urlpatterns
from apps.engine.scales import PRESETS
from apps.exchange.revisions import create_revision
from apps.projects.invitations import create_invitation
from apps.projects.saved_scales import save_scale
from apps.projects.worksheet import delete_failure_mode, propose_failure_mode
from apps.rankings.runs import start_all_methods, start_stability
from apps.ratings.agreed import Agreement, agree
from apps.ratings.rounds import open_round
from benchmarks.studies import varied_study
from tests.api.clients import PREFIX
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
    for row in worksheet:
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
    return Scene(cast, ids)

from django.urls import re_path

from apps.api.errors import unknown_route
from apps.api.resources import (
    actions,
    ballots,
    discussion,
    documentation,
    effects,
    exports,
    files,
    history,
    projects,
    results,
    rounds,
    runs,
    scales,
    team,
    updates,
    worksheet,
)

app_name = "api"
urlpatterns = [
    *projects.routes,
    *runs.routes,
    *results.routes,
    *worksheet.routes,
    *effects.routes,
    *team.routes,
    *rounds.routes,
    *ballots.routes,
    *discussion.routes,
    *actions.routes,
    *history.routes,
    *files.routes,
    *updates.routes,
    *exports.routes,
    *scales.routes,
    *documentation.routes,
    re_path("", unknown_route, name="unknown"),
]

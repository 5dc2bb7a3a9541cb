from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from apps.engine.methods import available_methods
from apps.projects.access import can_view, project_view
from apps.projects.models import Member
from apps.rankings.naming import opening_method
from apps.rankings.topics import cells_to_discuss
from apps.ratings.study import current_study

TOPICS_SHOWN = 10
# The session remembers the choice, so that it survives the way to a cell and back.
CHOSEN_METHOD = "discussion_method"


@project_view(can_view)
def topics(request: HttpRequest, me: Member) -> HttpResponse:
    """The Discuss page's "Discuss first" list."""
    study = current_study(me.project)
    methods = {method.key: method for method in available_methods(study.scale)}
    if request.GET.get("method") in methods:
        request.session[CHOSEN_METHOD] = request.GET["method"]
    chosen = request.session.get(CHOSEN_METHOD)
    method = chosen if chosen in methods else opening_method(me.project)
    found = cells_to_discuss(me.project, method)
    rows = {row.id: row for row in study.failure_modes}
    shown = [
        {**topic, "row": rows[topic["id"]], "factor": study.scale.factor(topic["factor"])}
        for topic in found[:TOPICS_SHOWN]
    ]
    context = {"topics": shown, "total": len(found), "method": method, "methods": methods.values()}
    return render(request, "rankings/topics.html", context)

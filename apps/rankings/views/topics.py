from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from apps.engine.discussion import Topic
from apps.engine.methods import available_methods
from apps.engine.ranks import top_size
from apps.projects.access import can_view, project_view
from apps.projects.models import Member
from apps.rankings.naming import opening_method
from apps.rankings.topics import cells_to_discuss
from apps.ratings.study import current_study

TOPICS_SHOWN = 10
# The session remembers the choices, so that they survive the way to a cell and back.
CHOSEN_METHOD = "discussion_method"
TOP_ONLY = "discussion_top_only"


@project_view(can_view)
def topics(request: HttpRequest, me: Member) -> HttpResponse:
    """The Discuss page's "Discuss first" list."""
    study = current_study(me.project)
    methods = {method.key: method for method in available_methods(study.scale)}
    if request.GET.get("method") in methods:
        request.session[CHOSEN_METHOD] = request.GET["method"]
    chosen = request.session.get(CHOSEN_METHOD)
    method = chosen if chosen in methods else opening_method(me.project)
    if "cells" in request.GET:
        request.session[TOP_ONLY] = request.GET["cells"] == "top"
    top, top_only = top_size(None, len(methods[method].panel(study).rows)), request.session.get(TOP_ONLY, False)
    every = cells_to_discuss(me.project, method)
    touching = [topic for topic in every if min(_ranks(topic)) <= top]
    rows = {row.id: row for row in study.failure_modes}
    found = touching if top_only else every
    shown = [
        {
            **topic,
            "row": rows[topic["id"]],
            "factor": study.scale.factor(topic["factor"]),
            "decides_top": min(_ranks(topic)) <= top < max(_ranks(topic)),
        }
        for topic in found[:TOPICS_SHOWN]
    ]
    context = {
        "topics": shown,
        "total": len(found),
        "counts": {"all": len(every), "top": len(touching)},
        "top": top,
        "top_only": top_only,
        "method": method,
        "methods": methods.values(),
    }
    return render(request, "rankings/topics.html", context)


def _ranks(topic: Topic) -> tuple[int, int]:
    return topic["rank_if_lowest"], topic["rank_if_highest"]

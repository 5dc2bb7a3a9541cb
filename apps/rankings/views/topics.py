from collections.abc import Collection
from math import inf

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from apps.engine.discussion import Topic
from apps.engine.methods import available_methods
from apps.engine.ranks import top_size
from apps.projects.access import can_view, project_view
from apps.projects.models import Member, Project
from apps.rankings.naming import project_method
from apps.rankings.shown import current_listing
from apps.rankings.topics import cells_to_discuss

TOPICS_SHOWN = 10
# The session remembers the choices, so that they survive the way to a cell and back.
CHOSEN_METHOD = "discussion_method"
TOP_ONLY = "discussion_top_only"


@project_view(can_view)
def topics(request: HttpRequest, me: Member) -> HttpResponse:
    """The Discuss page's "Discuss first" list."""
    listing = current_listing(me.project)
    study = listing.study
    methods = {method.key: method for method in available_methods(study.scale)}
    method = _method_to_show(request, me.project, methods)
    if "cells" in request.GET:
        request.session[TOP_ONLY] = request.GET["cells"] == "top"
    top, top_only = top_size(None, len(methods[method].panel(study).rows)), request.session.get(TOP_ONLY, False)
    every = cells_to_discuss(me.project, method)
    touching = [topic for topic in every if topic["reason"] or min(_ranks(topic)) <= top]
    found = touching if top_only else every
    shown = [
        {
            **topic,
            "entry": listing.entries[topic["id"]],
            "effect": listing.effects.get(topic["effect"] or ""),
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


def _method_to_show(request: HttpRequest, project: Project, methods: Collection[str]) -> str:
    """The project's. A look at another lasts only within this project, and until that is given a new method."""
    usual = project_method(project)
    key = f"{CHOSEN_METHOD}:{project.pk}"
    if request.GET.get("method") in methods:
        request.session[key] = {"instead_of": usual, "method": request.GET["method"]}
    look = request.session.get(key, {})
    return look["method"] if look.get("instead_of") == usual and look["method"] in methods else usual


def _ranks(topic: Topic) -> list[float]:
    return [topic["rank_if_lowest"] or inf, topic["rank_if_highest"] or inf]

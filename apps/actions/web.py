"""Searching, and choosing a method, on the pages of actions, history and the report."""

from collections.abc import Collection, Iterable
from functools import reduce
from operator import or_

from django.db.models import Q
from django.http import HttpRequest

from apps.engine.fields import printable
from apps.engine.limits import MAX_NAME_LENGTH
from apps.projects.models import Project
from apps.rankings.naming import opening_method

MAX_SEARCH_WORDS = 10


def matching(request: HttpRequest, fields: Iterable[str]) -> Q:
    """Rows in which every word of `?q=` stands in one of these fields."""
    words = printable(request.GET.get("q", ""), MAX_NAME_LENGTH).split()[:MAX_SEARCH_WORDS]
    return Q(*(reduce(or_, (Q(**{f"{field}__icontains": word}) for field in fields)) for word in words))


def chosen_method(request: HttpRequest, project: Project, fitting: Collection[str], run: Collection[str] = ()) -> str:
    """`?method=`, or else one that has been run, preferably the one that the results open on, or else the first."""
    by_preference = sorted(run, key=lambda key: key != opening_method(project))
    return next(key for key in (request.GET.get("method", ""), *by_preference, *fitting) if key in fitting)

"""The administrators' list of the projects that exist. It shows nothing of what they hold."""

from collections import defaultdict

from django import forms
from django.contrib import messages
from django.db.models.functions import Lower
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_http_methods

from apps.accounts.models import User
from apps.accounts.people import find_account
from apps.accounts.views.administration import administrators_only
from apps.engine.errors import InputError
from apps.projects.handover import facilitators, hand_over, projects_with_standing
from apps.projects.web import page_of


class HandOverForm(forms.Form):
    project = forms.UUIDField()
    successor = forms.CharField()


@administrators_only
@require_http_methods(["GET", "POST"])
@never_cache
def all_projects(request: HttpRequest, administrator: User) -> HttpResponse:
    if request.method == "POST":
        try:
            seat_name, title = _hand_over(request, administrator)
        except InputError as error:
            messages.error(request, error.message)
        else:
            messages.success(request, _("%(name)s now facilitates “%(title)s”.") % {"name": seat_name, "title": title})
            return redirect("workspace:all_projects")
    page = page_of(request, projects_with_standing().order_by("is_led", Lower("title"), "pk"))
    leaders = defaultdict(list)
    for seat in facilitators().filter(project__in=[project.pk for project in page]).select_related("user"):
        leaders[seat.project_id].append(seat.user)
    context = {"page": page, "listed": [(project, list(filter(None, leaders[project.pk]))) for project in page]}
    return render(request, "home/all_projects.html", context)


def _hand_over(request: HttpRequest, administrator: User) -> tuple[str, str]:
    form = HandOverForm(request.POST)
    successor = find_account(form.cleaned_data["successor"]) if form.is_valid() else None
    if successor is None:
        raise InputError("successor", _("No account has this username or e-mail address."))
    seat = hand_over(administrator, form.cleaned_data["project"], successor)
    return seat.name, seat.project.title

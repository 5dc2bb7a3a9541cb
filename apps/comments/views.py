from itertools import groupby
from typing import Any

from django import forms
from django.core.exceptions import PermissionDenied
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from apps.analysis.models import FailureMode
from apps.comments import threads
from apps.comments.models import Comment
from apps.engine.fields import printable, read_whole_number
from apps.projects.access import can_view, project_view
from apps.projects.forms import paragraph
from apps.projects.models import Member
from apps.projects.web import errors_onto, page_of

LARGEST_ID = 2**53


class CommentForm(forms.Form):
    text = paragraph(
        gettext_lazy("Add a comment"),
        required=True,
        help_text=gettext_lazy("The whole team sees it, with your name."),
    )


@project_view(can_view)
def open_threads(request: HttpRequest, me: Member) -> HttpResponse:
    comments = Comment.objects.of(me.project).unresolved().with_names()
    ordered = comments.order_by("failure_mode__position", "failure_mode", "pk")
    by_row = [(row, list(thread)) for row, thread in groupby(ordered, key=lambda comment: comment.failure_mode)]
    return render(request, "comments/open_threads.html", {"page": page_of(request, by_row, 50)})


@project_view(can_view)
def counts(request: HttpRequest, me: Member) -> HttpResponse:
    return JsonResponse({key: count._asdict() for key, count in threads.counts_by_row(me.project).items()})


@project_view(can_view, ("GET", "POST"))
def thread(request: HttpRequest, me: Member) -> HttpResponse:
    """A page of its own, or with htmx the content of the worksheet's dialog."""
    row = get_object_or_404(me.project.failure_modes.active(), key=printable(request.GET.get("failure_mode", "")))
    form = CommentForm(request.POST if "text" in request.POST else None)
    if request.method == "POST" and _carry_out(request, me, row, form):
        return redirect(request.get_full_path())
    context: dict[str, Any] = {"row": row, "form": form, "comments": list(row.comments.with_names())}
    context["is_open"] = any(comment.resolved_at is None for comment in context["comments"])
    context["can_resolve"] = threads.can_resolve(me, row)
    context["url"] = request.get_full_path()
    parts = {"comment-list": "comments/list.html", "comment-thread": "comments/thread.html"}
    return render(request, parts.get(request.headers.get("HX-Target", ""), "comments/page.html"), context)


def _carry_out(request: HttpRequest, me: Member, row: FailureMode, form: CommentForm) -> bool:
    if "resolve" in request.POST:
        if not threads.can_resolve(me, row):
            raise PermissionDenied(_("Only those who edit the worksheet resolve other people's comments."))
        threads.resolve(me, row, read_whole_number(request.POST["resolve"], "resolve", 0, LARGEST_ID))
        return True
    if "reopen" in request.POST:
        threads.reopen(row)
        return True
    if form.is_valid():
        with errors_onto(form):
            threads.add_comment(me, row, form.cleaned_data["text"])
            return True
    return False

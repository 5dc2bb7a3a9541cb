"""The list of findings, one check or one row at a time, and the worksheet's marks."""

from collections import defaultdict
from threading import Lock
from typing import Any

from django import forms
from django.contrib import messages
from django.core.exceptions import PermissionDenied
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy, ngettext

from apps.checks import waiving
from apps.checks.findings import are_due, can_see_findings, findings_of
from apps.checks.places import Places
from apps.checks.shown import groups_of, lines_of, title_of
from apps.engine.checks import CHECKS, by_check
from apps.engine.checks.base import Finding
from apps.engine.errors import InputError
from apps.engine.fields import printable
from apps.projects.access import project_view
from apps.projects.forms import paragraph
from apps.projects.models import Member
from apps.projects.web import page_of
from apps.ratings.study import current_study

PAGE_SIZE = 50
# The grid's empty and grey ratings say these already, so their mark shows only on the row in hand.
PLAIN_TO_SEE = ("unrated", "undecided")
LOCKS = [Lock() for _lock in range(16)]


class WaiverForm(forms.Form):
    reason = paragraph(gettext_lazy("Reason for waiving"), rows=2, required=True)


@project_view(can_see_findings, ("GET", "POST"))
def finding_list(request: HttpRequest, me: Member) -> HttpResponse:
    shows_waived = request.GET.get("show") == "waived"
    form = WaiverForm(request.POST if request.method == "POST" and not shows_waived else None)
    if request.method == "POST":
        if not me.is_facilitator:
            raise PermissionDenied(_("Your role in this project does not allow this. Ask the facilitator."))
        if (shows_waived or form.is_valid()) and _change(request, me, form):
            return redirect(request.get_full_path())
    findings, study = findings_of(me.project), current_study(me.project)
    listed = findings.waived if shows_waived else findings.open
    chosen = _chosen(request, listed)
    page = page_of(request, chosen["findings"], PAGE_SIZE)
    shown = list(page)
    places = Places(me, shown, request.get_full_path())
    context = {
        "open_count": len(findings.open),
        "waived_count": len(findings.waived),
        "shows_waived": shows_waived,
        "groups": groups_of(listed, study),
        "page": page,
        "lines": [(line, places.links(line.finding)) for line in lines_of(shown, study)],
        "ticked": request.POST.getlist("finding"),
        "form": form,
    }
    return render(request, "checks/list.html", context | chosen)


@project_view(can_see_findings)
def marks(request: HttpRequest, me: Member) -> HttpResponse:
    """`rows` has, for each row with open findings, their checks by their places in `checks`."""
    places = {code: place for place, code in enumerate(CHECKS)}
    rows = defaultdict(list)
    # After a change, every open worksheet asks at once. One runs the checks, and the others wait for it.
    with LOCKS[me.project_id.int % len(LOCKS)]:
        findings = findings_of(me.project).open if are_due(me.project) else []
    for finding in findings:
        for id in finding.rows:
            rows[id].append(places[finding.code])
    checks = [{"title": title_of(check), "is_quiet": check.code in PLAIN_TO_SEE} for check in CHECKS.values()]
    return JsonResponse({"checks": checks, "rows": rows})


def _chosen(request: HttpRequest, listed: list[Finding]) -> dict[str, Any]:
    """A row's findings or a check's. Once a check has none left, the first that has takes its place."""
    if row := printable(request.GET.get("row", "")):
        return {"row": row, "findings": [finding for finding in listed if row in finding.rows]}
    groups = by_check(listed)
    if not groups:
        return {"findings": []}
    code = request.GET["code"] if request.GET.get("code") in groups else next(iter(groups))
    findings = groups[code]
    return {"code": code, "title": title_of(CHECKS[code]), "findings": findings, "token": waiving.token_of(findings)}


def _change(request: HttpRequest, me: Member, form: WaiverForm) -> bool:
    """False if it was refused. The page is then shown again, with what was typed."""
    code, _colon, token = request.POST.get("all", "").partition(":")
    selection = (
        waiving.Selection(code=code, seen=token) if token else waiving.Selection(request.POST.getlist("finding"))
    )
    try:
        if form.is_bound:
            count = waiving.waive(me, selection, form.cleaned_data["reason"])
            text = ngettext("%(count)s finding is waived.", "%(count)s findings are waived.", count)
        else:
            count = waiving.unwaive(me, selection)
            text = ngettext("%(count)s finding is open again.", "%(count)s findings are open again.", count)
    except InputError as error:
        me.project.refresh_from_db()
        messages.error(request, error.message)
        return False
    messages.success(request, text % {"count": count})
    return True

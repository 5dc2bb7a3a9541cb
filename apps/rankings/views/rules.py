from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext as _

from apps.engine.study.mamdani_rules import INPUT_TERMS, MONOTONE_RULES, OUTPUT_TERMS, PUBLISHED_RULES
from apps.projects.access import can_facilitate, can_view, project_view
from apps.projects.models import Member
from apps.rankings import rule_table
from apps.rankings.views.starting import go_to


@project_view(can_view)
def rules(request: HttpRequest, me: Member) -> HttpResponse:
    tables = {"monotone": (_("Corrected"), MONOTONE_RULES), "published": (_("As published"), PUBLISHED_RULES)}
    if me.project.mamdani_rules:
        tables = {"custom": (_("This project’s"), me.project.mamdani_rules)} | tables
    shown = request.GET["table"] if request.GET.get("table") in tables else next(iter(tables))
    table = tables[shown][1]
    context = {
        "tables": [(name, label) for name, (label, _table) in tables.items()],
        "shown": shown,
        "planes": rule_table.planes(table),
        "inversions": rule_table.inversions(table),
        "input_terms": INPUT_TERMS,
        "levels": list(enumerate(OUTPUT_TERMS, start=1)),
    }
    return render(request, "rankings/rules.html", context)


@project_view(can_facilitate, ("POST",))
def check_rules(request: HttpRequest, me: Member) -> HttpResponse:
    inversions = rule_table.inversions(rule_table.read_table(request.POST))
    return render(request, "rankings/parts/inversions.html", {"inversions": inversions})


@project_view(can_facilitate, ("POST",))
def save_rules(request: HttpRequest, me: Member) -> HttpResponse:
    table = None if "remove" in request.POST else rule_table.read_table(request.POST)
    rule_table.rank_by_rules(me, table)
    messages.success(request, _("Saved the rule table.") if table else _("Removed this project’s rule table."))
    return go_to(me, "mamdani")

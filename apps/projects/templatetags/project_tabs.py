from typing import Any

from django import template
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from apps.projects.access import can_facilitate, can_rate, can_view

register = template.Library()

TABS = (
    ("overview", _("Overview"), "workspace:overview", can_view),
    ("worksheet", _("Worksheet"), "workspace:worksheet", can_view),
    ("team", _("Team"), "projects:team", can_view),
    ("rate", _("Rate"), "ratings:rate", can_rate),
    ("discuss", _("Discuss"), "ratings:discuss", can_view),
    ("results", _("Results"), "rankings:results", can_view),
    ("compare", _("Compare"), "rankings:compare", can_view),
    ("actions", _("Actions"), "actions:list", can_view),
    ("report", _("Report"), "exchange:report", can_view),
    ("history", _("History"), "exchange:history", can_view),
    ("settings", _("Settings"), "workspace:settings", can_facilitate),
)


@register.inclusion_tag("parts/tabs.html", takes_context=True)
def tabs(context: template.Context, current: str) -> dict[str, Any]:
    member = context["me"]
    shown = [
        {"name": name, "label": label, "url": reverse(route, args=[member.project_id])}
        for name, label, route, right in TABS
        if right(member)
    ]
    return {"tabs": shown, "current": current}

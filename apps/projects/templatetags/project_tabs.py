from typing import Any

from django import template
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from apps.projects.access import can_edit, can_facilitate, can_rate, can_view
from apps.projects.models import Member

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
# A guest who came to rate sees only what is theirs. One who came to observe, came to read it all.
GUEST_TABS = (
    ("worksheet", _("Worksheet"), "workspace:worksheet", can_edit),
    ("rate", _("Rate"), "ratings:rate", can_rate),
    ("summary", _("Summary"), "workspace:summary", can_view),
    ("actions", _("Your actions"), "actions:list", can_view),
)


def _is_guest_rater(member: Member) -> bool:
    return member.is_guest and member.votes


@register.simple_tag
def project_home(member: Member) -> str:
    return reverse("workspace:summary" if _is_guest_rater(member) else "workspace:overview", args=[member.project_id])


@register.inclusion_tag("parts/tabs.html", takes_context=True)
def tabs(context: template.Context, current: str) -> dict[str, Any]:
    member = context["me"]
    is_guest = _is_guest_rater(member)
    shown = []
    for name, label, route, right in GUEST_TABS if is_guest else TABS:
        query = {"show": "mine"} if is_guest and name == "actions" else None
        if right(member):
            shown.append({"name": name, "label": label, "url": reverse(route, args=[member.project_id], query=query)})
    return {"tabs": shown, "current": current}

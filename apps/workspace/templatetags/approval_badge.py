from typing import Any

from django import template
from django.urls import reverse

from apps.exchange.approval.stamps import headline
from apps.projects.models import Project
from apps.workspace.home.figures import Figures

register = template.Library()

TONES = {"approved": "low", "waiting": "accent", "changed": "medium", "returned": "high", "damaged": "high"}


@register.inclusion_tag("home/approval_badge.html")
def approval_badge(project: Project, figures: Figures) -> dict[str, Any]:
    state = figures["approval"]
    if state in ("draft", "changed", "saved"):
        url = reverse("exchange:approvals", args=[project.pk])
    else:
        url = reverse("exchange:approval", args=[project.pk, figures["revision_id"]])
    return {"url": url, "tone": TONES.get(state), "headline": headline(state, figures["revision"])}

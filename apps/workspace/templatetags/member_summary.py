from typing import Any

from django import template

from apps.projects.models import Member
from apps.workspace.summary import Summary

register = template.Library()


@register.inclusion_tag("workspace/summary_body.html")
def member_summary(member: Member) -> dict[str, Any]:
    return {"summary": Summary(member), "project": member.project}

from typing import Any

from django import template
from django.conf import settings

from apps.accounts.models import User
from apps.digests.models import Subscription

register = template.Library()


@register.inclusion_tag("digests/setting.html")
def digest_setting(user: User) -> dict[str, Any]:
    is_stopped = Subscription.objects.filter(user=user, is_wanted=False).exists()
    return {"has_mail": bool(settings.EMAIL_HOST), "has_address": bool(user.email), "is_wanted": not is_stopped}

from django.conf import settings
from django.db import models

from apps.projects.models import new_secret


class Subscription(models.Model):
    """Whether a person wants the digest, and what it has told them. Without one, they do want it."""

    user = models.OneToOneField(settings.AUTH_USER_MODEL, models.CASCADE, primary_key=True)
    is_wanted = models.BooleanField(default=True)
    # Of the link that stops it. It can do nothing else.
    secret = models.CharField(max_length=64, unique=True, default=new_secret)
    # The day of the last attempt.
    last_day = models.DateField(null=True, blank=True)
    # The `news.marks` of all that was waiting at the last digest.
    told = models.JSONField(default=list, blank=True)

"""The Celery app: on Redis if one is configured, else in memory for the embedded worker."""

from celery import Celery
from django.conf import settings

app = Celery("riskroom", broker=settings.REDIS_URL or "memory://", include=["apps.rankings.tasks"])
app.conf.update(task_ignore_result=True, broker_transport_options={"polling_interval": 0.02})
app.set_default()

"""The Celery app: on Redis if one is configured, else in memory for the embedded worker."""

import ssl

from celery import Celery
from django.conf import settings

# Without timeouts, a frozen Redis would hold whoever speaks to it for ever.
REDIS_OPTIONS = {"socket_timeout": 5, "socket_connect_timeout": 2, "socket_keepalive": True, "max_retries": 0}
MEMORY_OPTIONS = {"polling_interval": 0.02}


def make_app() -> Celery:
    """Becomes the current app of the thread that calls this."""
    broker = settings.REDIS_URL or "memory://localhost"
    # Celery's Django fix-up would put the working folder on the import path and reconnect for every task.
    app = Celery("riskroom", broker=broker, include=["apps.rankings.tasks"], fixups=[])
    app.conf.update(
        broker_transport_options=REDIS_OPTIONS if settings.REDIS_URL else MEMORY_OPTIONS,
        # Left to itself, Celery would accept any certificate.
        broker_use_ssl={"ssl_cert_reqs": ssl.CERT_REQUIRED} if broker.startswith("rediss:") else False,
        broker_connection_max_retries=None,
        broker_connection_retry_on_startup=True,
        broker_channel_error_retry=True,
        task_ignore_result=True,
        task_publish_retry=False,
        worker_enable_remote_control=False,
        worker_prefetch_multiplier=1,
    )
    return app

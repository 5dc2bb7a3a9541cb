from django.apps import AppConfig

from fmea_site import checks  # noqa: F401
from fmea_site.celery import make_app


class SiteConfig(AppConfig):
    name = "fmea_site"

    def ready(self) -> None:
        # Runs are sent through the default Celery app, so it must exist before the first request.
        make_app().set_default()

from django.apps import AppConfig


class SiteConfig(AppConfig):
    name = "fmea_site"

    def ready(self) -> None:
        # Tasks are sent through the default Celery app, so it must exist before the first request.
        from fmea_site import celery  # noqa: F401

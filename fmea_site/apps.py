from django.apps import AppConfig
from django.utils import translation

from apps.engine import language
from fmea_site import checks  # noqa: F401
from fmea_site.celery import make_app


class SiteConfig(AppConfig):
    name = "fmea_site"

    def ready(self) -> None:
        language.plug_in(translation)

        # Runs are sent through the default Celery app, so it must exist before the first request.
        make_app().set_default()

        # These need the models, which are only now loaded.
        from apps.actions.study import rerated_study
        from apps.rankings import follow_up

        follow_up.rerated_study = rerated_study

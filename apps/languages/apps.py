from django.apps import AppConfig
from django.contrib.auth.signals import user_logged_in

from apps.languages.choosing import remember_for_mail


class LanguagesConfig(AppConfig):
    name = "apps.languages"

    def ready(self) -> None:
        user_logged_in.connect(remember_for_mail)

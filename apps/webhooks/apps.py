from django.apps import AppConfig


class WebhooksConfig(AppConfig):
    name = "apps.webhooks"

    def ready(self) -> None:
        # Importing it connects its receivers.
        from apps.webhooks import events  # noqa: F401

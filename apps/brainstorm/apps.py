from django.apps import AppConfig


class BrainstormConfig(AppConfig):
    name = "apps.brainstorm"

    def ready(self) -> None:
        from apps.brainstorm.sessions import follow_renaming
        from apps.worksheet.renaming import renamed

        renamed.connect(follow_renaming)

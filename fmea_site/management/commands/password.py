from typing import Any

from django.core.management.base import CommandError, CommandParser

from apps.accounts.links import site_url
from apps.accounts.people import find_account, password_reset_path
from fmea_site import database
from fmea_site.management.base import SiteCommand


class Command(SiteCommand):
    help = "Prints a link on which the owner of an account chooses a new password. It works once, for a day."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("username", metavar="USERNAME", help="or the account's e-mail address")

    def handle(self, *args: Any, username: str, **options: Any) -> None:
        database.migrate()
        user = find_account(username)
        if user is None or not user.is_active:
            raise CommandError(f"There is no active account “{username}”.")
        self.say(site_url() + password_reset_path(user))

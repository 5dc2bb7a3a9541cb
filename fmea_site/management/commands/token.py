from typing import Any

from django.core.exceptions import ValidationError
from django.core.management.base import CommandError, CommandParser

from apps.accounts.people import create_script_account, find_account
from apps.accounts.tokens import create_token
from fmea_site import database
from fmea_site.management.base import SiteCommand


class Command(SiteCommand):
    help = "Prints a new API token, and nothing else."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("username", metavar="USERNAME")
        parser.add_argument("--create-user", action="store_true", help="if need be, make the account, with no password")
        parser.add_argument("--read-only", action="store_true", help="the token can read, but change nothing")

    def handle(self, *args: Any, username: str, create_user: bool, read_only: bool, **options: Any) -> None:
        database.migrate()
        try:
            user = find_account(username) or (create_script_account(username) if create_user else None)
        except ValidationError as error:
            raise CommandError(f"USERNAME: {' '.join(error.messages)}") from None
        if user is None:
            raise CommandError(f"There is no account “{username}”. Add --create-user to make it.")
        if not user.is_active:
            raise CommandError(f"The account “{username}” has been deactivated.")
        self.say(create_token(user, "Command line", read_only=read_only))

from typing import Any

from django.core.management.base import CommandParser

from apps.accounts.invitations import VALIDITY, invite
from apps.accounts.links import site_url
from fmea_site import database
from fmea_site.management.base import SiteCommand


class Command(SiteCommand):
    help = f"Prints a link that creates one account. It works for {VALIDITY.days} days."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument(
            "note", nargs="?", default="", metavar="NOTE", help="who it is for; shown to administrators"
        )
        parser.add_argument("--admin", action="store_true", help="the account will be an administrator")

    def handle(self, *args: Any, note: str, admin: bool, **options: Any) -> None:
        database.migrate()
        self.say(site_url() + invite(note, administrator=admin))

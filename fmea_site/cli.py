"""The `riskroom` command."""

import os
import sys

FILE_COMMANDS = ("rank", "compare")


def main() -> None:
    arguments = sys.argv[1:]
    if arguments and arguments[0] in FILE_COMMANDS:
        # These need no database or data folder, so Django is never loaded.
        from fmea_site import file_commands

        sys.exit(file_commands.main(arguments))

    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "fmea_site.settings")
    from django.core.management import execute_from_command_line

    execute_from_command_line(["riskroom", *arguments])

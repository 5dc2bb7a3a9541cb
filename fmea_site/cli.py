"""The `riskroom` command."""

import gc
import io
import os
import sys
from importlib import import_module
from importlib.metadata import version

FILE_COMMANDS = ("rank", "compare", "trust", "lint")
# By Python's default, a tenth of the start goes on looking for garbage among modules that stay.
NEW_OBJECTS_BETWEEN_COLLECTIONS = 20_000

HELP = """\
usage: riskroom COMMAND [OPTIONS]

Collaborative FMEA: rate in words, rank by eight methods.

Run the site:
  serve      Start the site, with its worker unless REDIS_URL is set
  worker     Start a worker that takes runs from Redis

Work on a file, with no site:
  rank       Rank a study file or a spreadsheet by one method
  compare    Compare all the methods on a study file or a spreadsheet
  trust      Say how far each rank could move with another such team
  lint       List what an auditor would find in a study file or a spreadsheet

Look after accounts:
  invite     Print a one-time link that creates an account
  password   Print a one-time link that sets an account's password
  token      Print a new API token

Look after the data:
  backup     Write everything into one file
  restore    Load a backup, into SQLite or PostgreSQL
  migrate    Bring the database up to date (starting the site does this too)
  check      Check the settings; with --deploy, for a public site

`riskroom COMMAND --help` tells more, and `riskroom --version` names the release.
Settings come from the environment: RISKROOM_DATA_DIR, RISKROOM_URL, DATABASE_URL, REDIS_URL and others."""


def main() -> None:
    gc.set_threshold(NEW_OBJECTS_BETWEEN_COLLECTIONS)
    _print_any_script()
    match sys.argv[1:]:
        case [] | ["-h" | "--help" | "help"]:
            print(HELP)
        case ["--version" | "version"]:
            print(f"riskroom {version('riskroom')}")
        case ["help", command] if command in FILE_COMMANDS:
            _run_on_file([command, "--help"])
        case [command, *_] as arguments if command in FILE_COMMANDS:
            _run_on_file(arguments)
        case arguments:
            _run_on_site(arguments)


def _print_any_script() -> None:
    """Windows would write redirected output in a code page that cannot hold every name."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding=stream.encoding if stream.isatty() else "utf-8", errors="backslashreplace")


def _run_on_file(arguments: list[str]) -> None:
    """These need no database or data folder, so Django is never loaded."""
    from fmea_site import file_commands

    sys.exit(file_commands.main(arguments))


def _run_on_site(arguments: list[str]) -> None:
    from django.core.exceptions import ImproperlyConfigured
    from django.core.management import execute_from_command_line
    from django.db import DatabaseError

    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "fmea_site.settings")
    try:
        # Django would keep a refused setting to itself until something else fails for want of it.
        import_module(os.environ["DJANGO_SETTINGS_MODULE"])
        execute_from_command_line(["riskroom", *arguments])
    except ImproperlyConfigured as error:
        sys.exit(f"riskroom: {error}")
    except DatabaseError as error:
        from fmea_site.database import explain

        sys.exit(f"riskroom: {explain(error)}")
    except KeyboardInterrupt:
        sys.exit(130)

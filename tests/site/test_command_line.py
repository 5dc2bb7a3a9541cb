import io
import re
import sys
from importlib.metadata import version

import pytest
from django.core.management import CommandError, call_command, find_commands

from fmea_site import cli
from tests.processes import ROOT


@pytest.fixture
def printed_by(monkeypatch, capsys):
    def run(*arguments):
        monkeypatch.setattr(sys, "argv", ["riskroom", *arguments])
        cli.main()
        return capsys.readouterr().out

    return run


def test_the_help_lists_riskrooms_own_commands(printed_by):
    own = find_commands(str(ROOT / "fmea_site" / "management"))

    listed = set(re.findall(r"^  (\w+) ", printed_by("--help"), re.MULTILINE))
    assert listed == {*own, "rank", "compare", "trust", "lint", "check"}


def test_the_version_is_the_packages(printed_by):
    assert printed_by("--version") == f"riskroom {version('riskroom')}\n"


def test_a_commands_help_shows_only_its_own_options(printed_by):
    assert set(re.findall(r"--[\w-]+", printed_by("help", "serve"))) == {"--help", "--host", "--port"}


def test_output_that_windows_redirects_can_hold_any_name(monkeypatch):
    redirected = io.TextIOWrapper(io.BytesIO(), "cp1252", write_through=True)
    monkeypatch.setattr(sys, "stdout", redirected)
    monkeypatch.setattr(sys, "argv", ["riskroom", "shell", "--no-imports", "-c", "print('王')"])

    cli.main()

    assert redirected.buffer.getvalue().decode().strip() == "王"


def test_a_separate_worker_needs_redis():
    with pytest.raises(CommandError, match="needs REDIS_URL"):
        call_command("worker")


def test_a_port_out_of_range_is_refused():
    with pytest.raises(CommandError, match="from 0 to 65535"):
        call_command("serve", "--port", "70000")

import os
import re
import signal
import socket

import pytest
import requests

from fmea_site.network import lan_addresses
from tests.helpers import example, missing
from tests.processes import RISKROOM, free_port
from tests.system.clients import Browser, Facilitator
from tests.system.services import query

pytestmark = pytest.mark.slow


def test_a_fresh_site_gets_its_first_account_ranks_and_stops_cleanly(fresh_site):
    site = fresh_site
    facilitator = Facilitator(site)
    server = site.serve(own_group=True)
    link, browser = site.first_account_link(server), Browser()

    assert link in server.output
    assert "no account yet" in browser.get(site.url).text
    assert browser.create_account(link, "owner").headers["Location"] == "/"
    assert "owner" in browser.get(site.url).text
    assert requests.get(link).status_code == 404
    assert facilitator.finished(facilitator.start(facilitator.create(example("car-lamp"))))["status"] == "done"
    assert site.output_of("invite").startswith(f"{site.url}/accounts/invited/")

    # A terminal sends Ctrl-C to the whole process group.
    os.killpg(server.pid, signal.SIGINT)
    assert server.wait(20) == 0
    assert server.output.endswith("\n\nRiskroom has stopped.\n")

    again = site.serve()
    assert "owner" in browser.get(site.url).text
    assert "/accounts/first/" not in again.output
    again.terminate()
    assert again.wait(20) == 0
    assert again.output.endswith("\n\nRiskroom has stopped.\n")


def test_serving_the_room_puts_the_machines_network_address_in_links(site):
    if not lan_addresses():
        missing("This machine has no network address.")
    address = f"{lan_addresses()[0]}:{site.port}"
    facilitator = Facilitator(site)
    site.serve("--host", "0.0.0.0")

    link = facilitator.post(f"projects/{facilitator.create(example('car-lamp'))}/invitations/")["url"]

    assert link.startswith(f"http://{address}/")
    # Over loopback, with the headers that a phone would send.
    over_loopback, headers = link.replace(f"http://{address}", site.url), {"Host": address}
    token = requests.get(over_loopback, headers=headers).cookies["csrftoken"]
    headers |= {"Origin": f"http://{address}", "Cookie": f"csrftoken={token}", "X-CSRFToken": token}
    assert requests.post(over_loopback, {"name": "Rater 1"}, headers=headers, allow_redirects=False).status_code == 302


@pytest.mark.parametrize("database", ["sqlite", "postgresql"])
def test_processes_that_start_together_migrate_in_turn(fresh_site, database, request):
    site = fresh_site
    if database == "postgresql":
        site.settings["DATABASE_URL"] = request.getfixturevalue("postgresql").new_database()
    commands = [site.start([*RISKROOM, "token", "script", "--create-user"]) for _ in range(3)]

    for command in commands:
        assert command.wait(120) == 0, command.output
        assert re.fullmatch(r"rr_\S+\n", command.output)
    assert query(site, "SELECT count(*) FROM accounts_user") == [(1,)]


def test_a_taken_port_is_explained(site):
    with socket.create_server(("127.0.0.1", site.port)):
        refused = site.run("serve", "--port", site.port)

    assert refused.returncode == 1
    assert (
        refused.stderr
        == f"CommandError: Port {site.port} is taken. Stop what uses it, or choose another with --port.\n"
    )


@pytest.mark.parametrize(
    ("url", "complaint"),
    [
        ("postgres//riskroom:hunter2@127.0.0.1/riskroom", "DATABASE_URL must look like"),
        ("postgres://riskroom:hunter2@127.0.0.1:{port}/riskroom", "Cannot use the PostgreSQL database riskroom"),
        ("sqlite:///{folder}/no/such/folder/file", "Cannot use the SQLite file"),
    ],
)
def test_a_bad_database_url_is_explained_without_its_password(site, url, complaint):
    url = url.format(port=free_port(), folder=site.folder)

    refused = site.run("serve", "--port", site.port, DATABASE_URL=url)

    assert refused.returncode == 1
    assert complaint in refused.stderr
    assert "Traceback" not in refused.stderr
    assert "hunter2" not in refused.stderr


def test_the_production_settings_pass_the_deployment_checks(site):
    report = site.output_of("check", "--deploy", "--fail-level", "WARNING", RISKROOM_URL="https://riskroom.example.com")

    assert report == "System check identified no issues (0 silenced).\n"


def test_behind_an_https_proxy_cookies_are_secure_and_plain_http_is_sent_on(site):
    site.serve(RISKROOM_URL="https://riskroom.example.com")
    page, host = f"{site.url}/accounts/login/", {"Host": "riskroom.example.com"}

    plain = requests.get(page, headers=host, allow_redirects=False)
    proxied = requests.get(page, headers=host | {"X-Forwarded-Proto": "https"}, allow_redirects=False)

    assert plain.headers["Location"] == "https://riskroom.example.com/accounts/login/"
    assert proxied.status_code == 200
    assert "Secure" in proxied.headers["Set-Cookie"]
    assert "max-age=31536000" in proxied.headers["Strict-Transport-Security"]
    assert requests.get(f"{site.url}/healthz", headers={"Host": "probe"}, allow_redirects=False).status_code == 200

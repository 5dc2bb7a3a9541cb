"""What can be checked without Docker. tests/system/test_deployment.py runs the services' commands."""

import re
from urllib.parse import urlsplit

import yaml

from tests.processes import ROOT

COMPOSE = yaml.safe_load((ROOT / "docker-compose.yml").read_text())
SERVICES = COMPOSE["services"]


def test_the_services_refer_only_to_services_and_volumes_that_exist():
    for service in SERVICES.values():
        assert set(service.get("depends_on", {})) <= set(SERVICES)
        assert {volume.partition(":")[0] for volume in service.get("volumes", [])} <= set(COMPOSE["volumes"])
    environment = SERVICES["web"]["environment"]
    assert [urlsplit(environment[name]).hostname for name in ("DATABASE_URL", "REDIS_URL")] == ["postgres", "redis"]


def test_lasting_services_have_health_checks_and_only_the_web_is_published():
    for name in ("web", "worker", "postgres", "redis"):
        assert SERVICES[name]["healthcheck"]["test"]
        assert ("ports" in SERVICES[name]) == (name == "web")


def test_no_password_has_a_default():
    settings = [setting for service in SERVICES.values() for setting in service.get("environment", {}).items()]
    passwords = [value for name, value in settings if "PASSWORD" in name]

    assert passwords
    assert all(value.startswith("${POSTGRES_PASSWORD:?") for value in passwords)


def test_the_image_does_not_run_as_root():
    assert re.findall(r"^USER (\S+)", (ROOT / "Dockerfile").read_text(), re.MULTILINE) == ["10001"]

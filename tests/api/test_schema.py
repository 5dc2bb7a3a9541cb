"""The OpenAPI schema is valid and true. RISKROOM_TEST_EXAMPLES makes Schemathesis try longer."""

import os

import pytest
import schemathesis
import yaml
from django.core.management import call_command
from django.test import Client
from django.test.client import ClientHandler
from hypothesis import HealthCheck, Phase, given, settings
from hypothesis import strategies as st
from schemathesis import GenerationMode
from schemathesis.checks import not_a_server_error
from schemathesis.specs.openapi.checks import (
    content_type_conformance,
    response_schema_conformance,
    status_code_conformance,
)

from tests.api.clients import Api
from tests.api.scene import BLOCKED_BY_THE_ROUND, BODIES, OPERATIONS, ROUTES, make_scene, undone

EXAMPLES = int(os.environ.get("RISKROOM_TEST_EXAMPLES", 5))
CHECKS = [not_a_server_error, status_code_conformance, content_type_conformance, response_schema_conformance]
REAL_IDS = {"failure_mode": "FM1", "after": "FM2", "factor": "S", "term": "7", "owner": "m1", "seat": "m1"}

handler = ClientHandler()


def application(environ, start_response):
    """The site, inside the test's transaction. Each call is undone, so that a DELETE leaves the scene for the next."""
    with undone():
        response = handler(environ)
    start_response(f"{response.status_code} {response.reason_phrase}", list(response.items()))
    return [response.content]


def with_real_ids(value, name=""):
    if isinstance(value, dict):
        return {name: with_real_ids(entry, name) for name, entry in value.items()}
    if isinstance(value, list):
        return [with_real_ids(entry) for entry in value]
    return REAL_IDS.get(name, value) if isinstance(value, str) else value


def fuzz(operation, ids, headers):
    @settings(
        max_examples=EXAMPLES,
        derandomize=True,
        deadline=None,
        database=None,
        phases=[Phase.generate],
        suppress_health_check=list(HealthCheck),
    )
    @given(st.one_of([operation.as_strategy(mode, path_parameters=ids) for mode in GenerationMode]), st.booleans())
    def answers_as_described(case, real_ids):
        if real_ids:
            case.body, case.query = with_real_ids(case.body), with_real_ids(case.query)
        case.call_and_validate(headers=headers, checks=CHECKS)

    answers_as_described()


@pytest.fixture
def scene(db):
    return make_scene()


@pytest.fixture
def schema(scene):
    schema = schemathesis.openapi.from_wsgi("/api/v1/schema/", application)
    # Otherwise a quarter of the calls would go without the token, and get no further than 401.
    schema.config.generation.update(with_security_parameters=False)
    return schema


@pytest.fixture
def headers(scene):
    return {"Authorization": f"Bearer {Api(scene.cast.facilitator).secret}"}


def path_parameters(scene, name):
    return {key: value for key, value in scene.ids_for(name).items() if f"{{{key}}}" in ROUTES[name][0]}


def test_the_schema_is_valid_without_warnings_and_needs_no_token(tmp_path):
    call_command("spectacular", "--validate", "--fail-on-warn", "--file", tmp_path / "schema.yaml")
    served = Client().get("/api/v1/schema/").json()
    assert served == yaml.safe_load((tmp_path / "schema.yaml").read_text())
    described = {path: sorted(map(str.upper, operations)) for path, operations in served["paths"].items()}
    assert described == {path: sorted(methods) for path, methods in ROUTES.values()}


def test_each_operation_succeeds_as_the_schema_describes(scene, schema, headers):
    for name, method in OPERATIONS:
        body = {"body": BODIES[name, method], "media_type": "application/json"} if (name, method) in BODIES else {}
        case = schema[ROUTES[name][0]][method].Case(path_parameters=path_parameters(scene, name), **body)
        response = case.call_and_validate(headers=headers, checks=CHECKS)
        assert response.status_code < 300 or (name, method) in BLOCKED_BY_THE_ROUND, response.text


@pytest.mark.slow
def test_schemathesis_finds_no_server_error_and_no_mismatch(scene, schema, headers):
    for name, method in OPERATIONS:
        fuzz(schema[ROUTES[name][0]][method], path_parameters(scene, name), headers)

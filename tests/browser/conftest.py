"""Chromium against a real `riskroom serve`, which shares the tests' database so that they can set the scene."""

from urllib.parse import urlsplit

import pytest
from django.conf import settings
from django.db import connection
from playwright.sync_api import expect, sync_playwright

from tests.browser.chromium import launch
from tests.helpers import client_of
from tests.processes import serving

expect.set_options(timeout=20_000)


@pytest.fixture(scope="session")
def browser():
    with sync_playwright() as playwright:
        yield launch(playwright)


@pytest.fixture(scope="session")
def server(django_db_setup, tmp_path_factory):
    name = connection.settings_dict["NAME"]
    database = f"sqlite:///{name}"
    if connection.vendor == "postgresql":
        database = urlsplit(settings.TEST_DATABASE_URL)._replace(path=f"/{name}").geturl()
    with serving(tmp_path_factory.mktemp("server") / "log", DATABASE_URL=database) as url:
        yield url


@pytest.fixture
def visit(browser, transactional_db, server):
    """`visit(who, path, width=…)` opens a page in a browser context of its own. None is a stranger.

    A script error or a breach of the Content-Security-Policy fails the test.
    """
    contexts, faults = [], []

    def open_page(who, path="/", width=1280, **options):
        context = browser.new_context(base_url=server, viewport={"width": width, "height": 800}, **options)
        contexts.append(context)
        if who is not None:
            session = client_of(who).cookies[settings.SESSION_COOKIE_NAME]
            context.add_cookies([{"name": session.key, "value": session.value, "url": server}])
        page = context.new_page()
        page.on("pageerror", lambda error: faults.append(str(error)))
        page.on("console", lambda line: "Content Security Policy" in line.text and faults.append(line.text))
        page.goto(path)
        return page

    yield open_page
    for context in contexts:
        context.close()
    assert not faults

import pytest
from playwright.sync_api import expect

from tests.browser.checks import assert_accessible
from tests.every_route.table import RIGHTS
from tests.every_route.walking import make_walk

pytestmark = pytest.mark.slow


def whole_pages(walk):
    """Each page with the first role that may read it, leaving out fragments, downloads and redirects."""
    clients = {role: walk.client(role) for role in ("anonymous", "facilitator", "guest")}
    for name, rights in RIGHTS.items():
        role = next((role for role in clients if role in rights.get("GET", ())), None)
        if role and name != "projects:resume" and not name.startswith("api:"):
            response = clients[role].get(walk.urls[name])
            if response.status_code == 200 and response.content.lstrip().startswith(b"<!doctype"):
                yield role, walk.urls[name]


@pytest.mark.parametrize(("width", "colours"), [(1280, "light"), (360, "dark")])
def test_every_page_is_accessible_and_fits(transactional_db, visit, width, colours):
    walk = make_walk(title="电池组 · نشتی پمپ · " + "Unbroken" * 12)
    pages = list(whole_pages(walk))
    browsers = {
        role: visit(getattr(walk.cast, role, None), "/healthz", width, color_scheme=colours) for role in dict(pages)
    }
    for role, url in pages:
        page = browsers[role]
        page.goto(url)
        expect(page.locator(".htmx-request")).to_have_count(0)
        assert_accessible(page)
    assert len(pages) > 70

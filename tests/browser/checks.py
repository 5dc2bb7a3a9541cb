from axe_playwright_python.sync_playwright import Axe


def assert_accessible(page):
    """No serious violation by axe, and no sideways scrolling of the page."""
    violations = Axe().run(page).response["violations"]
    serious = [
        f"{violation['id']}: {[node['html'][:150] for node in violation['nodes'][:3]]}"
        for violation in violations
        if violation["impact"] in ("serious", "critical")
    ]
    assert not serious, f"{page.url}: {serious}"
    overflow = page.evaluate("document.documentElement.scrollWidth - document.documentElement.clientWidth")
    assert overflow <= 0, f"{page.url} is {overflow} px too wide"

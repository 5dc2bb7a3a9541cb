"""Rating as a member does on a phone."""

from playwright.sync_api import expect

SCREEN = {"width": 360, "height": 740}
# Whatever of the question a member would have to scroll for, or that something else covers.
OUT_OF_SIGHT = """() => [...document.querySelectorAll("#subject :is(h2, dd), .question :is(h3, .answer, .standing)")]
  .filter((node) => node.offsetParent)
  .filter((node) => {
    const box = node.getBoundingClientRect();
    return box.top < 0 || box.bottom > document.querySelector(".answer-bar").getBoundingClientRect().top;
  })
  .map((node) => node.textContent.trim())"""


def on_phone(visit, who, path, **options):
    page = visit(who, "/healthz", SCREEN["width"], has_touch=True, **options)
    page.set_viewport_size(SCREEN)
    page.goto(path)
    return page


def term(page, code):
    return page.locator(".question.active label", has=page.locator(f"[value='{code}']"))


def tap(page, *codes):
    for code in codes:
        address = page.url
        term(page, code).tap()
        expect(page).not_to_have_url(address)


def out_of_sight(page):
    return page.evaluate(OUT_OF_SIGHT)

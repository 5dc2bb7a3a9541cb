"""Remakes docs/pictures by following docs/tutorial.md on a fresh site. The tutorial's last lines say how to run it."""

import re
import shutil
import sys
from io import BytesIO
from pathlib import Path
from tempfile import TemporaryDirectory
from urllib.parse import urlsplit

from PIL import Image
from playwright.sync_api import Browser, Page, expect, sync_playwright

from tests.processes import ROOT, serving, wait_until

PICTURES = ROOT / "docs" / "pictures"
# Only shown, in the board's link. Every page is opened on loopback.
SHOWN_ADDRESS = "http://riskroom.example.com"
LAPTOP_WIDTH, PHONE_WIDTH = 1200, 360
PATIENCE_MS = 40_000
# The rating page takes a second tap within half a second for a slip.
BETWEEN_TAPS_MS = 600

# Failure mode, effect and cause.
ROWS = [
    ("Milk is scalded", "Drink is made again", "No thermometer"),
    ("Wrong milk is used", "Allergic reaction", "Jugs look alike"),
    ("Lid comes off", "Customer is splashed", "Two sizes of lid"),
    ("Grinder jams", "Queue grows", "Stone among the beans"),
    ("Order is lost", "Customer leaves", "Ticket falls down"),
]
# Severity, occurrence and detection, for each row.
VOTES = {
    "Barista": [(3, 7, 4), (10, 4, 7), (6, 5, 5), (5, 3, 2), (4, 7, 6)],
    "Shift lead": [(3, 6, 4), (6, 4, 7), (7, 5, 6), (5, 3, 2), (4, 6, 6)],
}


def open_page(browser: Browser, site: str, *, is_phone: bool = False) -> Page:
    size = {"width": PHONE_WIDTH if is_phone else LAPTOP_WIDTH, "height": 640 if is_phone else 800}
    context = browser.new_context(base_url=site, viewport=size, locale="en", has_touch=is_phone, is_mobile=is_phone)
    context.set_default_timeout(PATIENCE_MS)
    page = context.new_page()
    page.on("dialog", lambda question: question.accept())
    return page


def press(page: Page, name: str) -> None:
    button, link = (page.get_by_role(role, name=name, exact=True) for role in ("button", "link"))
    button.or_(link).first.click()


def save(page: Page, name: str, height: int) -> None:
    page.mouse.move(0, 0)
    top = {"x": 0, "y": 0, "width": page.viewport_size["width"], "height": height}
    picture = Image.open(BytesIO(page.screenshot(clip=top, full_page=True, animations="disabled"))).convert("RGB")
    # A palette takes a third of the space. This way of choosing it keeps rare colours, such as a badge's.
    with_palette = picture.quantize(method=Image.Quantize.MAXCOVERAGE, dither=Image.Dither.NONE, kmeans=1)
    with_palette.save(PICTURES / f"{name}.png", optimize=True)
    print(f"{name}.png")


def create_account(laptop: Page, log: Path) -> None:
    link = wait_until(lambda: re.search(r"/accounts/first/\S+", log.read_text()), "the first account is offered")
    laptop.goto(link[0])
    laptop.get_by_label("Username").fill("Facilitator")
    for field in laptop.get_by_label(re.compile("^Password")).all():
        field.fill("a few unrelated words")
    press(laptop, "Create the account")


def list_risks(laptop: Page) -> None:
    press(laptop, "New project")
    laptop.get_by_label("Title").fill("Coffee bar")
    laptop.get_by_label("Kind").select_option("other")
    press(laptop, "Create project")
    for count, (failure_mode, effect, cause) in enumerate(ROWS, 1):
        laptop.get_by_role("gridcell", name="Type here…").click()
        for text, keys in ((failure_mode, ["Tab"]), (effect, ["Tab", "Tab"]), (cause, ["Enter"])):
            laptop.keyboard.type(text)
            for key in keys:
                laptop.keyboard.press(key)
        expect(laptop.get_by_role("rowheader", name=f"FM{count}")).to_be_visible()
    expect(laptop.get_by_text("✓ Saved")).to_be_visible()
    save(laptop, "worksheet", 490)


def rate(phone: Page, link: str, name: str) -> None:
    phone.goto(urlsplit(link).path)
    phone.get_by_label("Your name").fill(name)
    press(phone, "Join")
    for (failure_mode, *_), votes in zip(ROWS, VOTES[name], strict=True):
        for vote in votes:
            expect(phone.locator("#subject")).to_contain_text(failure_mode)
            phone.wait_for_timeout(BETWEEN_TAPS_MS)
            if vote == 10:
                save(phone, "phone", 640)
            phone.locator("label.answer:visible").nth(vote - 1).tap()
    press(phone, "Submit my ratings")


def hold_round(laptop: Page, browser: Browser, site: str) -> None:
    press(laptop, "Let the team rate")
    press(laptop, "Show the link and QR code")
    link = laptop.get_by_label("Link to join").input_value()
    for name in VOTES:
        rate(open_page(browser, site, is_phone=True), link, name)
    expect(laptop.get_by_role("heading", name="2 of 2 finished")).to_be_visible()
    save(laptop, "board", 690)
    press(laptop, "Reveal and rank")
    expect(laptop.get_by_role("link", name="See the trust test")).to_be_visible()
    save(laptop, "ranking", 640)


def decide(laptop: Page) -> None:
    press(laptop, "Discuss")
    expect(laptop.locator("#topics li").first).to_be_visible()
    save(laptop, "discuss", 500)
    laptop.locator("#topics li a").first.click()
    laptop.get_by_label("Agreed rating").select_option("10")
    laptop.locator("main textarea").first.fill("A nut allergy can kill.")
    save(laptop, "decide", 865)
    press(laptop, "Record")
    press(laptop, "Update the ranking")


def act(laptop: Page) -> None:
    laptop.locator("#ranking tbody tr", has_text="Wrong milk").get_by_role("link", name="Add action").click()
    laptop.locator("main textarea").first.fill("Give each kind of milk a jug of its own colour")
    laptop.get_by_label("Owner", exact=True).select_option(label="Shift lead")
    laptop.locator("main button.primary").click()
    press(laptop, "Report")
    expect(laptop.get_by_role("link", name="Send for approval")).to_be_visible()
    save(laptop, "report", 525)


def show_example(laptop: Page) -> None:
    """The README's picture."""
    laptop.goto("/")
    press(laptop, "Kettle assembly")
    press(laptop, "Results")
    press(laptop, "RPN")
    press(laptop, "Test how firm the ranks are")
    expect(laptop.get_by_role("link", name="See the trust test")).to_be_visible()
    save(laptop, "results", 655)


def main() -> None:
    chromium = next(filter(None, map(shutil.which, ["chromium-headless-shell", "chromium", "google-chrome"])), None)
    if chromium is None:
        sys.exit("Chromium is not on PATH.")
    expect.set_options(timeout=PATIENCE_MS)
    with TemporaryDirectory() as folder, sync_playwright() as playwright:
        log = Path(folder, "log")
        with serving(log, RISKROOM_DATA_DIR=folder, RISKROOM_URL=SHOWN_ADDRESS, DATABASE_URL="", REDIS_URL="") as site:
            # Text without coloured fringes makes smaller files.
            browser = playwright.chromium.launch(executable_path=chromium, args=["--disable-lcd-text", "--disable-gpu"])
            laptop = open_page(browser, site)
            create_account(laptop, log)
            list_risks(laptop)
            hold_round(laptop, browser, site)
            decide(laptop)
            act(laptop)
            show_example(laptop)


if __name__ == "__main__":
    main()

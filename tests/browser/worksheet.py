"""Working the worksheet page as a person does."""

from apps.ratings.study import study_document


def open_worksheet(visit, cast, member=None):
    page = visit(member or cast.facilitator, cast.url("workspace:worksheet"), 1366)
    page.get_by_role("columnheader").first.wait_for()
    return page


def cell(page, line, field):
    """Lines count from 0, below the header."""
    return page.locator(f"[aria-rowindex='{line + 2}'] > [data-field='{field}']")


def shown(page, line, *fields):
    return [cell(page, line, field).text_content() for field in fields]


def stored(cast, *keys):
    return [tuple(row.get(key) for key in keys) for row in study_document(cast.project)["failure_modes"]]


def type_cells(page, *texts):
    """From the chosen cell onwards. An empty text skips its cell."""
    for text in texts:
        page.keyboard.type(text)
        page.keyboard.press("Tab")


def paste(page, text):
    script = """text => {
        const clipboardData = new DataTransfer();
        clipboardData.setData("text/plain", text);
        document.activeElement.dispatchEvent(new ClipboardEvent("paste", {clipboardData, bubbles: true}));
    }"""
    page.evaluate(script, text)


def copied(page):
    script = """() => {
        const clipboardData = new DataTransfer();
        document.activeElement.dispatchEvent(new ClipboardEvent("copy", {clipboardData, bubbles: true}));
        return clipboardData.getData("text/plain");
    }"""
    return page.evaluate(script)

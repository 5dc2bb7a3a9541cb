import shutil

from tests.helpers import missing

# The headless shell is Chromium without its windows, each of which costs more to open than a page does.
BROWSERS = ["chromium-headless-shell", "chromium", "chromium-browser", "google-chrome"]
WINDOW_PARTS = "WebUIOmniboxPopup,WebUIOmniboxAimPopup,InitialWebUI,WebUIReloadButton,PreloadTopChromeWebUI"
FLAGS = ["--disable-quic", "--disable-gpu", f"--disable-features={WINDOW_PARTS}"]


def launch(playwright):
    path = next(filter(None, map(shutil.which, BROWSERS)), None)
    if path is None:
        missing("Chromium is not on PATH.")
    return playwright.chromium.launch(executable_path=path, args=FLAGS)

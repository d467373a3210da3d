"""Opening a page in headless Chromium. Any test module can call `check_page(path)`."""

import shutil
from contextlib import contextmanager

from tests.tools import missing

PHONE = {"width": 360, "height": 740}
# The shell is the same engine without a window around each page, which costs more than the page.
_PROGRAMS = ("chromium-headless-shell", "chromium", "chromium-browser")
_QUIET = ["--disable-gpu", "--disable-quic", "--disable-background-networking", "--disable-sync"]

# What sticks out of the screen, and chart text that its own drawing cuts off.
_OVERFLOW = """() => {
  const root = document.documentElement, found = [];
  if (root.scrollWidth > root.clientWidth) found.push(`the page is ${root.scrollWidth}px wide`);
  for (const element of document.querySelectorAll("body *:not(svg *), svg text")) {
    const box = element.getBoundingClientRect();
    const frame = (element.ownerSVGElement ?? root).getBoundingClientRect();
    const outside = box.left < frame.left - 1 || box.right > frame.right + 1;
    if (box.width && outside) found.push(`${element.tagName}: ${element.textContent.slice(0, 40)}`);
  }
  return found;
}"""


@contextmanager
def chromium():
    """A browser, to share between several calls of `problems`."""
    found = next(filter(None, map(shutil.which, _PROGRAMS)), None)
    if not found:
        missing("Chromium is not on PATH")
    try:
        from playwright.sync_api import sync_playwright
    except ImportError:
        missing("Playwright is not installed")
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=found, args=_QUIET)
        try:
            yield browser
        finally:
            browser.close()


def problems(browser, path):
    """Console errors, requests for anything but the page itself, and overflow on a phone."""
    address, found = path.resolve().as_uri(), []

    def on_console(message):
        if message.type in ("error", "warning"):
            found.append(f"console: {message.text}")

    def on_request(request):
        if request.url != address and not request.url.startswith("data:"):
            found.append(f"request: {request.url}")

    with browser.new_context(viewport=PHONE, offline=True) as context:
        page = context.new_page()
        page.on("console", on_console)
        page.on("pageerror", lambda error: found.append(f"console: {error}"))
        page.on("request", on_request)
        page.goto(address)
        return found + [f"overflow: {what}" for what in page.evaluate(_OVERFLOW)]


def check_page(*paths):
    with chromium() as browser:
        for path in paths:
            found = problems(browser, path)
            assert not found, f"{path.name}: {found}"

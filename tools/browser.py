"""Find and drive the Chromium, Chrome or Edge already installed on this machine."""

import os
import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from playwright.sync_api import Browser, Page

CANDIDATES = (
    "chromium",
    "chromium-browser",
    "google-chrome",
    "google-chrome-stable",
    "chrome",
    "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome",
    "/Applications/Chromium.app/Contents/MacOS/Chromium",
    r"C:\Program Files\Google\Chrome\Application\chrome.exe",
    r"C:\Program Files (x86)\Google\Chrome\Application\chrome.exe",
    "microsoft-edge",
    "msedge",
    "/Applications/Microsoft Edge.app/Contents/MacOS/Microsoft Edge",
    r"C:\Program Files (x86)\Microsoft\Edge\Application\msedge.exe",
    r"C:\Program Files\Microsoft\Edge\Application\msedge.exe",
)
# The pages need no graphics card, and a server has none.
FLAGS = ["--disable-quic", "--disable-gpu"]
MISSING = "no Chromium, Chrome or Edge found: install one, or set CHROME to its path"


def find_browser() -> str | None:
    """The browser that $CHROME names, or else the first usual one."""
    names = [os.environ["CHROME"]] if os.environ.get("CHROME") else CANDIDATES
    return next(filter(None, map(shutil.which, names)), None)


@contextmanager
def launch() -> Iterator["Browser"]:
    from playwright.sync_api import sync_playwright  # here, as the library's tests do without it

    path = find_browser()
    if path is None:
        raise SystemExit(MISSING)
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=path, args=FLAGS)
        yield browser
        browser.close()


def lay_out_all(page: "Page") -> None:
    """Do as if each section and figure had been scrolled to, to read or measure the whole page."""
    page.add_style_tag(content="section { content-visibility: visible !important }")
    page.evaluate(
        """async () => {
          for (const image of document.images) image.loading = "eager";
          await Promise.allSettled([...document.images].map(image => image.decode()));
          document.body.offsetHeight;
          await document.fonts.ready;
        }"""
    )


def visit(page: "Page", url: str) -> None:
    """Open a page and wait until its fonts are in place."""
    page.goto(url)
    page.evaluate("async () => { document.body.offsetHeight; await document.fonts.ready }")

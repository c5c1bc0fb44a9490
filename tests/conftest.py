"""Access to the built book, as files and through a browser."""

import functools
import os
import re
import threading
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from importlib.util import find_spec
from pathlib import Path

import pytest

from tools.browser import MISSING, find_browser, launch
from tools.formulas import replace_formulas, source

ROOT = Path(__file__).parent.parent
PREFIX = "/cours/survie/"
NO_PLAYWRIGHT = find_spec("playwright") is None and not os.environ.get("REQUIRE_BROWSER")
collect_ignore = ["site", "notebooks/test_jupyterlab.py"] if NO_PLAYWRIGHT else []


@pytest.fixture(scope="session")
def site():
    """The built HTML. BOOK_HTML points the tests at another build, such as a preview."""
    folder = Path(os.environ.get("BOOK_HTML", ROOT / "_build" / "html")).resolve()
    if not (folder / "search.html").exists():
        pytest.fail("the book is not built: run `make book`")
    return folder


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    for item in items:
        if "site" in getattr(item, "fixturenames", ()):
            item.add_marker("site")


@functools.cache
def article_text(path):
    from bs4 import BeautifulSoup  # here, as the library's tests do without it

    html = replace_formulas(path.read_text(encoding="utf-8"), source)
    article = BeautifulSoup(html, "html.parser").article
    for ignored in article.select(".cell_input, script, .sl-explorer, .sl-question"):
        ignored.decompose()
    return article.get_text(" ")


@pytest.fixture
def shown(request, site):
    """shown(values, "0.105 0.139"): the values round to these figures, and the chapter's page
    (tests/chapters/test_05_greenwood.py reads chapters/05-greenwood.html) prints them."""
    page = request.path.stem.removeprefix("test_").replace("_", "-")

    def check(values, published):
        text = article_text(site / "chapters" / f"{page}.html")
        values = values if hasattr(values, "__iter__") else [values]
        for value, figure in zip(values, published.split(), strict=True):
            assert f"{value:.{len(figure.partition('.')[2])}f}" == figure
            french = figure.replace(".", ",").replace("-", "−")
            assert re.search(rf"(?<![\d,]){french}(?!,?\d)", text), f"{french} is not in {page}"

    return check


class SubPathHandler(SimpleHTTPRequestHandler):
    def translate_path(self, path):
        inside = path.startswith(PREFIX)
        return super().translate_path("/" + path.removeprefix(PREFIX) if inside else "/outside")

    def log_message(self, *arguments):
        pass


@pytest.fixture(scope="session")
def base_url(site):
    """The book served on loopback under a sub-path, as on a project's pages."""
    handler = functools.partial(SubPathHandler, directory=site)
    with ThreadingHTTPServer(("127.0.0.1", 0), handler) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        yield f"http://127.0.0.1:{server.server_port}{PREFIX}"
        server.shutdown()


@pytest.fixture(scope="module")
def browser():
    if find_browser() is None:
        (pytest.fail if os.environ.get("REQUIRE_BROWSER") else pytest.skip)(MISSING)
    with launch() as running:
        yield running


@pytest.fixture
def phone(browser):
    """A phone's tab. A script error fails the test."""
    context = browser.new_context(viewport={"width": 390, "height": 844}, has_touch=True)
    page, errors = context.new_page(), []
    page.on("pageerror", lambda error: errors.append(str(error)))
    page.on(
        "console", lambda said: said.type == "error" and errors.append((said.text, said.location))
    )
    yield page
    context.close()
    assert errors == []


@pytest.fixture
def quick_phone(phone):
    return phone


def pytest_terminal_summary(terminalreporter):
    if NO_PLAYWRIGHT:
        terminalreporter.write_sep("!", "no Playwright: the browser tests were left out", bold=True)
    skipped = [r for r in terminalreporter.stats.get("skipped", []) if MISSING in str(r.longrepr)]
    if skipped:
        message = f"{len(skipped)} BROWSER TESTS WERE SKIPPED: {MISSING}"
        terminalreporter.write_sep("!", message, red=True, bold=True)

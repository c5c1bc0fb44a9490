"""What a first view downloads. benchmarks/pages.py has the timings."""

import pytest

from tests.site.test_pages import PAGES
from tools.traffic import CHAPTER_LIMIT, HOME_LIMIT, first_view


@pytest.mark.parametrize("name", [n for n in PAGES if n == "index" or n.startswith("chapters/")])
def test_a_first_view_is_light(browser, site, name):
    """In the dark theme, where each figure has a second address."""
    view = first_view(browser, site, name, "dark")
    assert {f"{name}.html", "_static/book.css"} <= view.files.keys()
    assert view.size <= (HOME_LIMIT if name == "index" else CHAPTER_LIMIT), view.files


def test_no_icon_font_is_served(site):
    fonts = [path for path in site.rglob("*") if path.suffix in (".woff2", ".woff", ".ttf")]
    assert {(path.name[:6], path.suffix) for path in fonts} == {("KaTeX_", ".woff2")}
    assert "@font-face" not in (site / "_static/styles/pydata-sphinx-theme.css").read_text("utf-8")

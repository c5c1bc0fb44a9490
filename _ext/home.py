"""The home page's « Commencer », which becomes « Reprendre » once a chapter or a sheet was read."""

from typing import Any

from sphinx.application import Sphinx

from .markup import load_on_demand

REMEMBERED = ("chapters/", "exercises/")


def add_bookmark(app: Sphinx, page: str, *_: Any) -> None:
    if page.startswith(REMEMBERED):
        attributes: dict[str, Any] = {"data-page": page}
        app.add_js_file("home-bookmark.js", loading_method="defer", **attributes)


def register(app: Sphinx) -> None:
    app.connect("html-page-context", add_bookmark)
    load_on_demand(app, "sl-start", "home.js", "home.css")

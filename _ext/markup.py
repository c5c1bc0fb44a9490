"""Building blocks for the directives that mix their own HTML with the book's Markdown."""

import json
from html import escape
from typing import Any

from docutils import nodes
from sphinx.application import Sphinx

from survlib.course.text import typeset


def raw(html: str) -> nodes.raw:
    return nodes.raw("", html, format="html")


def plain(text: str) -> str:
    """Plain text, typeset and escaped for HTML."""
    return escape(typeset(text))


def data(value: object) -> str:
    """JSON, for an attribute."""
    return escape(json.dumps(value, ensure_ascii=False, allow_nan=False))


def wrap(opening: str, *children: nodes.Node) -> list[nodes.Node]:
    """wrap('div class="x"', ...) puts the nodes inside that element."""
    return [raw(f"<{opening}>"), *children, raw(f"</{opening.split()[0]}>")]


def folded(summary: str, *children: nodes.Node, kind: str = "sl-folded") -> list[nodes.Node]:
    return wrap(f'details class="{kind}"', raw(f"<summary>{plain(summary)}</summary>"), *children)


def load_on_demand(app: Sphinx, marker: str, *files: str) -> None:
    """Add these scripts and style sheets of _ext/static to the pages that hold the marker."""

    def add_files(app: Sphinx, page: str, template: str, context: dict[str, Any], _: Any) -> None:
        for file in files if marker in context.get("body", "") else ():
            if file.endswith(".js"):
                app.add_js_file(file, priority=400, loading_method="defer")
            else:
                app.add_css_file(file)

    app.connect("html-page-context", add_files)

"""French typography, applied to prose so that sources are typed with plain spaces and quotes."""

import re
from html import escape

from docutils import nodes
from sphinx.application import Sphinx
from sphinx.util.docutils import SphinxRole

from survlib.course.text import typeset

VERBATIM = (nodes.literal, nodes.FixedTextElement, nodes.math, nodes.raw)
PUNCTUATION = re.compile(r"\s?[,.;:?!)»]+")


def is_prose(node: nodes.Node | None) -> bool:
    return node is None or (not isinstance(node, VERBATIM) and is_prose(node.parent))


def typeset_document(app: Sphinx, doctree: nodes.document) -> None:
    for text in list(doctree.findall(nodes.Text)):
        if is_prose(text) and (changed := typeset(text)) != text:
            text.parent.replace(text, nodes.Text(changed))


def bind_punctuation(app: Sphinx, doctree: nodes.document, docname: str) -> None:
    """Browsers break the line after an inline formula, even before a comma."""
    for formula in list(doctree.findall(nodes.math)):
        parent, index = formula.parent, formula.parent.index(formula)
        after = parent[index + 1] if index + 1 < len(parent) else None
        if isinstance(after, nodes.Text) and (mark := PUNCTUATION.match(after)):
            bound = nodes.inline("", "", formula, nodes.Text(mark[0]), classes=["sl-unbroken"])
            parent[index : index + 2] = [bound, nodes.Text(after[mark.end() :])]


class EnglishRole(SphinxRole):
    """{en}`hazard ratio`: in italics, and read as English by a screen reader."""

    def run(self) -> tuple[list[nodes.Node], list[nodes.system_message]]:
        return [nodes.raw("", f'<i lang="en">{escape(self.text)}</i>', format="html")], []


def register(app: Sphinx) -> None:
    app.add_role("en", EnglishRole())
    app.connect("doctree-read", typeset_document, priority=200)  # before titles are collected
    app.connect("doctree-resolved", bind_punctuation)

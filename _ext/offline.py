"""Keep the site light and self-contained: no script that it does not use."""

from typing import Any
from urllib.parse import unquote, urlsplit

from docutils import nodes
from sphinx.application import Sphinx

# Jupyter Book always loads these extensions. Thebe's script also throws on every page.
UNUSED = ("thebe", "toggle", "design-tabs", "sphinx-design")


def find_images(app: Sphinx, doctree: nodes.document) -> None:
    """MyST percent-encodes the path in ![](été.png), and Sphinx then finds no file to copy."""
    for image in doctree.findall(nodes.image):
        if not urlsplit(image["uri"]).scheme:
            image["uri"] = unquote(image["uri"])


def drop_unused(app: Sphinx, page: str, template: str, context: dict[str, Any], tree: Any) -> None:
    def needed(asset: Any) -> bool:
        text = f"{asset.filename} {asset.attributes.get('body', '')}".lower()
        return not any(name in text for name in UNUSED)

    for kind in ("script_files", "css_files"):
        context[kind][:] = filter(needed, context[kind])


def register(app: Sphinx) -> None:
    app.connect("doctree-read", find_images, priority=100)  # before Sphinx collects them
    app.connect("html-page-context", drop_unused, priority=900)

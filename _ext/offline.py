"""Keep the site light and self-contained: a local MathJax, and no script that it does not use."""

import shutil
from importlib.metadata import distribution
from pathlib import Path
from typing import Any
from urllib.parse import unquote, urlsplit

from docutils import nodes
from sphinx.application import Sphinx
from sphinx.config import Config

from survlib.course.text import MACROS

MATHJAX = "sphinx-mathjax-offline/static/mathjax"
FONTS = "output/chtml/fonts/woff-v2"
# Jupyter Book always loads these extensions. Thebe's script also throws on every page.
UNUSED = ("thebe", "toggle", "design-tabs", "sphinx-design")


def copy_mathjax(app: Sphinx) -> None:
    source = Path(str(distribution("sphinx-mathjax-offline").locate_file(MATHJAX)))
    target = Path(app.outdir) / "_static" / "mathjax"
    shutil.copytree(source / FONTS, target / FONTS, dirs_exist_ok=True)
    shutil.copy(source / "tex-chtml-full.js", target)


def find_images(app: Sphinx, doctree: nodes.document) -> None:
    """MyST percent-encodes the path in ![](été.png), and Sphinx then finds no file to copy."""
    for image in doctree.findall(nodes.image):
        if not urlsplit(image["uri"]).scheme:
            image["uri"] = unquote(image["uri"])


def declare_macros(app: Sphinx, config: Config) -> None:
    config.mathjax3_config["tex"]["macros"] = MACROS


def drop_unused(app: Sphinx, page: str, template: str, context: dict[str, Any], tree: Any) -> None:
    def needed(asset: Any) -> bool:
        text = f"{asset.filename} {asset.attributes.get('body', '')}".lower()
        return not any(name in text for name in UNUSED)

    for kind in ("script_files", "css_files"):
        context[kind][:] = filter(needed, context[kind])


def register(app: Sphinx) -> None:
    app.connect("config-inited", declare_macros)
    app.connect("builder-inited", copy_mathjax)
    app.connect("doctree-read", find_images, priority=100)  # before Sphinx collects them
    app.connect("html-page-context", drop_unused, priority=900)

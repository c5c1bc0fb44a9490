"""The files of _ext/static, compiled for the oldest browsers that the site serves.

Each script or style sheet of that folder gives one file of the same name in the site's _static,
with what it imports from a subfolder or from a package of package.json.
"""

from pathlib import Path

from sphinx.application import Sphinx
from sphinx.util.logging import getLogger

from . import node

logger = getLogger(__name__)
STATIC = Path(__file__).with_name("static")
BROWSERS = ["safari15.4", "ios15.4", "chrome105", "firefox102"]


def compile_assets(app: Sphinx) -> None:
    options = {
        "entryPoints": [str(path) for kind in ("js", "css") for path in STATIC.glob(f"*.{kind}")],
        "outdir": str(Path(app.outdir, "_static")),
        "target": BROWSERS,
        "external": ["*.woff2"],
    }
    for warning in node.run("bundle.cjs", options):
        logger.warning("%s", warning)


def register(app: Sphinx) -> None:
    app.add_css_file("book.css", priority=800)
    app.connect("builder-inited", compile_assets)

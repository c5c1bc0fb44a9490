"""Corrections to the theme's HTML: its untranslated labels, and what it loads for nothing.

These strings are written into the templates of three packages, out of reach of a message
catalog, so they are replaced in the rendered page. tests/site catches any that a new version adds.
"""

import re
import shutil
from pathlib import Path
from typing import Any

from sphinx.application import Sphinx
from sphinx.builders.html import StandaloneHTMLBuilder

from . import figures, icons, listings, mathematics

LABELS = {
    'aria-label="Main"': 'aria-label="Sommaire du livre"',
    'aria-label="Toggle hidden content"': 'aria-label="Afficher ou masquer le code"',
    'title="Toggle primary sidebar"': 'title="Sommaire du livre"',
    'title="Toggle secondary sidebar"': 'title="Sommaire de la page"',
    'class="sr-only">Error</span>': 'class="sr-only">Erreur</span>',
    ' role="doc-biblioentry"': ' role="listitem"',  # a deprecated role, which a list refuses
    '<div class="sl-table tex2jax': '<div tabindex="0" class="sl-table tex2jax',  # it may scroll
}
# The first draws icons, the second only tooltips, which browsers make of a title by themselves.
NEEDLESS = re.compile(r"<(script|link) [^>]*/scripts/(fontawesome|bootstrap)\.js[^>]*>(</script>)?")
SEARCH_SCRIPTS = re.compile(
    r'<script src="[^"]*(searchtools|language_data|searchindex)\.js"></script>'
)
UNUSED_FILES = (
    "scripts/fontawesome.*",
    "scripts/bootstrap.*",
    "s*/*theme.*.map",
    "sphinx-design.*",
)
# The theme's script measures these boxes, which lays out the whole chapter. page.js does its job.
MEASURED = re.compile(r'\["pre","\.nboutput[^\]]*\]')
# The theme reads localStorage unguarded. Where the browser refuses it, lend one that forgets.
STORAGE = """<head><script>
try { localStorage.getItem("mode"); } catch {
  Object.defineProperty(window, "localStorage", {
    value: {getItem: () => null, setItem() {}, removeItem() {}},
  });
}
</script>"""


def correct(html: str, context: dict[str, Any]) -> str:
    for english, french in LABELS.items():
        html = html.replace(english, french)
    html = NEEDLESS.sub("", SEARCH_SCRIPTS.sub("", html)).replace("<head>", STORAGE, 1)
    return mathematics.typeset(icons.draw(html), context["content_root"], context["pagename"])


def wrap_renderer(app: Sphinx) -> None:
    if isinstance(app.builder, StandaloneHTMLBuilder):
        templates: Any = app.builder.templates
        render = templates.render
        templates.render = lambda template, context: correct(render(template, context), context)


def trim_files(app: Sphinx, error: Exception | None) -> None:
    static = Path(app.outdir, "_static")
    if error or app.builder.name != "html":
        return
    shutil.rmtree(static / "vendor" / "fontawesome", ignore_errors=True)
    for pattern in UNUSED_FILES:
        for path in static.glob(pattern):
            path.unlink()
    for path in static.glob("styles/*.css"):
        path.write_text(icons.without_font(path.read_text(encoding="utf-8")), encoding="utf-8")
    script = static / "scripts" / "pydata-sphinx-theme.js"
    script.write_text(MEASURED.sub('["x-none"]', script.read_text("utf-8")), encoding="utf-8")


def register(app: Sphinx) -> None:
    for module in (figures, listings, mathematics):
        module.register(app)
    app.add_js_file("page.js", loading_method="defer")
    app.connect("builder-inited", wrap_renderer)
    app.connect("build-finished", trim_files, priority=100)

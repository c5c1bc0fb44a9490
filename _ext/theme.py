"""Corrections to the theme's HTML: its untranslated labels, and what it loads for nothing.

These strings are written into the templates of three packages, out of reach of a message
catalog, so they are replaced in the rendered page. tests/site catches any that a new version adds.
"""

import re
from typing import Any

from sphinx.application import Sphinx
from sphinx.builders.html import StandaloneHTMLBuilder

from . import mathematics

LABELS = {
    'aria-label="Main"': 'aria-label="Sommaire du livre"',
    'aria-label="Toggle hidden content"': 'aria-label="Afficher ou masquer le code"',
    'title="Toggle primary sidebar"': 'title="Sommaire du livre"',
    'title="Toggle secondary sidebar"': 'title="Sommaire de la page"',
    'class="sr-only">Error</span>': 'class="sr-only">Erreur</span>',
    ' role="doc-biblioentry"': ' role="listitem"',  # a deprecated role, which a list refuses
    '<div class="sl-table tex2jax': '<div tabindex="0" class="sl-table tex2jax',  # it may scroll
}
# The icon font, which the style sheet loads anyway, draws the same icons as this 1.4 MB script.
ICON_SCRIPT = re.compile(r'<script defer src="[^"]*/fontawesome\.js[^"]*"></script>')
SEARCH_SCRIPTS = re.compile(
    r'<script src="[^"]*(searchtools|language_data|searchindex)\.js"></script>'
)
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
    html = ICON_SCRIPT.sub("", SEARCH_SCRIPTS.sub("", html)).replace("<head>", STORAGE, 1)
    return mathematics.typeset(html, context["content_root"], context["pagename"])


def wrap_renderer(app: Sphinx) -> None:
    if isinstance(app.builder, StandaloneHTMLBuilder):
        templates: Any = app.builder.templates
        render = templates.render
        templates.render = lambda template, context: correct(render(template, context), context)


def register(app: Sphinx) -> None:
    mathematics.register(app)
    app.add_js_file("page.js", loading_method="defer")
    app.connect("builder-inited", wrap_renderer)

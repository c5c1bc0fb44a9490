"""The search page and its index, in place of Sphinx's, which only knows whole pages.

The index is read from the built pages, so it holds what a reader sees, whichever pages were written
this time. static/search.js does the searching.
"""

import json
from collections.abc import Iterator
from hashlib import sha256
from pathlib import Path
from typing import Any
from zlib import crc32

from sphinx.application import Sphinx
from sphinx.builders.html import StandaloneHTMLBuilder

from . import passages

INDEX = "_static/search-index.js"
SPHINX_FILES = ("searchindex.js", "_static/searchtools.js", "_static/language_data.js")


def read_page(path: Path, cache: Path) -> dict[str, Any]:
    """Parsing every page takes seconds, so what an unchanged one gave is kept."""
    html = path.read_bytes()
    digest = sha256(html + Path(passages.__file__).read_bytes()).hexdigest()
    known, _, saved = (cache.read_bytes() if cache.exists() else b"").partition(b"\n")
    if known.decode() == digest:
        return dict(json.loads(saved))
    article = passages.read_article(html.decode())
    page = {"sections": [*passages.sections(article)], "lexicon": [*passages.lexicon(article)]}
    cache.parent.mkdir(parents=True, exist_ok=True)
    cache.with_suffix(".part").write_bytes(f"{digest}\n{json.dumps(page)}".encode())
    cache.with_suffix(".part").replace(cache)
    return page


def index_script(site: Path, docnames: list[str], cache: Path) -> str:
    """A script, since file:// forbids fetch."""
    pages = {name: read_page(site / f"{name}.html", cache / f"{name}.json") for name in docnames}
    index = {
        "pages": {name: page["sections"] for name, page in pages.items()},
        "lexicon": [pair for page in pages.values() for pair in page["lexicon"]],
    }
    return f"window.slIndex = {json.dumps(index, ensure_ascii=False, separators=(',', ':'))};\n"


def search_page(app: Sphinx) -> Iterator[tuple[str, dict[str, str], str]]:
    """Sphinx asks for this once the other pages are written."""
    docnames = [name for name in sorted(app.env.found_docs) if name in app.env.all_docs]
    script = index_script(Path(app.outdir), docnames, Path(app.doctreedir, "search")).encode()
    Path(app.outdir, INDEX).write_bytes(script)
    yield "search", {"search_index": f"{INDEX}?v={crc32(script):x}"}, "search.html"


def add_script(app: Sphinx, page: str, *_: Any) -> None:
    script = "search.js" if page == "search" else "search-landing.js"
    app.add_js_file(script, priority=600, loading_method="defer")


def drop_sphinx_search(app: Sphinx) -> None:
    if isinstance(app.builder, StandaloneHTMLBuilder):
        app.builder.search = False


def drop_sphinx_files(app: Sphinx, error: Exception | None) -> None:
    for name in SPHINX_FILES:
        Path(app.outdir, name).unlink(missing_ok=True)


def register(app: Sphinx) -> None:
    app.add_css_file("search.css", priority=800)
    app.connect("builder-inited", drop_sphinx_search)
    app.connect("html-collect-pages", search_page)
    app.connect("html-page-context", add_script)
    app.connect("build-finished", drop_sphinx_files)

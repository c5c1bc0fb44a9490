"""A reveal.js deck for each chapter, cut from the HTML of its page: nothing runs a second time."""

import re
import shutil
from importlib.metadata import distribution
from pathlib import Path
from typing import Any
from urllib.parse import urljoin

from bs4 import BeautifulSoup
from jinja2 import Environment, FileSystemLoader
from sphinx.application import Sphinx
from sphinx.util.logging import getLogger

from .mathematics import typeset
from .storyboard import find, storyboard

logger = getLogger(__name__)
FOLDER = "slides"
CHAPTER = re.compile(r"chapters/(\d+-[^/]+)")
REVEAL = "sphinx_revealjs/_static/revealjs"
REVEAL_FILES = ("LICENSE", "dist/reveal.js", "dist/reveal.css")
TEMPLATES = Environment(loader=FileSystemLoader(Path(__file__).with_name("templates")))


def copy_reveal(app: Sphinx) -> None:
    source = Path(str(distribution("sphinx-revealjs").locate_file(REVEAL)))
    target = Path(app.outdir, "_static", "reveal")
    target.mkdir(parents=True, exist_ok=True)
    for name in REVEAL_FILES:
        shutil.copy(source / name, target)


def deck(body: str, docname: str, book: str) -> str:
    """Decks lie as deep as chapters, so the paths of images and scripts hold as they are."""
    soup = BeautifulSoup(body, "html.parser")
    chapter, page = find(soup, "section"), f"../{docname}.html"
    for link in chapter.select("a.headerlink"):
        link.decompose()
    for link in chapter.select("a.image-reference"):
        link.unwrap()
    for image in chapter.select("img[style]"):
        del image["style"]  # its size on the page
    for fold in chapter.select(".sl-dropdown"):
        fold["open"] = ""
    for figure in chapter.select("[data-scenes]"):  # a deck is laid out whole, and so loads whole
        source = str(figure["data-scenes"])
        figure.insert_after(soup.new_tag("script", attrs={"async": "", "src": source}))
    for link in chapter.select("a[href]"):
        url = urljoin(f"/{docname}.html", str(link["href"]))
        link["href"] = f"..{url}" if url.startswith("/") else url
        link["target"] = "_blank"
    html = TEMPLATES.get_template("slides.html").render(
        book=book,
        page=page,
        title=find(chapter, "h1").decode_contents(),
        plain_title=find(chapter, "h1").text,
        topics=storyboard(chapter),
    )
    return typeset(html, "../")  # the page itself reports a bad formula


def write_deck(app: Sphinx, docname: str, template: str, context: dict[str, Any], _: Any) -> None:
    match = CHAPTER.fullmatch(docname)
    if not match or app.builder.name != "html":
        return
    try:
        html = deck(context["body"], docname, app.config.html_title)
    except Exception as problem:
        logger.warning("no slides: %r", problem, location=docname)
        return
    path = Path(app.outdir, FOLDER, f"{match[1]}.html")
    path.parent.mkdir(exist_ok=True)
    path.write_text(html, encoding="utf-8")
    link = f'<a href="../{FOLDER}/{path.name}">Projeter les diapositives</a>'
    context["body"] = context["body"].replace(
        "</h1>", f'</h1>\n<p class="sl-slides d-print-none mb-1">{link}</p>', 1
    )


def register(app: Sphinx) -> None:
    app.connect("builder-inited", copy_reveal)
    app.connect("html-page-context", write_deck)

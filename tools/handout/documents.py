"""The three documents, as HTML."""

from html import escape
from pathlib import Path
from typing import Any

from bs4 import Tag

from .pages import anchor, load, take_solutions, unpack

EXAM = "exercises/examen"
# The exam is printed apart; the others only serve on a screen, or are not for students.
LEFT_OUT = {EXAM, *(f"annexes/{n}" for n in ("carnets", "progression", "survlib", "enseignant"))}
STYLE = Path(__file__).with_name("print.css")


def document(site: Path, title: str, body: str) -> str:
    """A page with the book's own style sheets, but not its theme."""
    static = site / "_static"
    names = ("katex/katex", "pygments", "book", "explorer", "questions")
    sheets = [static / f"{name}.css" for name in names]
    links = "".join(f'<link rel="stylesheet" href="{path.as_uri()}">' for path in [*sheets, STYLE])
    return (
        '<!doctype html><html lang="fr" data-theme="light"><meta charset="utf-8">'
        f"<title>{escape(title)}</title>{links}<body>{unpack(body)}</body></html>"
    )


def contents_lines(article: Tag, depth: int) -> str:
    """Page numbers are left blank: printing.py fills them in once they are known."""
    lines = []
    for heading in article.select("h1, h2" if depth == 2 else "h1"):
        target = heading.find_parents(id=True)[0]["id"]
        text = heading.decode_contents()
        lines.append(
            f'<a class="sl-line-{heading.name}" href="#{target}"><span>{text}</span><b></b></a>'
        )
    return "".join(lines)


def handout(site: Path, toc: dict[str, Any], title: str) -> str:
    parts = {
        part["caption"]: [c["file"] for c in part["chapters"] if c["file"] not in LEFT_OUT]
        for part in toc["parts"]
    }
    printed = [docname for docnames in parts.values() for docname in docnames]
    contents, pages, solved = [], [], []
    for caption, docnames in parts.items():
        contents.append(f'<p class="sl-part">{escape(caption)}</p>')
        for docname in docnames:
            article = load(site, docname, printed)
            if solutions := take_solutions(article):
                name = article.select("h1")[0].decode_contents()
                solved += [f"<h2>{name}</h2>", *map(str, solutions)]
            contents.append(contents_lines(article, 2 if docname.startswith("chapters/") else 1))
            pages.append(str(article))
    end = anchor("solutions")
    contents.append(f'<a class="sl-line-h1" href="#{end}"><span>Solutions</span><b></b></a>')
    body = (
        f'<header class="sl-cover"><p>{escape(title)}</p><p>Cours, questions et exercices</p>'
        "<p>Les solutions sont à la fin du volume. Les explorateurs, imprimés ici dans leur "
        "position de départ, ont des curseurs sur le site du cours et dans ses carnets.</p>"
        "<p>Texte sous licence CC BY 4.0, code sous licence MIT.</p></header>"
        f'<nav class="sl-contents"><h1>Table des matières</h1>{"".join(contents)}</nav>'
        f"{''.join(pages)}"
        f'<article class="bd-article" id="{end}"><h1>Solutions</h1>{"".join(solved)}</article>'
    )
    return document(site, title, body)


def exam(site: Path, *, corrected: bool) -> str:
    article = load(site, EXAM, [EXAM])
    heading = article.select("h1")[0]
    if corrected:
        heading.append("\xa0: corrigé")
    else:
        take_solutions(article)
    return document(site, heading.get_text(), str(article))

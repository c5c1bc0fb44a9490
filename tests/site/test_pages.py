"""What must hold on every page of the built book."""

import functools
import os
import re
from pathlib import Path
from urllib.parse import unquote, urlsplit
from xml.etree import ElementTree

import pytest
import yaml
from bs4 import BeautifulSoup

from tests.site import axe
from tools.browser import lay_out_all, visit
from tools.formulas import replace_formulas, source

TOC = yaml.safe_load((Path(__file__).parents[2] / "_toc.yml").read_text(encoding="utf-8"))
PAGES = os.environ.get("BOOK_PAGES", "").split() or [
    TOC["root"],
    *(chapter["file"] for part in TOC["parts"] for chapter in part["chapters"]),
    "search",
]
# English function words and interface words, none of which is also French.
ENGLISH = re.compile(
    r"\b(?-i:(?!BY))"  # as in the licence's name
    r"(the|and|of|with|this|that|from|for|is|are|to|by|in|not|proof|theorem|lemma|search|show"
    r"|hide|toggle|copy|next|previous|contents|skip|back|download|sidebar|hidden|editor|error"
    r"|parameters|returns|examples?|warning|light|dark|clipboard|permalink|alias|property|class)\b",
    re.IGNORECASE,
)
READ_PAGE = """() => {
  const body = document.body.cloneNode(true);
  // Code, formulas and the titles of cited works are not French prose.
  body.querySelectorAll("script, style, noscript, pre, code, kbd, .katex, .sig, "
    + ".sl-credit, .citation, [lang=en], a[href*='bibliographie.html#']")
    .forEach(node => node.remove());
  const names = ["title", "aria-label", "placeholder", "alt", "data-bs-title",
                 "data-bs-original-title", "data-tooltip"];
  const labels = [...body.querySelectorAll("*")]
    .flatMap(node => names.map(name => node.getAttribute(name) ?? ""));
  return [body.textContent, ...labels].join(" ");
}"""

# A section clips what leaves it, so the page's own width would not tell.
OUT_OF_SIGHT = """() => {
  const scrolling = ".katex-display, .sl-table, .pst-scrollable-table-container";
  const edge = document.querySelector("article").getBoundingClientRect().right + 1;
  const all = selector => [...document.querySelectorAll(`article ${selector}`)];
  return [
    ...all(`:is(.katex-base, .sl-unbroken, code, img):not(:is(${scrolling}) *)`)
      .filter(node => node.getBoundingClientRect().right > edge),
    ...all(":is(section section:not(:has(section)), .highlight > pre)")
      .filter(node => node.scrollWidth > node.clientWidth + 1),
    ...all(".katex-display").filter(node => node.scrollHeight > node.clientHeight + 2),
  ].map(node => `${node.closest("[id]").id}: ${node.textContent.slice(0, 40)}`);
}"""


@functools.cache
def parsed(path):
    """With each formula as its TeX."""
    return BeautifulSoup(replace_formulas(path.read_text(encoding="utf-8"), source), "html.parser")


@pytest.mark.parametrize("name", PAGES)
def test_page_on_a_phone(phone, base_url, name):
    """One test, since loading the page is a large part of its cost."""
    requests = []
    phone.on("request", lambda request: requests.append(request.url))
    visit(phone, f"{base_url}{name}.html")

    fetched = {url for url in requests if not url.startswith("data:")}
    assert [url for url in fetched if not url.startswith(base_url)] == []
    lay_out_all(phone)

    unrendered = phone.locator(".math:not(:has(.katex math))")
    assert unrendered.all_text_contents() == []
    text = phone.evaluate(READ_PAGE)
    assert re.findall(r".{0,20}(?:\$|\\[a-zA-Z(\[]|\{\w+\}|:::|\*\*).{0,20}", text) == []
    assert [text[max(0, m.start() - 30) : m.end() + 30] for m in ENGLISH.finditer(text)] == []

    overflow = "node => node.scrollWidth - node.clientWidth"
    for container in ("html", ".bd-article-container"):
        assert phone.locator(container).evaluate(overflow) <= 1
    assert phone.evaluate("[...document.images].every(image => image.naturalWidth > 0)")

    axe.unfold(phone)
    too_wide = "nodes => nodes.filter(n => n.scrollWidth > n.clientWidth + 1).map(n => n.id)"
    assert phone.locator("html, .sl-question").evaluate_all(too_wide) == []
    assert phone.evaluate(OUT_OF_SIGHT) == []
    assert axe.faults(phone) == []


@pytest.mark.parametrize(
    "address",
    [
        "03-kaplan-meier.html#exiger-des-milliers-de-sujets",
        "08-quantiles.html#annoncer-une-moyenne-apres-une-derniere-duree-censuree",
        "15-au-dela.html#choisir-des-seuils",
    ],
)
def test_a_renamed_section_keeps_its_released_anchor(site, address):
    page, anchor = address.split("#")
    assert parsed(site / "chapters" / page).find(id=anchor)


@pytest.mark.parametrize("name", PAGES)
def test_mathml_has_the_right_number_of_terms(site, name):
    """Chromium draws the HTML copy and says nothing; a screen reader gets the MathML."""
    terms = dict.fromkeys(["mfrac", "mroot", "msub", "msup", "munder", "mover"], 2)
    terms |= {"msubsup": 3, "munderover": 3}
    html = (site / f"{name}.html").read_text(encoding="utf-8")
    for formula in set(re.findall(r"(?s)<math .*?</math>", html)):
        for element in ElementTree.fromstring(formula).iter():
            assert len(element) == terms.get(element.tag.partition("}")[2], len(element)), formula


def test_accessibility_with_both_sidebars(phone, base_url):
    phone.set_viewport_size({"width": 1400, "height": 900})
    visit(phone, f"{base_url}chapters/05-greenwood.html")
    axe.unfold(phone)
    assert axe.faults(phone) == []


def test_an_accessibility_fault_would_be_seen(phone, base_url):
    visit(phone, f"{base_url}index.html")
    axe.unfold(phone)
    faulty = '<input><p style="color: #222">sombre</p>'
    phone.locator("article").first.evaluate(
        "(article, html) => article.insertAdjacentHTML('afterbegin', html)", faulty
    )
    found = " ".join(axe.faults(phone))
    assert "label: <input>" in found and "dark, color-contrast: <p" in found


def test_the_bibliography_is_alphabetical(site):
    entries = parsed(site / "annexes/bibliographie.html").select(".citation p")
    names = [entry.text.split(",")[0].casefold() for entry in entries]
    assert len(names) > 30 and names == sorted(names)


@pytest.mark.parametrize("name", PAGES)
def test_links_lead_somewhere(site, name):
    path = site / f"{name}.html"
    links = [urlsplit(link["href"]) for link in parsed(path).select("a[href]")]
    assert links
    for link in links:
        if not link.scheme:
            assert not link.path.startswith("/")
            target = (path.parent / unquote(link.path)).resolve() if link.path else path
            assert target.is_file(), link.geturl()
            assert not link.fragment or parsed(target).find(id=unquote(link.fragment)), link


@pytest.mark.parametrize("name", [name for name in PAGES if name.startswith("chapters/")])
def test_chapter_conventions(site, name):
    article = parsed(site / f"{name}.html").article
    number = str(int(Path(name).name[:2]))
    labels = [node.text for node in article.select(".section-number, .caption-number, .eqno")]
    assert {re.search(r"\d+", label)[0] for label in labels} == {number}
    for box in ("sl-aims", "sl-summary"):
        assert len(article.select(f".{box}")) == 1
    for image in article.select("img"):
        assert len(image["alt"].split()) >= 6
        assert image.find_parent("figure").figcaption.text.strip()

    for verbatim in article.select(".cell_input, .highlight-default, .highlight-python, code"):
        verbatim["class"] = ["verbatim"]
    skipped = {"verbatim", "section-number", "caption-number", "eqno", "reference", "highlight"}
    prose = " ".join(
        text
        for text in article.strings
        if not any(skipped & set(parent.get("class", [])) for parent in text.parents)
    )
    prose = re.sub(r"§\s[\d.]+", "", prose)  # a section of a cited work
    assert re.findall(r".{0,20}\d\.\d.{0,20}", prose) == [], "decimal point"

"""The notebooks of the built site, against the pages that link to them."""

import ast
import os
import re
import subprocess

import nbformat
import pytest
from bs4 import BeautifulSoup

from survlib.course.export import Book
from survlib.course.grading.exercise import parse_cell
from survlib.course.text import MACROS

BOOK = Book()
PAGES = os.environ.get("BOOK_PAGES", "").split() or BOOK.pages()
FORMULA = re.compile(r"(\$\$?).+?\1", re.DOTALL)
MYST = re.compile(
    r"\{[a-z:]+\}`|```\{|:::|^\(\S+\)=|^:[a-z]+:|\$\$ \(|@\{|^\+\+\+|"
    rf"(?<!\\)\\(?:{'|'.join(MACROS)})(?![A-Za-z])",
    re.MULTILINE,
)
UNSEEN = re.compile(r"\]\(<?http\S+\)|!\[.*?\]\(data:.+?\)|</?[a-z]+(?: [^>]*)?>")
PARAGRAPHS = "h1, h2, h3, h4, p, caption, .code-block-caption, aside.footnote"
NOT_PROSE = (
    ".sl-notebook, .sl-slides, .sl-page-only, .sl-question, .sl-explorer, .sl-hint, .sl-tally, "
    ".sl-placed, .cell_input, summary, .headerlink, .math, script, .output, .sl-exercise"
)


@pytest.fixture(scope="module", params=PAGES)
def page(request):
    return request.param


@pytest.fixture(scope="module")
def html(site, page):
    return (site / f"{page}.html").read_text(encoding="utf-8")


@pytest.fixture(scope="module")
def notebook(site, page, html):
    (link,) = re.findall(r'<a href="([^"]+)" download>Télécharger le carnet', html)
    notebook = nbformat.read((site / page).parent / link, as_version=4)
    nbformat.validate(notebook)
    return notebook


def joined(notebook, kind):
    return "\n\n".join(cell.source for cell in notebook.cells if cell.cell_type == kind)


def letters(text):
    return re.sub(r"[\W_]", "", text)


def test_it_is_clean(page, notebook):
    assert notebook.metadata.survlib == {"format": 1, "page": page, "correction": False}
    assert MYST.findall(joined(notebook, "markdown")) == []
    assert re.findall(r"myst_nb|glue\(|sphinx|\.\./", joined(notebook, "code")) == []
    assert not any(cell.get("outputs") for cell in notebook.cells)
    tags = {tag for cell in notebook.cells for tag in cell.metadata.get("tags", ())}
    assert tags <= {"raises-exception", "skip-execution"}


def test_it_has_the_text_and_the_numbers_of_the_page(notebook, html):
    """Every paragraph, so every value, citation, reference and numbered title."""
    article, markdown = BeautifulSoup(html, "html.parser").article, joined(notebook, "markdown")
    for solution in article.select(".sl-solution"):
        solution.decompose()
    numbers = [re.search(r"\((.+)\)", node.text)[1] for node in article.select(".eqno")]
    assert re.findall(r"\\tag\{(.+?)\}", markdown) == numbers

    for node in article.select(NOT_PROSE):
        node.extract()
    for node in article.select("figcaption .caption-number"):
        node.find_parent("figcaption").name = "h4"
    text = letters(UNSEEN.sub("", FORMULA.sub("", markdown)))
    paragraphs = [node.text for node in article.select(PARAGRAPHS)]
    assert len(paragraphs) > 3
    assert [paragraph for paragraph in paragraphs if letters(paragraph) not in text] == []


def test_it_holds_no_solution(page, notebook, html):
    source, code = BOOK.source(page), joined(notebook, "code")
    checked = [cell.source for cell in notebook.cells if re.search(r"^check\(", cell.source, re.M)]
    assert len(checked) == len(re.findall(r"tags: \[.*\bsolution\b", source))
    for node in parse_cell("\n".join(checked)).body:
        if isinstance(node, ast.FunctionDef):
            assert [ast.unparse(line) for line in node.body[1:]] == ["..."]
    for call in ast.walk(parse_cell(code)):
        if isinstance(call, ast.Call) and ast.unparse(call.func) == "answer":
            given = ast.literal_eval(call.args[1])
            fields = sum(given.values(), []) if isinstance(given, dict) else given
            assert fields is ... or set(fields) <= {..., ""}

    text = letters(FORMULA.sub("", joined(notebook, "markdown")))
    article = BeautifulSoup(html, "html.parser").article
    for formula in article.select(".math"):
        formula.extract()
    solutions = [letters(p.text) for p in article.select(".sl-solution p, .sl-correction > p")]
    assert [solution for solution in solutions if len(solution) > 80 and solution in text] == []


def test_no_document_installs_the_package_by_its_bare_name():
    """That name is not ours on any registry."""
    names = subprocess.check_output(["git", "ls-files"], cwd=BOOK.root, text=True).splitlines()
    bare = re.compile(r"(?:install|add)(?: -\S+)* [\"']?survlib(?![\w/-]|(?:\[\w+\])? ?@)")
    assert bare.search("pip install -U " + "survlib[notebook]")
    documents = [BOOK.root / name for name in names if name.endswith((".md", ".py", ".ipynb"))]
    assert [path for path in documents if bare.search(path.read_text(encoding="utf-8"))] == []

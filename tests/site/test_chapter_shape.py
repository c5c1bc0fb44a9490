"""How every chapter reads: a picture early, and each question beside what it tests."""

import ast
import json
import re
from pathlib import Path

import nbformat
import pytest

from survlib.course.grading.exercise import parse_cell
from survlib.course.grading.question import question_set
from tests.site.test_pages import PAGES, parsed
from tools.browser import visit

RELEASED = json.loads(Path(__file__).with_name("released-anchors.json").read_text(encoding="utf-8"))
# Three screens, and some room for another machine's fonts.
FIRST_PICTURE = 3.5
pytestmark = pytest.mark.parametrize("name", [page for page in PAGES if "chapters/" in page])


@pytest.fixture
def article(site, name):
    return parsed(site / f"{name}.html").article


@pytest.fixture
def asked(article):
    return [form["data-question"] for form in article.select("form[data-question]")]


def test_each_question_comes_once_and_most_come_in_the_sections(article, asked):
    assert sorted(asked) == sorted(question_set(asked[0].partition("/")[0]))
    titles = [title.text for title in article.select(".sl-question > .sl-heading")]
    assert [title.split(".")[0] for title in titles] == [
        f"Question {rank}" for rank in range(1, len(asked) + 1)
    ]
    closing = article.select_one(".sl-tally").find_all_next(class_="sl-question")
    assert len(closing) < len(asked) / 2
    assert not article.select("details .sl-question")


def test_the_notebook_asks_in_the_same_order(site, name, asked):
    """Its questions stand between the chapter's cells, which must leave them their two names."""
    cells = nbformat.read(site / "carnets" / f"{Path(name).name}.ipynb", as_version=4).cells
    code = "\n".join(cell.source for cell in cells if cell.cell_type == "code")
    before, _, after = code.partition("from survlib.course import answer, hint")
    assert re.findall(r'^answer\("(.+?)"', after, re.MULTILINE) == asked
    assert "answer(" not in before
    names = [node for node in ast.walk(parse_cell(code)) if isinstance(node, ast.Name)]
    assert not {"answer", "hint"} & {node.id for node in names if isinstance(node.ctx, ast.Store)}


def test_a_picture_comes_early(phone, base_url, name):
    visit(phone, f"{base_url}{name}.html")
    top = phone.locator("article figure").first.bounding_box()["y"]
    assert top / phone.viewport_size["height"] < FIRST_PICTURE


def test_released_anchors_stay(article, name):
    anchors = {node["id"] for node in article.select("[id]")}
    assert [anchor for anchor in RELEASED.get(name, []) if anchor not in anchors] == []

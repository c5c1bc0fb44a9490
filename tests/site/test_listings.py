"""Code blocks: what is folded, and that wrapping never changes the code."""

import pytest
from bs4 import BeautifulSoup
from pygments import highlight
from pygments.formatters import HtmlFormatter
from pygments.lexers import PythonLexer

from _ext.listings import fold_tables, mark_lines
from tools.browser import lay_out_all, visit

CALL = 'show_table({\n    "a < b": x,\n})\n'


def cell(code, tag="", **options):
    listing = highlight(code, PythonLexer(), HtmlFormatter(**options))
    return (
        f'<div class="cell {tag} docutils"><div class="cell_input docutils">'
        f'<div class="highlight-ipython3">{listing}</div></div></div>'
    )


@pytest.mark.parametrize(
    "code, shown, folded",
    [
        (CALL, "", CALL),
        (f"x = [1, 2]\n{CALL}", "", f"x = [1, 2]\n{CALL}"),
        (f"x = f(\n  1)\n\n# Lire\n{CALL}", "x = f(\n  1)\n", f"# Lire\n{CALL}"),
        (f"f()\ndisplay(show_table(x))\n{CALL}", "f()\n", f"display(show_table(x))\n{CALL}"),
        (f"{CALL}f()\n", f"{CALL}f()\n", ""),
        ("f(); show_table(x)\n", "f(); show_table(x)\n", ""),
        (f"%time f()\n{CALL}", f"%time f()\n{CALL}", ""),
        ('print("show_table(x)")\n', 'print("show_table(x)")\n', ""),
    ],
)
def test_what_is_folded(code, shown, folded):
    page = BeautifulSoup(mark_lines(fold_tables(cell(code))), "html.parser")
    assert "".join(pre.text for pre in page.select("pre:not(details *)")) == shown
    assert "".join(pre.text for pre in page.select("details pre")) == folded


def test_an_author_may_keep_the_call():
    html = cell(CALL, "tag_show-input")
    assert fold_tables(html) == html


@pytest.mark.parametrize("name, folded", [("km.std_error", False), ("km", True), ("plot", True)])
def test_a_call_that_the_text_announces_stays(name, folded):
    html = f'<p>Voici <code class="literal">{name}</code>.</p>\n'
    html += cell("km = f()\nshow_table(km.std_error(t))\n")
    assert ("<details" in fold_tables(html)) == folded


def test_each_line_is_one_block():
    code = 'def f():\n    """Un\n\n    texte."""\n    return 1\n'
    page = BeautifulSoup(mark_lines(cell(code, hl_lines=[2])), "html.parser")
    lines = page.select("pre > .sl-line")
    assert [line.text for line in lines] == code.splitlines(keepends=True)
    assert ["4ch" in line.get("style", "") for line in lines] == [False, True, False, True, True]


def test_a_wrapped_line_hangs_and_is_copied_whole(phone, base_url):
    phone.context.grant_permissions(["clipboard-read", "clipboard-write"])
    visit(phone, f"{base_url}chapters/07-intervalles.html")
    lay_out_all(phone)
    pre = phone.evaluate_handle(
        """() => [...document.querySelectorAll(".sl-line[style]:not(details *)")]
          .find(line => line.offsetHeight > 30 && line.parentNode.textContent.includes("\\n\\n"))
          .parentNode"""
    )
    hangs = """pre => [...pre.querySelectorAll(".sl-line")].flatMap(line => {
      const [first, ...rest] = [...line.children].filter(token => token.textContent.trim())
        .flatMap(token => [...token.getClientRects()]);
      return rest.filter(box => box.top > first.top + 5).map(box => box.left > first.left + 10);
    })"""
    assert set(pre.evaluate(hangs)) == {True}
    code = pre.text_content().rstrip("\n")
    pre.query_selector("xpath=../button").click()
    assert phone.evaluate("navigator.clipboard.readText()").replace("\r", "") == code
    selected = "pre => { getSelection().selectAllChildren(pre); return `${getSelection()}` }"
    assert pre.evaluate(selected).rstrip("\n") == code

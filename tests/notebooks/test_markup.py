"""Ordinary MyST in the converter. tests/site/test_myst.py compares it with the site."""

import base64
import re

import nbformat
import pytest

from survlib import DataError
from survlib.course.export import Book, to_notebook
from survlib.course.grading.exercise import without_solution

PICTURE = base64.b64encode(b"picture").decode()


@pytest.fixture
def book(tmp_path):
    root = tmp_path / "book"
    for name in (
        "chapters/a.png",
        "chapters/été 2.JPG",
        "annexes/a.svg",
        "chapters/a.pdf",
        "a.png",
    ):
        (root / name).parent.mkdir(parents=True, exist_ok=True)
        (root / name).write_bytes(b"picture")
    for name in ("_toc.yml", "references.bib"):
        (root / name).touch()
    return Book(root)


@pytest.fixture
def cells(book):
    def convert(text):
        notebook = to_notebook(text, page="chapters/07-essai", book=book)
        nbformat.validate(notebook)
        return notebook.cells

    return convert


@pytest.fixture
def markdown(cells):
    def convert(text):
        sources = (cell.source for cell in cells(text) if cell.cell_type == "markdown")
        return "\n\n".join(sources).replace("\xa0", " ")

    return convert


def cell(code, tag=""):
    return f"```{{code-cell}} ipython3\n:tags: [{tag}]\n\n{code}\n```\n"


@pytest.mark.parametrize(
    "text, expected",
    [
        ("```{warning}\nUn.\n```", "> **Avertissement**\n>\n> Un."),
        (":::{tip} Titre\nUn.\n:::", "> **Titre**\n>\n> Un."),
        ("```{seealso} Un.\n```", "> **Voir aussi**\n>\n> Un."),
        (
            ":::{note}\n:class: dropdown\nUn.\n:::",
            "> **Note**\n>\n> <details>\n> <summary>Afficher ou masquer</summary>\n>\n> Un.\n>\n"
            "> </details>",
        ),
        (
            ":::{prf:proof} du lemme\n:class: dropdown\nUn.\n:::\nDeux.",
            "<details>\n<summary><em>Démonstration du lemme (seconde lecture)</em></summary>\n\n"
            "Un.\n\n∎\n\n</details>\n\nDeux.",
        ),
        (
            "::::{note}\n:::{tip}\nUn.\n:::\nDeux.\n::::",
            "> **Note**\n>\n> > **Astuce**\n> >\n> > Un.\n>\n> Deux.",
        ),
        (
            "9. Un\n   - Deux\n\n     :::{note}\n     Trois\n     :::\n10. Quatre",
            "9. Un\n\n   - Deux\n\n     > **Note**\n     >\n     > Trois\n\n10. Quatre",
        ),
        ("> Un\n>\n> $$\n> a\n> $$ (eq-a)", "> Un\n>\n> $$a \\tag{7.1}$$"),
        ("- Un\n\n  ```\n  l'a : {eq}`b`\n  ```", "- Un\n\n  ```\n  l'a : {eq}`b`\n  ```"),
        ("```{math} a % b\n```", "$$a$$"),
        (
            "```{math}\n:label: eq-a\n\na &= 1\n\nb &= 2\n```\n{eq}`eq-a`",
            "$$\\begin{aligned} a &= 1 \\\\ b &= 2 \\end{aligned} \\tag{7.1}$$\n\n(7.1)",
        ),
        ("{math}`\\ind'` {sub}`a<b` {code}`l'a`", "$\\mathbf{1}'$ <sub>a&lt;b</sub> `l'a`"),
        ('{abbr}`IC (un "mot")`', '<abbr title="un &quot;mot&quot;">IC</abbr>'),
        (
            "````{code-block} md\n:caption: 'Du : texte'\n\n```{note} l'a\n```\n````",
            "**Code 7.1.** Du : texte\n\n````md\n```{note} l'a\n```\n````",
        ),
        (
            "```{list-table}\n:stub-columns: 1\n* - a\n  - b\n    - c\n```",
            "<table>\n<tr>\n<th>\n\na\n\n</th>\n<td>\n\nb\n\n- c\n\n</td>\n</tr>\n</table>",
        ),
        (
            "[^z]: Fin.\n\n    Suite.\n[^1]: Un.\n\nA[^z] `[^z]` B[^1] C[^z]",
            "A<sup>[2]</sup> `[^z]` B<sup>[1]</sup> C<sup>[2]</sup>\n\n---\n\n"
            "<sup>[2]</sup> Fin.\n\nSuite.\n\n<sup>[1]</sup> Un.",
        ),
        (
            "(a)=\n## Titre\n[](#a), [là](05-b.md), [R][r], [0, 1]\n\n[r]: https://example.org",
            "## 7.1. Titre\n\nTitre, là, [R](<https://example.org>), [0, 1]",
        ),
        ("![Un](a.png) `![](b.png)`", f"![Un](data:image/png;base64,{PICTURE}) `![](b.png)`"),
        ('![](<été 2.JPG> "Titre")', f"![](data:image/jpeg;base64,{PICTURE})"),
        ("![Un][a]\n\n[a]: ../annexes/a.svg", f"![Un](data:image/svg+xml;base64,{PICTURE})"),
        (
            "```{image} /chapters/a.png\n---\nalt: Un: 2 $\n  et plus\nwidth: 2in\n---\n```",
            f'<img alt="Un: 2 &#36; et plus" width="192" src="data:image/png;base64,{PICTURE}">',
        ),
    ],
)
def test_what_it_becomes(markdown, text, expected):
    assert markdown(text) == expected


def test_each_kind_has_its_own_numbers(markdown):
    kinds = ["lemma}", "example}", "remark}\n:nonumber:", "theorem}", "remark}", "example}"]
    text = markdown("".join(f":::{{prf:{kind}\n\nUn.\n:::\n" for kind in kinds))
    assert re.findall(r"\*\*(.+)\*\*", text) == [
        *("Lemme 7.1", "Exemple 7.1", "Remarque", "Théorème 7.2", "Remarque 7.1", "Exemple 7.2")
    ]


def test_only_a_figure_shown_with_a_caption_has_a_number(markdown):
    text = """
```{figure} a.png
```
```{code-cell}
:tags: [remove-cell]
:mystnb: {figure: {caption: Absente.}}
```
(fig-a)=
```{figure} a.png
La légende
```
{numref}`fig-a`, {numref}`n° %s <fig-a>`, {ref}`fig-a`
"""
    assert markdown(text).endswith("**Figure 7.1.** La légende\n\nfigure 7.1, n° 7.1, La légende")


@pytest.mark.parametrize(
    "text, message",
    [
        ("![](b.png)", "« b.png » est introuvable"),
        ("```{figure} /annexes/b.png\n```", "« /annexes/b.png » est introuvable"),
        ("![](/a.png)", "dossiers que le paquet emporte"),
        ("![](https://example.org/a.png)", "dossiers que le paquet emporte"),
        ("![](a.pdf)", "au format PNG"),
        ("```{figure} a.png\n:name: a\n```\n{numref}`a`", "« a » n'en a pas"),
        ("```{csv-table}\n:header: a: [b\n```", "la directive {csv-table}"),
        ("```{code-cell}\n:load: a.py\n```", ":load: de {code-cell}"),
        (cell("open('../a.png')"), "dans le dossier de sa page"),
        (cell("%time 1 / 0") + "{val}`1`", "ZeroDivisionError: division by zero"),
    ],
)
def test_what_is_refused(cells, text, message):
    with pytest.raises(DataError, match=message):
        cells(text)


def test_cells_run_as_in_a_kernel(cells):
    *code, text = cells(
        cell("%%time\nx = 1")
        + cell("%matplotlib inline\nimport asyncio\nx += await asyncio.sleep(0, 10)\ndisplay(x)")
        + cell("said = !echo 100\n%time x += int(said[0])")
        + cell("x += 200\n1 / 0", "raises-exception")
        + cell("x = 0", "skip-execution")
        + "{val}`x`"
    )
    assert text.source == "311"
    tags = [cell.metadata.get("tags") for cell in code]
    assert tags == [None, None, None, ["raises-exception"], ["skip-execution"]]


def test_a_notebook_carries_the_files_that_it_reads(book, cells, tmp_path, monkeypatch):
    data = book.root / "chapters/data/l'an.csv"
    data.parent.mkdir()
    data.write_bytes(b"41")
    (book.root / "chapters/outil.py").write_bytes(b"ONE = 1")
    reading = cell('from outil import ONE\nx = ONE + int(open("data/l\'an.csv").read())')
    unpack, *rest, text = cells(reading + cell("open(\"data/l'an.csv\", 'w')") + "{val}`x`")
    assert (len(rest), text.source) == (3, "42")
    assert unpack.metadata.jupyter.source_hidden
    assert data.read_bytes() == b"41"

    monkeypatch.chdir(tmp_path)
    copy = tmp_path / "data/l'an.csv"
    exec(unpack.source, {})
    assert copy.read_bytes() == b"41"
    copy.write_bytes(b"mon travail")
    exec(unpack.source, {})
    assert copy.read_bytes() == b"mon travail"


def test_a_solution_may_hold_magics():
    head = '%%time\n!echo un\ndef f(x):\n    """Le reste."""\n'
    tail = "y = %time f(1)\nz = (y\n     % 2)"
    body = "    %time x += 1\n    return x\n"
    assert without_solution(head + body + tail) == f"{head}    ...  # à vous\n{tail}"
    with pytest.raises(SyntaxError):
        without_solution("%time 1\ndef f(:")

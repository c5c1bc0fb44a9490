"""The converter, on small pages."""

import nbformat
import pytest

from survlib import DataError
from survlib.course import answer, content
from survlib.course.export import Book, to_notebook
from survlib.course.grading.question import question_set

BOOK = Book()
EXAM = '''
(examen-essai)=
# Examen

```{code-cell} ipython3
x = 1 / 3
```

Un tiers vaut {val}`x:.2f`.

:::{admonition} Correction et barème
:class: sl-solution

Le double vaut {val}`2 * x:.3f`, d'après {cite:t}`kaplan1958`.
:::

::::{container} sl-page-only
```{question} greenwood/somme
```
::::

```{code-cell} ipython3
:tags: [solution]

def triple(x):
    """Le triple."""
    return 3 * x


x = triple(x)
```

Il vaut maintenant {val}`x`.

```{code-cell} ipython3
:tags: [remove-cell]

del x
```

```{score} greenwood feuille-2
```
'''


def sources(text, **options):
    notebook = to_notebook(text, book=BOOK, **options)
    nbformat.validate(notebook)
    return [cell.source.replace("\xa0", " ") for cell in notebook.cells]


def test_the_student_gets_no_solution_and_each_number_is_read_where_it_stands():
    assert sources(EXAM) == [
        "# Examen",
        "x = 1 / 3",
        "Un tiers vaut 0,33.",
        'def triple(x):\n    """Le triple."""\n    ...  # à vous\n\n\nx = triple(x)',
        "Il vaut maintenant 1.",
        'from survlib.course import score\n\nscore("greenwood", "feuille-2")',
    ]


def test_the_correction_keeps_the_solutions():
    cells = sources(EXAM, correction=True, values=["0,33", "0,667", "1"])
    assert cells[3] == (
        "> **Correction et barème**\n>\n> Le double vaut 0,667, d’après Kaplan et Meier (1958)."
    )
    assert "return 3 * x" in cells[4]
    assert cells[-1].startswith("## Références\n\n- Kaplan, E. L. et Meier, P. (1958).")
    assert not any("answer(" in cell for cell in cells)


def test_statements_formulas_and_references():
    page = r"""# Titre
:::{prf:lemma} Sur $\P$
:label: lem-essai

$$
\E X
= 0 \text{ si $n$ est pair}
$$ (eq-essai)
:::

:::{prf:proof}
Voir le {prf:ref}`lem-essai`, {eq}`eq-essai` et {doc}`05-greenwood` : `f('\E ?')`, $f'$.
:::
"""
    assert sources(page, page="chapters/42-essai") == [
        "# 42. Titre",
        "> **Lemme 42.1 (Sur $\\operatorname{\\mathbb{P}}$)**\n>\n"
        r"> $$\operatorname{\mathbb{E}} X = 0 \text{ si $n$ est pair} \tag{42.1}$$",
        "*Démonstration.*\n\n"
        "Voir le lemme 42.1, (42.1) et La formule de Greenwood : `f('\\E ?')`, $f'$.\n\n∎",
    ]


def test_a_file_and_its_text_give_the_same_notebook(tmp_path):
    text = """# Titre
```{code-cell} ipython3
---
tags: [hide-input]
mystnb:
  figure: {name: fig-essai, caption: Une courbe.}
---
pass
```

```{literalinclude} ../survlib/product_limit.py
:pyobject: greenwood_sum
```
"""
    path = tmp_path / "chapters" / "07-essai.md"
    path.parent.mkdir()
    path.write_text(text, encoding="utf-8", newline="\r\n")
    notebook = to_notebook(path, book=BOOK)
    assert notebook == to_notebook(text, page="chapters/07-essai", book=BOOK)
    assert notebook.metadata.survlib == {
        "format": 1,
        "page": "chapters/07-essai",
        "correction": False,
    }
    _, figure, after = notebook.cells
    assert figure.metadata.jupyter.source_hidden
    assert after.source.startswith(
        "**Figure\xa07.1.** Une courbe.\n\n```python\ndef greenwood_sum("
    )
    assert after.source.count("def ") == 1


@pytest.mark.parametrize("correction, status", [(False, "blank"), (True, "right")])
@pytest.mark.parametrize("name", content.names("questions"))
def test_answer_cells_have_the_shape_of_their_question(name, correction, status):
    cells = sources(f"```{{questions}} {name}\n```", correction=correction)
    calls = [cell for cell in cells if cell.startswith("answer(")]
    verdicts = [eval(call, {"answer": answer}).status for call in calls]
    assert verdicts == [status] * len(question_set(name))
    assert sum("Pour répondre" in cell for cell in cells) == 1
    assert any("**Correction.**" in cell for cell in cells) == correction


def test_a_placed_question_is_numbered_in_page_order_and_not_asked_again():
    *others, last = question_set("greenwood")
    placed = f"```{{question}} {last}\n```\n\nLa suite.\n\n"
    cells = sources(placed + "```{questions} greenwood\n```")
    assert [cell.split('"')[1] for cell in cells if cell.startswith("answer(")] == [last, *others]
    numbers = [cell.split(".")[0] for cell in cells if cell.startswith("**Question")]
    assert numbers == [f"**Question {rank}" for rank in range(1, len(others) + 2)]
    assert cells[1] == "from survlib.course import answer, hint"
    assert cells[4] == "La suite."
    assert not any("**Question" in cell for cell in sources(placed))


@pytest.mark.parametrize(
    "text, message",
    [
        ("```{question} greenwood/somme\n```\n" * 2, "deux fois"),
        ("```{questions} greenwood\n```\n```{question} greenwood/somme\n```", "deux fois"),
        ("{eq}`eq-absente`", "eq-absente"),
        ("{cite:t}`personne1900`", "personne1900"),
        ("{term}`censure`", "le rôle {term}"),
        ("```{sidebar} Titre\n```", "la directive {sidebar}"),
        ("- Un\n\n  :::{sidebar} Titre\n  :::", "la directive {sidebar}"),
        ("```{literalinclude} ../survlib/risk.py\n:pyobject: absente\n```", "absente"),
        ("{val}`1 / 0`", "ZeroDivisionError"),
    ],
)
def test_what_cannot_be_rendered_is_refused(text, message):
    with pytest.raises(DataError, match=message):
        sources(text)


def test_values_of_another_page_are_refused():
    with pytest.raises(DataError, match="demandés par la page : 3 ; fournis : 1"):
        sources(EXAM, values=["1"])

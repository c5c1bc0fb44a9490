"""Which pages an edit executes again."""

import pytest

from _ext.dependencies import named_folders
from tests.site.small_book import SmallBook

ASKS, EXPLORES, CHECKS, READS = PAGES = [
    "chapters/01-a",
    "chapters/02-b",
    "exercises/c",
    "annexes/d",
]
SURVIVAL = "{val}`sl.kaplan_meier([1, 2, 3], [1, 0, 0])(1):.3f`, $S$."
QUESTIONS = """
from survlib.course.authoring import Number, Question

from ..commun.textes import TITLE

QUESTIONS = [
    Question(name="q", title=TITLE, level=1, statement="Combien ?", form=Number(1, 0, []),
             hints=["Comptez."], correction="Un.")
]
"""


def test_what_runs_again(tmp_path):
    book = SmallBook(tmp_path, "activities/quantiles", "activities/feuille_1")
    book.write("activities/un/questions.py", QUESTIONS)
    book.write("activities/commun/textes.py", 'TITLE = "Avant"')
    # Naming the reader in prose is not using it.
    asks = f"`read_cohort`, {SURVIVAL}\n\n```{{questions}} un\n```"
    book.add_page(ASKS, asks, "import survlib as sl")
    book.write("chapters/durees.csv", "12")
    book.add_page(
        EXPLORES, "```{explorer} quantile\n```", "import pathlib\npathlib.Path('durees.csv')"
    )
    book.add_page(CHECKS, "", 'from survlib.course import score\nscore("feuille-1")')
    book.add_page(READS, "", "from survlib import read_cohort")
    book.list_pages([ASKS, EXPLORES], [CHECKS, READS])

    def touch(name):
        book.write(name, f"{book.read(name)}\n# Un commentaire.\n")

    def html(page):
        return book.read(f"_build/html/{page}.html")

    assert book.build() == sorted(PAGES)
    assert "0,667" in html(ASKS)

    # Edits are grouped to save builds. Each has its own page, and the others must not run.
    book.replace("activities/un/questions.py", "Comptez.", "Recomptez.")
    touch("activities/feuille_1/exercises.py")
    book.write("sujets/examen-7.ipynb", "{}")
    assert book.build() == [ASKS, CHECKS]
    assert "Recomptez." in html(ASKS)

    book.replace("activities/quantiles/explorer_quantile.py", 'title="', 'title="Neuf, ')
    touch("survlib/reading/cohort.py")
    assert book.build() == [READS, EXPLORES]
    assert "Neuf, " in html(EXPLORES)

    book.replace("activities/commun/textes.py", "Avant", "Après")
    book.replace(f"{READS}.md", "Une page", "Une annexe")
    book.write("chapters/durees.csv", "13")
    assert book.build() == [READS, ASKS, EXPLORES]
    assert "Après" in html(ASKS) and "Après" in book.read("_build/html/carnets/01-a.ipynb")

    book.replace("survlib/product_limit.py", "cumprod(1 - d / n", "cumprod(1 - d / n / 2")
    assert book.build() == sorted(PAGES)
    assert "0,833" in html(ASKS)

    # A Python warning fails the build, and goes on failing it until it is mended.
    book.add_page(READS, "", "import survlib as sl\nsl.kaplan_meier([1], [0])(2)")
    assert book.build(fails=True) == book.build(fails=True) == [READS]


@pytest.mark.parametrize(
    ("source", "code", "folders"),
    [
        ("```{question} examen@7/hoem\n```", "", {"examen"}),
        ("```{explorer} lois\n```\n```{score} nelson-aalen\n```", "", {"durees", "nelson_aalen"}),
        ("", 'check(\n    "examen-code/hoem", f)\nhint("cox/profil")', {"examen", "cox"}),
        (
            "",
            'score("feuille-1", "feuille-2")\nexplore("suivi")',
            {"feuille_1", "feuille_2", "suivi"},
        ),
        ("le modèle de cox", 'show_table({"greenwood": score(beta)})', set()),
    ],
)
def test_how_a_page_names_its_activities(source, code, folders):
    assert {folder.name for folder in named_folders(source, code)} == folders


def test_the_progress_page_depends_on_questions_and_exercises():
    names = {folder.name for folder in named_folders("```{progress}\n```", "")}
    assert {"greenwood", "feuille_2", "examen"} <= names

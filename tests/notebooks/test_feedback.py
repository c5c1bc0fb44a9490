"""What `answer`, `check` and `score` show in a notebook. Colours are in test_jupyterlab.py."""

import subprocess
import sys

import pytest
from bs4 import BeautifulSoup

from survlib.course import answer, check, score
from survlib.course.grading import notebook
from survlib.course.grading.slips import COMMA, QUOTES, explain


@pytest.fixture(autouse=True)
def new_kernel():
    yield
    notebook.solved.clear()
    notebook.answers_given.clear()


@pytest.mark.parametrize(
    ("name", "arguments", "message"),
    [
        ("somme", (0, 54), COMMA),
        ("somme", (1, 250, 5), COMMA),
        ("somme", ((0, 54),), COMMA),
        ("somme", ([0, 54],), COMMA),
        ("erreurs-types", ({"survie": [0, 9, 0, 8, 0, 6], "erreur type": [0.1] * 3},), COMMA),
        ("erreurs-types", ([0.9], [0.1]), "un seul dictionnaire"),
        ("non-correlation", ("A", "B", "C"), "dans une liste"),
        ("demonstration", ("A", "B"), "un seul texte"),
    ],
)
def test_an_answer_cut_by_commas_is_explained(name, arguments, message):
    feedback = answer(f"greenwood/{name}", *arguments)
    assert feedback.status == "unreadable" and message in feedback.text


def test_a_column_that_is_only_too_long_is_not_blamed_on_commas():
    table = {"survie": [0.9, 0.8, 0.7, 0.6], "erreur type": [0.1] * 3}
    assert "virgule" not in answer("greenwood/erreurs-types", table).text


@pytest.mark.parametrize(
    ("cell", "message"),
    [
        ('answer("q", 0,054)', COMMA),
        ('answer("q", 1 250)', COMMA),
        ('answer("q", 58.3 %)', COMMA),
        ('answer("q", {"survie": 0,54})', COMMA),
        ('answer("q", AC)', QUOTES),
        ('answer("q", "0,54"', None),
        ('answer("q", [0.5,0.25)  # à 0,01 près', None),
        ('answer("q", variance)', None),
        ("x = 0,054", None),
    ],
)
def test_what_python_itself_refuses_is_explained(cell, message):
    with pytest.raises((SyntaxError, NameError)) as caught:
        exec(cell, {"answer": answer})
    assert explain(cell, caught.value) == message


def test_what_a_student_wrote_stays_text():
    def participation(*arguments):
        raise ValueError("<img src=x> $a$ </pre>")

    feedback = check("feuille-1/participation", participation)
    shown = BeautifulSoup(feedback._repr_html_(), "html.parser")
    assert "<img src=x>" in feedback.text and shown.pre.text == feedback.text == repr(feedback)
    assert feedback._repr_markdown_() is None


def test_a_score_has_its_sign_on_screen_only():
    feedback = score("greenwood")
    assert repr(feedback).startswith("Score : 0") and "… Score : 0" in feedback._repr_html_()


def test_grading_does_not_import_ipython():
    code = "import sys, survlib.course.grading.notebook; sys.exit('IPython' in sys.modules)"
    subprocess.run([sys.executable, "-c", code], check=True)

"""The page's runner, here on native Python, and the frozen exercises that it reads."""

import json
import subprocess
import sys

import numpy as np
import pytest

from _ext.frozen import freeze, literal
from _ext.interpreter import GRADER
from survlib.course import content
from survlib.course.grading.exercise import find_exercise
from survlib.course.grading.page import CUT, run

HEAD = "def erreur_greenwood(n, d):\n"
RIGHT = f"{HEAD}    return np.cumprod(1 - d / n) * np.sqrt(np.cumsum(d / n / (n - d)))\n"


def request(code, graded=True):
    frozen = freeze(find_exercise("feuille-2/greenwood"))
    given = {"frozen": frozen, "imports": "import numpy as np", "function": "erreur_greenwood"}
    return json.dumps(given | {"code": code, "graded": graded})


def tried(code, graded=True):
    printed = []
    answer = json.loads(run(request(code, graded), printed.append))
    return answer["status"], answer["text"], "".join(printed)


@pytest.mark.parametrize(
    ("code", "message"),
    [
        ("def erreur_greenwood(n, d)\n    return n", "ligne 1 : « def erreur_greenwood(n, d) »"),
        (f"{HEAD}return n", "Vérifiez l'indentation"),
        (f"{HEAD}    n = 1\nreturn n", "hors de la fonction"),
        (f"{HEAD}    return (n", "jamais refermé"),
        (f"{HEAD}    return n − d", "Remplacez − par -"),
        (f"{HEAD}    return n²", "Remplacez ² par **2"),
        (f"{HEAD}    return\xa0n", "espace insécable"),
        (f"{HEAD}    return 2 n", "un produit s'écrit avec *"),
        ("%pip install scipy", "que dans un carnet"),
        ("import scipy.stats", "NormalDist().inv_cdf"),
        (f"{HEAD}    import pandas", "pas de pandas ici"),
        ("import survlib as sl", "C'est à vous"),
        ("import inconnu", "le module inconnu est introuvable"),
        (f"{HEAD}    return input()", "input ne marche pas ici"),
        (f"{HEAD}    raise SystemExit", "à la ligne 2"),
        (f"{HEAD}    return erreur_greenwood(n, d)", "s'appelle elle-même"),
        ("", "doit définir la fonction erreur_greenwood"),
        ("x = 1\nx = inconnu", "ligne 2 : « x = inconnu »"),
    ],
)
def test_what_cannot_run_is_explained(code, message):
    status, text, _ = tried(code)
    assert status == "wrong" and message in text, text


def test_a_notebook_s_cell_can_be_pasted():
    cell = (
        f"from survlib.course import check\n{RIGHT}check('feuille-2/greenwood', erreur_greenwood)"
    )
    status, _, printed = tried(cell.replace("erreur_greenwood", "autre"))
    assert (status, printed) == ("right", "")


def test_a_run_inherits_no_name_from_the_last():
    assert tried(RIGHT)[0] == "right" and tried("pass")[0] == "wrong"


@pytest.mark.parametrize("flood", ["print('x' * 10**6)", "for i in range(10**4): print()"])
def test_a_flood_is_cut_and_the_function_still_graded(flood):
    status, _, printed = tried(f"{flood}\n{RIGHT}")
    assert status == "right" and printed.count(CUT) == 1
    assert len(printed) < 5100 and printed.count("\n") < 105


def test_an_ungraded_run_says_the_same_of_right_and_wrong():
    assert tried(RIGHT, graded=False) == tried(f"{HEAD}    return n", graded=False)
    assert tried(RIGHT, graded=False)[0] == ""
    assert "NameError" in tried(f"{HEAD}    return m", graded=False)[1]


def test_the_shipped_files_are_enough(tmp_path):
    for name in GRADER:
        (tmp_path / "survlib" / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / "survlib" / name).write_bytes((content.PACKAGE / name).read_bytes())
    (tmp_path / "survlib/__init__.py").touch()  # or the installed package would win
    script = (
        "import sys; sys.modules.update(scipy=None, pandas=None, matplotlib=None)\n"
        "from survlib.course.grading.page import run; print(run(input(), print))"
    )
    command = [sys.executable, "-c", script]
    said = subprocess.check_output(command, input=request(RIGHT), cwd=tmp_path, text=True)
    assert json.loads(said)["status"] == "right"


def needs_pytest(x):
    return pytest.approx(x)


def used_generator():
    rng = np.random.default_rng(1)
    rng.random()
    return rng


@pytest.mark.parametrize("value", [lambda x: x, needs_pytest, used_generator(), {1}])
def test_what_would_not_reach_the_page_is_refused(value):
    with pytest.raises(ValueError, match="the page cannot be given"):
        literal(value, {})

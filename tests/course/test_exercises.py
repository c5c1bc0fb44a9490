"""Every coding exercise: its sheet's correction passes, and each listed mistake is named."""

import numpy as np
import pytest

from survlib.course import check, content
from survlib.course.grading.exercise import exercise_set, without_solution
from survlib.course.grading.trials import shown
from tests.course.solutions import CELL, FOLDER

SHEETS = content.names("exercises")


def verdicts(sheet, rewrite):
    """Run the page that holds this sheet's checks, and collect what they say."""
    texts = [path.read_text(encoding="utf-8") for path in FOLDER.glob("*.md")]
    (text,) = [text for text in texts if f'check("{sheet}/' in text]
    found, namespace = {}, {}
    for tags, code in CELL.findall(text):
        exec(rewrite(code) if "solution" in tags else code, namespace)
        namespace["check"] = lambda name, f: found.update({name: check(name, f)})
    assert list(found) == list(exercise_set(sheet))
    return found.values()


@pytest.mark.parametrize("sheet", SHEETS)
def test_the_corrections_pass(sheet):
    assert [v for v in verdicts(sheet, str) if v.status != "right"] == []


@pytest.mark.parametrize("sheet", SHEETS)
def test_blanks_fail(sheet):
    assert {v.status for v in verdicts(sheet, without_solution)} == {"blank"}


@pytest.mark.parametrize("sheet", SHEETS)
def test_each_mistake_gets_its_own_diagnosis(sheet):
    for name, exercise in exercise_set(sheet).items():
        diagnoses = [diagnosis for _, diagnosis in exercise.mistakes]
        assert len(set(diagnoses)) == len(diagnoses) >= 2, name
        assert len(exercise.cases) >= 3 and exercise.hints, name
        for mistake, diagnosis in exercise.mistakes:
            assert check(name, mistake).text.endswith(f"Cause probable : {diagnosis}"), name


@pytest.mark.parametrize("sheet", SHEETS)
def test_every_trial_is_short_enough_to_be_shown(sheet):
    for name, exercise in exercise_set(sheet).items():
        for description, arguments in exercise.cases.items():
            assert not any("trop long" in shown(x) for x in arguments.values()), (name, description)


@pytest.mark.parametrize("sheet", SHEETS)
def test_every_argument_varies_across_trials(sheet):
    for name, exercise in exercise_set(sheet).items():
        for argument in set(next(iter(exercise.cases.values()))) - {"rng"}:
            values = {shown(arguments[argument]) for arguments in exercise.cases.values()}
            assert len(values) > 1, (name, argument)


def misspelt(n, d):
    return np.sqrt(gamma2)  # noqa: F821


def ignores_ties(n, d):
    n -= 0 * d  # writing into an argument harms no other trial
    return np.cumprod(1 - 1 / n) * np.sqrt(np.cumsum(1 / (n * (n - 1))))


@pytest.mark.parametrize(
    ("function", "message"),
    [
        (misspelt, "à la ligne « return np.sqrt(gamma2)"),
        (misspelt, "Un nom n'est pas défini"),
        (lambda n, d: 0.1, "il faut un tableau de 1 valeur, et la fonction rend un seul nombre"),
        (lambda n, d: "0,1", "un objet de type str"),
        (lambda n, d: [[1], [2, 3]], "un objet de type list"),
        (lambda n: n, "dans cet ordre : n, d"),
        (np.ones(3), "Passez la fonction elle-même"),
        (lambda n, d: d / 0, "à l'indice 0, vous trouvez ∞ au lieu de 0,0948683"),
        (ignores_ties, "Essai 3 sur 4 : des ex æquo.\n    n = np.array([20, 15, 7])"),
    ],
)
def test_helpful_messages(function, message):
    feedback = check("feuille-2/greenwood", function)
    assert feedback.status == "wrong" and message in feedback.text

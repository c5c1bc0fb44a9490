"""Every question, answered in a notebook."""

import re

import pytest

import survlib as sl
from survlib.course import answer, hint, score
from survlib.course.grading import notebook
from survlib.course.grading.forms import Gaps, Grid, Number, option_groups
from survlib.course.grading.question import question_set
from survlib.course.grading.verdicts import parse_number
from tests.course import responses


@pytest.fixture(autouse=True)
def fresh_kernel():
    notebook.solved.clear()
    notebook.hints_given.clear()


def in_a_notebook(form, fields):
    if isinstance(form, Grid):
        rows = len(form.rows())
        return {name: fields[i * rows : (i + 1) * rows] for i, name in enumerate(form.blanks)}
    return fields if isinstance(form, Gaps) else fields[0]


@pytest.mark.parametrize("chapter", responses.SETS)
def test_right_passes_blank_fails_and_each_mistake_is_named(chapter):
    for name, question in question_set(chapter).items():
        key, form = question.key(), question.form
        assert answer(name).status == "blank", name
        diagnoses = [question.text(text) for text in form.diagnoses()]
        assert diagnoses and len(set(diagnoses)) == len(diagnoses), name
        for fields, diagnosis in zip(responses.mistakes(key), diagnoses, strict=True):
            feedback = answer(name, in_a_notebook(form, fields))
            assert feedback.status == "known" and diagnosis in feedback.text, (name, diagnosis)
        assert answer(name, in_a_notebook(form, responses.right(key))).status == "right", name
    assert score(chapter).status == "right"


@pytest.mark.parametrize("chapter", responses.SETS)
def test_conventions(chapter):
    questions = list(question_set(chapter).values())
    levels = [question.level for question in questions]
    assert questions[0].points or levels == sorted(levels), "questions go from level 1 to level 3"
    for question in questions:
        form = question.form
        assert re.fullmatch(r"[a-z0-9-]+", question.name) and question.hints
        texts = [question.statement, question.correction, *question.hints, *form.diagnoses()]
        if not isinstance(form, Number | Grid):
            for lead, options, _ in option_groups(form, question.name):
                texts += [lead, *options.values()]
        for text in map(question.text, texts):
            assert not re.search(r"@\{|\{\w+(:\w+)?\}`|:::|[\x00-\x09\x0b-\x1f]", text), text
            assert text.count("$") % 2 == 0, text


@pytest.mark.parametrize(
    "text", ["0,583", "0.583", " ,583 ", "58,3 %", "58.3%", "7/12", "7 / 12", "5,83e-1", "0,583 33"]
)
def test_ways_to_write_a_number(text):
    assert parse_number(text) == pytest.approx(7 / 12, abs=5e-4)


@pytest.mark.parametrize(
    "text", ["1/0", "1-0,4", "1 1/2", "1,2,3", "nan", "inf", "1e999", "1_0", "٣", "abs(1)", "%"]
)
def test_what_is_not_a_number(text):
    assert answer("greenwood/somme", text).status == "unreadable"


def test_near_misses():
    # By hand: 2/(12 × 10) + 2/(9 × 7) = 0.04841.
    given = [2 / 120 + 2 / 63, "4,8 %", 0.05, 4.84, 0.9]
    statuses = [answer("greenwood/somme", value).status for value in given]
    assert statuses == ["right", "right", "close", "percent", "wrong"]


@pytest.mark.parametrize(
    ("name", "response", "message"),
    [
        ("erreurs-types", [1, 2], "un dictionnaire qui donne 3 valeurs"),
        ("erreurs-types", {"survie": [1, 2, 3], "erreur type": [1]}, "3 valeurs"),
        ("non-correlation", "ABC", "une liste de 3 lettres"),
        ("non-correlation", ["AB", "A", "A"], "une seule lettre"),
        ("demonstration", "AAZ", "des lettres distinctes"),
        ("dernier-palier", 3, "parmi A, B, C, D et E"),
    ],
)
def test_a_misshapen_response_is_explained(name, response, message):
    assert message in answer(f"greenwood/{name}", response).text


def test_hints_come_one_by_one_then_the_correction():
    texts = [hint("greenwood/erreurs-types").text for _ in range(4)]
    assert [text.count("**Indice") for text in texts] == [1, 2, 2, 2]
    assert ["**Correction" in text for text in texts] == [False, False, True, True]


def test_a_notebook_gets_no_private_macro():
    hint("greenwood/non-correlation")
    markdown = hint("greenwood/non-correlation")._repr_markdown_()
    assert r"\E(" not in markdown and r"\mathbb{E}" in markdown


def test_the_score_follows_the_last_answer():
    total = len(question_set("greenwood"))
    assert score("greenwood").text.startswith(f"Score : 0 / {total}.")
    answer("greenwood/somme", 0.048)
    assert score("greenwood").text.startswith(f"Score : 1 / {total}.")
    answer("greenwood/somme", 0.5)
    assert score("greenwood").text.startswith(f"Score : 0 / {total}.")


@pytest.mark.parametrize("name", ["greenwood/inconnue", "inconnu/somme", "greenwood@3/somme", 4])
def test_unknown_names(name):
    with pytest.raises(sl.DataError):
        answer(name, 1)

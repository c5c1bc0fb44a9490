"""The course: its addresses, and what notebooks and saved answers name."""

from difflib import SequenceMatcher
from itertools import permutations
from typing import Any

import yaml

from survlib.course import content
from survlib.course.export import Book, notebook_name
from survlib.course.export.activities import response
from survlib.course.grading.exercise import exercise_set
from survlib.course.grading.forms import Grid, Number, option_groups
from survlib.course.grading.question import Question, question_set

from . import ROOT, Features


def all_questions() -> dict[str, Question]:
    return {
        name: question
        for chapter in content.names("questions")
        for name, question in question_set(chapter).items()
    }


def options(question: Question) -> list[list[str]]:
    """For each field, the texts of its options in the order of their letters."""
    if isinstance(question.form, Number | Grid):
        return []
    return [
        [" ".join(question.text(text).split()) for text in texts.values()]
        for _, texts, _ in option_groups(question.form, question.name)
    ]


def course() -> Features:
    toc = yaml.safe_load((ROOT / "_toc.yml").read_text(encoding="utf-8"))
    pages = [chapter["file"] for part in toc["parts"] for chapter in part["chapters"]]
    yield "pages", [toc["root"], *pages]
    decks = [page.replace("chapters/", "slides/") for page in pages if page.startswith("chapters/")]
    notebooks = [f"carnets/{notebook_name(page)}" for page in Book(ROOT).pages() if page in pages]
    yield "files", ["search.html", *(f"{deck}.html" for deck in decks), *notebooks]
    yield "explorers", content.names("explorers")
    for name, question in all_questions().items():
        key = question.key()
        shape = len(key["right"]) if key["kind"] == "numbers" else " ".join(key["right"])
        form = [type(question.form).__name__, *(str(len(texts)) for texts in options(question))]
        yield f"question {name}", [f"{key['kind']} {shape}", " ".join(form)]
    for sheet in content.names("exercises"):
        for name, exercise in exercise_set(sheet).items():
            arguments = ", ".join(next(iter(exercise.cases.values())))
            yield f"exercise {name}", [f"{arguments} -> {len(exercise.outputs)}"]


def wording(question: Question) -> dict[str, Any]:
    """The right answer as a notebook holds it, and what each letter stands for."""
    return {"answer": " ".join(response(question, True).split()), "options": options(question)}


def moved(before: list[str], after: list[str]) -> list[str]:
    """The options whose text now stands, or nearly, under another letter.

    Wording may improve, so an option both moved and rewritten goes unseen.
    """

    def likeness(i: int, j: int) -> float:
        return SequenceMatcher(None, before[i], after[j], autojunk=False).ratio()

    ranks = range(min(len(before), len(after)))
    return [
        before[i]
        for i, j in permutations(ranks, 2)
        if before[i] != after[i] and likeness(i, j) > max(0.8, likeness(i, i), likeness(j, j))
    ]

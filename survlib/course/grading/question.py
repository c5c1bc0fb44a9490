"""La déclaration d'une question, et sa recherche par son nom « chapitre/sujet »."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from ...core.arguments import check_choice
from ...errors import DataError
from .. import content
from ..text import fill
from .carry import Formula
from .forms import Form, Number
from .verdicts import Key

LEVELS = {1: "pour commencer", 2: "pour s'entraîner", 3: "pour approfondir"}


@dataclass(frozen=True, kw_only=True)
class Question:
    """Une question. Ses textes sont en Markdown, avec des formules mais sans MyST.

    Attributs :
        name: le sujet, en minuscules ASCII ; il identifie les réponses enregistrées.
        title: un titre, en texte simple, qui ne donne pas la réponse.
        level: la difficulté, de 1 à 3.
        statement: l'énoncé.
        form: la réponse attendue et les erreurs connues.
        hints: les indices, du plus léger au plus explicite.
        correction: la correction rédigée.
        values: ce que ``@{nom}`` insère dans les textes ; un ``Number`` y ajoute ``answer``.
        points: le barème, dans un examen.
        carried: les façons de tirer la réponse des questions précédentes, une formule par champ.
            Ce qu'elles donnent avec les nombres de l'étudiant est accepté aussi.
    """

    name: str
    title: str
    level: int
    statement: str
    form: Form
    hints: Sequence[str]
    correction: str
    values: Mapping[str, Any] = field(default_factory=dict)
    points: float = 0
    carried: Sequence[Sequence[Formula]] = ()

    def text(self, template: str) -> str:
        """L'un des textes de la question, avec ses nombres."""
        answer = {"answer": self.form.answer} if isinstance(self.form, Number) else {}
        return fill(template, {**answer, **self.values})

    def key(self) -> Key:
        """Ce qu'il faut savoir pour juger une réponse."""
        routes = [[formula.tree for formula in route] for route in self.carried]
        return self.form.key(self.name) | ({"carried": routes} if routes else {})


def question_set(name: str) -> dict[str, Question]:
    """Les questions d'un chapitre, par nom complet ; « examen@7 » est le sujet de graine 7."""
    subject, drawn, seed = str(name).partition("@")
    module = content.load("questions", subject)
    if drawn and not (seed.isdecimal() and hasattr(module, "draw")):
        raise DataError(f"« {name} » ne désigne pas un sujet tiré au sort, comme « examen@7 ».")
    questions = module.draw(int(seed)) if drawn else module.QUESTIONS
    return content.by_name(name, questions)


def find_question(name: str) -> Question:
    """La question de ce nom complet."""
    questions = question_set(str(name).partition("/")[0])
    return questions[check_choice(name, "name", questions)]

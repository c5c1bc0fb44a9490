"""L'épreuve autocorrigée de l'examen. D'une graine à l'autre, seul le portefeuille change.

Le titre de chaque question commence par le numéro de la question écrite dont elle prend les points.
"""

from functools import lru_cache
from itertools import combinations

import numpy as np

from survlib.course.authoring import Question

from .calculations import calculations
from .chains import chained
from .portfolio import portfolios
from .programs import PROGRAMS
from .proofs import PROOFS
from .worksheet import Worksheet

BOOK_SEED = 0


def separates_mistakes(question: Question) -> bool:
    """Vrai si, même arrondies, la réponse et les erreurs connues ne peuvent pas se confondre."""
    key = question.key()
    margins = 3 * np.array(key["tolerances"]) + 1e-9
    pairs = combinations(np.array([key["right"], *key["mistakes"]]), 2)
    return all(np.any(np.abs(a - b) > margins) for a, b in pairs)


@lru_cache
def worksheet(seed: int) -> Worksheet:
    """Les calculs du premier portefeuille de cette graine qui fasse un bon sujet."""
    return next(
        candidate
        for candidate in map(Worksheet, portfolios(seed))
        if candidate.is_regular() and all(map(separates_mistakes, calculations(candidate)))
    )


def draw(seed: int) -> list[Question]:
    """Le sujet de cette graine : les démonstrations, les calculs, puis le code."""
    return [*PROOFS, *chained(calculations(worksheet(seed))), *PROGRAMS]


QUESTIONS = draw(BOOK_SEED)

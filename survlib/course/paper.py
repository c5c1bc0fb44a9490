"""La page de l'examen, récrite pour désigner le sujet d'une autre graine."""

import re

from ..errors import DataError

PAGE = "exercises/examen"
SET_NAME = re.compile(
    r'^(```\{(?:question|score|sitting)\} |score\(")examen(?=[/" ]|$)', re.MULTILINE
)


def read_seed(text: str) -> int:
    """La graine qu'un enseignant a tapée."""
    if not re.fullmatch(r"[0-9]{1,9}", text):
        raise DataError(
            f"La graine doit être un entier positif ou nul, de neuf chiffres au plus, et non "
            f"« {text} »."
        )
    return int(text)


def with_seed(source: str, seed: int) -> str:
    """Le texte de la page, dont les questions et la note portent sur « examen@graine ».

    Exemples :
        >>> with_seed('score("examen", "examen-code")', 7)
        'score("examen@7", "examen-code")'
    """
    return SET_NAME.sub(rf"\1examen@{seed}", source)

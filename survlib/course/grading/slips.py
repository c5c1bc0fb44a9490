"""Les réponses que Python refuse avant qu'``answer`` ait pu les lire, comme ``0,054``."""

import re
import sys
from collections.abc import Callable
from typing import Any

COMMA = (
    "En Python, la virgule sépare deux valeurs : écrivez 0.54 avec un point, et 1250 d'un seul "
    'tenant. Entre guillemets, "0,54", "1 250" et "54 %" conviennent aussi.'
)
QUOTES = 'Les lettres s\'écrivent entre guillemets, comme "A" ou "AC".'
CALL = re.compile(r"^\s*answer\(", re.MULTILINE)
TEXT_OR_COMMENT = re.compile(r"\"[^\"\n]*\"|'[^'\n]*'|#.*")
FRENCH_NUMBER = re.compile(r"(?<![\w.])\d+(?:,\d+(?![\d.])|\s\d{3}|(?:\.\d+)?\s*%\s*[,)\]}])")


def explain(cell: str, error: BaseException | None) -> str | None:
    """La cause probable de l'erreur d'une cellule qui appelle ``answer``, si elle est connue."""
    if not CALL.search(cell):
        return None
    if isinstance(error, SyntaxError) and FRENCH_NUMBER.search(TEXT_OR_COMMENT.sub("", cell)):
        return COMMA
    if isinstance(error, NameError) and re.fullmatch("[A-H]+", error.name or ""):
        return QUOTES
    return None


def watch(feedback: Callable[[str], object]) -> None:
    """Dans IPython, affiche cette cause sous l'erreur de Python. Ailleurs, ne fait rien."""
    ipython = sys.modules.get("IPython")
    if ipython is None or (shell := ipython.get_ipython()) is None:
        return

    def after_cell(result: Any) -> None:
        if result is not None:  # None : la cellule a été interrompue
            error = result.error_before_exec or result.error_in_exec
            if message := explain(result.info.raw_cell, error):
                ipython.display.display(feedback(message))

    shell.events.register("post_run_cell", after_cell)

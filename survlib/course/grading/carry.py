"""Le report des erreurs : ce que devient une réponse si l'on part de résultats précédents faux.

Une formule s'écrit avec les opérateurs de Python et se range dans la clé de la question, où la
page et le carnet l'évaluent de la même façon (``verdicts.evaluate``).
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from .verdicts import Key


def operator(sign: str, swapped: bool = False) -> Callable[["Formula", Any], "Formula"]:
    def apply(left: "Formula", right: Any) -> "Formula":
        trees = [left.tree, right.tree if isinstance(right, Formula) else float(right)]
        return Formula([sign, *(trees[::-1] if swapped else trees)])

    return apply


@dataclass(frozen=True)
class Formula:
    """Un calcul sur les réponses de l'étudiant.

    Attributs :
        tree: un nombre, une liste [signe, gauche, droite], ou un champ d'une question précédente,
            ["field", nom, rang, valeur juste, tolérance].

    Exemples :
        >>> (1 - Formula(0.25)).tree
        ['-', 1.0, 0.25]
    """

    tree: Any

    __add__, __radd__ = operator("+"), operator("+", swapped=True)
    __sub__, __rsub__ = operator("-"), operator("-", swapped=True)
    __mul__, __rmul__ = operator("*"), operator("*", swapped=True)
    __truediv__, __pow__ = operator("/"), operator("**")


def fields(name: str, key: Key) -> list[Formula]:
    """Ce que l'étudiant a écrit dans chaque champ d'une question numérique du même sujet."""
    pairs = enumerate(zip(key["right"], key["tolerances"], strict=True))
    return [Formula(["field", name, rank, right, tolerance]) for rank, (right, tolerance) in pairs]

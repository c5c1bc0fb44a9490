"""Une colonne du fichier, qui sait désigner ses lignes en faute."""

from collections.abc import Callable
from dataclasses import dataclass
from itertools import compress
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ..core.arrays import BoolArray, IntArray
from ..core.french import listed
from ..errors import DataError
from .words import clean, quoted


@dataclass(frozen=True, eq=False)
class Field:
    """Chaque valeur distincte n'est interprétée qu'une fois, puis reportée sur ses lignes.

    Attributs :
        name: l'en-tête, tel que le fichier l'écrit.
        values: les valeurs distinctes ; des textes ou, dans un classeur, des nombres et des dates.
        codes: pour chaque sujet, le rang de sa valeur.
        lines: pour chaque sujet, son numéro de ligne dans le fichier.
    """

    name: str
    values: list[Any]
    codes: IntArray
    lines: IntArray

    def spread(self, by_value: ArrayLike) -> NDArray[Any]:
        """Passe d'un résultat par valeur distincte à un résultat par sujet."""
        return np.asarray(by_value)[self.codes]

    def refuse_rows(self, faulty: BoolArray, fault: str, remedy: str) -> None:
        """Lève une ``DataError`` qui nomme la colonne, les lignes en faute et leur contenu."""
        if faulty.any():
            found = (clean(self.values[code]) for code in np.unique(self.codes[faulty]))
            shown = list(dict.fromkeys(filter(None, found)))
            content = f" ({quoted(shown)})" if shown else ""
            where = f"Colonne {quoted([self.name])}, {on_lines(self.lines[faulty])}"
            raise DataError(f"{where} : {fault}{content}. {remedy}")

    def refuse(self, faulty: ArrayLike, fault: str, remedy: str) -> None:
        """De même, avec un booléen par valeur distincte."""
        self.refuse_rows(self.spread(faulty), fault, remedy)

    def where(self, test: Callable[[Any], bool]) -> BoolArray:
        """Les sujets dont la valeur passe ce test."""
        return self.spread(np.array([test(value) for value in self.values], bool))

    def select(self, rows: BoolArray) -> "Field":
        """La colonne de ces sujets, sans les valeurs des autres."""
        used = np.bincount(self.codes[rows], minlength=len(self.values)) > 0
        codes = (np.cumsum(used) - 1)[self.codes[rows]]
        return Field(self.name, list(compress(self.values, used)), codes, self.lines[rows])


def on_lines(lines: IntArray, most: int = 6) -> str:
    """« ligne 4 », « lignes 4 et 7 »."""
    return f"{'ligne' if lines.size == 1 else 'lignes'} {listed(lines.tolist(), most)}"

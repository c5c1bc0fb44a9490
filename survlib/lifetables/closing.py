"""La fermeture d'une table aux grands âges, selon Denuit et Goderniaux (chapitre 19)."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from ..core.arguments import check_count
from ..core.arrays import FloatArray, IntArray
from ..core.french import format_number
from ..core.results import Result
from ..core.tables import Column
from ..errors import DataError
from .columns import by_age, check_consecutive, check_quotients, refuse_ages
from .table import MortalityTable, mortality_table


@dataclass(frozen=True, eq=False, repr=False)
class ClosedTable(Result):
    """Des quotients prolongés jusqu'à l'âge ω, où q vaut 1.

    Attributs :
        c: le coefficient, négatif, de ln q_x = c (ω − x)².
        age: les âges, du premier âge donné jusqu'à ω.
        q: les quotients donnés avant ``start``, puis ceux de la courbe.
        table: la table de mortalité de ces quotients.
    """

    c: float
    age: IntArray
    q: FloatArray
    table: MortalityTable
    _start: int

    def _title(self) -> str:
        curve = f"ln q = {format_number(self.c, '.4g')} × ({self.age[-1]} − x)²"
        return f"Table fermée par {curve} à partir de l'âge {self._start}"

    def _columns(self) -> dict[str, Column]:
        return {"age": Column("âge", self.age), "q": Column("q", self.q, ".5f")}


def close_table(ages: ArrayLike, q: ArrayLike, *, start: int = 85, omega: int = 130) -> ClosedTable:
    """Ferme une table par la courbe ln q_x = c (ω − x)², ajustée aux moindres carrés.

    La courbe remplace les quotients à partir de ``start``. Le raccord n'est pas lissé : vérifiez
    qu'il ne fait pas de saut.

    Paramètres :
        ages: des âges entiers consécutifs.
        q: leurs quotients, bruts ou lissés. Si le dernier vaut NaN, comme dans une table de
            survivants non fermée, retirez cet âge.
        start: le premier âge qui sert à estimer c.
        omega: l'âge ω où la courbe atteint 1, avec une tangente horizontale.

    Exemples :
        >>> closed = close_table([97, 98], [0.05, 1 / 16], start=98, omega=100)
        >>> closed.q
        array([0.05  , 0.0625, 0.5   , 1.    ])
    """
    x, (given,) = by_age(ages, q=q)
    start, omega = check_count(start, "start", 0, 200), check_count(omega, "omega", 1, 200)
    check_consecutive(x)
    check_quotients(x, given)
    if omega <= x[-1]:
        raise DataError(f"« omega » vaut {omega} : il doit dépasser le dernier âge, {x[-1]}.")
    if start > x[-1]:
        raise DataError(
            f"« start » vaut {start} : il ne peut pas dépasser le dernier âge, {x[-1]}."
        )
    old = x >= start
    refuse_ages(x[given == 1], "« q » vaut déjà 1 : arrêtez les données avant")
    refuse_ages(x[old & (given == 0)], "« q » est nul, et n'a pas de logarithme : lissez d'abord")

    z = (omega - x[old]) ** 2.0
    c = float(z @ np.log(given[old]) / (z @ z))
    age = np.arange(x[0], omega + 1)
    closed = np.concatenate([given[~old], np.exp(c * (omega - age[age >= start]) ** 2)])
    return ClosedTable(c, age, closed, mortality_table(age, q=closed), int(x[old][0]))

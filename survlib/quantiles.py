"""Les quantiles d'une courbe en escalier et leurs intervalles (chapitre 8)."""

from dataclasses import dataclass

import numpy as np

from .core.arguments import check_probability
from .core.arrays import TOLERANCE, FloatArray
from .core.french import UNDEFINED, format_level, format_number
from .core.results import Result
from .core.tables import Column
from .intervals import METHODS

NOT_REACHED = "non atteinte"


@dataclass(frozen=True, repr=False)
class Quantile(Result):
    """Un quantile et son intervalle ; NaN s'affiche « non atteinte ».

    Attributs :
        value: le temps où la courbe franchit le niveau 1 − p.
        lower: le temps où sa borne inférieure le franchit.
        upper: le temps où sa borne supérieure le franchit.
    """

    value: float
    lower: float
    upper: float
    _caption: str
    _no_lower: str

    def _title(self) -> str:
        return self._caption

    def _columns(self) -> dict[str, Column]:
        return {
            "value": Column("valeur", self.value, ".6g", NOT_REACHED),
            "lower": Column("borne inf.", self.lower, ".6g", self._no_lower),
            "upper": Column("borne sup.", self.upper, ".6g", NOT_REACHED),
        }


def crossing_time(time: FloatArray, curve: FloatArray, height: float) -> float:
    """Le premier temps où l'escalier descend à cette hauteur, ou le milieu d'un palier exact."""
    reached = time[curve <= height * (1 + TOLERANCE)]
    passed = time[curve < height * (1 - TOLERANCE)]
    if reached.size == 0:
        return np.nan
    # Sans palier, les deux temps coïncident et leur milieu ne change rien.
    return float((reached[0] + passed[0]) / 2 if passed.size else reached[0])


def quantile_of(
    time: FloatArray, curves: tuple[FloatArray, ...], p: float, method: str, level: float
) -> Quantile:
    """Lit horizontalement, au niveau 1 − p, la courbe puis ses deux bornes."""
    height = 1 - check_probability(p, "p")
    value, lower, upper = (crossing_time(time, curve, height) for curve in curves)
    name = "Médiane" if p == 0.5 else f"Quantile d'ordre {format_number(p)}"
    caption = f"{name}, intervalle {METHODS[method]} à {format_level(level)}"
    # Si la courbe reste à 1, ou tombe à 0 avant que sa borne inférieure n'ait franchi le niveau,
    # cette borne n'est pas lointaine : elle n'existe pas.
    distant = np.isnan(value) and np.any(curves[0] < 1)
    return Quantile(value, lower, upper, caption, NOT_REACHED if distant else UNDEFINED)

"""Des durées connues par un intervalle ]lower, upper] : leur contrôle et leur description."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ..core.arrays import TOLERANCE, FloatArray
from ..core.french import counted, format_number
from ..core.validation import check_aligned, numeric_column, refuse, validate


class Bounds(NamedTuple):
    """Les deux bornes sont égales pour un temps exact ; 0 et ∞ sont les bornes ouvertes."""

    lower: FloatArray
    upper: FloatArray
    weights: FloatArray

    def describe(self) -> str:
        """« 95 sujets, 58 événements dont 56 connus par un intervalle »."""
        seen = self.weights * (self.upper < np.inf)
        text = f"{counted(self.weights.sum(), 'sujet')}, {counted(seen.sum(), 'événement')}"
        vague = float(seen @ (self.lower < self.upper))
        return f"{text} dont {format_number(vague)} sans date exacte" if vague else text


def read_bounds(lower: ArrayLike, upper: ArrayLike, weights: ArrayLike | None) -> Bounds:
    """Contrôle les colonnes, ou lève une ``DataError`` qui nomme les lignes en faute."""
    a, b = numeric_column(lower, "lower"), numeric_column(upper, "upper")
    check_aligned({"lower": lower, "upper": upper, "weights": weights})
    refuse(np.isnan(a), "« lower » manque", "Une censure à gauche s'écrit lower = 0.")
    refuse(np.isnan(b), "« upper » manque", "Une censure à droite s'écrit upper = np.inf.")
    counts = validate(a, b < np.inf, None, weights, time_name="lower").weights
    refuse(b < a * (1 - TOLERANCE), "« upper » précède « lower »", "Sont-elles interverties ?")
    b = np.where(b <= a * (1 + TOLERANCE), a, b)
    return Bounds(a, b, np.ones(a.size) if counts is None else counts)

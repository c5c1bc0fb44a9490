"""Les statistiques qu'un tableau range sous ses colonnes, et les mots qui les annoncent."""

import re
from collections.abc import Callable, Sequence
from datetime import date
from functools import partial
from typing import Any, TypeAlias

import numpy as np

from ..core.arrays import FloatArray
from . import dates, numerals
from .words import clean

Statistic: TypeAlias = Callable[[FloatArray], Any]
NAMES: dict[str, list[Statistic]] = {
    r"(?:sous|sub)?tota(?:l|ux)|sommes?|sum|cumul|ensemble": [np.sum],
    r"moy|moyen(?:nes?)?|mean|average|avg": [np.mean],
    r"m[eé]d|m[eé]dian(?:es?)?": [np.median],
    r"min|minimum": [np.min],
    r"max|maximum": [np.max],
    r"[eé]cart.?type|sd|std|stdev": [np.std, partial(np.std, ddof=1)],
    r"variance": [np.var, partial(np.var, ddof=1)],
    r"n|nb|nombre|effectifs?|count": [len],
}
LABEL = re.compile(rf"\b(?:{'|'.join(NAMES)})\b", re.IGNORECASE)
#: Seul sur la dernière ligne, un tel libellé suffit. « Max » ou « N » peut être un sujet.
PLAIN_LABEL = re.compile(
    r"(grand )?(tota(l|ux)|somme|sum|moyenne|mean|average|m[eé]diane?|[eé]cart.type)"
    r"( g[eé]n[eé]rale?| \(.*\))? ?:?",
    re.IGNORECASE,
)
UNLABELLED: list[Statistic] = [np.sum, np.mean, np.median, partial(np.std, ddof=1), len]
EXTREMES: list[Statistic] = [np.min, np.max]


def named_by(label: str) -> list[Statistic]:
    """Les statistiques que ce libellé peut désigner."""
    named = (found for name, found in NAMES.items() if re.search(rf"(?i)\b(?:{name})\b", label))
    return [statistic for found in named for statistic in found]


def number_of(value: Any) -> float:
    """Une lecture sommaire, qui suffit à un soupçon ; une date donne son numéro de jour."""
    text = value if isinstance(value, date) else clean(value).replace(",", ".")
    number = numerals.parse(text, ".")
    return dates.parse(value, "dmy", 0) if np.isnan(number) else number


def numbers_of(values: Sequence[Any]) -> FloatArray:
    """De même, pour une colonne."""
    known = {value: number_of(value) for value in set(values)}
    return np.array([known[value] for value in values], float)


def summarises(cell: Any, values: FloatArray, statistics: list[Statistic]) -> bool:
    """Vrai si la cellule est, à son arrondi près, l'une de ces statistiques des valeurs."""
    values, number = values[np.abs(values) < 1e100], number_of(cell)
    if values.size < 2:
        return False
    decimals = re.search(r"[.,](\d*)$", clean(cell))
    margin = 0.5 * 10.0 ** -min(len(decimals[1]) if decimals else 0, 9)
    return any(abs(statistic(values) - number) <= margin for statistic in statistics)

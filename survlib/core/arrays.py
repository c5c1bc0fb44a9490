"""Les quelques opérations sur les tableaux dont tous les estimateurs ont besoin."""

from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

FloatArray: TypeAlias = NDArray[np.float64]
BoolArray: TypeAlias = NDArray[np.bool_]
IntArray: TypeAlias = NDArray[np.int64]

#: Un nombre si la question portait sur un nombre, un tableau si elle portait sur un tableau.
Values: TypeAlias = Any

#: Deux temps dont l'écart relatif ne dépasse pas ce seuil sont le même temps : 0.1 + 0.2 et 0.3.
TOLERANCE = 1e-10


def divide_or_nan(numerator: ArrayLike, denominator: ArrayLike) -> FloatArray:
    """Le quotient, ou NaN (« non défini ») là où le dénominateur est nul."""
    denominator = np.asarray(denominator, dtype=float)
    return np.asarray(numerator, dtype=float) / np.where(denominator == 0, np.nan, denominator)


def count_up_to(times: FloatArray, t: ArrayLike) -> IntArray:
    """Le nombre de temps t_j ≤ t parmi des temps triés, aux arrondis près."""
    return np.asarray(np.searchsorted(times, np.multiply(t, 1 + TOLERANCE), side="right"))


def count_before(times: FloatArray, t: ArrayLike) -> IntArray:
    """Le nombre de temps t_j < t parmi des temps triés, aux arrondis près."""
    return np.asarray(np.searchsorted(times, np.multiply(t, 1 - TOLERANCE), side="left"))


def running_total(counts: FloatArray | BoolArray) -> FloatArray:
    """Les sommes des 0, 1, 2… premiers termes.

    Exemples :
        >>> running_total(np.array([True, False, True]))
        array([0., 1., 1., 2.])
    """
    totals = np.concatenate(([0.0], counts))
    return np.cumsum(totals, out=totals)


def sort_flagged(times: FloatArray, flags: BoolArray) -> tuple[FloatArray, BoolArray]:
    """Des temps positifs ou nuls, triés, et l'indicatrice de chacun.

    Trier des nombres coûte bien moins que chercher la permutation qui les trie. Or des réels
    positifs se rangent comme les entiers qui ont les mêmes bits, et leur bit de signe est libre :
    nous décalons ces bits d'un cran, et l'indicatrice voyage dans le dernier.

    Exemples :
        >>> sort_flagged(np.array([2.5, 0.0, 1.0]), np.array([True, False, False]))
        (array([0. , 1. , 2.5]), array([False, False,  True]))
    """
    keys = np.asarray(times, dtype=float).view(np.uint64) << 1
    keys |= flags
    keys.sort()
    flags = (keys.astype(np.uint8) & 1).view(bool)
    keys >>= 1
    return keys.view(float), flags


def first_of_ties(times: FloatArray) -> IntArray:
    """Dans des temps triés, les rangs où commence un nouveau temps, aux arrondis près."""
    new = np.ones(times.size, dtype=bool)
    new[1:] = times[:-1] < times[1:] * (1 - TOLERANCE)
    return np.flatnonzero(new)


def merge(lists: list[FloatArray]) -> tuple[FloatArray, list[IntArray]]:
    """Les temps distincts de plusieurs listes triées, et le rang qu'y prend chaque élément.

    Exemples :
        >>> merge([np.array([1.0, 3.0]), np.array([2.0, 3.0])])
        (array([1., 2., 3.]), [array([0, 2]), array([1, 2])])
    """
    times = np.concatenate(lists)
    order = np.argsort(times, kind="stable")  # ce tri se contente de fusionner ce qui est trié
    times = times[order]
    first = first_of_ties(times)
    new, ranks = np.zeros_like(order), np.empty_like(order)
    new[first[1:]] = 1
    ranks[order] = np.cumsum(new, out=new)
    return times[first], np.split(ranks, np.cumsum([part.size for part in lists[:-1]]))


def step(times: FloatArray, values: FloatArray, t: ArrayLike, before: float) -> FloatArray:
    """La valeur en t de l'escalier continu à droite qui part de ``before``."""
    return np.concatenate(([before], values))[count_up_to(times, t)]


def unwrap(values: ArrayLike) -> Values:
    """Un ``float`` ordinaire pour un tableau sans dimension, le tableau sinon."""
    array = np.asarray(values, dtype=float)
    return float(array) if array.ndim == 0 else array

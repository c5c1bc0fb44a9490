"""L'estimateur de Turnbull, pour des durées connues par un intervalle (chapitre 16)."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike

from ..core.arguments import check_times
from ..core.arrays import (
    FloatArray,
    IntArray,
    Values,
    count_before,
    count_up_to,
    first_of_ties,
    running_total,
    unwrap,
)
from ..core.results import Result
from ..core.tables import Column
from ..errors import DataError
from .bounds import Bounds, read_bounds

if TYPE_CHECKING:
    from matplotlib.axes import Axes


@dataclass(frozen=True, eq=False, repr=False)
class Turnbull(Result):
    """La loi qui maximise Π P(lower < T ≤ upper), parmi toutes les lois.

    Elle donne une masse à quelques intervalles, sans dire comment celle-ci s'y répartit. Appelée
    en un temps t, elle rend Ŝ(t), ou NaN si t est à l'intérieur de l'un d'eux.

    Attributs :
        lower: le début de chaque intervalle qui reçoit une masse.
        upper: sa fin, égale au début pour un temps exact.
        mass: sa probabilité.
        survival: la survie à sa fin.
        log_likelihood: le maximum de la log-vraisemblance.
    """

    lower: FloatArray
    upper: FloatArray
    mass: FloatArray
    survival: FloatArray
    log_likelihood: float
    _summary: str

    def __call__(self, t: ArrayLike) -> Values:
        times = check_times(t)
        ended = count_up_to(self.upper, times)
        inside = count_before(self.lower, times) > ended
        return unwrap(np.where(inside, np.nan, np.append(1, self.survival)[ended]))

    def plot(self, *, ax: "Axes | None" = None, label: str | None = None) -> "Axes":
        """Trace les paliers, et un rectangle là où la courbe descend sans qu'on sache comment."""
        from ..plotting import plot_boxes  # importé ici : estimer n'exige pas matplotlib

        return plot_boxes(self.lower, self.upper, self.survival, ax, label)

    def _title(self) -> str:
        return f"Turnbull : {self._summary}"

    def _columns(self) -> dict[str, Column]:
        return {
            "lower": Column("début", self.lower, ".6g"),
            "upper": Column("fin", self.upper, ".6g"),
            "mass": Column("masse", self.mass, ".4f"),
            "survival": Column("survie", self.survival, ".4f"),
        }


def turnbull(lower: ArrayLike, upper: ArrayLike, *, weights: ArrayLike | None = None) -> Turnbull:
    """Estime la survie sans choisir de loi ; voir ``parametric_intervals`` pour les données.

    Exemples :
        >>> turnbull([0, 1, 3, 4], [2, 5, 6, np.inf]).mass.round(4)
        array([0.3333, 0.6667])
    """
    bounds = read_bounds(lower, upper, weights)
    a, b, counts = (column[bounds.weights > 0] for column in bounds)
    starts, ends, first, last = innermost(Bounds(a, b, counts))
    share, size = counts / counts.sum(), starts.size + 1

    mass = np.full(starts.size, 1 / starts.size)
    for _ in range(10_000):
        # Chaque sujet partage son poids entre les intervalles qu'il contient, au prorata de leur
        # masse. Au maximum, et là seulement, aucun facteur ne dépasse 1.
        ratio = share / probability(mass, first, last)
        factor = np.cumsum(np.bincount(first, ratio, size) - np.bincount(last, ratio, size))[:-1]
        kept = mass > 1e-12
        if factor.max() < 1 + 1e-9 and factor[kept].min() > 1 - 1e-7:
            value = float(counts @ np.log(probability(mass, first, last)))
            mass = mass[kept] / mass[kept].sum()
            survival = running_total(mass[::-1])[-2::-1]
            return Turnbull(starts[kept], ends[kept], mass, survival, value, bounds.describe())
        mass = accelerate(mass * factor, first, last, share)
    raise DataError("L'estimateur de Turnbull n'a pas convergé : arrondissez les bornes.")


def innermost(bounds: Bounds) -> tuple[FloatArray, FloatArray, IntArray, IntArray]:
    """Les intervalles qui vont d'une borne gauche à la borne suivante, si c'est une borne droite.

    Eux seuls peuvent recevoir une masse. Le sujet i contient ceux de rangs first[i] à last[i] − 1.
    """
    a, b, _ = bounds
    times = np.sort(np.concatenate([a, b]))
    times = times[first_of_ties(times)]
    # En un même temps viennent le début d'un temps exact, puis les fins, puis les autres débuts.
    left = 3 * (count_up_to(times, a) - 1) + 2 * (a < b)
    right = 3 * (count_up_to(times, b) - 1) + 1
    keys = np.union1d(left, right)
    turns = np.flatnonzero((keys[:-1] % 3 != 1) & (keys[1:] % 3 == 1))
    starts, ends = keys[turns], keys[turns + 1]
    first, last = np.searchsorted(starts, left), np.searchsorted(ends, right, side="right")
    return times[starts // 3], times[ends // 3], first, last


def probability(mass: FloatArray, first: IntArray, last: IntArray) -> FloatArray:
    """La probabilité de l'intervalle de chaque sujet."""
    cdf = running_total(mass)
    return cdf[last] - cdf[first]


def accelerate(mass: FloatArray, first: IntArray, last: IntArray, share: FloatArray) -> FloatArray:
    """Un pas de Newton sur la fonction de répartition, coordonnée par coordonnée, rendu croissant.

    Seule, l'auto-cohérence n'annule une masse qu'à la limite. Ce pas n'est gardé que s'il augmente
    la vraisemblance : c'est l'algorithme hybride de Wellner et Zhan.
    """
    from scipy.optimize import isotonic_regression

    p, size = probability(mass, first, last), mass.size + 1
    slope = np.bincount(last, share / p, size) - np.bincount(first, share / p, size)
    curvature = np.bincount(last, share / p**2, size) + np.bincount(first, share / p**2, size)
    target = np.cumsum(mass)[:-1] + slope[1:-1] / curvature[1:-1]
    cdf = np.clip(isotonic_regression(target, weights=curvature[1:-1]).x, 0, 1)
    move = np.diff(cdf, prepend=0, append=1) - mass
    for length in (1, 1 / 2, 1 / 4, 1 / 8):
        gain = length * probability(move, first, last) / p
        if gain.min() > -1 + 1e-9 and share @ np.log1p(gain) > 0:
            return mass + length * move
    return mass

"""Chercher le maximum d'une log-vraisemblance, et s'assurer que c'en est un."""

from collections.abc import Callable, Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from ..core.arrays import FloatArray
from ..core.french import listed
from ..errors import DataError


class Point(NamedTuple):
    """Ce que l'on sait de la vraisemblance en un point θ."""

    theta: FloatArray
    log_likelihood: float
    score: FloatArray
    information: FloatArray


def maximise(
    likelihood: Callable[[FloatArray], Point],
    starts: Sequence[FloatArray],
    events: float,
    names: Sequence[str],
    cause: str,
) -> Point:
    """SciPy grimpe depuis chaque départ, puis la méthode de Newton achève la plus haute montée.

    Un score presque nul ne suffit pas : c'est aussi le cas d'une vraisemblance qui croît sans fin
    vers une asymptote. Près d'un vrai maximum, et là seulement, les pas de Newton s'annulent.
    À défaut, le refus nomme les paramètres qui dérivent, puis donne ``cause``.
    """
    from scipy.optimize import minimize

    @lru_cache(maxsize=2)
    def at(*theta: float) -> Point:
        with np.errstate(all="ignore"):
            point = likelihood(np.array(theta))
        if all(np.all(np.abs(part) < 1e100) for part in point):
            return point
        return Point(point.theta, -np.inf, np.zeros(len(theta)), np.zeros((len(theta),) * 2))

    climbs = [
        minimize(
            lambda theta: -at(*theta).log_likelihood / events,
            start,
            jac=lambda theta: -at(*theta).score / events,
            hess=lambda theta: at(*theta).information / events,
            method="trust-exact",
            options={"gtol": 1e-6, "maxiter": 200},
        )
        for start in starts
    ]
    point = at(*min(climbs, key=lambda climb: climb.fun).x)
    for _ in range(20):
        size = 1 + np.abs(point.theta)
        values, vectors = np.linalg.eigh(point.information * np.outer(size, size))
        if values[0] <= 1e-14 * values[-1]:
            drift = vectors[:, 0]
            break
        step = np.linalg.solve(point.information, point.score)
        point, drift = at(*(point.theta + step)), step / size
        if np.max(np.abs(drift)) < 1e-7:
            return point
        if np.isinf(point.log_likelihood):
            break
    lost = [name for name, d in zip(names, drift, strict=True) if abs(d) > 1e-3 * max(abs(drift))]
    raise DataError(
        "Pas de maximum de vraisemblance : elle ne cesse de croître, ou reste plate, quand "
        f"{listed(f'« {name} »' for name in lost)} {'varient' if lost[1:] else 'varie'}. {cause}"
    )

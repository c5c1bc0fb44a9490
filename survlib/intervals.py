"""Les sept intervalles de confiance d'une probabilité de survie (chapitre 7)."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import expit, logit

from .core.arguments import check_choice
from .core.arrays import FloatArray, divide_or_nan

Bounds = tuple[FloatArray, FloatArray]


class Transform(NamedTuple):
    """Une échelle g, sa dérivée g′ et sa réciproque g⁻¹."""

    g: Callable[[FloatArray], FloatArray]
    derivative: Callable[[FloatArray], FloatArray]
    inverse: Callable[[FloatArray], FloatArray]


TRANSFORMS = {
    "plain": Transform(lambda s: s, np.ones_like, lambda y: y),
    "log": Transform(np.log, lambda s: 1 / s, np.exp),
    "log-log": Transform(
        lambda s: np.log(-np.log(s)), lambda s: 1 / (s * np.log(s)), lambda y: np.exp(-np.exp(y))
    ),
    "logit": Transform(logit, lambda s: 1 / (s * (1 - s)), expit),
    "arcsine": Transform(
        lambda s: np.arcsin(np.sqrt(s)),
        lambda s: 1 / (2 * np.sqrt(s * (1 - s))),
        lambda y: np.sin(np.clip(y, 0, np.pi / 2)) ** 2,
    ),
}

#: Les sept méthodes, et leur nom dans les tableaux et les figures.
METHODS = {
    "plain": "linéaire",
    "log": "log",
    "log-log": "log-log",
    "logit": "logit",
    "arcsine": "arcsinus",
    "peto": "Peto",
    "rothman": "Rothman",
}


def transformed_bounds(s: FloatArray, margin: FloatArray, transform: Transform) -> Bounds:
    """La recette : g⁻¹(g(Ŝ) ± g′(Ŝ) × marge), où la marge vaut z × erreur type.

    Si g décroît, g′ est négative et g⁻¹ décroît aussi : les bornes sortent dans le bon ordre.
    """
    g, derivative, inverse = transform
    # Là où g′ est infinie (Ŝ = 1 pour log-log), ∞ × 0 donne NaN : l'intervalle n'est pas défini.
    with np.errstate(divide="ignore", invalid="ignore", over="ignore"):
        centre, half_width = g(s), derivative(s) * margin
        return inverse(centre - half_width), inverse(centre + half_width)


def peto_bounds(s: FloatArray, at_risk: FloatArray, z: float) -> Bounds:
    """Ŝ ± z Ŝ √((1 − Ŝ)/n_j), où n_j est l'effectif à risque au dernier événement."""
    margin = np.where(s > 0, z * s * np.sqrt((1 - s) / at_risk), np.nan)
    return s - margin, s + margin


def rothman_bounds(s: FloatArray, std_error: FloatArray, z: float) -> Bounds:
    """L'intervalle de Wilson, avec l'effectif équivalent de Cutler et Ederer."""
    n = divide_or_nan(s * (1 - s), std_error**2)
    centre = s + z**2 / (2 * n)
    margin = z * np.sqrt(s * (1 - s) / n + z**2 / (4 * n**2))
    return (centre - margin) / (1 + z**2 / n), (centre + margin) / (1 + z**2 / n)


def survival_bounds(
    survival: ArrayLike, std_error: ArrayLike, at_risk: ArrayLike, method: str, z: float
) -> Bounds:
    """Les bornes de la méthode demandée, ramenées dans [0, 1]."""
    s, se = np.asarray(survival, dtype=float), np.asarray(std_error, dtype=float)
    if check_choice(method, "method", METHODS) == "peto":
        lower, upper = peto_bounds(s, np.asarray(at_risk, dtype=float), z)
    elif method == "rothman":
        lower, upper = rothman_bounds(s, se, z)
    else:
        lower, upper = transformed_bounds(s, z * se, TRANSFORMS[method])
    return np.clip(lower, 0, 1), np.clip(upper, 0, 1)

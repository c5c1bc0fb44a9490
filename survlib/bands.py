"""Les bandes de confiance simultanées et leurs valeurs critiques (chapitre 7)."""

from dataclasses import dataclass

import numpy as np
from scipy.optimize import brentq
from scipy.special import logit

from .core.arguments import check_choice, normal_quantile
from .core.arrays import FloatArray
from .core.french import format_level, format_number
from .core.results import Result, bound_columns
from .core.tables import Column
from .errors import DataError
from .intervals import METHODS, TRANSFORMS, transformed_bounds

BANDS = {"hall-wellner": "de Hall et Wellner", "equal-precision": "à précision égale"}
NODES, NODE_WEIGHTS = np.polynomial.legendre.leggauss(48)


@dataclass(frozen=True, eq=False, repr=False)
class Band(Result):
    """Deux escaliers qui encadrent la survie du premier au dernier temps de ``time``.

    Attributs :
        time: le début de la période couverte, ses temps d'événement, puis sa fin.
        survival: l'estimation de Kaplan-Meier en ces temps.
        lower: la borne inférieure, valable jusqu'au temps suivant.
        upper: la borne supérieure.
        critical_value: la valeur critique, qui remplace le quantile de la loi normale.
    """

    time: FloatArray
    survival: FloatArray
    lower: FloatArray
    upper: FloatArray
    critical_value: float
    _caption: str

    def _title(self) -> str:
        return f"{self._caption}, valeur critique {format_number(self.critical_value, '.4f')}"

    def _columns(self) -> dict[str, Column]:
        return {
            "time": Column("temps", self.time, ".6g"),
            "survival": Column("survie", self.survival, ".4f"),
            **bound_columns(self.lower, self.upper),
        }


def confidence_band(
    time: FloatArray,
    survival: FloatArray,
    greenwood: FloatArray,
    n: float,
    method: str,
    level: float,
    transform: str,
) -> Band:
    """La recette des intervalles, avec une marge assez large pour tous les temps à la fois."""
    check_choice(transform, "transform", TRANSFORMS)
    clock = n * greenwood / (1 + n * greenwood)  # le temps du pont brownien limite, dans ]0, 1[
    if check_choice(method, "method", BANDS) == "hall-wellner":
        critical = hall_wellner_value(clock[0], clock[-1], level)
        margin = critical * survival * (1 + n * greenwood) / np.sqrt(n)
    else:
        critical = equal_precision_value(clock[0], clock[-1], level)
        margin = critical * survival * np.sqrt(greenwood)
    lower, upper = np.clip(transformed_bounds(survival, margin, TRANSFORMS[transform]), 0, 1)
    caption = f"Bande {BANDS[method]} à {format_level(level)} ({METHODS[transform]})"
    return Band(time, survival, lower, upper, critical, caption)


def hall_wellner_value(a: float, b: float, level: float) -> float:
    """Le k tel qu'un pont brownien reste dans [−k, k] de a à b avec la probabilité ``level``."""
    pointwise = normal_quantile(level) * np.sqrt(max(a * (1 - a), b * (1 - b)))
    if a == b:
        return float(pointwise)
    return float(brentq(lambda k: bridge_stays_within(k, a, b) - level, 0.9 * pointwise, 5))


def bridge_stays_within(k: float, a: float, b: float) -> float:
    """P(|B(u)| ≤ k pour a ≤ u ≤ b), en intégrant sur les deux valeurs x = B(a) et y = B(b)."""
    x, x_weight = normal_nodes(np.zeros(1), np.sqrt(a * (1 - a)), k)
    x, shrink = x.reshape(-1, 1), (1 - b) / (1 - a)
    y, y_weight = normal_nodes(x * shrink, np.sqrt((b - a) * shrink), k)
    # Sachant x et y, le principe de réflexion donne la probabilité de ne toucher ni k ni −k.
    reflections = np.ceil(2 * np.sqrt(b - a) / k)
    shift = 2 * k * np.arange(-reflections - 1, reflections + 1).reshape(-1, 1, 1)
    added = np.exp(-2 * shift * (shift + y - x) / (b - a))
    removed = np.exp(-2 * (shift + k - x) * (shift + k - y) / (b - a))
    return float(x_weight @ np.sum(y_weight * np.sum(added - removed, axis=0), axis=1))


def normal_nodes(mean: FloatArray, sd: float, k: float) -> tuple[FloatArray, FloatArray]:
    """Points et poids de Gauss-Legendre pour intégrer contre une densité normale sur [−k, k]."""
    low, high = np.maximum((-k - mean) / sd, -7), np.minimum((k - mean) / sd, 7)
    u = (low + high) / 2 + (high - low) / 2 * NODES
    return mean + sd * u, (high - low) / 2 * NODE_WEIGHTS * normal_density(u)


def equal_precision_value(a: float, b: float, level: float) -> float:
    """Le c tel que |B(u)| ≤ c √(u(1 − u)) de a à b, par l'approximation de Miller et Siegmund."""
    z = normal_quantile(level)
    if level < 0.8:
        raise DataError(
            "La valeur critique de la bande à précision égale vient d'une approximation des "
            "petits risques α : « level » doit valoir au moins 0.8."
        )

    def risk(c: float) -> float:
        return float(normal_density(np.array(c)) * (4 / c + (c - 1 / c) * (logit(b) - logit(a))))

    return z if a == b else float(brentq(lambda c: risk(c) - (1 - level), z, 12))


def normal_density(u: FloatArray) -> FloatArray:
    """La densité φ de la loi normale centrée réduite."""
    return np.exp(-(u**2) / 2) / np.sqrt(2 * np.pi)

"""Ce que la théorie prévoit pour une durée exponentielle et une censure uniforme (chapitre 15)."""

import math

from scipy.special import exp1

from ..core.arguments import check_probability, normal_quantile
from ..core.french import format_number
from ..errors import DataError
from .cohorts import check_duration


def asymptotic_bias(*, survival: float, median: float, horizon: float = 60) -> float:
    """La limite de Ŝ(t) − s : avec d = 2M, elle vaut s^(d/t) − s si d < t, et 0 sinon.

    Exemples :
        >>> asymptotic_bias(survival=0.25, median=15)
        0.25
    """
    s, d, t = checked(survival, median, horizon)
    return float(s ** min(d / t, 1) - s)


def asymptotic_variance(*, survival: float, median: float, horizon: float = 60) -> float:
    """La limite de n Var Ŝ(t) ; NaN si 2M ≤ t.

    En 2M = t, cette limite est infinie. En dessous, Ŝ(t) ne converge plus vers s.

    Exemples :
        >>> round(math.sqrt(asymptotic_variance(survival=0.5, median=60) / 246), 5)
        0.03828
    """
    s, d, t = checked(survival, median, horizon)
    if d <= t:
        return math.nan
    rate = -math.log(s) / t
    # s² λd exp(λd) [ℰ₁(λ(d − t)) − ℰ₁(λd)], en notant que exp(λt) = 1/s
    return s * (rate * d * (scaled_e1(rate * (d - t)) - s * scaled_e1(rate * d)))


def sample_size(
    *, length: float, survival: float, median: float, horizon: float = 60, level: float = 0.95
) -> int:
    """L'effectif pour lequel l'intervalle de S(horizon) a, asymptotiquement, la longueur voulue.

    Paramètres :
        length: la longueur totale de l'intervalle, soit 0.10 pour ± 5 points.
        survival: la survie attendue à l'horizon.
        median: le suivi médian, qui doit dépasser la moitié de l'horizon.

    Exemples :
        >>> sample_size(length=0.10, survival=0.5, median=60)
        554
    """
    variance = asymptotic_variance(survival=survival, median=median, horizon=horizon)
    if 2 * median == horizon:
        raise DataError(
            "Quand le suivi médian vaut exactement la moitié de l'horizon, l'estimateur converge "
            "encore, mais moins vite que 1/√n : la formule de l'effectif ne s'applique pas. "
            "Allongez le suivi, ou cherchez l'effectif par simulation."
        )
    if math.isnan(variance):
        raise DataError(
            f"Avec un suivi médian de {format_number(median)}, personne n'est suivi au-delà de "
            f"{format_number(2 * median)}, donc jusqu'à l'horizon : aucun effectif ne suffit, il "
            "faut allonger le suivi."
        )
    ratio = 2 * normal_quantile(level) / check_probability(length, "length")
    size = ratio * ratio * variance
    if not size < 2**53:
        raise DataError("L'effectif nécessaire est démesuré : augmentez « length ».")
    return max(math.ceil(size), 1)


def checked(survival: float, median: float, horizon: float) -> tuple[float, float, float]:
    """Les trois paramètres s, d = 2M et t."""
    s, d = check_probability(survival, "survival"), 2 * check_duration(median, "median")
    return s, d, check_duration(horizon, "horizon")


def scaled_e1(x: float) -> float:
    """exp(x) ℰ₁(x) ; pour x grand, son développement évite de faire déborder l'exponentielle."""
    if x < 700:
        return math.exp(x) * float(exp1(x))
    return sum(math.factorial(k) * (-1 / x) ** k for k in range(6)) / x

"""La méthode delta (chapitre 4)."""

import math
from collections.abc import Callable

import numpy as np

from .core.arguments import check_number
from .core.french import format_number
from .core.results import Estimate, normal_estimate
from .errors import DataError, warn


def delta_method(
    g: Callable[[float], float],
    estimate: float,
    std_error: float,
    *,
    derivative: Callable[[float], float] | None = None,
    level: float = 0.95,
) -> Estimate:
    """Applique g à une estimation ; son erreur type est multipliée par la pente de g.

    Si g′ s'annule au point considéré, l'approximation ne vaut rien et la fonction avertit.

    Paramètres :
        g: une fonction dérivable d'une variable.
        estimate: l'estimation de départ.
        std_error: son erreur type σ.
        derivative: la dérivée g′ ; à défaut, elle est approchée par une différence centrée.
        level: le niveau de confiance de l'intervalle.

    Exemples :
        >>> result = delta_method(math.log, 0.8, 0.04)
        >>> round(result.value, 4), round(result.std_error, 4)
        (-0.2231, 0.05)
    """
    x, sigma = check_number(estimate, "estimate"), check_number(std_error, "std_error", 0)
    value = evaluate(g, x, "g")
    slope = central_slope(g, x, sigma) if derivative is None else evaluate(derivative, x, "g′")
    if slope == 0 and sigma > 0:
        warn(
            f"La dérivée s'annule en {format_number(x)} : l'erreur type du premier ordre est "
            "nulle, et c'est le terme du second ordre qui gouverne la dispersion."
        )
    return normal_estimate("Méthode delta", value, abs(slope) * sigma, level)


def central_slope(g: Callable[[float], float], x: float, sigma: float) -> float:
    """La pente de g en x, mesurée sur un pas très petit devant σ et devant x."""
    h = max(1e-5 * min(sigma, abs(x) or sigma), 1e-8 * abs(x)) or 1e-8
    left, middle, right = (evaluate(g, point, "g") for point in (x - h, x, x + h))
    # Quand la courbure l'emporte sur la pente à cette échelle, la pente n'est qu'un arrondi.
    flat = abs(right - left) <= abs(right - 2 * middle + left)
    return 0.0 if flat else (right - left) / (2 * h)


def evaluate(function: Callable[[float], float], x: float, name: str) -> float:
    """La valeur finie de la fonction en x, ou une ``DataError``."""
    if not callable(function):
        raise DataError(f"{name} doit être une fonction, par exemple np.log, et non {function!r}.")
    message = (
        f"{name} n'est pas définie en {format_number(x)} : la méthode delta ne s'applique pas."
    )
    try:
        with np.errstate(all="ignore"):
            value = function(x)
    except (ArithmeticError, ValueError) as error:
        raise DataError(message) from error
    if isinstance(value, complex) or not math.isfinite(value):
        raise DataError(message)
    return float(value)

"""La moyenne restreinte et sa variance (chapitre 8)."""

import numpy as np

from .core.arguments import check_positive
from .core.arrays import FloatArray, count_before
from .core.french import format_number
from .core.results import Estimate, normal_estimate
from .risk import RiskTable, warn_if_beyond


def restricted_mean_of(
    table: RiskTable, survival: FloatArray, tau: float, level: float
) -> Estimate:
    """L'aire sous Ŝ jusqu'à τ ; sa variance est Σ A_j² d_j / [n_j (n_j − d_j)]."""
    warn_if_beyond(table, check_positive(tau, "tau"))
    k = count_before(table.time, tau)
    t, n, d = table.time[:k], table.at_risk[:k], table.events[:k]

    rectangles = np.append(1, survival[:k]) * np.diff(t, prepend=0, append=tau)
    area_after = np.cumsum(rectangles[:0:-1])[::-1]  # A_j, l'aire entre t_j et τ
    inside = n > d  # sinon la courbe tombe à 0, et A_j = 0
    variance = np.sum(area_after[inside] ** 2 * d[inside] / (n * (n - d))[inside])

    name = f"Moyenne restreinte à {format_number(tau)}"
    return normal_estimate(name, float(rectangles.sum()), float(np.sqrt(variance)), level)

"""Le lissage de Whittaker-Henderson (chapitre 19)."""

import numpy as np
from numpy.typing import ArrayLike

from ..core.arguments import check_count, check_number
from ..core.arrays import FloatArray
from ..core.french import format_number
from ..errors import DataError
from .columns import check_consecutive, check_enough, experience, refuse_ages
from .graduation import Graduation, unweighted


def whittaker_henderson(
    ages: ArrayLike, deaths: ArrayLike, exposure: ArrayLike, h: float, *, order: int = 2
) -> Graduation:
    """Lisse y = ln(D / E) par (W + h K′K)⁻¹ W y, où W = diag(D) ; voir ``makeham``.

    Les âges doivent se suivre. Un âge sans décès a un poids nul, et son taux vient de ses
    voisins : s'il y en a beaucoup, le lissage surestime la mortalité. Les degrés de liberté sont
    la trace de (W + h K′K)⁻¹ W.

    Paramètres :
        h: le poids de la régularité. Avec 0, on retrouve les taux bruts ; quand h grandit, ln μ
            tend vers un polynôme de degré ``order`` − 1.
        order: l'ordre des différences que calcule la matrice K, de 1 à 6.

    Exemples :
        >>> fit = whittaker_henderson([60, 61, 62], [10, 0, 40], [1000, 50, 1000], 100)
        >>> fit.mu.round(4), round(fit.df, 4)
        (array([0.01, 0.02, 0.04]), 2.0)
    """
    x, D, E = experience(ages, deaths, exposure)
    h, order = check_number(h, "h", 0), check_count(order, "order", 1, 6)
    check_consecutive(x)
    if x.size <= order:
        raise DataError(f"Des différences d'ordre {order} demandent au moins {order + 1} âges.")
    check_enough(D, order, f"un lissage d'ordre {order}")
    if h == 0:
        refuse_ages(x[D == 0], "il n'y a pas de décès, et ln(D / E) n'existe pas : prenez h > 0")

    y = np.log(np.divide(D, E, out=np.ones_like(D), where=D > 0))
    K = np.diff(np.eye(x.size), order, axis=0)
    smoothed, df = penalised(y, D, K, h)
    refuse_ages(
        x[np.abs(smoothed) > 100], "loin de tout décès, le lissage diverge : baissez « order »"
    )
    caption = (
        f"Lissage de Whittaker-Henderson d'ordre {order}{unweighted(D)} ; "
        f"h = {format_number(h, '.6g')} ; degrés de liberté : {format_number(df, '.1f')}"
    )
    return Graduation(x, D, E, np.exp(smoothed), df, caption, {})


def penalised(y: FloatArray, w: FloatArray, K: FloatArray, h: float) -> tuple[FloatArray, float]:
    """Le vecteur θ qui minimise Σ w (y − θ)² + h ‖Kθ‖², et la trace de la matrice de lissage.

    Dans la somme W + h K′K, les arrondis effacent W quand h est très grand. Nous résolvons donc
    √W θ ≈ √W y et √h K θ ≈ 0 aux moindres carrés, par une décomposition QR avec pivots, qui reste
    précise si les lignes les plus lourdes viennent en premier.
    """
    from scipy.linalg import qr, solve_triangular

    rows = np.vstack([np.diag(np.sqrt(w)), np.sqrt(h) * K])
    heaviest = np.argsort(-np.abs(rows).max(axis=1), kind="stable")
    Q, R, pivots = qr(rows[heaviest], mode="economic", pivoting=True)
    Q = Q[np.argsort(heaviest)[: y.size]]  # les lignes de √W
    theta = solve_triangular(R, Q.T @ (np.sqrt(w) * y))[np.argsort(pivots)]
    return theta, float(np.sum(Q**2))

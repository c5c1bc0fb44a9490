"""Les lois de Gompertz et de Makeham, par le maximum de vraisemblance (chapitre 19).

Posons k = ln c. Au maximum, les décès attendus Σ E_x μ_x égalent les décès observés. Il reste à
les répartir entre les âges : une part w, due à la constante, suit u_x ∝ E_x, et le reste suit
g_x ∝ E_x c^x. À une constante près, ln L = Σ D_x ln(w u_x + (1 − w) g_x), qui est concave en w.
Pour chaque k, le meilleur w est donc la racine d'une fonction décroissante, et seul k se cherche.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import logsumexp

from ..core.arrays import FloatArray
from ..errors import DataError
from .columns import check_enough, experience, refuse_ages
from .graduation import Graduation

#: Les valeurs de k entre lesquelles chercher : la vraisemblance peut avoir plusieurs sommets.
GRID = np.sinh(np.linspace(-1, 1, 80) * np.arcsinh(5 / 0.01)) * 0.01
FAR = 50.0  # pour k = ±50, tout g_x est sur le dernier âge ou sur le premier
TINY = 1e-12


def makeham(
    ages: ArrayLike, deaths: ArrayLike, exposure: ArrayLike, *, constant: bool = True
) -> Graduation:
    """Ajuste la loi μ = a + b c^x, lue au milieu de chaque année d'âge, en x + ½.

    Les paramètres ``a`` ≥ 0, ``b`` > 0 et ``c`` > 0 maximisent Σ [D_x ln μ_x − E_x μ_x], et leurs
    erreurs types viennent de l'information observée. Si le maximum est au bord, en a = 0,
    l'ajustement est celui de Gompertz, avec deux degrés de liberté ; ``a`` n'a pas d'erreur type.

    Paramètres :
        ages: des âges entiers et croissants ; x désigne l'année de x à x + 1.
        deaths: le nombre de décès à chaque âge, qui peut être nul.
        exposure: l'exposition centrale, en années. Un âge sans exposition reçoit un taux ajusté,
            mais ne pèse pas sur l'ajustement.
        constant: ``False`` pour la loi de Gompertz μ = b c^x, de paramètres ``b`` et ``c``.

    Exemples :
        >>> fit = makeham([70, 80, 90], [30, 50, 130], [1000, 1000, 1000])
        >>> round(fit.parameters["a"], 4), round(fit.parameters["c"] ** 10, 4)
        (0.0233, 4.0)
    """
    x, D, E = experience(ages, deaths, exposure)
    if not isinstance(constant, bool | np.bool_):
        raise DataError(f"« constant » doit valoir True ou False, et non {constant!r}.")
    law = "Makeham" if constant else "Gompertz"
    t, seen = x.astype(float) + 0.5, E > 0
    inside = D.any() and not D[seen][[0, -1]].any()  # un tel âge suffit à la loi de Gompertz
    check_enough(D, 3 if constant else 1 if inside else 2, f"la loi de {law}")
    best = maximise(t[seen], D[seen], E[seen], constant)

    a = best.w * D.sum() / E.sum()
    log_b = np.log((1 - best.w) * D.sum()) - logsumexp(best.k * t, b=E)
    if abs(log_b) > 700:
        raise DataError("b sort des nombres représentables. Comptez les âges depuis le premier.")
    refuse_ages(x[log_b + best.k * t > 700], "le taux prolongé est démesuré : retirez ces lignes")
    b, c, rising = np.exp(log_b), np.exp(best.k), np.exp(log_b + best.k * t)
    errors = standard_errors(t[seen], D[seen], E[seen], a, rising[seen])
    estimates = {"a": (a, errors[0]), "b": (b, b * errors[1]), "c": (c, c * errors[2])}
    if not constant:
        del estimates["a"]
    caption = f"Loi de {law}" + ", maximum au bord" * bool(constant and a == 0)
    return Graduation(x, D, E, a + rising, 3 if a > 0 else 2, caption, estimates)


@dataclass(frozen=True)
class Profile:
    """Pour une valeur de k : le meilleur w, ln L, et un nombre du signe de sa dérivée en k."""

    k: float
    w: float
    log_likelihood: float
    slope: float


def profile(k: float, t: FloatArray, D: FloatArray, E: FloatArray, constant: bool) -> Profile:
    """Maximise en w à k fixé ; la loi de Gompertz impose w = 0."""
    from scipy.optimize import brentq

    g = E * np.exp(k * t - np.max(k * t))
    u, g = E / E.sum(), np.maximum(g / g.sum(), 1e-300)

    def score(w: float) -> float:
        return float(D @ ((u - g) / (w * u + (1 - w) * g)))

    if not constant or score(TINY) <= 0:
        w = 0.0
    else:
        w = 1.0 if score(1) >= 0 else brentq(score, TINY, 1, xtol=1e-15, maxiter=500)
    p = w * u + (1 - w) * g
    return Profile(k, w, float(D @ np.log(p)), float((D * g / p) @ (t - g @ t)))


def maximise(t: FloatArray, D: FloatArray, E: FloatArray, constant: bool) -> Profile:
    """Le plus haut des sommets en k, s'il dépasse ce que donnent les valeurs extrêmes de k."""
    from scipy.optimize import brentq

    def at(k: float) -> Profile:
        return profile(k, t, D, E, constant)

    if constant and np.allclose(D / E, D.sum() / E.sum(), rtol=1e-6, atol=0):
        raise DataError(
            "Les taux bruts sont tous égaux : a, b et c ne sont pas identifiables. "
            "Prenez la loi de Gompertz, avec constant=False."
        )
    grid = [at(k) for k in (GRID if constant else (-FAR, FAR))]
    peaks = [
        at(brentq(lambda k: at(k).slope, left.k, right.k, xtol=1e-15, maxiter=500))
        for left, right in zip(grid, grid[1:], strict=False)
        if left.slope > 0 >= right.slope
    ]
    best = max(peaks, key=lambda peak: peak.log_likelihood, default=None)
    limit = max(far.log_likelihood for far in (at(-FAR), grid[0], grid[-1], at(FAR)))
    if best is None or best.log_likelihood <= limit + TINY * abs(limit):
        raise DataError(
            "La vraisemblance n'a pas de maximum utilisable : elle croît encore quand le terme "
            "b c^x ne décrit plus que le premier âge ou le dernier. Ajoutez des âges, ou prenez "
            f"{'la loi de Gompertz (constant=False) ou ' * bool(constant)}un SMR."
        )
    return best


def standard_errors(
    t: FloatArray, D: FloatArray, E: FloatArray, a: float, rising: FloatArray
) -> FloatArray:
    """Les erreurs types de a, ln b et ln c, par I = Σ [D ∇μ ∇μ′ / μ² − (D / μ − E) ∇²μ]."""
    mu, z = a + rising, np.array([np.ones_like(t), t])
    gradient = np.vstack([np.ones_like(t), rising * z]) / mu
    information = (D * gradient) @ gradient.T
    information[1:, 1:] -= ((D / mu - E) * rising * z) @ z.T
    free = slice(0 if a > 0 else 1, None)
    errors = np.full(3, np.nan)
    try:
        root = np.linalg.cholesky(information[free, free])
    except np.linalg.LinAlgError as error:
        raise DataError(
            "La vraisemblance est plate autour de son maximum : ces données ne déterminent pas "
            "tous les paramètres. Ajoutez des âges, ou prenez un modèle plus simple."
        ) from error
    errors[free] = np.linalg.norm(np.linalg.inv(root), axis=0)
    return errors

"""Positionner une population sur une table de référence : le SMR et Brass (chapitre 19)."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import logit

from ..core.arrays import FloatArray, IntArray
from ..core.french import format_level, format_number
from ..errors import DataError
from ..exact import poisson_interval
from .columns import check_enough, experience, refuse_ages
from .graduation import Graduation, unweighted
from .table import MortalityTable


@dataclass(frozen=True, eq=False, repr=False)
class MortalityRatio(Graduation):
    """Un SMR, avec tout ce qu'offre une ``Graduation`` pour les taux SMR × μ de référence.

    Attributs :
        value: les décès observés, divisés par ceux que prévoit la table de référence.
        lower: la borne inférieure de l'intervalle exact de Poisson.
        upper: sa borne supérieure.
    """

    value: float
    lower: float
    upper: float

    def _title(self) -> str:
        return self._caption


def smr(
    ages: ArrayLike,
    deaths: ArrayLike,
    exposure: ArrayLike,
    reference: MortalityTable,
    *,
    level: float = 0.95,
) -> MortalityRatio:
    """Le rapport standardisé de mortalité Σ D_x / Σ E_x μ_x ; voir ``makeham`` pour les données.

    Son nom dans ``parameters`` est ``smr``.

    Paramètres :
        reference: une table de ``mortality_table``, dont les taux sont μ_x = −ln(1 − q_x).
        level: le niveau de confiance.

    Exemples :
        >>> from survlib import mortality_table
        >>> reference = mortality_table([60, 61], q=1 - np.exp([-0.01, -0.02]))
        >>> ratio = smr([60, 61], [9, 15], [1000, 1000], reference)
        >>> round(ratio.value, 3), round(ratio.lower, 3), round(ratio.upper, 3)
        (0.8, 0.513, 1.19)
    """
    x, D, E = experience(ages, deaths, exposure)
    mu = -np.log1p(-reference_quotients(reference, x))
    observed, expected = float(D.sum()), float(E @ mu)
    value = observed / expected
    lower, upper = poisson_interval(observed, expected, level=level)
    caption = (
        f"SMR de {format_number(value, '.4f')}, intervalle exact à {format_level(level)} de "
        f"{format_number(lower, '.4f')} à {format_number(upper, '.4f')} ; "
        f"{format_number(observed)} décès pour {format_number(expected, '.1f')} selon la référence"
    )
    estimates = {"smr": (value, np.sqrt(observed) / expected)}
    return MortalityRatio(x, D, E, value * mu, 1, caption, estimates, value, lower, upper)


def brass(
    ages: ArrayLike, deaths: ArrayLike, exposure: ArrayLike, reference: MortalityTable
) -> Graduation:
    """Ajuste logit q_x = a + b logit q_x de référence ; voir ``smr`` pour les arguments.

    La droite est celle des moindres carrés, pondérés par les décès, sur les quotients bruts
    1 − exp(−D_x / E_x). Les erreurs types de ``a`` et ``b`` sont celles de ``lm`` dans R, qui
    estime la variance sur les résidus. Un âge sans décès a un poids nul : s'il y en a beaucoup,
    l'ajustement surestime la mortalité, et le SMR vaut mieux.

    Exemples :
        >>> from survlib import mortality_table
        >>> reference = mortality_table([60, 61, 62], q=[0.010, 0.012, 0.015])
        >>> fit = brass([60, 61, 62], [8, 11, 13], [1000, 1000, 1000], reference)
        >>> round(fit.parameters["b"], 2)
        1.13
    """
    x, D, E = experience(ages, deaths, exposure)
    z = logit(reference_quotients(reference, x))
    check_enough(D, 2, "la relation de Brass")
    used = D > 0
    if np.ptp(z[used]) < 1e-8:
        raise DataError(
            "La référence a le même quotient à tous les âges qui comptent des décès : la pente b "
            "n'est pas identifiable. Prenez un SMR."
        )
    w, crude = D[used], D[used] / E[used]
    y = crude + np.log(-np.expm1(-crude))  # logit(1 − exp(−D/E))
    z_mean, y_mean = np.average([z[used], y], axis=1, weights=w)
    centred = z[used] - z_mean
    spread = w @ centred**2
    b = w @ (centred * (y - y_mean)) / spread
    a = y_mean - b * z_mean
    variance = w @ (y - y_mean - b * centred) ** 2 / (w.size - 2) if w.size > 2 else np.nan
    estimates = {
        "a": (a, np.sqrt(variance * (1 / w.sum() + z_mean**2 / spread))),
        "b": (b, np.sqrt(variance / spread)),
    }
    mu = np.logaddexp(0, a + b * z)  # −ln(1 − q)
    return Graduation(x, D, E, mu, 2, f"Relation de Brass{unweighted(D)}", estimates)


def reference_quotients(reference: MortalityTable, x: IntArray) -> FloatArray:
    """Les quotients de la référence aux âges x, tous strictement compris entre 0 et 1."""
    if not isinstance(reference, MortalityTable):
        raise DataError(
            "« reference » doit être une table de mortalité : construisez-la avec "
            "mortality_table(ages, survivors=…) ou mortality_table(ages, q=…). Après close_table, "
            "prenez l'attribut table du résultat."
        )
    remedy = "retirez ces lignes, ou changez de référence"
    known = reference.age[~np.isnan(reference.q)]
    refuse_ages(np.setdiff1d(x, known), f"la référence n'a pas de quotient : {remedy}")
    q = reference.q[x - reference.age[0]]
    refuse_ages(x[q == 1], f"le quotient de référence vaut 1, et son taux est infini : {remedy}")
    refuse_ages(x[q == 0], f"le quotient de référence est nul, et exclut tout décès : {remedy}")
    return q

"""Les tests qui confrontent une table ajustée aux décès observés (chapitre 19)."""

from dataclasses import dataclass
from math import comb

import numpy as np
from scipy.special import bdtr, kl_div

from ..core.arrays import TOLERANCE, FloatArray
from ..core.results import SMALLEST_PVALUE, ChiSquareTest, Result
from ..core.tables import Column
from ..errors import DataError


@dataclass(frozen=True, eq=False, repr=False)
class GraduationTests(Result):
    """Les tests d'une table ajustée, sur les âges qui ont une exposition.

    Les lois du χ² supposent assez de décès attendus à chaque âge, cinq selon l'usage. Les tests
    des signes et des séquences écartent les résidus nuls, et ne tiennent pas compte des
    paramètres estimés.

    Attributs :
        chi_square: le test de Pearson, Σ (D − A)² / A, où A est le nombre de décès attendus.
            Ses degrés de liberté sont le nombre d'âges, moins ceux de l'ajustement.
        deviance: le test de la déviance, 2 Σ [D ln(D / A) − (D − A)].
        observed_over_expected: le rapport Σ D / Σ A.
        above: le nombre d'âges où D > A.
        sign_pvalue: le degré de signification du test des signes, binomial exact et bilatéral.
        runs: le nombre de séquences de résidus de même signe.
        expected_runs: son espérance 1 + 2 n₊ n₋ / (n₊ + n₋), si l'ordre des signes est au hasard.
        runs_pvalue: la probabilité d'avoir aussi peu de séquences, ou moins : le test est
            unilatéral, et suit la loi exacte sachant n₊ et n₋. Elle vaut 1 si tous les résidus
            ont le même signe, défaut que relève le test des signes.
    """

    chi_square: ChiSquareTest
    deviance: ChiSquareTest
    observed_over_expected: float
    above: int
    sign_pvalue: float
    runs: int
    expected_runs: float
    runs_pvalue: float
    _below: int

    def _title(self) -> str:
        return "Validation ; pour un χ², le repère est le nombre de degrés de liberté"

    def _columns(self) -> dict[str, Column]:
        pearson, deviance = self.chi_square, self.deviance
        test, statistic, expected, pvalue = zip(
            ("χ² de Pearson", pearson.statistic, pearson.df, pearson.pvalue),
            ("déviance", deviance.statistic, deviance.df, deviance.pvalue),
            ("observés sur attendus", self.observed_over_expected, 1, np.nan),
            ("âges au-dessus", self.above, (self.above + self._below) / 2, self.sign_pvalue),
            ("séquences", self.runs, self.expected_runs, self.runs_pvalue),
            strict=True,
        )
        return {
            "test": Column("test", test),
            "statistic": Column("valeur", statistic, ".4g"),
            "expected": Column("repère", expected, ".4g"),
            "pvalue": Column("p", pvalue, ".3g", missing="—", floor=SMALLEST_PVALUE),
        }


def confront(D: FloatArray, A: FloatArray, spent: float) -> GraduationTests:
    """Compare les décès observés D aux décès attendus A, rangés par âge croissant."""
    if not D.any():
        raise DataError(
            "Il n'y a aucun décès : l'ajustement n'en attend aucun, et rien ne se teste."
        )
    D, A = D[A > 0], A[A > 0]
    df = D.size - spent
    if df < 1e-6:
        raise DataError(
            "L'ajustement dépense autant de degrés de liberté qu'il y a d'âges exposés : il n'en "
            "reste aucun pour le tester. Ajoutez des âges, ou lissez davantage."
        )
    signs = (D > A)[np.abs(D - A) > TOLERANCE * A]
    n, above = signs.size, int(signs.sum())
    below, runs = n - above, int(np.count_nonzero(np.diff(signs))) + (n > 0)
    return GraduationTests(
        ChiSquareTest(float(np.sum((D - A) ** 2 / A)), df, "Test du χ² de Pearson"),
        ChiSquareTest(max(2 * float(kl_div(D, A).sum()), 0.0), df, "Test de la déviance"),
        float(D.sum() / A.sum()),
        above,
        min(2 * float(bdtr(min(above, below), n, 0.5)), 1.0),
        runs,
        1 + 2 * above * below / n if n else 0.0,
        at_most_runs(runs, above, below),
        below,
    )


def at_most_runs(runs: int, above: int, below: int) -> float:
    """P(R ≤ runs), quand tous les ordres des signes sont également probables.

    Il y a C(n − 1, k − 1) façons de couper n signes en k séquences. Les signes alternent : sur
    r séquences, l'un en a ⌊r/2⌋ et l'autre ⌈r/2⌉.

    Exemples :
        >>> at_most_runs(2, 3, 2)  # + + + − − et − − + + +, sur dix ordres
        0.2
    """
    if not (above and below):
        return 1.0
    orders = sum(
        comb(above - 1, k - 1) * comb(below - 1, r - k - 1)
        for r in range(2, runs + 1)
        for k in (r // 2, (r + 1) // 2)
    )
    return orders / comb(above + below, above)

"""L'estimateur de Nelson-Aalen et la survie de Breslow (chapitre 6)."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike

from .core.arguments import check_choice, normal_quantile
from .core.arrays import FloatArray, Values, step, unwrap
from .core.results import Result, bound_columns
from .core.tables import Column
from .core.validation import validate
from .intervals import TRANSFORMS, transformed_bounds
from .risk import RiskTable, curve_table, read

if TYPE_CHECKING:
    from matplotlib.axes import Axes


def hazard_sum(table: RiskTable) -> FloatArray:
    """Somme des risques observés : Λ̂ à chaque temps de la table."""
    n, d = table.at_risk, table.events
    return np.cumsum(d / n)


def binomial_variance(table: RiskTable) -> FloatArray:
    """Variance de Λ̂ quand chaque d_j est binomial sachant n_j."""
    n, d = table.at_risk, table.events
    return np.cumsum(d * (n - d) / n**3)


def aalen_variance(table: RiskTable) -> FloatArray:
    """Sa simplification quand d_j est petit devant n_j."""
    n, d = table.at_risk, table.events
    return np.cumsum(d / n**2)


VARIANCES = {"aalen": aalen_variance, "binomial": binomial_variance}


@dataclass(frozen=True, eq=False, repr=False)
class NelsonAalen(Result):
    """Un risque cumulé estimé ; ``na(t)`` en donne la valeur au temps t.

    Attributs :
        table: la table des risques.
    """

    table: RiskTable
    _hazard: FloatArray
    _std_error: FloatArray
    _start: float
    _summary: str

    def __call__(self, t: ArrayLike) -> Values:
        """L'estimation Λ̂(t), pour un temps ou un tableau de temps."""
        return read(self.table, self._hazard, t, before=0)

    def std_error(self, t: ArrayLike) -> Values:
        """L'erreur type de Λ̂(t)."""
        return read(self.table, self._std_error, t, before=0)

    def survival(self, t: ArrayLike) -> Values:
        """La survie de Breslow, exp(−Λ̂(t)) ; son erreur type est ``survival * std_error``."""
        return unwrap(np.exp(-self(t)))

    def interval(
        self, t: ArrayLike, *, method: str = "log", level: float = 0.95
    ) -> tuple[Values, Values]:
        """Les bornes inférieure et supérieure de l'intervalle de confiance de Λ(t).

        Paramètres :
            t: un temps ou un tableau de temps.
            method: ``"log"``, qui donne NaN tant que Λ̂(t) = 0, ou ``"plain"``.
            level: le niveau de confiance.
        """
        transform = TRANSFORMS[check_choice(method, "method", ["log", "plain"])]
        hazard = np.asarray(self(t))
        std_error = step(self.table.time, self._std_error, np.asarray(t, dtype=float), before=0)
        lower, upper = transformed_bounds(hazard, normal_quantile(level) * std_error, transform)
        return unwrap(np.maximum(lower, 0)), unwrap(upper)

    def plot(
        self,
        *,
        ax: "Axes | None" = None,
        label: str | None = None,
        interval: str | None = "log",
        level: float = 0.95,
    ) -> "Axes":
        """Trace le risque cumulé et rend les axes ; ``interval=None`` omet l'intervalle."""
        from .plotting import plot_hazard  # importé ici : estimer n'exige pas matplotlib

        return plot_hazard(self, ax, label, interval, level)

    def _title(self) -> str:
        return f"Nelson-Aalen : {self._summary} ; intervalle log à 95 %"

    def _columns(self) -> dict[str, Column]:
        return {
            **self.table._columns(),
            "cumulative_hazard": Column("risque cumulé", self._hazard, ".4f"),
            "std_error": Column("erreur type", self._std_error, ".4f"),
            **bound_columns(*self.interval(self.table.time)),
            "survival": Column("survie", self.survival(self.table.time), ".4f"),
        }


def nelson_aalen(
    time: ArrayLike,
    event: ArrayLike,
    *,
    entry: ArrayLike | None = None,
    weights: ArrayLike | None = None,
    start: float | None = None,
    variance: str = "aalen",
) -> NelsonAalen:
    """Estime le risque cumulé Λ(t) ; les données se passent comme à ``kaplan_meier``.

    Paramètres :
        variance: ``"aalen"`` pour Σ d/n², ``"binomial"`` pour Σ d(n − d)/n³.

    Exemples :
        >>> na = nelson_aalen([2, 5, 5, 9, 16], [1, 1, 0, 1, 1])
        >>> na([2, 5, 9])
        array([0.2 , 0.45, 0.95])
        >>> round(na.survival(5), 4)
        0.6376
    """
    formula = VARIANCES[check_choice(variance, "variance", VARIANCES)]
    table, summary = curve_table(validate(time, event, entry, weights), start)
    return NelsonAalen(table, hazard_sum(table), np.sqrt(formula(table)), start or 0, summary)

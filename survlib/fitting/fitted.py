"""Une loi ajustée : ses coefficients, ses prédictions et leurs intervalles par la méthode delta."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import ndtr

from ..core.arguments import check_amounts, check_positive, check_probability, normal_quantile
from ..core.arrays import FloatArray, Values, divide_or_nan, unwrap
from ..core.french import format_number
from ..core.results import SMALLEST_PVALUE, Result, bound_columns
from ..core.tables import Column
from ..errors import DataError
from .laws import LAWS, LogTimeLaw
from .likelihood import cumulative
from .regressors import Regressors

if TYPE_CHECKING:
    from matplotlib.axes import Axes


@dataclass(frozen=True, eq=False, repr=False)
class ParametricFit(Result):
    """Une loi ajustée : ln T = μ + γ′x + σW, ou λ(t) = exp(a + b t) pour celle de Gompertz.

    Ses méthodes prennent les covariables ``x`` d'un sujet comme ``CoxModel.survival``. Elles
    répondent aussi au-delà des données, où rien ne vérifie la loi.

    Attributs :
        law: le nom de la loi.
        names: les noms des coefficients.
        coef: μ̂ puis γ̂, comme ceux de ``survreg`` ; a et b pour la loi de Gompertz.
        std_error: leurs erreurs types.
        scale: σ̂, l'inverse de la forme d'une loi de Weibull ; NaN pour celle de Gompertz.
        covariance: la covariance estimée de ``coef``, suivi de ln σ̂ quand σ est estimé.
        log_likelihood: le maximum de la log-vraisemblance de T, et non de ln T.
    """

    law: str
    names: tuple[str, ...]
    coef: FloatArray
    std_error: FloatArray
    scale: float
    covariance: FloatArray
    log_likelihood: float
    _summary: str
    _regressors: Regressors
    _unit: float
    _theta: FloatArray
    _theta_covariance: FloatArray
    _last_time: float
    _residuals: FloatArray | None

    @property
    def aic(self) -> float:
        """Le critère d'Akaike, −2 ln L + 2 × nombre de paramètres."""
        return -2 * self.log_likelihood + 2 * len(self.covariance)

    @property
    def cox_snell(self) -> FloatArray:
        """Les résidus de Cox et Snell Λ̂(X | x) − Λ̂(L | x), dans l'ordre des lignes."""
        if self._residuals is None:
            raise DataError("Un événement sans date exacte n'a pas de résidu de Cox et Snell.")
        return self._residuals

    def survival(self, t: ArrayLike, x: Any = None) -> Values:
        """La survie ajustée S(t | x)."""
        return unwrap(np.exp(-self.cumulative_hazard(t, x)))

    def cumulative_hazard(self, t: ArrayLike, x: Any = None) -> Values:
        """Le risque cumulé ajusté Λ(t | x)."""
        return unwrap(self._cumulative(check_amounts(t, "t"), x)[0])

    def hazard(self, t: ArrayLike, x: Any = None) -> Values:
        """Le risque instantané ajusté λ(t | x) ; pour une loi de ln T, il faut t > 0."""
        law = LAWS[self.law]
        times = check_amounts(t, "t", positive=isinstance(law, LogTimeLaw)) / self._unit
        u, k = self._parameters(x)
        with np.errstate(all="ignore"):
            hazard = np.exp(law.log_hazard(times.ravel(), np.full(times.size, u), k).value)
        return unwrap(hazard.reshape(times.shape) / self._unit)

    def quantile(self, p: ArrayLike, x: Any = None) -> Values:
        """Le temps où S(t | x) = 1 − p ; il est infini si la survie ne descend pas si bas."""
        for order in (orders := check_amounts(p, "p")).ravel():
            check_probability(order, "p")
        with np.errstate(all="ignore"):
            return unwrap(self._unit * LAWS[self.law].quantile(orders, *self._parameters(x)))

    def mean(self, x: Any = None) -> float:
        """L'espérance de la loi ajustée, qui peut être infinie."""
        with np.errstate(over="ignore"):
            return self._unit * LAWS[self.law].mean(*self._parameters(x))

    def interval(
        self, t: ArrayLike, x: Any = None, *, level: float = 0.95
    ) -> tuple[Values, Values]:
        """L'intervalle log-log de S(t | x) : la méthode delta appliquée à ln Λ̂.

        Ses bornes valent NaN si loin des données que Λ̂ dépasse les nombres représentables.
        """
        hazard, std_error = self._cumulative(check_amounts(t, "t"), x)
        with np.errstate(all="ignore"):
            factor = np.exp(normal_quantile(level) * np.where(hazard > 0, std_error, 0))
            return unwrap(np.exp(-hazard * factor)), unwrap(np.exp(-hazard / factor))

    def quantile_interval(
        self, p: ArrayLike, x: Any = None, *, level: float = 0.95
    ) -> tuple[Values, Values]:
        """L'intervalle d'un quantile Q, par la méthode delta appliquée à ln Q̂.

        Comme Λ(Q) = −ln(1 − p) est fixé, l'erreur type de Q̂ est celle de Λ̂(Q), divisée par λ(Q).
        Les bornes d'un quantile infini valent NaN.
        """
        finite = np.isfinite(q := np.asarray(self.quantile(p, x))) & (q > 0)
        q = np.where(finite, q, self._unit)
        hazard, std_error = self._cumulative(q, x)
        with np.errstate(all="ignore"):
            relative = divide_or_nan(hazard * std_error, finite * q * self.hazard(q, x))
            factor = np.exp(normal_quantile(level) * relative)
            return unwrap(q / factor), unwrap(q * factor)

    def plot(
        self,
        x: Any = None,
        *,
        ax: "Axes | None" = None,
        label: str | None = None,
        until: float | None = None,
        interval: bool = False,
        level: float = 0.95,
    ) -> "Axes":
        """Trace la survie ajustée et rend les axes.

        Paramètres :
            ax: les axes où tracer, par exemple ceux que rend ``KaplanMeier.plot``.
            until: le dernier temps tracé ; par défaut, le dernier temps observé.
            interval: ajoute l'intervalle ponctuel de niveau ``level``.
        """
        from ..plotting import plot_law  # importé ici : estimer n'exige pas matplotlib

        t = np.linspace(
            0, self._last_time if until is None else check_positive(until, "until"), 301
        )
        bounds = self.interval(t, x, level=level) if interval else None
        return plot_law(t, self.survival(t, x), bounds, ax, label)

    def _parameters(self, x: Any) -> tuple[float, float]:
        return np.append(1, self._regressors.profile(x)) @ self._theta[:-1], self._theta[-1]

    def _cumulative(self, t: FloatArray, x: Any) -> tuple[FloatArray, FloatArray]:
        """Λ̂(t | x) et l'erreur type √(g′Vg) de ln Λ̂, dont g est le gradient par rapport à θ."""
        row, (u, k) = np.append(1, self._regressors.profile(x)), self._parameters(x)
        with np.errstate(all="ignore"):
            term = cumulative(LAWS[self.law], t.ravel() / self._unit, np.full(t.size, u), k)
            g = np.vstack([np.outer(row, term.gradient[0]), term.gradient[1]]) / term.value
            std_error = np.sqrt(np.sum(g * (self._theta_covariance @ g), axis=0))
        return term.value.reshape(t.shape), std_error.reshape(t.shape)

    def _title(self) -> str:
        sigma = "" if np.isnan(self.scale) else f"σ = {format_number(self.scale, '.4g')} ; "
        return (
            f"Loi {LAWS[self.law].name} : {self._summary} ; {sigma}"
            f"ln L = {format_number(self.log_likelihood, '.3f')} ; intervalles à 95 %"
        )

    def _columns(self) -> dict[str, Column]:
        margin, z = normal_quantile(0.95) * self.std_error, self.coef / self.std_error
        spec = ".4f" if self.std_error.min() >= 1e-3 else ".4g"
        return {
            "term": Column("terme", self.names),
            "coef": Column("coefficient", self.coef, spec),
            "std_error": Column("erreur type", self.std_error, spec),
            **bound_columns(self.coef - margin, self.coef + margin, spec),
            "pvalue": Column("p", 2 * ndtr(-np.abs(z)), ".3g", floor=SMALLEST_PVALUE),
        }

"""Le risque constant par morceaux, avec ou sans covariables (chapitre 17)."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import xlogy

from ..core.arguments import check_amounts
from ..core.arrays import FloatArray, Values, count_before, count_up_to, running_total, unwrap
from ..core.french import counted, format_number, listed
from ..core.results import Listing, Result, ratio_columns
from ..core.tables import Column
from ..core.validation import Sample, validate
from ..errors import DataError
from .maximum import Point, maximise
from .regressors import SEPARATION, Regressors, read_regressors


class Pieces:
    """Les morceaux ]a, b], le temps que les sujets y passent, et la vraisemblance profilée."""

    def __init__(self, starts: FloatArray, sample: Sample, x: FloatArray) -> None:
        self.starts, self.x, self.event, self.exit = starts, x, sample.event, sample.time
        self.entry = 0 * sample.time if sample.entry is None else sample.entry
        self.last = count_before(starts[1:], self.exit)
        self.first = np.minimum(count_up_to(starts[1:], self.entry), self.last)
        self.events = np.bincount(self.last, self.event, starts.size).astype(float)

    def exposure(self, values: FloatArray) -> FloatArray:
        """Σᵢ E_ik × values[i] pour chaque morceau k, sans former le tableau des E_ik.

        Un sujet traverse en entier les morceaux de rangs first à last − 1 ; nous ajoutons le début
        de son dernier morceau, et retirons celui du premier.
        """
        size, first, last = self.starts.size, self.first, self.last
        crossing = np.cumsum(np.bincount(first, values, size) - np.bincount(last, values, size))
        whole = crossing * np.diff(self.starts, append=self.starts[-1])
        added = np.bincount(last, values * (self.exit - self.starts[last]), size)
        return whole + added - np.bincount(first, values * (self.entry - self.starts[first]), size)

    def rates(self, beta: FloatArray) -> tuple[FloatArray, FloatArray]:
        """À β fixé, λ̂_k = D_k / Σᵢ E_ik exp(β′xᵢ), et la moyenne de x sous ces poids."""
        risk = np.exp(self.x @ beta)
        sums = np.column_stack([self.exposure(v) for v in [risk, *(risk * self.x.T)]])
        return self.events / sums[:, 0], sums[:, 1:] / sums[:, :1]

    def __call__(self, beta: FloatArray) -> Point:
        """ln L = Σ D_k ln λ_k + Σ δᵢ β′xᵢ − Σ Λᵢ, où chaque λ_k est à son maximum."""
        x, (rates, mean) = self.x, self.rates(beta)
        baseline = integral(self.starts, rates, self.exit) - integral(
            self.starts, rates, self.entry
        )
        expected = baseline * np.exp(x @ beta)
        value = xlogy(self.events, rates).sum() + self.event @ x @ beta - expected.sum()
        information = (x.T * expected) @ x - (mean.T * self.events) @ mean
        return Point(beta, float(value), (self.event - expected) @ x, information)


def integral(starts: FloatArray, rates: FloatArray, t: FloatArray) -> FloatArray:
    """Le risque cumulé en t : les morceaux entiers, puis le début de celui qui contient t."""
    k = count_before(starts[1:], t)
    return running_total(rates[:-1] * np.diff(starts))[k] + rates[k] * (t - starts[k])


@dataclass(frozen=True, eq=False, repr=False)
class PiecewiseExponential(Result):
    """Un modèle ajusté : λ(t | x) = λ_k exp(β′x) sur le k-ième morceau.

    Attributs :
        events: le nombre d'événements D_k de chaque morceau.
        exposure: le temps E_k que les sujets y passent.
        rates: les risques λ̂_k, en x = 0.
        rate_std_error: leurs erreurs types ; NaN pour un morceau sans événement.
        names: les noms des covariables.
        coef: les coefficients β̂, logarithmes des rapports de risques.
        std_error: leurs erreurs types.
        log_likelihood: le maximum de la log-vraisemblance des durées, qui n'est pas celui du
            modèle de Poisson.
    """

    events: FloatArray
    exposure: FloatArray
    rates: FloatArray
    rate_std_error: FloatArray
    names: tuple[str, ...]
    coef: FloatArray
    std_error: FloatArray
    log_likelihood: float
    _summary: str
    _starts: FloatArray
    _regressors: Regressors
    _rates_at_centre: FloatArray

    @property
    def aic(self) -> float:
        """Le critère d'Akaike, −2 ln L + 2 × nombre de morceaux et de coefficients."""
        return -2 * self.log_likelihood + 2 * (self.rates.size + self.coef.size)

    @property
    def pieces(self) -> Listing:
        """Les bornes, les événements, l'exposition et le risque de chaque morceau."""
        columns = {
            "start": Column("début", self._starts, ".6g"),
            "end": Column("fin", np.append(self._starts[1:], np.inf), ".6g"),
            "events": Column("événements", self.events),
            "exposure": Column("exposition", self.exposure, ".6g"),
            "rate": Column("risque", self.rates, "#.4g"),
            "std_error": Column("erreur type", self.rate_std_error, "#.3g"),
        }
        return Listing("Risques par morceau" + ", en x = 0" * bool(self.names), columns)

    def survival(self, t: ArrayLike, x: Any = None) -> Values:
        """La survie ajustée S(t | x) ; le risque du dernier morceau vaut jusqu'à l'infini."""
        hazard = integral(self._starts, self._rates_at_centre, check_amounts(t, "t"))
        shift = self._regressors.profile(x) @ (self.coef * self._regressors.scale)
        with np.errstate(divide="ignore", over="ignore"):  # loin du centre, 0 et ∞ sont justes
            return unwrap(np.exp(-np.exp(np.log(hazard) + shift)))

    def _title(self) -> str:
        ratio = " ; intervalle du rapport à 95 %" * bool(self.names)
        return f"Risque constant par morceaux : {self._summary}{ratio}"

    def _columns(self) -> dict[str, Column]:
        if not self.names:
            return self.pieces._columns()
        return ratio_columns(self.names, self.coef, self.std_error)


def piecewise_exponential(
    time: ArrayLike,
    event: ArrayLike,
    cuts: ArrayLike,
    covariates: Any = None,
    *,
    entry: ArrayLike | None = None,
) -> PiecewiseExponential:
    """Ajuste un risque constant par morceaux ; voir ``parametric`` pour les données.

    Paramètres :
        cuts: les coupures intérieures, croissantes. ``[4, 12]`` donne les morceaux [0, 4], ]4, 12]
            et ]12, ∞[.

    Exemples :
        >>> piecewise_exponential([2, 4, 6, 12], [1, 1, 0, 1], [4]).rates.round(4)
        array([0.1429, 0.1   ])
    """
    sample = validate(time, event, entry)
    starts = np.append(0, check_amounts(cuts, "cuts", positive=True))
    if np.any(np.diff(starts) <= 0):
        raise DataError("« cuts » doit contenir des temps strictement croissants.")
    columns = {"time": time, "event": event, "entry": entry}
    regressors, x = read_regressors(covariates, columns, sample.time >= 0, sample.event)
    pieces = Pieces(starts, sample, x)
    exposure = pieces.exposure(np.ones(len(x)))
    if np.any(empty := exposure <= 1e-12 * exposure.sum()):
        raise DataError(
            "Aucun sujet ne passe de temps dans le morceau qui commence en "
            f"{listed(map(format_number, starts[empty]))} : retirez une coupure."
        )

    names, deaths = regressors.design.names, pieces.events.sum()
    zero = np.zeros(len(names))
    best = maximise(pieces, [zero], deaths, names, SEPARATION) if names else pieces(zero)
    covariance = np.linalg.inv(best.information)
    rates, mean = pieces.rates(best.theta)
    # Méthode delta : en x = 0, Var(ln λ̂_k) = 1/D_k + x̄_k′ Var(β̂) x̄_k.
    origin = -regressors.centre / regressors.scale
    spread = np.sum((mean - origin) @ covariance * (mean - origin), axis=1)
    with np.errstate(all="ignore"):
        baseline = np.exp(np.log(rates) + origin @ best.theta)
        std_error = baseline * np.sqrt(1 / pieces.events + spread)
    return PiecewiseExponential(
        pieces.events,
        exposure,
        baseline,
        std_error,
        names,
        best.theta / regressors.scale,
        np.sqrt(np.diag(covariance)) / regressors.scale,
        best.log_likelihood,
        f"{counted(len(x), 'sujet')}, {counted(deaths, 'événement')}",
        starts,
        regressors,
        rates,
    )

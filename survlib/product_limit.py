"""L'estimateur de Kaplan-Meier (chapitre 3) et la variance de Greenwood (chapitre 5)."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike

from .bands import Band, confidence_band
from .core.arguments import check_number, check_times, normal_quantile
from .core.arrays import FloatArray, Values, count_up_to, divide_or_nan, step, unwrap
from .core.results import Estimate, Result, bound_columns
from .core.tables import Column
from .core.validation import validate
from .errors import DataError, warn
from .exact import clopper_pearson, known_fates
from .intervals import survival_bounds
from .quantiles import Quantile, quantile_of
from .restricted_mean import restricted_mean_of
from .risk import RiskTable, curve_table, read

if TYPE_CHECKING:
    from matplotlib.axes import Axes


def product_limit(table: RiskTable) -> FloatArray:
    """Produit des probabilités conditionnelles de survie : Ŝ à chaque temps de la table."""
    n, d = table.at_risk, table.events
    return np.cumprod(1 - d / n, dtype=float)


def greenwood_sum(table: RiskTable) -> FloatArray:
    """Somme de Greenwood : la variance estimée de ln Ŝ à chaque temps de la table."""
    n, d = table.at_risk, table.events
    return np.cumsum(divide_or_nan(d, n * (n - d)))


@dataclass(frozen=True, eq=False, repr=False)
class KaplanMeier(Result):
    """Une courbe de Kaplan-Meier, qui s'utilise comme une fonction : ``km(t)``.

    Au-delà du dernier temps de suivi, toute lecture rend la dernière valeur et émet un
    ``EstimationWarning``, sauf si la courbe est tombée à 0.

    Attributs :
        table: la table des risques.
    """

    table: RiskTable
    _survival: FloatArray
    _greenwood: FloatArray
    _start: float
    _summary: str

    @property
    def event_times(self) -> FloatArray:
        """Les temps t_j où la courbe saute."""
        return self.table.time.compress(self.table.events > 0)

    def __call__(self, t: ArrayLike) -> Values:
        """L'estimation Ŝ(t) de P(T > t), pour un temps ou un tableau de temps."""
        return read(self.table, self._survival, t, before=1)

    def std_error(self, t: ArrayLike) -> Values:
        """L'erreur type de Greenwood : nulle tant que Ŝ(t) = 1, NaN dès que Ŝ(t) = 0."""
        return read(self.table, self._survival * np.sqrt(self._greenwood), t, before=0)

    def interval(
        self, t: ArrayLike, *, method: str = "log-log", level: float = 0.95
    ) -> tuple[Values, Values]:
        """Les bornes inférieure et supérieure de l'intervalle de confiance de S(t).

        Elles valent NaN quand Ŝ(t) = 0, et aussi quand Ŝ(t) = 1 sauf pour ``"plain"``,
        ``"log"`` et ``"peto"``, qui donnent alors [1, 1]. Voyez alors ``exact_interval``.

        Paramètres :
            t: un temps ou un tableau de temps.
            method: ``"plain"``, ``"log"``, ``"log-log"``, ``"logit"``, ``"arcsine"``,
                ``"peto"`` (sans entrée tardive) ou ``"rothman"``.
            level: le niveau de confiance.

        Exemples :
            >>> lower, upper = kaplan_meier([2, 5, 5, 9, 16], [1, 1, 0, 1, 1]).interval(5)
            >>> round(lower, 4), round(upper, 4)
            (0.1257, 0.8818)
        """
        t, table = check_times(t), self.table
        survival = self(t)
        std_error = survival * np.sqrt(step(table.time, self._greenwood, t, before=0))
        at_last_event = step(self.event_times, table.at_risk[table.events > 0], t, before=1)
        z = normal_quantile(level)
        lower, upper = survival_bounds(survival, std_error, at_last_event, method, z)
        return unwrap(lower), unwrap(upper)

    def exact_interval(self, t: ArrayLike, *, level: float = 0.95) -> tuple[Values, Values]:
        """Les bornes de Clopper et Pearson de S(t), valables avec peu ou pas d'événements.

        Il faut qu'aucun sujet ne soit censuré avant t, ou qu'aucun événement n'ait encore eu
        lieu ; dans ce second cas, seuls comptent les sujets suivis jusqu'à t. Dans tout autre
        cas, et avec des entrées tardives, le calcul est refusé.

        Exemples :
            >>> lower, upper = kaplan_meier([2, 5, 5, 9, 16], [1, 1, 0, 1, 1]).exact_interval(1)
            >>> round(lower, 4), upper
            (0.4782, 1.0)
        """
        table, entry = self.table, self.table._entry_time
        everyone = table.at_risk[0] == np.sum(table.events + table.censored)
        if not everyone or entry[-1] > max(entry[0], self._start):
            raise DataError(
                "Pas d'intervalle exact avec des entrées tardives : les sujets ne sont pas tous "
                "observés depuis le même temps. Prenez l'intervalle log-log."
            )
        return clopper_pearson(*known_fates(table, check_times(t)), level=level)

    def band(
        self,
        *,
        method: str = "hall-wellner",
        level: float = 0.95,
        transform: str = "log-log",
        between: tuple[float, float] | None = None,
    ) -> Band:
        """Une bande qui contient toute une portion de la vraie courbe, au niveau demandé.

        Paramètres :
            method: ``"hall-wellner"`` ou ``"equal-precision"``.
            level: le niveau de confiance simultané.
            transform: ``"plain"``, ``"log"``, ``"log-log"``, ``"logit"`` ou ``"arcsine"``.
            between: le début et la fin de la période à couvrir, sur laquelle il faut que
                0 < Ŝ < 1. Par défaut, du premier au dernier événement qui laisse Ŝ > 0. Une
                bande à précision égale qui commence avant le cinquième événement tient mal son
                niveau, et émet un ``EstimationWarning``.
        """
        table = self.table
        time = table.time[(table.events > 0) & (self._survival > 0)]
        if time.size == 0:
            raise DataError("Pas de bande possible : la courbe ne prend que les valeurs 0 ou 1.")
        if between is not None:
            if np.shape(between) != (2,):
                raise DataError("« between » doit être un couple (début, fin).")
            first = check_number(between[0], "between[0]")
            last = check_number(between[1], "between[1]", first)
            inner = time[count_up_to(time, first) : count_up_to(time, last)]
            time = np.unique([first, *inner, last])
        survival = self(time)
        if survival[0] == 1 or survival[-1] == 0:
            raise DataError(
                "« between » doit commencer au premier événement ou après lui, et finir avant "
                "que la courbe ne tombe à 0."
            )
        greenwood = step(table.time, self._greenwood, time, before=0)
        n = np.sum(table.events + table.censored)
        band = confidence_band(time, survival, greenwood, n, method, level, transform)
        already = table.events[: count_up_to(table.time, time[0])].sum()
        if method == "equal-precision" and already < 5:
            warn(
                "Une bande à précision égale qui commence avant le cinquième événement risque de "
                "couvrir moins souvent qu'annoncé : retardez-la avec between=(début, fin)."
            )
        return band

    def quantile(self, p: float, *, method: str = "log-log", level: float = 0.95) -> Quantile:
        """Le premier temps où Ŝ ≤ 1 − p, et les temps où les bornes franchissent ce niveau.

        Sur un palier situé exactement à 1 − p, c'est le milieu du palier, ou son début si aucun
        événement ne le termine. Un niveau jamais atteint donne NaN.

        Exemples :
            >>> kaplan_meier([1, 2, 3, 4], [1, 1, 1, 0]).quantile(0.25).value
            1.5
        """
        time = self.event_times
        lower, upper = self.interval(time, method=method, level=level)
        return quantile_of(time, (self(time), lower, upper), p, method, level)

    def median(self, *, method: str = "log-log", level: float = 0.95) -> Quantile:
        """Le quantile d'ordre 1/2."""
        return self.quantile(0.5, method=method, level=level)

    def restricted_mean(self, tau: float, *, level: float = 0.95) -> Estimate:
        """La moyenne de min(T, τ), qui est l'aire sous la courbe entre 0 et τ.

        Exemples :
            >>> kaplan_meier([2, 4, 6, 8], [1, 0, 0, 0]).restricted_mean(6).value
            5.0
        """
        return restricted_mean_of(self.table, self._survival, tau, level)

    def plot(
        self,
        *,
        ax: "Axes | None" = None,
        label: str | None = None,
        interval: str | None = "log-log",
        level: float = 0.95,
        censoring: bool = True,
        at_risk: bool = False,
    ) -> "Axes":
        """Trace la courbe et rend les axes ; les options sont celles de ``plot_curves``."""
        from .plotting import plot_curves  # importé ici : estimer n'exige pas matplotlib

        return plot_curves(
            {label: self},
            ax=ax,
            interval=interval,
            level=level,
            censoring=censoring,
            at_risk=at_risk,
        )

    def _title(self) -> str:
        return f"Kaplan-Meier : {self._summary} ; intervalle log-log à 95 %"

    def _columns(self) -> dict[str, Column]:
        return {
            **self.table._columns(),
            "survival": Column("survie", self._survival, ".4f"),
            "std_error": Column("erreur type", self.std_error(self.table.time), ".4f"),
            **bound_columns(*self.interval(self.table.time)),
        }


def kaplan_meier(
    time: ArrayLike,
    event: ArrayLike,
    *,
    entry: ArrayLike | None = None,
    weights: ArrayLike | None = None,
    start: float | None = None,
) -> KaplanMeier:
    """Estime la fonction de survie S(t) = P(T > t) à partir de durées censurées à droite.

    Paramètres :
        time: le temps de sortie de chaque sujet, positif ou nul.
        event: 1 ou ``True`` pour un événement, 0 ou ``False`` pour une censure.
        entry: le temps d'entrée, si des sujets ne sont pas observés depuis l'origine.
        weights: le nombre entier de sujets que représente chaque ligne.
        start: estime P(T > t | T ≥ start), ce qui évite les tout petits effectifs à risque
            du début quand les entrées sont tardives.

    Exemples :
        >>> km = kaplan_meier([2, 5, 5, 9, 16], [1, 1, 0, 1, 1])
        >>> km([1, 2, 5, 9])
        array([1. , 0.8, 0.6, 0.3])
        >>> round(km.std_error(5), 4)
        0.2191
    """
    table, summary = curve_table(validate(time, event, entry, weights), start)
    return KaplanMeier(table, product_limit(table), greenwood_sum(table), start or 0, summary)

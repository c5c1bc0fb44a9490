"""La table actuarielle (chapitre 2)."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from .core.arguments import (
    check_choice,
    check_count,
    check_positive,
    check_probability,
    check_times,
    normal_quantile,
)
from .core.arrays import (
    TOLERANCE,
    FloatArray,
    Values,
    count_before,
    count_up_to,
    divide_or_nan,
    unwrap,
)
from .core.french import counted, format_number
from .core.results import Result
from .core.tables import Column
from .core.validation import check_aligned, numeric_column, refuse, validate
from .errors import DataError, warn
from .intervals import TRANSFORMS, transformed_bounds


@dataclass(frozen=True, eq=False, repr=False)
class LifeTable(Result):
    """Une ligne par intervalle [a, b[ ; ``table(t)`` interpole la survie entre les bornes.

    Dans ``to_frame()``, ``survival`` est la survie au début de l'intervalle. Les erreurs types
    de la densité et du risque ne sont pas définies sur un intervalle sans événement.

    Attributs :
        breaks: les bornes des intervalles.
        entering: le nombre n de sujets présents au début de chaque intervalle.
        events: le nombre d d'événements.
        censored: le nombre w de censures.
    """

    breaks: FloatArray
    entering: FloatArray
    events: FloatArray
    censored: FloatArray

    def _estimates(self) -> tuple[FloatArray, FloatArray, FloatArray, FloatArray]:
        """L'effectif exposé et q par intervalle, puis Ŝ et la somme de Greenwood à chaque borne."""
        exposed = self.entering - self.censored / 2
        q = divide_or_nan(self.events, exposed)
        survival = np.cumprod(np.append(1, 1 - q))
        survival[np.cumsum(survival == 0) > 0] = 0  # une courbe tombée à 0 y reste
        greenwood = np.cumsum(np.append(0, divide_or_nan(q, exposed * (1 - q))))
        return exposed, q, survival, greenwood

    def _curve(self) -> tuple[FloatArray, FloatArray, FloatArray]:
        """Les bornes finies où la survie est connue, avec Ŝ et la somme de Greenwood."""
        _, _, survival, greenwood = self._estimates()
        known = np.isfinite(self.breaks) & ~np.isnan(survival)
        return self.breaks[known], survival[known], greenwood[known]

    def __call__(self, t: ArrayLike) -> Values:
        """La survie au temps t, linéaire entre deux bornes."""
        t, (breaks, survival, _) = check_times(t), self._curve()
        if survival[-1] > 0 and np.any(t > breaks[-1] * (1 + TOLERANCE)):
            warn(
                f"La table s'arrête au temps {format_number(breaks[-1])} : au-delà, la survie "
                "n'est pas estimée, et c'est sa dernière valeur qui est reportée."
            )
        return unwrap(np.interp(t, breaks, survival))

    def std_error(self, t: ArrayLike) -> Values:
        """L'erreur type de Greenwood, en une ou plusieurs bornes de la table."""
        t, (breaks, survival, greenwood) = check_times(t), self._curve()
        row = count_before(breaks, t)
        if np.any(count_up_to(breaks, t) == row):
            raise DataError("L'incertitude ne s'estime qu'aux bornes où la survie est connue.")
        return unwrap(survival[row] * np.sqrt(greenwood[row]))

    def interval(
        self, t: ArrayLike, *, method: str = "log-log", level: float = 0.95
    ) -> tuple[Values, Values]:
        """L'intervalle de S(t) en une borne de la table, par l'une des cinq transformations."""
        transform = TRANSFORMS[check_choice(method, "method", TRANSFORMS)]
        margin = normal_quantile(level) * self.std_error(t)
        lower, upper = np.clip(transformed_bounds(np.asarray(self(t)), margin, transform), 0, 1)
        return unwrap(lower), unwrap(upper)

    def mean(self, tau: float | None = None) -> float:
        """L'aire sous la courbe jusqu'à τ, par trapèzes ; par défaut, τ est la fin de la table."""
        breaks = self._curve()[0]
        end = breaks[-1] if tau is None else check_positive(tau, "tau")
        t = np.array([0, *breaks[breaks < end], end])
        return float(np.trapezoid(self(t), t))

    def quantile(self, p: float) -> float:
        """Le premier temps où la courbe interpolée descend à 1 − p ; NaN s'il n'est pas atteint."""
        height, (t, s, _) = 1 - check_probability(p, "p"), self._curve()
        reached = np.flatnonzero((s[1:] <= height * (1 + TOLERANCE)) & (s[1:] < 1))
        if reached.size == 0:
            return np.nan
        j = reached[0]
        return float(t[j] + (t[j + 1] - t[j]) * (s[j] - height) / (s[j] - s[j + 1]))

    def _title(self) -> str:
        subjects, events = self.entering[0], self.events.sum()
        return f"Table actuarielle : {counted(subjects, 'sujet')}, {counted(events, 'événement')}"

    def _columns(self) -> dict[str, Column]:
        exposed, q, survival, greenwood = self._estimates()
        s, gamma2, d = survival[:-1], greenwood[:-1], self.events
        width = np.where(np.isfinite(self.breaks[1:]), np.diff(self.breaks), np.nan)
        density = s * q / width
        hazard = divide_or_nan(d, width * (exposed - d / 2))
        density_se = density * np.sqrt(gamma2 + divide_or_nan(1 - q, d))
        hazard_se = hazard * np.sqrt(divide_or_nan(1 - (q / (2 - q)) ** 2, d))
        return {
            "start": Column("début", self.breaks[:-1]),
            "end": Column("fin", self.breaks[1:]),
            "entering": Column("présents", self.entering.astype(np.int64)),
            "events": Column("évén.", d.astype(np.int64)),
            "censored": Column("cens.", self.censored.astype(np.int64)),
            "exposed": Column("exposés", exposed, ".1f"),
            "q": Column("q", q, ".4f"),
            "survival": Column("survie", s, ".4f"),
            "density": Column("densité", density, ".6f"),
            "hazard": Column("risque", hazard, ".6f"),
            "survival_se": Column("erreur type (survie)", s * np.sqrt(gamma2), ".5f"),
            "density_se": Column("erreur type (densité)", density_se, ".6f"),
            "hazard_se": Column("erreur type (risque)", hazard_se, ".6f"),
        }


def life_table(
    time: ArrayLike, event: ArrayLike, breaks: ArrayLike, *, weights: ArrayLike | None = None
) -> LifeTable:
    """La table actuarielle de données individuelles, passées comme à ``kaplan_meier``.

    Paramètres :
        breaks: les bornes croissantes des intervalles ; la dernière peut être ``np.inf``. Un sujet
            qui sort à la dernière borne, ou plus tard, traverse toute la table.

    Exemples :
        >>> life_table([1, 3, 4, 12, 15], [1, 0, 0, 1, 0], [0, 10, 20])(10)
        0.75
    """
    sample, limits = validate(time, event, weights=weights), check_breaks(breaks)
    row = count_up_to(limits, sample.time) - 1
    refuse(row < 0, "« time » précède la première borne", "Faites commencer « breaks » plus tôt.")
    counts = np.ones(row.size) if sample.weights is None else sample.weights
    events = np.bincount(row, counts * sample.event, limits.size)[:-1]
    censored = np.bincount(row, counts * ~sample.event, limits.size)[:-1]
    return life_table_from_counts(events, censored, limits, n=int(counts.sum()))


def life_table_from_counts(
    events: ArrayLike, censored: ArrayLike, breaks: ArrayLike, *, n: int | None = None
) -> LifeTable:
    """La table actuarielle d'effectifs déjà groupés.

    Paramètres :
        events: le nombre d'événements de chaque intervalle.
        censored: le nombre de censures de chaque intervalle.
        breaks: les bornes, une de plus que d'intervalles.
        n: l'effectif initial, s'il reste des sujets à la fin de la table.

    Exemples :
        >>> life_table_from_counts([1, 1], [2, 1], [0, 10, 20])([10, 20])
        array([0.75, 0.25])
    """
    d, w = numeric_column(events, "events"), numeric_column(censored, "censored")
    check_aligned({"events": events, "censored": censored})
    for name, counts in (("events", d), ("censored", w)):
        whole = np.isfinite(counts) & (counts >= 0) & (counts == np.round(counts))
        refuse(~whole, f"« {name} » n'est pas un effectif", "Il faut un entier positif ou nul.")
    limits, leaving = check_breaks(breaks), d + w
    if limits.size != d.size + 1:
        raise DataError(f"Il faut {d.size + 1} bornes pour {counted(d.size, 'intervalle')}.")
    total = int(leaving.sum())
    if total == 0 and n is None:
        raise DataError("Tous les effectifs sont nuls : il n'y a aucun sujet.")
    n = check_count(total if n is None else n, "n", max(total, 1), 2**53)
    return LifeTable(limits, n - (np.cumsum(leaving) - leaving), d, w)


def check_breaks(breaks: ArrayLike) -> FloatArray:
    """Exige au moins deux bornes, positives et strictement croissantes."""
    limits = numeric_column(breaks, "breaks")
    if limits.size < 2 or not (limits[0] >= 0 and np.all(limits[1:] > limits[:-1])):
        raise DataError("« breaks » doit contenir au moins deux bornes positives et croissantes.")
    return limits

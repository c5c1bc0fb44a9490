"""Les quotients de mortalité par âge (chapitre 11)."""

import numpy as np
from numpy.typing import ArrayLike

from .core.arguments import check_choice, check_number, normal_quantile, one_or_many
from .core.arrays import TOLERANCE, FloatArray, count_before, count_up_to, divide_or_nan
from .core.french import format_level, format_number, listed
from .core.results import Listing, bound_columns
from .core.tables import Column
from .core.validation import validate
from .errors import DataError, warn
from .exact import poisson_interval
from .risk import RiskTable, tabulate

METHODS = {"hoem": "Hoem", "kaplan-meier": "Kaplan-Meier", "constant-hazard": "risque constant"}
INTERVALS = {"normal": "intervalle", "exact": "intervalle exact de Poisson"}
YEARS = {"right": ("", count_up_to), "left": (" par âge révolu", count_before)}


def mortality_rates(
    entry: ArrayLike,
    exit: ArrayLike,
    event: ArrayLike,
    ages: ArrayLike,
    *,
    method: str = "hoem",
    level: float = 0.95,
    interval: str = "normal",
    closed: str = "right",
) -> Listing:
    """Estime, pour chaque âge x, la probabilité q_x de mourir entre x et x + 1.

    Le tableau rendu a pour colonnes ``age``, ``deaths``, ``central_exposure`` (qui s'arrête au
    décès), ``initial_exposure`` (qui court jusqu'à x + 1 pour les décédés), ``q``, ``std_error``,
    ``lower`` et ``upper``. Un âge sans exposition donne NaN.

    Paramètres :
        entry: l'âge d'entrée en observation, en années.
        exit: l'âge de sortie, en années.
        event: 1 pour un décès, 0 pour une censure.
        ages: les âges x voulus.
        method: ``"hoem"``, ``"kaplan-meier"`` ou ``"constant-hazard"``.
        level: le niveau de confiance.
        interval: ``"normal"`` pour q ± z × erreur type, ramené dans [0, 1]. Avec peu ou pas de
            décès, ``"exact"`` : l'intervalle de Poisson du taux μ, décès sur exposition centrale,
            transporté par q = 1 − exp(−μ). Il suppose le risque constant dans l'année, et ne
            dépend pas de ``method``.
        closed: où compter un décès survenu le jour d'un anniversaire. ``"right"`` prend l'année
            ]x, x + 1], comme Kaplan-Meier ; ``"left"`` prend [x, x + 1[, l'âge révolu des
            actuaires.

    Exemples :
        >>> rates = mortality_rates([60, 60, 60.5], [60.25, 62, 63], [1, 0, 0], [60]).to_frame()
        >>> rates[["central_exposure", "initial_exposure", "q"]].to_numpy()
        array([[1.75, 2.5 , 0.4 ]])
    """
    if entry is None:
        raise DataError("« entry » doit donner l'âge d'entrée en observation de chaque sujet.")
    table = tabulate(validate(exit, event, entry, time_name="exit"))
    x = np.array([check_number(age, "ages", 0) for age in one_or_many(ages, "ages")])
    z, name = normal_quantile(level), METHODS[check_choice(method, "method", METHODS)]
    kind = INTERVALS[check_choice(interval, "interval", INTERVALS)]
    convention, count = YEARS[check_choice(closed, "closed", YEARS)]
    first, last = count(table.time, [x, x + 1])
    years = [slice(a, b) for a, b in zip(first, last, strict=True)]

    deaths = np.array([table.events[year].sum() for year in years])
    central, unobserved = np.transpose([time_at_risk(table, age) for age in x])
    after_death = [
        table.events[y] @ (age + 1 - table.time[y]) for age, y in zip(x, years, strict=True)
    ]
    initial = central + np.maximum(after_death, 0)

    if method == "hoem":
        q = divide_or_nan(deaths, initial)
        q[np.abs(q - 1) < TOLERANCE] = 1  # un arrondi de l'exposition ne doit pas faire dépasser 1
        std_error = np.sqrt(divide_or_nan(np.where(q > 1, np.nan, q * (1 - q)), initial))
        warn_about(x[q > 1], "l'exposition est si faible que le quotient de Hoem dépasse 1")
    elif method == "constant-hazard":
        q = 1 - np.exp(-divide_or_nan(deaths, central))
        std_error = (1 - q) * divide_or_nan(np.sqrt(deaths), central)
    else:
        q, std_error = np.transpose([product_limit_rate(table, year) for year in years])
        q, std_error = np.where(initial > 0, [q, std_error], np.nan)
        warn_about(
            x[(unobserved > 1e-6) & (q < 1)],
            "personne n'est à risque pendant une partie de l'année, où Kaplan-Meier ne compte "
            "aucun risque",
        )

    if interval == "exact":
        bounds = 1 - np.exp(-divide_or_nan(poisson_interval(deaths, level=level), central))
    else:
        bounds = np.clip([q - z * std_error, q + z * std_error], 0, 1)
    columns = {
        "age": Column("âge", x if np.any(x % 1) else x.astype(np.int64)),
        "deaths": Column("décès", deaths.astype(np.int64)),
        "central_exposure": Column("expo. centrale", central, ".2f"),
        "initial_exposure": Column("expo. initiale", initial, ".2f"),
        "q": Column("q", q, ".4f"),
        "std_error": Column("erreur type", std_error, ".4f"),
        **bound_columns(*bounds),
    }
    title = f"Quotients de mortalité{convention} ({name}), {kind} à {format_level(level)}"
    return Listing(title, columns)


def time_at_risk(table: RiskTable, x: float) -> tuple[float, float]:
    """Entre x et x + 1 : l'intégrale de l'effectif à risque, et le temps passé sans personne."""
    changes = [
        times[slice(*count_up_to(times, [x, x + 1]))] for times in (table.time, table._entry_time)
    ]
    grid = np.unique(np.concatenate([[x, x + 1], *changes]))
    at_risk, width = table.at_risk_at(grid[1:]), np.diff(grid)
    return float(at_risk @ width), float(width[at_risk == 0].sum())


def product_limit_rate(table: RiskTable, year: slice) -> FloatArray:
    """q̂_x = 1 − Ŝ(x + 1)/Ŝ(x) et son erreur type, à partir des seuls facteurs de l'année."""
    n, d = table.at_risk[year], table.events[year]
    p, gamma2 = np.prod(1 - d / n), np.sum(divide_or_nan(d, n * (n - d)))
    return np.array([1 - p, p * np.sqrt(gamma2)])


def warn_about(ages: FloatArray, problem: str) -> None:
    """Un seul avertissement pour tous les âges concernés."""
    if ages.size:
        warn(f"À {listed(map(format_number, ages))} ans, {problem}.")

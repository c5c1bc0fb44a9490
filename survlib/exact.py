"""Les intervalles exacts, pour peu ou pas d'événements (chapitres 7 et 11)."""

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import betaincinv, gammaincinv

from .core.arguments import check_amounts, check_probability
from .core.arrays import FloatArray, Values, count_before, count_up_to, running_total, unwrap
from .core.french import format_number
from .errors import DataError
from .risk import RiskTable


def clopper_pearson(
    successes: ArrayLike, trials: ArrayLike, *, level: float = 0.95
) -> tuple[Values, Values]:
    """L'intervalle exact d'une proportion : sa couverture atteint au moins ``level``.

    Paramètres :
        successes: le nombre k de succès, par exemple de survivants.
        trials: le nombre n de sujets, indépendants et dont le sort est connu.
        level: le niveau de confiance.

    Exemples :
        >>> lower, upper = clopper_pearson(42, 45)
        >>> round(lower, 3), round(upper, 3)
        (0.817, 0.986)
    """
    k, n = paired(
        successes=check_amounts(successes, "successes", whole=True),
        trials=check_amounts(trials, "trials", whole=True, positive=True),
    )
    if np.any(k > n):
        raise DataError("« successes » ne peut pas dépasser « trials ».")
    tail = (1 - check_probability(level, "level")) / 2
    lower = np.where(k == 0, 0, betaincinv(k, n - k + 1, tail))
    upper = np.where(k == n, 1, betaincinv(k + 1, n - k, 1 - tail))
    return unwrap(lower), unwrap(upper)


def poisson_interval(
    events: ArrayLike, exposure: ArrayLike = 1, *, level: float = 0.95
) -> tuple[Values, Values]:
    """L'intervalle exact d'un taux, quand le nombre d'événements suit une loi de Poisson.

    Paramètres :
        events: le nombre d'événements observés, qui peut être nul.
        exposure: le temps passé à risque par l'ensemble des sujets.
        level: le niveau de confiance.

    Exemples :
        >>> lower, upper = poisson_interval(0, 35)
        >>> lower, round(upper, 4)
        (0.0, 0.1054)
    """
    d, exposure = paired(
        events=check_amounts(events, "events", whole=True),
        exposure=check_amounts(exposure, "exposure", positive=True),
    )
    tail = (1 - check_probability(level, "level")) / 2
    lower = np.where(d == 0, 0, gammaincinv(d, tail))
    upper = gammaincinv(d + 1, 1 - tail)
    return unwrap(lower / exposure), unwrap(upper / exposure)


def known_fates(table: RiskTable, t: FloatArray) -> tuple[FloatArray, FloatArray]:
    """Les survivants en t, et les sujets parmi lesquels une loi binomiale permet de les compter.

    Sans censure avant t, ce sont tous les sujets. Sans événement, ce sont ceux qui sont suivis
    jusqu'à t. Une censure en t ne gêne pas : le sujet a survécu à t.
    """
    events = running_total(table.events)[count_up_to(table.time, t)]
    censored = running_total(table.censored)[count_before(table.time, t)]
    n = table.at_risk[0] - censored
    if np.any(mixed := (events > 0) & (censored > 0)):
        first = table.time[np.argmax(table.censored > 0)]
        raise DataError(
            f"Pas d'intervalle exact au temps {format_number(t[mixed].min())} : des événements "
            f"ont eu lieu, et un sujet est censuré dès le temps {format_number(first)}. Le nombre "
            "de survivants n'est plus connu : prenez l'intervalle log-log."
        )
    if np.any(n == 0):
        raise DataError(
            f"Pas d'intervalle exact au temps {format_number(t[n == 0].min())} : personne n'est "
            f"suivi au-delà du temps {format_number(table.time[-1])}."
        )
    return n - events, n


def paired(**arrays: FloatArray) -> tuple[FloatArray, ...]:
    """Des tableaux ramenés à la même forme ; un nombre seul vaut pour toutes les lignes."""
    try:
        return tuple(np.broadcast_arrays(*arrays.values()))
    except ValueError as error:
        names = " et ".join(f"« {name} »" for name in arrays)
        raise DataError(f"{names} doivent avoir la même longueur.") from error

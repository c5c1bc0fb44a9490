"""Tirer une loi à partir de nombres uniformes, et mesurer l'erreur de Monte-Carlo (chapitre 13)."""

from collections.abc import Callable, Collection, Sequence

import numpy as np
from numpy.typing import ArrayLike

from ..core.arguments import Seed, check_count, check_positive, generator
from ..core.arrays import FloatArray
from ..core.results import Estimate, normal_estimate
from ..core.validation import numeric_column, refuse
from ..errors import DataError

Function = Callable[[FloatArray], FloatArray]


def sample_inversion(quantile: Function, size: int, *, seed: Seed = None) -> FloatArray:
    """Inversion : si U est uniforme, ``quantile(U)`` a pour fonction de répartition F.

    Exemples :
        >>> draws = sample_inversion(lambda u: -10 * np.log(1 - u), 100_000, seed=1)
        >>> round(draws.mean())
        10
    """
    u = generator(seed).random(check_count(size, "size", 0))
    draws = evaluate(quantile, u, "La fonction quantile")
    if draws.shape != u.shape or np.isnan(draws).any():
        raise DataError("La fonction quantile doit rendre un nombre pour chaque u de [0, 1[.")
    return draws


def sample_discrete(
    values: ArrayLike, probabilities: ArrayLike, size: int, *, seed: Seed = None
) -> FloatArray:
    """Inversion d'une loi discrète : la première valeur dont la probabilité cumulée atteint U."""
    x, p = numeric_column(values, "values"), numeric_column(probabilities, "probabilities")
    if x.size != p.size or not np.all(p >= 0) or not np.isclose(p.sum(), 1):
        raise DataError("Il faut une probabilité positive ou nulle par valeur, de somme 1.")
    refuse(np.isnan(x), "« values » est manquant", "Il faut un nombre par probabilité.")
    x, cumulated = x[p > 0], np.cumsum(p[p > 0])
    return sample_inversion(
        lambda u: x[np.searchsorted(cumulated / cumulated[-1], u)], size, seed=seed
    )


def sample_rejection(
    density: Function,
    size: int,
    *,
    proposal_quantile: Function,
    proposal_density: Function,
    bound: float,
    seed: Seed = None,
) -> FloatArray:
    """Rejet : un candidat Y de densité g est gardé si U × c × g(Y) < f(Y).

    Paramètres :
        density: la densité visée f.
        size: le nombre de tirages acceptés à rendre.
        proposal_quantile: la fonction quantile des candidats.
        proposal_density: leur densité g.
        bound: une constante c telle que f ≤ c g partout.
        seed: la graine, ou un générateur NumPy.
    """
    rng, c = generator(seed), check_positive(bound, "bound")
    kept, missing = [np.empty(0)], check_count(size, "size", 0)
    while missing > 0:
        y = sample_inversion(proposal_quantile, 100_000, seed=rng)
        f = density_at(density, y, "density")
        envelope = c * density_at(proposal_density, y, "proposal_density")
        if np.any(f > envelope * (1 + 1e-9)):
            raise DataError("La densité dépasse bound × proposal_density : augmentez « bound ».")
        kept.append(y[rng.random(y.size) * envelope < f][:missing])
        if kept[-1].size == 0:
            raise DataError("Aucun candidat n'est accepté : revoyez leur loi ou « bound ».")
        missing -= kept[-1].size
    return np.concatenate(kept)


def sample_normal(size: int, *, seed: Seed = None) -> FloatArray:
    """Transformation de Box et Muller : un rayon et un angle donnent une variable normale."""
    u, v = generator(seed).random((2, check_count(size, "size", 0)))
    return np.sqrt(-2 * np.log(1 - u)) * np.cos(2 * np.pi * v)


def sample_mixture(
    quantiles: Sequence[Function], probabilities: ArrayLike, size: int, *, seed: Seed = None
) -> FloatArray:
    """Composition : tirer une composante, puis une valeur par inversion de sa loi."""
    if not isinstance(quantiles, Collection) or len(quantiles) == 0:
        raise DataError("« quantiles » doit être une liste de fonctions, une par composante.")
    rng = generator(seed)
    component = sample_discrete(np.arange(len(quantiles)), probabilities, size, seed=rng)
    draws = np.empty(component.size)
    for k, quantile in enumerate(quantiles):
        chosen = component == k
        draws[chosen] = sample_inversion(quantile, int(chosen.sum()), seed=rng)
    return draws


def monte_carlo(draws: ArrayLike, *, level: float = 0.95) -> Estimate:
    """La moyenne de réplications indépendantes, avec son erreur de Monte-Carlo.

    Exemples :
        >>> monte_carlo([True, True, True, False]).std_error
        0.25
    """
    values = numeric_column(draws, "draws")
    refuse(~np.isfinite(values), "« draws » n'est pas un nombre fini", "Décidez de son sort.")
    if values.size < 2:
        raise DataError("Il faut au moins deux réplications pour estimer une erreur.")
    refuse(np.abs(values) > 1e100, "« draws » est hors de toute échelle", "Changez d'unité.")
    std_error = float(values.std(ddof=1) / np.sqrt(values.size))
    return normal_estimate("Moyenne de Monte-Carlo", float(values.mean()), std_error, level)


def evaluate(function: Function, x: FloatArray, subject: str) -> FloatArray:
    """Appelle la fonction de l'utilisateur sur tout un tableau, s'il n'est pas vide."""
    if not callable(function):
        raise DataError(f"{subject} doit pouvoir s'appeler : écrivez par exemple lambda x: 2 * x.")
    try:
        return np.asarray(function(x), float) if x.size else x
    except (TypeError, ValueError) as error:
        raise DataError(
            f"{subject} doit recevoir un tableau et rendre des nombres : employez np.log plutôt "
            "que math.log, et np.where plutôt que if."
        ) from error


def density_at(density: Function, x: FloatArray, name: str) -> FloatArray:
    """Les valeurs d'une densité. Une valeur négative ou NaN fausserait le rejet sans bruit."""
    values = evaluate(density, x, f"« {name} »")
    if values.shape not in ((), x.shape) or not np.all(values >= 0):
        raise DataError(f"« {name} » doit rendre un nombre positif ou nul pour chaque candidat.")
    return values

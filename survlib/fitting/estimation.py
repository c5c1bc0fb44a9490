"""Ajuster une loi à des durées censurées, avec ou sans covariables (chapitres 16 et 17)."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ..core.arguments import check_choice
from ..core.arrays import FloatArray
from ..core.validation import refuse, validate
from ..errors import DataError
from .bounds import Bounds, read_bounds
from .fitted import ParametricFit
from .laws import LAWS, LogTimeLaw
from .likelihood import Likelihood, cumulative
from .maximum import maximise
from .regressors import SEPARATION, Regressors, read_regressors

NO_ZERO = (
    "Cette loi porte sur ln T, qui n'existe pas en 0. Donnez un temps plus précis, un intervalle "
    "]0, b] avec parametric_intervals, ou retirez vous-même une censure en 0, qui n'apprend rien."
)
NO_RISE = (
    "Chaque sujet n'est vu qu'une fois, et la part de ceux qui ont connu l'événement ne croît pas "
    "assez avec le temps de la visite. Prenez la loi exponentielle, dont la forme est fixée."
)


def parametric(
    time: ArrayLike,
    event: ArrayLike,
    covariates: Any = None,
    *,
    law: str = "weibull",
    entry: ArrayLike | None = None,
    weights: ArrayLike | None = None,
) -> ParametricFit:
    """Ajuste une loi par le maximum de vraisemblance ; voir ``kaplan_meier`` pour les données.

    Paramètres :
        covariates: aucune, une colonne, ou plusieurs dans un tableau ou un dictionnaire. Un texte
            ou un type catégoriel donne une indicatrice par modalité, sauf la première.
        law: ``"exponential"``, ``"weibull"``, ``"log-normal"`` ou ``"log-logistic"``, pour le
            modèle ln T = μ + γ′x + σW ; ou ``"gompertz"``, sans covariable, pour
            λ(t) = exp(a + b t).
        entry: les temps d'entrée. La vraisemblance log-logistique peut alors avoir plusieurs
            sommets : nous gardons le plus haut de ceux que trouvent quelques départs.

    Exemples :
        >>> fit = parametric([2, 4, 6, 12], [1, 1, 0, 1], law="exponential")
        >>> round(fit.mean(), 6)
        8.0
    """
    sample = validate(time, event, entry, weights)
    counts = np.ones(sample.time.size) if sample.weights is None else sample.weights
    if isinstance(LAWS[check_choice(law, "law", LAWS)], LogTimeLaw):
        refuse((sample.time == 0) & (counts > 0), "« time » est nul", NO_ZERO)
    bounds = Bounds(sample.time, np.where(sample.event, sample.time, np.inf), counts)
    columns = {"time": time, "event": event, "entry": entry, "weights": weights}
    return estimate(law, bounds, sample.entry, covariates, columns)


def parametric_intervals(
    lower: ArrayLike,
    upper: ArrayLike,
    covariates: Any = None,
    *,
    law: str = "weibull",
    weights: ArrayLike | None = None,
) -> ParametricFit:
    """Ajuste une loi à des durées connues par un intervalle ]lower, upper] ; voir ``parametric``.

    Paramètres :
        lower: le dernier temps sans événement ; 0 pour une censure à gauche.
        upper: le premier temps où l'événement a eu lieu ; ``np.inf`` pour une censure à droite,
            et la valeur de ``lower`` pour un temps exact.

    Exemples :
        >>> fit = parametric_intervals([0, 5], [5, np.inf], law="exponential", weights=[1, 3])
        >>> round(fit.survival(5), 6)
        0.75
    """
    bounds = read_bounds(lower, upper, weights)
    if isinstance(LAWS[check_choice(law, "law", LAWS)], LogTimeLaw):
        refuse((bounds.upper == 0) & (bounds.weights > 0), "« upper » est nul", NO_ZERO)
    columns = {"lower": lower, "upper": upper, "weights": weights}
    return estimate(law, bounds, None, covariates, columns)


def estimate(
    name: str, bounds: Bounds, entry: FloatArray | None, covariates: Any, columns: dict[str, Any]
) -> ParametricFit:
    """Maximise la vraisemblance dans une unité de temps tirée des données, puis en revient."""
    law, (a, b, weights) = LAWS[name], bounds
    if covariates is not None and not isinstance(law, LogTimeLaw):
        raise DataError(
            "La loi de Gompertz s'ajuste sans covariable : ajustez-la groupe par groupe."
        )
    event = b < np.inf
    used = (weights > 0) & (event | (a > 0))
    regressors, x = read_regressors(covariates, columns, used, event)
    if not a[used].any():
        raise DataError(
            "Aucun sujet n'est vu sans événement après le temps 0 : la vraisemblance croît quand "
            "le risque tend vers l'infini."
        )
    unit = float(np.exp(np.log(a[used & (a > 0)]).mean()))
    a, b, entry = a / unit, b / unit, 0 * a if entry is None else entry / unit
    x = np.column_stack([np.ones(a.size), x])

    likelihood = Likelihood(law, a[used], b[used], entry[used], weights[used], x[used])
    labels = ["constante", *regressors.design.names, "σ"] if name != "gompertz" else ["a", "b"]
    start = starting_point(likelihood)
    starts = [start]
    if name == "log-logistic" and likelihood.entry.any():
        starts += other_starts(start)
    best = maximise(
        likelihood, starts, float(weights @ event), labels[: start.size], cause(likelihood)
    )
    theta, covariance = best.theta, np.linalg.inv(best.information).astype(float)
    if law.size == 1:  # k = 1, sans incertitude
        theta, covariance = np.append(theta, 1), np.pad(covariance, (0, 1))
    if isinstance(law, LogTimeLaw) and theta[-1] < 1e-7:  # seules des visites uniques le permettent
        raise DataError(f"Pas de maximum de vraisemblance : elle croît avec « σ ». {NO_RISE}")

    usual, jacobian = usual_parameters(isinstance(law, LogTimeLaw), theta, regressors, unit)
    reported = (jacobian @ covariance @ jacobian.T)[: start.size, : start.size]
    count = x.shape[1] if isinstance(law, LogTimeLaw) else 2
    with np.errstate(all="ignore"):
        end, begin = (cumulative(law, t, x @ theta[:-1], theta[-1]).value for t in (a, entry))
    return ParametricFit(
        name,
        tuple(labels[:count]),
        usual[:count],
        np.sqrt(np.diag(reported))[:count],
        float(1 / theta[-1]) if isinstance(law, LogTimeLaw) else np.nan,
        reported,
        best.log_likelihood - float(weights @ (a == b) * np.log(unit)),  # une densité a une unité
        bounds.describe(),
        regressors,
        unit,
        theta,
        covariance,
        float(unit * np.where(event, b, a)[used].max()),
        None if np.any(event & (a < b)) else end - begin,
    )


def cause(likelihood: Likelihood) -> str:
    """Ce qui, dans ces données, peut priver la vraisemblance de maximum."""
    a, b, shaped = likelihood.lower, likelihood.upper, likelihood.law.size == 2
    if shaped and a.max() <= b.min():
        return (
            "Tous les événements peuvent avoir eu lieu au même temps, que nul ne dépasse : rien "
            "ne mesure leur dispersion. Prenez la loi exponentielle."
        )
    causes = [SEPARATION] * (likelihood.x.shape[1] > 1)
    if shaped and likelihood.entry.any():
        causes.append(
            "Les entrées tardives peuvent cacher le début de la loi, et sa queue ne suffit pas "
            "toujours à la déterminer : essayez une autre loi."
        )
    if causes:
        return " ".join(causes)
    if np.all((a == 0) | (b == np.inf)) and np.all(a < b):
        return NO_RISE
    return "Ces données ne déterminent pas la forme de la loi : prenez la loi exponentielle."


def starting_point(likelihood: Likelihood) -> FloatArray:
    """Des covariables sans effet, un k à la mesure des temps, et environ D événements prédits."""
    law, a, b = likelihood.law, likelihood.lower, likelihood.upper
    time = np.where(a > 0, a, b / 2)
    k = 0.0
    if isinstance(law, LogTimeLaw):
        spread = float(np.ptp(np.log(time)))
        k = 4 / spread if law.size == 2 and spread > 0 else 1.0
    end, begin = (cumulative(law, t, 0 * t, k).value for t in (time, likelihood.entry))
    u = np.log(likelihood.weights @ (b < np.inf) / (likelihood.weights @ (end - begin)))
    return np.array([u, *np.zeros(likelihood.x.shape[1] - 1), k][: -1 if law.size == 1 else None])


def other_starts(start: FloatArray) -> list[FloatArray]:
    """Des départs où une covariable a un grand effet, dans un sens ou dans l'autre.

    Le risque log-logistique plafonne à k/t. Avec des entrées tardives, la vraisemblance peut donc
    avoir d'autres sommets, où la plupart des sujets sont à ce plafond.
    """
    constant, *covariates, _ = np.eye(start.size)
    moves = [(5, 5), (5, -5), (20, 15), (20, -15)]
    return [start + rise * constant + effect * x for x in covariates for rise, effect in moves]


def usual_parameters(
    log_time: bool, theta: FloatArray, regressors: Regressors, unit: float
) -> tuple[FloatArray, FloatArray]:
    """(μ, γ, ln σ), ou (a, b) pour Gompertz, et leur matrice jacobienne par rapport à θ."""
    if not log_time:
        return np.array([theta[0] - np.log(unit), theta[1] / unit]), np.diag([1, 1 / unit])
    k = theta[-1]
    rescale = np.diag(np.append(1, 1 / regressors.scale))
    rescale[0, 1:] = -regressors.centre / regressors.scale
    coef = -rescale @ theta[:-1] / k  # η = −u/k
    jacobian = -np.block([[rescale, coef[:, None]], [0 * coef, 1]]) / k
    coef[0] += np.log(unit)
    return np.append(coef, -np.log(k)), jacobian

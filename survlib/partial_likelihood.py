"""La vraisemblance partielle de Cox, ses dérivées et sa maximisation (chapitre 10)."""

from typing import NamedTuple

import numpy as np

from .core.arrays import FloatArray, IntArray, count_up_to, running_total
from .core.french import listed
from .core.validation import Sample
from .errors import DataError
from .risk import tabulate


class Evaluation(NamedTuple):
    """Ce que l'on sait de la vraisemblance en un point β."""

    beta: FloatArray
    log_likelihood: float
    score: FloatArray
    information: FloatArray
    risk_sum: FloatArray  # Σ exp(β′x) sur l'ensemble à risque de chaque temps d'événement
    mean: FloatArray  # la moyenne pondérée des covariables, pour chaque décès


def risk_ranks(sample: Sample, time: FloatArray) -> tuple[IntArray, IntArray]:
    """Le sujet i est à risque aux temps d'événement de rangs first[i] à last[i] − 1."""
    last = count_up_to(time, sample.time)
    first = 0 * last if sample.entry is None else count_up_to(time, sample.entry)
    return first, last


class PartialLikelihood:
    """Un terme par décès ; les sommes sur les ensembles à risque sont des sommes cumulées."""

    def __init__(self, sample: Sample, x: FloatArray, efron: bool) -> None:
        table = tabulate(sample.select(sample.event))
        self.x, self.time, self.deaths = x, table.time, table.events
        self.first, self.last = risk_ranks(sample, self.time)
        dead = np.flatnonzero(sample.event)
        self.dead = dead[np.argsort(self.last[dead], kind="stable")]
        self.rank = self.last[self.dead] - 1
        # Efron retire, au k-ième de d décès simultanés, la fraction k/d du poids de ces décès.
        k = np.arange(dead.size) - np.searchsorted(self.rank, self.rank)
        self.fraction = efron * k / self.deaths[self.rank]

    def total(self, rank: IntArray, values: FloatArray) -> FloatArray:
        """La somme des lignes de ``values`` qui partagent un rang."""
        size = self.time.size + 1
        return np.column_stack([np.bincount(rank, column, size) for column in values.T])

    def __call__(self, beta: FloatArray) -> Evaluation:
        x, dead, rank, fraction = self.x, self.dead, self.rank, self.fraction
        risk = np.exp(x @ beta)
        moments = np.column_stack([risk, risk[:, None] * x])
        changes = self.total(self.last, moments) - self.total(self.first, moments)
        at_risk = np.cumsum(changes[:0:-1], axis=0)[::-1]
        sums = at_risk[rank] - fraction[:, None] * self.total(rank, moments[dead])[rank]
        denominator, mean = sums[:, 0], sums[:, 1:] / sums[:, :1]

        # L'information est une somme de covariances pondérées. Regroupés par sujet, ses moments
        # d'ordre 2 ne demandent que la somme des poids que ce sujet a reçus.
        cumulated = running_total(np.bincount(rank, 1 / denominator).astype(float))
        received = cumulated[self.last] - cumulated[self.first]
        received[dead] -= np.bincount(rank, fraction / denominator)[rank]
        information = (x.T * risk * received) @ x - mean.T @ mean

        log_likelihood = float(np.sum(x[dead] @ beta - np.log(denominator)))
        score = np.sum(x[dead] - mean, axis=0)
        return Evaluation(beta, log_likelihood, score, information, at_risk[:, 0], mean)


def maximise(
    likelihood: PartialLikelihood, names: tuple[str, ...]
) -> tuple[Evaluation, Evaluation]:
    """La méthode de Newton, sur des covariables centrées réduites : rend les points 0 et β̂."""
    point = null = likelihood(np.zeros(len(names)))
    negligible = 1e-10 * likelihood.dead.size
    values, vectors = np.linalg.eigh(null.information)
    if values[0] < negligible:
        raise DataError(
            f"Coefficient non estimable pour {involved(vectors[:, values < negligible], names)} : "
            "parmi les sujets à risque, une colonne est constante ou se déduit des autres "
            "(colinéarité). Retirez les colonnes superflues."
        )
    for _ in range(100):
        newton = np.linalg.solve(point.information, point.score).astype(float)
        if np.max(np.abs(newton)) < 1e-9:
            return null, point
        point = climb(likelihood, point, newton)
        if np.linalg.eigvalsh(point.information)[0] < negligible:
            break
    raise DataError(
        f"Coefficient non estimable pour {involved(newton[:, None], names)} : la vraisemblance "
        "croît quand il tend vers l'infini (séparation), par exemple si un groupe n'a aucun "
        "événement. Regroupez des modalités ou retirez cette colonne."
    )


def climb(likelihood: PartialLikelihood, point: Evaluation, step: FloatArray) -> Evaluation:
    """Avance d'un pas, raccourci de moitié tant qu'il fait baisser la vraisemblance."""
    floor = point.log_likelihood - 1e-12 * (1 + abs(point.log_likelihood))
    while True:
        with np.errstate(all="ignore"):
            trial = likelihood(point.beta + step)
        if trial.log_likelihood >= floor and np.isfinite(trial.information).all():
            return trial
        step = step / 2


def involved(directions: FloatArray, names: tuple[str, ...]) -> str:
    """Les colonnes qui pèsent dans les directions où la vraisemblance est plate."""
    size = np.abs(directions).max(axis=1)
    return listed(f"« {names[j]} »" for j in np.flatnonzero(size > 1e-3 * size.max()))

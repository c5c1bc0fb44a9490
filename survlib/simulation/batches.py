"""Kaplan-Meier à l'horizon, pour des centaines de cohortes à la fois (chapitre 14).

Sans ex æquo, le sujet de rang i (compté depuis 0) sort parmi n − i sujets à risque. Il suffit
donc de savoir quels rangs portent un événement avant l'horizon : ce sont les « marques ».
"""

import sys
from collections.abc import Callable, Iterator

import numpy as np

from ..core.arrays import BoolArray, FloatArray
from .cohorts import Design

#: Pour une survie et un suivi médian : les marques, et les sorties antérieures à l'horizon.
Marker = Callable[[float, float], tuple[BoolArray, BoolArray]]


def batch_sizes(replications: int, n: int) -> Iterator[int]:
    """Des lots qui tiennent dans le cache : la mémoire ne dépend pas du nombre de réplications."""
    rows = min(max(2**17 // n, 1), 512)
    return (min(rows, replications - done) for done in range(0, replications, rows))


def announced(batches: Iterator[int], replications: int, n: int) -> Iterator[int]:
    """Transmet les lots en écrivant l'avancement sur une seule ligne."""
    done, last = 0, 0
    for rows in batches:
        yield rows
        done += rows
        if (percent := 100 * done // replications) > last:
            print(f"\rSimulation, n = {n} : {percent} %", end="", file=sys.stderr, flush=True)
            last = percent
    print(file=sys.stderr)


def has_shortcut(design: Design) -> bool:
    """Le raccourci ne vaut que pour une durée exponentielle et une censure uniforme."""
    return design.shape == 1 and design.censoring == "uniform"


def draw_batch(design: Design, rng: np.random.Generator, rows: int, n: int) -> Marker:
    """Tire une fois le hasard d'un lot, qui servira à toutes les survies et à tous les suivis."""
    return (marks_without_sorting if has_shortcut(design) else marks_by_sorting)(
        design, rng, rows, n
    )


def marks_by_sorting(design: Design, rng: np.random.Generator, rows: int, n: int) -> Marker:
    """La voie directe : calculer T et C, puis trier chaque cohorte."""
    hazard, u = design.draw(rng, rows, n)

    def marks(survival: float, median: float) -> tuple[BoolArray, BoolArray]:
        t, c = design.lifetimes(hazard, survival), design.censoring_times(u, median)
        x = np.minimum(t, c)
        order = np.argsort(x, axis=1)
        marked = np.take_along_axis((t <= c) & (x <= design.horizon), order, axis=1)
        return marked, np.take_along_axis(x < design.horizon, order, axis=1)

    return marks


def marks_without_sorting(design: Design, rng: np.random.Generator, rows: int, n: int) -> Marker:
    """Le raccourci, exact en loi. Avec d = 2M, X a pour survie H(x) = exp(−λx)(1 − x/d).

    Les ξ = −ln H(X) sont exponentielles, et leurs statistiques d'ordre se tirent déjà triées.
    Sachant X = x, la sortie est un événement avec la probabilité y/(1 + y), où y = λ(d − x),
    c'est-à-dire quand W = V/(1 − V) < y pour une uniforme V. Or y + ln y = λd + ln(λd) − ξ :
    cela équivaut à W + ln W + ξ < λd + ln(λd), dont le membre de gauche ne dépend ni de λ ni de d.
    """
    e = np.cumsum(rng.standard_exponential((rows, n)) / np.arange(n, 0, -1), axis=1)
    log_r = rng.logistic(size=(rows, n))
    score = np.exp(log_r) + log_r + e

    def marks(survival: float, median: float) -> tuple[BoolArray, BoolArray]:
        t, d = design.horizon, 2 * median
        rate = -np.log(survival) / t
        early = e < (rate * t - np.log1p(-t / d) if d > t else np.inf)
        return early & (score < rate * d + np.log(rate * d)), early

    return marks


def summarise(marked: BoolArray) -> tuple[FloatArray, FloatArray, FloatArray]:
    """Pour chaque cohorte : Ŝ, son erreur type et l'effectif à risque au dernier événement."""
    n = np.arange(marked.shape[1], 1, -1.0)  # le dernier rang, où n = 1, est traité à part
    terms = np.array([np.log1p(-1 / n), 1 / (n * (n - 1))])
    log_survival, greenwood = (marked[:, :-1].astype(float) @ terms.T).T
    extinct = marked[:, -1]
    survival = np.where(extinct, 0, np.exp(log_survival))
    std_error = np.where(extinct, np.nan, survival * np.sqrt(greenwood))
    return survival, std_error, marked[:, ::-1].argmax(axis=1).astype(float) + 1

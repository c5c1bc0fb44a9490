"""Les estimations de nombreuses cohortes simulées, gardées une à une."""

from dataclasses import dataclass

import numpy as np

from ..core.arguments import Seed, check_count, check_probability, generator, normal_quantile
from ..core.arrays import FloatArray
from ..core.french import counted
from ..core.results import Result
from ..core.tables import Column
from ..intervals import Bounds, survival_bounds
from .batches import announced, batch_sizes, draw_batch, summarise
from .cohorts import LARGEST_COHORT, Design, check_duration

#: Au-delà de ce nombre total de sujets, le calcul affiche son avancement.
LONG_RUN = 5 * 10**8


@dataclass(frozen=True, eq=False, repr=False)
class Replications(Result):
    """Une valeur par cohorte simulée, lue à l'horizon ; la courbe est reportée s'il le faut.

    Attributs :
        estimate: l'estimation de Kaplan-Meier.
        std_error: son erreur type de Greenwood.
        at_risk: le nombre de sujets à risque à l'horizon.
        events: le nombre d'événements jusqu'à l'horizon.
    """

    estimate: FloatArray
    std_error: FloatArray
    _at_last_event: FloatArray
    at_risk: FloatArray
    events: FloatArray

    def interval(self, *, method: str = "log-log", level: float = 0.95) -> Bounds:
        """Les bornes de l'intervalle de chaque cohorte, comme ``KaplanMeier.interval``."""
        z = normal_quantile(level)
        return survival_bounds(self.estimate, self.std_error, self._at_last_event, method, z)

    def _title(self) -> str:
        return f"Simulation de {counted(self.estimate.size, 'cohorte')}"

    def _columns(self) -> dict[str, Column]:
        return {
            "estimate": Column("survie", self.estimate, ".4f"),
            "std_error": Column("erreur type", self.std_error, ".4f"),
            "at_risk": Column("à risque", self.at_risk),
            "events": Column("évén.", self.events),
        }


def simulate_estimates(
    *,
    survival: float,
    median: float,
    n: int = 246,
    horizon: float = 60,
    replications: int = 10_000,
    shape: float = 1,
    censoring: str = "uniform",
    accrual: float | None = None,
    dependence: float | None = None,
    seed: Seed = None,
) -> Replications:
    """Estime S(horizon) sur ``replications`` cohortes, décrites comme pour ``simulate_cohort``.

    À graine égale, ce sont les cohortes que ``coverage_study`` résume. Comme elles sont toutes
    gardées, leur nombre est limité à un million. Un très long calcul affiche son avancement.

    Exemples :
        >>> runs = simulate_estimates(survival=0.5, median=60, seed=1)
        >>> round(float(runs.estimate.mean()), 2)
        0.5
    """
    design, rng = Design(horizon, shape, censoring, accrual, dependence), generator(seed)
    point = check_probability(survival, "survival"), check_duration(median, "median")
    n = check_count(n, "n", 1, LARGEST_COHORT)
    replications = check_count(replications, "replications", 1, 10**6)
    sizes, batches = batch_sizes(replications, n), []
    for rows in announced(sizes, replications, n) if n * replications > LONG_RUN else sizes:
        marked, early = draw_batch(design, rng, rows, n)(*point)
        batches.append([*summarise(marked), n - early.sum(axis=1), marked.sum(axis=1)])
    return Replications(*np.concatenate(batches, axis=1))

"""Des cohortes simulées, dont on connaît la vraie survie et le suivi médian."""

from dataclasses import dataclass

import numpy as np
from scipy.special import log_ndtr, ndtr

from ..core.arguments import (
    Seed,
    check_choice,
    check_count,
    check_number,
    check_positive,
    check_probability,
    generator,
)
from ..core.arrays import BoolArray, FloatArray
from ..core.french import counted
from ..core.results import Result
from ..core.tables import Column
from ..errors import DataError

CENSORINGS = ("uniform", "exponential", "staggered", "informative")
LARGEST_COHORT = 10**6


def check_duration(value: float, name: str) -> float:
    """Exige une durée positive, dont les produits et les quotients restent calculables."""
    if not 1e-100 <= check_positive(value, name) <= 1e100:
        raise DataError(f"« {name} » est hors de toute échelle : changez d'unité de temps.")
    return float(value)


@dataclass(frozen=True)
class Design:
    """La forme des lois de T et de C ; S(horizon) et le suivi médian en fixent les échelles."""

    horizon: float
    shape: float
    censoring: str
    accrual: float | None
    dependence: float | None

    def __post_init__(self) -> None:
        check_duration(self.horizon, "horizon")
        check_number(self.shape, "shape", 0.05)
        check_choice(self.censoring, "censoring", CENSORINGS)
        for name, owner in (("accrual", "staggered"), ("dependence", "informative")):
            if (getattr(self, name) is None) == (self.censoring == owner):
                raise DataError(f'« {name} » et censoring="{owner}" se donnent ensemble.')
        if self.accrual is not None:
            check_number(self.accrual, "accrual", 0)
        if self.dependence is not None and abs(check_number(self.dependence, "dependence")) > 1:
            raise DataError("« dependence » est une corrélation, comprise entre −1 et 1.")

    def draw(self, rng: np.random.Generator, *size: int) -> tuple[FloatArray, FloatArray]:
        """Le hasard de chaque sujet : Λ(T), qui est exponentielle, et le rang uniforme de C."""
        if self.dependence is None:
            return rng.standard_exponential(size), rng.random(size)
        rho, (a, b) = self.dependence, rng.standard_normal((2, *size))
        return -log_ndtr(-a), ndtr(rho * a + np.sqrt(1 - rho**2) * b)

    def lifetimes(self, hazard: FloatArray, survival: float) -> FloatArray:
        """Inverse le risque cumulé de Weibull, Λ(t) = −ln(survival) × (t / horizon)^shape."""
        with np.errstate(over="ignore"):  # une durée infinie est simplement censurée
            return self.horizon * (hazard / -np.log(survival)) ** (1 / self.shape)

    def censoring_times(self, u: FloatArray, median: float) -> FloatArray:
        """Inverse la fonction de répartition de C, dont ``median`` est toujours la médiane."""
        if self.censoring == "exponential":
            return -median * np.log2(1 - u)
        spread = 2 * median if self.accrual is None else min(self.accrual, 2 * median)
        return median + spread * (u - 0.5)


@dataclass(frozen=True, eq=False, repr=False)
class SimulatedCohort(Result):
    """Une cohorte simulée, avec les deux temps dont une vraie étude ne voit que le plus petit.

    Attributs :
        time: le temps observé X.
        event: l'indicatrice δ.
        lifetime: la durée T.
        censoring_time: le temps de censure C.
    """

    time: FloatArray
    event: BoolArray
    lifetime: FloatArray
    censoring_time: FloatArray

    def _title(self) -> str:
        events = counted(int(self.event.sum()), "événement")
        return f"Cohorte simulée : {counted(self.time.size, 'sujet')}, {events}"

    def _columns(self) -> dict[str, Column]:
        return {
            "time": Column("temps", self.time, ".2f"),
            "event": Column("événement", self.event),
            "lifetime": Column("durée T", self.lifetime, ".2f"),
            "censoring_time": Column("censure C", self.censoring_time, ".2f"),
        }


def simulate_cohort(
    *,
    survival: float,
    median: float,
    n: int = 246,
    horizon: float = 60,
    shape: float = 1,
    censoring: str = "uniform",
    accrual: float | None = None,
    dependence: float | None = None,
    seed: Seed = None,
) -> SimulatedCohort:
    """Tire une cohorte de survie et de suivi médian donnés.

    Paramètres :
        survival: la vraie valeur de S(horizon).
        median: le suivi médian M, c'est-à-dire la médiane du temps de censure C.
        n: le nombre de sujets, un million au plus.
        horizon: le temps auquel la survie est fixée.
        shape: la forme de la loi de Weibull de T ; 1 donne la loi exponentielle.
        censoring: ``"uniform"`` sur [0, 2M] ; ``"exponential"`` ; ``"staggered"``, pour des
            inclusions échelonnées sur la durée ``accrual`` puis une date de point commune ;
            ``"informative"``, uniforme sur [0, 2M] mais liée à T.
        accrual: avec ``"staggered"``, C est uniforme sur M ± accrual/2, ou sur [0, 2M] si la
            date de point tombe pendant les inclusions.
        dependence: avec ``"informative"``, la corrélation de la copule gaussienne de T et C.
            Positive, elle fait sortir tôt les sujets dont la durée est courte.
        seed: la graine, ou un générateur NumPy.

    Exemples :
        >>> cohort = simulate_cohort(survival=0.5, median=40, n=100_000, seed=1)
        >>> round(float(np.mean(cohort.lifetime > 60)), 2), round(np.median(cohort.censoring_time))
        (0.5, 40)
    """
    design = Design(horizon, shape, censoring, accrual, dependence)
    hazard, u = design.draw(generator(seed), check_count(n, "n", 1, LARGEST_COHORT))
    t = design.lifetimes(hazard, check_probability(survival, "survival"))
    c = design.censoring_times(u, check_duration(median, "median"))
    return SimulatedCohort(np.minimum(t, c), t <= c, t, c)

"""Une petite bibliothèque d'analyse de survie, écrite pour être lue à côté des démonstrations.

L'interface publique est ce que liste ``__all__``. Les modules se lisent, mais leur découpage
peut changer.
"""

from typing import TYPE_CHECKING, Any

from .actuarial import LifeTable, life_table, life_table_from_counts
from .bands import Band
from .comparison import LogRankTest, logrank
from .core.results import ChiSquareTest, Estimate, Listing
from .cumulative_hazard import NelsonAalen, nelson_aalen
from .datasets import load_dataset
from .delta import delta_method
from .errors import DataError, EstimationWarning
from .exact import clopper_pearson, poisson_interval
from .fitting.estimation import parametric, parametric_intervals
from .fitting.fitted import ParametricFit
from .fitting.piecewise import PiecewiseExponential, piecewise_exponential
from .fitting.turnbull import Turnbull, turnbull
from .followup import FollowupMeasures, followup_measures, median_followup, reverse_kaplan_meier
from .lifetables.closing import ClosedTable, close_table
from .lifetables.graduation import Graduation
from .lifetables.makeham import makeham
from .lifetables.positioning import MortalityRatio, brass, smr
from .lifetables.table import MortalityTable, mortality_table
from .lifetables.validation import GraduationTests
from .lifetables.whittaker import whittaker_henderson
from .mortality import mortality_rates
from .product_limit import KaplanMeier, kaplan_meier
from .quantiles import Quantile
from .regression import CoxModel, cox
from .risk import RiskTable, risk_table
from .simulation.cohorts import SimulatedCohort, simulate_cohort
from .simulation.coverage import coverage_study
from .simulation.planning import asymptotic_bias, asymptotic_variance, sample_size
from .simulation.replications import Replications, simulate_estimates
from .simulation.sampling import (
    monte_carlo,
    sample_discrete,
    sample_inversion,
    sample_mixture,
    sample_normal,
    sample_rejection,
)

if TYPE_CHECKING:
    from .plotting import plot_curves
    from .reading.cohort import Cohort, read_cohort

__all__ = [
    "Band",
    "ChiSquareTest",
    "ClosedTable",
    "Cohort",
    "CoxModel",
    "DataError",
    "Estimate",
    "EstimationWarning",
    "FollowupMeasures",
    "Graduation",
    "GraduationTests",
    "KaplanMeier",
    "LifeTable",
    "Listing",
    "LogRankTest",
    "MortalityRatio",
    "MortalityTable",
    "NelsonAalen",
    "ParametricFit",
    "PiecewiseExponential",
    "Quantile",
    "Replications",
    "RiskTable",
    "SimulatedCohort",
    "Turnbull",
    "asymptotic_bias",
    "asymptotic_variance",
    "brass",
    "clopper_pearson",
    "close_table",
    "coverage_study",
    "cox",
    "delta_method",
    "followup_measures",
    "kaplan_meier",
    "life_table",
    "life_table_from_counts",
    "load_dataset",
    "logrank",
    "makeham",
    "median_followup",
    "monte_carlo",
    "mortality_rates",
    "mortality_table",
    "nelson_aalen",
    "parametric",
    "parametric_intervals",
    "piecewise_exponential",
    "plot_curves",
    "poisson_interval",
    "read_cohort",
    "reverse_kaplan_meier",
    "risk_table",
    "sample_discrete",
    "sample_inversion",
    "sample_mixture",
    "sample_normal",
    "sample_rejection",
    "sample_size",
    "simulate_cohort",
    "simulate_estimates",
    "smr",
    "turnbull",
    "whittaker_henderson",
]


def __getattr__(name: str) -> Any:
    """Ne charge matplotlib qu'au premier tracé, et pandas qu'à la première lecture."""
    if name == "plot_curves":
        from .plotting import plot_curves

        return plot_curves
    if name in ("Cohort", "read_cohort"):
        from .reading import cohort

        return getattr(cohort, name)
    raise AttributeError(f"survlib ne définit pas « {name} ».")

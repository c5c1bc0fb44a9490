"""The same two jobs in five libraries, each starting from the same NumPy columns."""

from typing import Any, NamedTuple

import lifelines
import lifelines.statistics
import numpy as np
import scipy.stats
import sksurv.compare
import sksurv.nonparametric
import sksurv.util
from numpy.typing import NDArray
from statsmodels.duration.survfunc import SurvfuncRight, survdiff

import survlib as sl

HORIZON = 60.0
SHAPES = ("distinct times", "whole days")


class Data(NamedTuple):
    time: NDArray[np.float64]
    event: NDArray[np.bool_]
    group: NDArray[np.int64]


def draw(n: int, shape: str, seed: int | None = None) -> Data:
    """Exponential lifetimes and uniform censoring, in months; a little over half are events."""
    rng = np.random.default_rng(n if seed is None else seed)
    group = rng.integers(2, size=n)
    lifetime, censoring = rng.exponential(60 + 5 * group), rng.uniform(0, 120, n)
    time = np.minimum(lifetime, censoring)
    if shape == "whole days":
        time = np.ceil(time * 30) / 30
    return Data(time, lifetime <= censoring, group)


def at_horizon(times: Any, survival: Any) -> float:
    return float(survival[np.searchsorted(times, HORIZON, side="right") - 1])


# Kaplan-Meier and its Greenwood uncertainty at every event time. The peers that have no standard
# error give their pointwise interval. Each function returns S(HORIZON), to check that they agree.


def survlib_curve(data: Data) -> float:
    km = sl.kaplan_meier(data.time, data.event)
    km.std_error(km.event_times)
    return float(km(HORIZON))


def statsmodels_curve(data: Data) -> float:
    fit = SurvfuncRight(data.time, data.event)  # computes surv_prob_se too
    return at_horizon(fit.surv_times, fit.surv_prob)


def scipy_curve(data: Data) -> float:
    curve = scipy.stats.ecdf(scipy.stats.CensoredData.right_censored(data.time, ~data.event)).sf
    curve.confidence_interval()
    return float(curve.evaluate(HORIZON))


def lifelines_curve(data: Data) -> float:
    return float(lifelines.KaplanMeierFitter().fit(data.time, data.event).predict(HORIZON))


def sksurv_curve(data: Data) -> float:
    fit = sksurv.nonparametric.kaplan_meier_estimator(data.event, data.time, conf_type="log-log")
    return at_horizon(fit[0], fit[1])


# The two-group log-rank test. Each function returns the chi-square statistic.


def survlib_test(data: Data) -> float:
    return sl.logrank(*data).statistic


def statsmodels_test(data: Data) -> float:
    return float(survdiff(*data)[0])


def scipy_test(data: Data) -> float:
    samples = (
        scipy.stats.CensoredData.right_censored(data.time[rows], ~data.event[rows])
        for rows in (data.group == 0, data.group == 1)
    )
    return float(scipy.stats.logrank(*samples).statistic ** 2)


def lifelines_test(data: Data) -> float:
    test = lifelines.statistics.multivariate_logrank_test(data.time, data.group, data.event)
    return float(test.test_statistic)


def sksurv_test(data: Data) -> float:
    outcome = sksurv.util.Surv.from_arrays(data.event, data.time)
    return float(sksurv.compare.compare_survival(outcome, data.group)[0])


JOBS = {
    "Kaplan-Meier with its standard error": {
        "survlib": survlib_curve,
        "statsmodels": statsmodels_curve,
        "scipy": scipy_curve,
        "lifelines": lifelines_curve,
        "scikit-survival": sksurv_curve,
    },
    "Two-group log-rank": {
        "survlib": survlib_test,
        "statsmodels": statsmodels_test,
        "scipy": scipy_test,
        "lifelines": lifelines_test,
        "scikit-survival": sksurv_test,
    },
}

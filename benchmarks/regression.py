"""A Weibull regression on five covariates against lifelines, in one run."""

from functools import partial

import lifelines
import numpy as np
import pandas as pd

import survlib as sl
from survlib.core.arrays import FloatArray

from .measure import best_times, peak_megabytes, print_environment, print_table, report_targets

SIZES, TARGET_SIZE, ROUNDS = (246, 100_000), 100_000, 3
COVARIATES = ["x1", "x2", "x3", "x4", "x5"]


def draw_cohort(n: int, seed: int = 0) -> pd.DataFrame:
    """Three normal and two binary covariates, Weibull lifetimes and uniform censoring."""
    rng = np.random.default_rng(seed)
    x = np.column_stack([rng.normal(size=(n, 3)), rng.integers(2, size=(n, 2))])
    lifetime = 60 * np.exp(x @ [0.3, -0.2, 0.1, 0.5, -0.4]) * rng.weibull(1.5, n)
    censoring = rng.uniform(0, 120, n)
    frame = pd.DataFrame(x, columns=COVARIATES)
    return frame.assign(time=np.minimum(lifetime, censoring), event=lifetime <= censoring)


# Each function returns the covariates' coefficients, then their standard errors.


def survlib_weibull(df: pd.DataFrame) -> FloatArray:
    fit = sl.parametric(df.time, df.event, df[COVARIATES])
    return np.append(fit.coef[1:], fit.std_error[1:])


def lifelines_weibull(df: pd.DataFrame) -> FloatArray:
    fit = lifelines.WeibullAFTFitter().fit(df, "time", "event")
    return np.append(
        fit.params_["lambda_"][COVARIATES], fit.standard_errors_["lambda_"][COVARIATES]
    )


def main() -> int:
    print_environment("numpy", "pandas", "scipy", "lifelines")
    rows, shares = [], {}
    for n in SIZES:
        df = draw_cohort(n)
        tasks = {"survlib": partial(survlib_weibull, df), "peer": partial(lifelines_weibull, df)}
        if not np.allclose(tasks["survlib"](), tasks["peer"](), atol=1e-4):
            raise SystemExit(f"Weibull regression, {n} rows: the libraries disagree.")
        times = best_times(tasks, ROUNDS)
        shares[n] = times["survlib"] / times["peer"]
        own = [f"{1000 * times['survlib']:.1f}", f"{peak_megabytes(tasks['survlib']):.1f}"]
        rows.append([f"{n:,}", *own, f"{1 / shares[n]:.1f}"])
    title = "Weibull regression (lifelines' time divided by survlib's)"
    print_table(title, ["rows", "survlib, ms", "peak, MB", "lifelines"], rows)
    target = f"Weibull regression: at most half of lifelines' time at {TARGET_SIZE:,} rows"
    return report_targets({target: shares[TARGET_SIZE] <= 0.5})


if __name__ == "__main__":
    raise SystemExit(main())

import numpy as np
import pytest
from scipy import integrate, stats

import survlib as sl


@pytest.mark.parametrize("survival", [1e-200, 0.01, 0.5, 0.95, 0.999])
@pytest.mark.parametrize("ratio", [0.501, 0.6, 1, 3, 504, 506, 1e7])
@pytest.mark.parametrize("horizon", [1, 60])
def test_variance_is_the_integral_of_hazard_over_probability_at_risk(survival, ratio, horizon):
    rate, median = -np.log(survival) / horizon, ratio * horizon
    integral, _ = integrate.quad(
        lambda u: rate * np.exp(rate * (u - horizon)) / (1 - u / (2 * median)), 0, horizon
    )
    variance = sl.asymptotic_variance(survival=survival, median=median, horizon=horizon)
    assert variance / survival == pytest.approx(integral, rel=1e-7)


def test_endless_follow_up_gives_the_binomial_variance():
    assert sl.asymptotic_variance(survival=0.3, median=1e12) == pytest.approx(0.3 * 0.7)


@pytest.mark.parametrize("median", [10, 30])
def test_no_variance_when_nobody_is_followed_past_the_horizon(median):
    assert np.isnan(sl.asymptotic_variance(survival=0.5, median=median))


@pytest.mark.parametrize(("survival", "median"), [(0.5, 60), (0.9, 40), (0.2, 100)])
def test_variance_against_simulation(survival, median):
    runs = sl.simulate_estimates(survival=survival, median=median, n=500, seed=1)
    found = sl.monte_carlo(500 * (runs.estimate - survival) ** 2)
    expected = sl.asymptotic_variance(survival=survival, median=median)
    assert found.value == pytest.approx(expected, abs=4 * found.std_error)


@pytest.mark.parametrize(("median", "bias"), [(7.5, 0.4375), (15, 0.1875), (30, 0), (90, 0)])
def test_bias_by_hand(median, bias):
    assert sl.asymptotic_bias(survival=1 / 16, median=median) == pytest.approx(bias)


@pytest.mark.parametrize("median", [10, 20, 45])
def test_bias_against_simulation(median):
    runs = sl.simulate_estimates(survival=0.5, median=median, n=2000, replications=1000, seed=1)
    found = sl.monte_carlo(runs.estimate - 0.5)
    expected = sl.asymptotic_bias(survival=0.5, median=median)
    assert found.value == pytest.approx(expected, abs=4 * found.std_error)


def test_sample_size_of_a_plain_proportion():
    assert sl.sample_size(length=0.1, survival=0.5, median=1e12) == 385


@pytest.mark.parametrize("level", [0.8, 0.95, 0.99])
def test_sample_size_is_the_smallest_that_suffices(level):
    design = {"survival": 0.7, "median": 20, "horizon": 24}
    n = sl.sample_size(length=0.08, level=level, **design)
    unit = 2 * stats.norm.ppf((1 + level) / 2) * np.sqrt(sl.asymptotic_variance(**design))
    assert unit / np.sqrt(n) <= 0.08 < unit / np.sqrt(n - 1)


@pytest.mark.parametrize(("survival", "median"), [(0.5, 60), (0.8, 40)])
def test_sample_size_delivers_the_length(survival, median):
    n = sl.sample_size(length=0.1, survival=survival, median=median)
    study = sl.coverage_study(survival=survival, medians=median, n=n, replications=1000, seed=1)
    assert study.to_frame().mean_length[0] == pytest.approx(0.1, rel=0.02)


def test_sample_size_is_never_zero():
    assert sl.sample_size(length=0.1, survival=5e-324, median=60, level=1e-9) == 1


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"median": 29.9}, "aucun effectif ne suffit"),
        ({"median": 30}, "converge encore.*ne s'applique pas"),
        ({"length": 10}, "« length » doit être strictement compris entre 0 et 1"),
        ({"length": 0}, "« length » doit être strictement compris"),
        ({"length": 1e-200}, "démesuré"),
        ({"level": 95}, "« level » doit être strictement compris"),
    ],
)
def test_absurd_sample_size(change, message):
    with pytest.raises(sl.DataError, match=message):
        sl.sample_size(**{"length": 0.1, "survival": 0.5, "median": 60} | change)


@pytest.mark.parametrize("function", [sl.asymptotic_bias, sl.asymptotic_variance])
@pytest.mark.parametrize(
    ("name", "value"),
    [("survival", 0), ("survival", None), ("median", -1), ("median", 1e308), ("horizon", np.nan)],
)
def test_absurd_design(function, name, value):
    with pytest.raises(sl.DataError, match=f"« {name} » (doit|est)"):
        function(**{"survival": 0.5, "median": 60, name: value})

import numpy as np
import pytest
from scipy import special, stats

import survlib as sl


@pytest.fixture(scope="module")
def patients():
    data = sl.load_dataset("cancersein")
    return data.assign(alive=data.temps > 60)


def test_five_year_survival_is_a_plain_proportion(shown, patients):
    assert patients.temps[patients.mort == 0].min() > 60
    assert (patients.alive.sum(), len(patients)) == (31, 45)
    km = sl.kaplan_meier(patients.temps, patients.mort)
    shown([km(60), km.std_error(60)], "0.6889 0.0690")


def test_three_scales_against_their_closed_forms(shown):
    p, se = 31 / 45, np.sqrt(31 * 14 / 45**3)
    errors = [sl.delta_method(g, p, se).std_error for g in (np.log, special.logit)]
    assert errors == pytest.approx(np.sqrt([14 / (45 * 31), 1 / 31 + 1 / 14]))
    shown([*errors, 31 / 14 * errors[1]], "0.1002 0.3220 0.7130")


def test_only_the_transformed_odds_ratio_interval_is_positive(shown, patients):
    counts = patients.groupby(["repimmuno", "alive"]).size().to_numpy()
    ratio = counts[1] * counts[2] / (counts[0] * counts[3])
    error = np.sqrt(np.sum(1 / counts))
    assert sl.delta_method(np.exp, np.log(ratio), error).lower < 0
    shown([ratio, *np.exp(stats.norm.interval(0.95, np.log(ratio), error))], "2.08 0.46 9.35")


def test_exact_spread_of_an_exponential(shown):
    shown(stats.lognorm.std([0.1, 0.5, 1]), "0.101 0.604 2.161")


def test_second_order_spread(shown):
    n = 6400
    counts = np.arange(n + 1)
    weights, errors = stats.binom.pmf(counts, n, 0.5), n * (counts / n * (1 - counts / n) - 1 / 4)
    assert weights @ errors == pytest.approx(-1 / 4)
    shown(np.sqrt(weights @ (errors + 1 / 4) ** 2), "0.354")


def odds_spread() -> float:
    """The standard deviation of the odds among 45 patients, given at least one death."""
    alive = np.arange(45)
    weights, odds = stats.binom.pmf(alive, 45, 31 / 45), alive / (45 - alive)
    weights /= weights.sum()
    return np.sqrt(weights @ odds**2 - (weights @ odds) ** 2)


def test_the_tangent_misses_the_first_decimal_of_the_odds_spread(shown):
    tangent = sl.delta_method(lambda x: x / (1 - x), 31 / 45, np.sqrt(31 * 14 / 45**3))
    shown([tangent.std_error, odds_spread()], "0.71 0.88")


def test_no_curvature_at_the_mean_is_no_guarantee():
    assert stats.norm.expect(lambda x: (x + x**3) ** 2) == pytest.approx(22)
    assert sl.delta_method(lambda x: x + x**3, 0, 1).std_error == pytest.approx(1)


def test_a_large_cohort_and_a_straight_curve_do_not_make_up_for_rare_deaths():
    n, p = 1000, 0.999
    assert np.sqrt((1 - p) / (n * p)) < 0.002  # the curvature mark of the logarithm
    coverage = 0.0
    for alive in range(n - 20, n + 1):
        estimate = alive / n
        result = sl.delta_method(np.log, estimate, np.sqrt(estimate * (1 - estimate) / n))
        coverage += stats.binom.pmf(alive, n, p) * (result.lower <= np.log(p) <= result.upper)
    assert coverage == pytest.approx(0.632, abs=5e-4)


def test_the_odds_ratio_is_better_covered_from_the_log_scale():
    a, b = np.meshgrid(np.arange(1, 36), np.arange(1, 9))  # an empty cell counts as a miss
    weights = stats.binom.pmf(a, 36, 26 / 36) * stats.binom.pmf(b, 9, 5 / 9)
    ratio, truth = a / (36 - a) * (9 - b) / b, 26 / 10 * 4 / 5
    margin = stats.norm.ppf(0.975) * np.sqrt(1 / a + 1 / (36 - a) + 1 / b + 1 / (9 - b))
    assert weights[abs(np.log(ratio / truth)) <= margin].sum() == pytest.approx(0.964, abs=5e-4)
    assert weights[abs(ratio - truth) <= ratio * margin].sum() == pytest.approx(0.872, abs=5e-4)


@pytest.mark.parametrize(
    ("n", "too_low", "too_high"), [(12, 0.081, 0), (50, 0.055, 0), (1000, 0.032, 0.018)]
)
def test_the_interval_of_an_inverse_misses_on_one_side(n, too_low, too_high):
    error = 1 / np.sqrt(n)
    means = stats.norm.ppf((np.arange(2000) + 0.5) / 2000, 1, error)  # equally likely values
    results = [sl.delta_method(lambda x: 1 / x, mean, error) for mean in means]
    assert stats.iqr(1 / means, scale="normal") == pytest.approx(error, rel=0.05)
    assert np.mean([r.upper < 1 for r in results]) == pytest.approx(too_low, abs=1e-3)
    assert np.mean([r.lower > 1 for r in results]) == pytest.approx(too_high, abs=1e-3)

import math

import numpy as np
import pytest
from scipy import integrate, stats

import survlib as sl
from survlib.course.grading.question import question_set

HITS = [True] * 9500 + [False] * 500


def margin(level):
    result = sl.monte_carlo(HITS, level=level)
    return result.upper - result.value


def test_margin_of_ten_thousand_replications(shown):
    shown([100 * margin(0.95), 100 * margin(0.99)], "0.43 0.56")


def test_band_around_the_nominal_level(shown):
    result = sl.monte_carlo(HITS, level=0.99)
    shown([100 * result.lower, 100 * result.upper], "94.4 95.6")


def test_replications_for_half_a_point(shown):
    variance = stats.bernoulli(0.95).var()
    enough = (r for r in range(1, 10**5) if 1.959964 * math.sqrt(variance / r) <= 0.005)
    shown(next(enough), "7299")


def test_acceptance_rate_of_the_best_envelope(shown):
    bound = max(stats.gamma(2).pdf(t) / stats.expon(scale=2).pdf(t) for t in (1.9, 2, 2.1))
    shown(100 / bound, "68.0")


def test_expected_share_of_censorings(shown):
    area, _ = integrate.quad(lambda c: 0.8 ** (c / 60), 0, 120)
    shown(area / 120, "0.807")


def test_exact_coverage_without_censoring(shown):
    def coverage(n):
        total = 0
        for alive in range(1, n + 1):
            deaths = n - alive
            km = sl.kaplan_meier([1] * deaths + [120] * alive, [1] * deaths + [0] * alive)
            lower, upper = km.interval(60, method="plain")
            total += stats.binom.pmf(alive, n, 0.8) * (lower <= 0.8 <= upper)
        return total

    shown([coverage(30), coverage(32)], "0.9463 0.8902")


def test_ten_patients_lose_coverage_through_cohorts_without_a_death():
    runs = sl.simulate_estimates(survival=0.8, median=60, n=10, replications=50_000, seed=0)
    lower, upper = runs.interval()
    hit, defined = (lower <= 0.8) & (upper >= 0.8), ~np.isnan(lower)
    assert hit.mean() == pytest.approx(0.764, abs=0.01)
    assert hit[defined].mean() == pytest.approx(0.95, abs=0.005)
    assert np.mean(runs.events[~defined] == 0) > 0.98


def test_inverting_a_discrete_cumulative_hazard_gives_another_law():
    table = sl.kaplan_meier([1, 2, 5], [1, 1, 1], weights=[2, 5, 3])
    hazard = np.cumsum(table.table.events / table.table.at_risk)
    reserve = np.random.default_rng(0).exponential(size=50_000)
    assert table(2) == pytest.approx(0.3)
    assert np.mean(reserve > hazard[1]) == pytest.approx(0.44, abs=0.01)


def test_the_normal_margin_fails_with_few_failures_and_the_exact_interval_holds():
    failures = np.arange(101)
    chances = stats.binom.pmf(failures, 100, 0.05)
    normal = [sl.monte_carlo(np.arange(100) >= k) for k in failures]
    assert chances[[r.lower <= 0.95 <= r.upper for r in normal]].sum() < 0.89
    lower, upper = sl.clopper_pearson(100 - failures, 100)
    assert chances[(lower <= 0.95) & (upper >= 0.95)].sum() >= 0.95


def test_the_late_entrant_is_the_quantile_of_the_survivors():
    lifetimes = 40 * np.random.default_rng(0).weibull(2, 400_000)
    answer = question_set("simuler")["simuler/entree-tardive"].form.answer
    assert np.quantile(lifetimes[lifetimes > 30], 0.3) == pytest.approx(answer, abs=0.1)

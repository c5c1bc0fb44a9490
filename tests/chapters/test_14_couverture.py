import numpy as np
import pytest
from scipy.special import wrightomega
from scipy.stats import binom, ks_2samp

import survlib as sl
from survlib.course import content
from survlib.course.grading.question import question_set

laboratoire = content.load("explorers", "laboratoire")

SCENARIOS = [0.95, 0.50, 0.10]
REFERENCE_COHORTS = 200_000
# From an independent program: s, M, coverage, undefined, mean estimate, mean length.
REFERENCE = [
    (0.95, 15, 0.708, 0.043, 0.9747, 0.0762),
    (0.95, 38, 0.947, 0.001, 0.9500, 0.0809),
    (0.50, 15, 0.151, 0.002, 0.7083, 0.2170),
    (0.50, 60, 0.950, 0.000, 0.5001, 0.1490),
    (0.10, 30, 0.834, 0.071, 0.1071, 0.1565),
    (0.10, 120, 0.950, 0.000, 0.1001, 0.0817),
]


@pytest.fixture(scope="module")
def study():
    result = sl.coverage_study(survival=SCENARIOS, medians=range(1, 171), seed=14, progress=False)
    return result.to_frame().set_index(["survival", "median"]).sort_index()


@pytest.mark.parametrize("reference", REFERENCE, ids=lambda row: f"s={row[0]},M={row[1]}")
def test_reference_table_within_monte_carlo_error(shown, study, reference):
    s, median, coverage, undefined, estimate, length = reference
    point = study.loc[s, median]
    runs = sl.simulate_estimates(survival=s, median=median, seed=14)
    lower, upper = runs.interval()
    four_errors = 4 * np.sqrt(1 / runs.estimate.size + 1 / REFERENCE_COHORTS)
    for value, expected, spread, digits in [
        (point.coverage, coverage, np.sqrt(coverage * (1 - coverage)), 3),
        (point.undefined, undefined, np.sqrt(undefined * (1 - undefined)), 3),
        (point.mean_estimate, estimate, runs.estimate.std(), 4),
        (point.mean_length, length, np.nanstd(upper - lower), 4),
    ]:
        assert value == pytest.approx(expected, abs=four_errors * spread + 0.5 * 10**-digits)
        shown(value, f"{value:.{digits}f}")


def test_published_median_estimate_and_lengths(shown, study):
    runs = sl.simulate_estimates(survival=0.95, median=15, seed=14)
    shown(np.median(runs.estimate), "0.98")
    lengths = study.mean_length[0.95]
    shown(lengths[170], "0.06")
    assert abs(lengths.idxmax() - 31) <= 1


@pytest.mark.parametrize("s", SCENARIOS)
def test_bias_ends_at_half_the_horizon_and_coverage_holds_from_two_thirds(study, s):
    curve = study.loc[s]
    bias = curve.mean_estimate - s
    assert bias.loc[:25].min() > 0.005
    assert bias.loc[31:].abs().max() < 0.003
    assert curve.coverage.loc[:30].max() < 0.944 < curve.coverage.loc[40:].min()


@pytest.mark.parametrize(("s", "crossing"), [(0.95, 35), (0.50, 33), (0.10, 36)])
def test_independent_thresholds_within_monte_carlo_error(s, crossing):
    before, at = sl.coverage_study(
        survival=s,
        medians=[crossing - 1, crossing],
        replications=REFERENCE_COHORTS,
        seed=15,
        progress=False,
    ).to_frame()["coverage"]
    margin = 3 * np.sqrt(2 * 0.944 * 0.056 / REFERENCE_COHORTS)
    assert before - margin < 0.944 < at + margin


def test_five_subjects_by_hand():
    lifetime, u = np.array([10, 25, 40, 70, 90]), np.array([0.9, 0.6, 0.8, 0.7, 0.3])
    for median, expected in [(15, 3 / 4), (60, 3 / 10)]:
        time = np.minimum(lifetime, 2 * median * u)
        km = sl.kaplan_meier(time, lifetime <= 2 * median * u)
        assert km(min(60, time.max())) == pytest.approx(expected)


@pytest.mark.parametrize(("s", "median"), [(0.95, 15), (0.5, 40), (0.1, 120)])
def test_the_two_thresholds_mark_the_events_of_a_real_cohort(s, median):
    rng, rate, d = np.random.default_rng(1), -np.log(s) / 60, 2 * median
    time = np.sort(np.minimum(rng.exponential(1 / rate, 500), rng.uniform(0, d, 500)))
    v, y = rng.random(500), rate * (d - time)
    e, q = rate * time - np.log1p(-time / d), v / (1 - v)
    a = rate * 60 - np.log1p(-60 / d) if d > 60 else np.inf
    b = rate * d + np.log(rate * d)
    marks = (e <= a) & (q + np.log(q) + e < b)
    assert marks.any()
    assert np.array_equal(marks, (v < y / (1 + y)) & (time <= 60))
    assert wrightomega(b - e) == pytest.approx(y)


def test_loop_and_shortcut_have_the_same_law_in_a_small_cohort():
    rng, slow = np.random.default_rng(2), []
    for _ in range(2000):
        lifetime, censoring = rng.exponential(60 / np.log(2), 12), rng.uniform(0, 70, 12)
        time = np.minimum(lifetime, censoring)
        slow.append(sl.kaplan_meier(time, lifetime <= censoring)(min(60, time.max())))
    fast = sl.simulate_estimates(survival=0.5, median=35, n=12, seed=rng).estimate
    assert ks_2samp(np.round(slow, 9), fast.round(9)).pvalue > 0.001


def test_exact_coverage_without_censoring(shown):
    def covers(deaths):
        lower, upper = sl.kaplan_meier([1, 61], [1, 0], weights=[deaths, 246 - deaths]).interval(60)
        return lower <= 0.95 <= upper

    shown(100 * sum(binom.pmf(k, 246, 0.05) for k in range(1, 246) if covers(k)), "96.17")


def outcomes(s, median, **design):
    """For each simulated cohort: its estimates, whether its interval covers, whether it has one."""
    runs = sl.simulate_estimates(survival=s, median=median, seed=0, **design)
    lower, upper = runs.interval()
    return runs, (lower <= s) & (s <= upper), ~np.isnan(lower)


def test_the_bias_persists_only_strictly_below_half_the_horizon():
    def mean(median, n):
        return outcomes(0.1, median, n=n, replications=1500)[0].estimate.mean()

    assert mean(24, 2000) == pytest.approx(0.1**0.8, abs=0.004)
    assert mean(30, 50) > 0.115
    assert mean(30, 2000) == pytest.approx(0.1, abs=0.003)


def test_at_half_the_horizon_intervals_are_both_absent_and_wrong():
    runs, hit, defined = outcomes(0.1, 30)
    assert np.all(runs.estimate[~defined] == 0)
    assert [1 - defined.mean(), hit[defined].mean()] == pytest.approx([0.07, 0.90], abs=0.012)


@pytest.mark.parametrize(("s", "stuck_at"), [(0.99, 1), (0.02, 0)])
def test_two_thirds_fail_outside_the_three_scenarios_for_want_of_an_interval(s, stuck_at):
    runs, hit, defined = outcomes(s, 40)
    assert hit.mean() < 0.8
    assert hit[defined].mean() > 0.944
    assert np.all(runs.estimate[~defined] == stuck_at)


def test_half_the_horizon_is_no_boundary_for_another_calendar():
    runs, _, _ = outcomes(0.5, 34, n=2000, replications=300, censoring="staggered", accrual=24)
    answer = question_set("couverture")["couverture/autre-calendrier"].form.answer
    assert runs.estimate.mean() == pytest.approx(answer, abs=0.01)


def test_common_random_numbers_only_help_between_neighbours():
    short, near, long = (outcomes(0.1, median)[1] for median in (15, 55, 60))
    assert np.corrcoef(near, long)[0, 1] > 0.5
    assert np.corrcoef(short, long)[0, 1] < 0.01


def test_more_subjects_can_raise_the_coverage_of_a_biased_estimate():
    few, more = (outcomes(0.95, 20, n=n)[1].mean() for n in (50, 120))
    assert more > few + 0.1


def test_the_laboratory_tells_absent_intervals_from_wrong_ones():
    absent = laboratoire.scene(60, 0.95, 50, "log-log").sentence
    assert "n'existe pas" in absent and "valent 0 ou 1" in absent
    reduced_to_a_point = laboratoire.scene(60, 0.95, 50, "plain").sentence
    assert "n'existe pas" not in reduced_to_a_point and "valent 0 ou 1" in reduced_to_a_point

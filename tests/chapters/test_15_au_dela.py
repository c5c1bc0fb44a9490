from itertools import product

import numpy as np
import pytest
from scipy.integrate import quad
from scipy.stats import binom

import survlib as sl
from survlib.course import content

scene = content.load("explorers", "effectif").scene

SCENARIOS = [0.95, 0.50, 0.10]


def study(**design):
    return sl.coverage_study(**design, seed=15, progress=False).to_frame()


def test_limiting_standard_deviation(shown):
    shown(np.sqrt(sl.asymptotic_variance(survival=0.5, median=60) / 246), "0.03828")
    simulated = sl.simulate_estimates(survival=0.5, median=60, seed=15).estimate.std()
    assert simulated == pytest.approx(0.03836, rel=4 / np.sqrt(2 * 10_000))
    shown(simulated, f"{simulated:.5f}")


@pytest.mark.parametrize(("s", "median"), list(product(SCENARIOS, [31, 40, 120])))
def test_closed_form_is_the_integral_and_obeys_its_bounds(s, median):
    rate, d = -np.log(s) / 60, 2 * median
    integral = quad(lambda x: rate * np.exp(rate * x) / (1 - x / d), 0, 60)[0]
    variance = sl.asymptotic_variance(survival=s, median=median)
    assert variance == pytest.approx(s**2 * integral)
    floor = rate * s / (1 - s) * d * np.log(d / (d - 60))
    assert max(1, floor) < variance / (s * (1 - s)) < d / (d - 60)


@pytest.mark.parametrize("s", SCENARIOS)
def test_carried_curve_estimates_survival_at_the_end_of_follow_up(s):
    runs = sl.simulate_estimates(survival=s, median=15, n=2000, replications=2000, seed=1)
    assert runs.estimate.mean() == pytest.approx(np.sqrt(s), abs=0.003)


def test_fifty_subjects_lack_events(shown):
    at_risk = 0.95 / 2
    event = 1 - at_risk - 0.05 / (-2 * np.log(0.95))
    runs = sl.simulate_estimates(survival=0.95, median=60, n=50, replications=200_000, seed=15)
    assert runs.at_risk.mean() == pytest.approx(50 * at_risk, rel=0.002)
    assert runs.events.mean() == pytest.approx(50 * event, rel=0.007)
    shown(100 * (1 - event) ** 50, "14.7")
    row = study(survival=0.95, medians=60, n=50, replications=200_000).iloc[0]
    assert row.coverage == pytest.approx(0.815, abs=0.004)
    assert row.undefined == pytest.approx((1 - event) ** 50, abs=0.003)
    when_defined = 100 * row.coverage / (1 - row.undefined)
    assert when_defined > 95
    shown([row.coverage, when_defined], f"{row.coverage:.3f} {when_defined:.1f}")


def test_at_half_the_horizon_only_the_rate_is_lost():
    below, at = study(survival=0.5, medians=[24, 30], n=2400, replications=1000).itertuples()
    assert at.mean_estimate == pytest.approx(0.5, abs=0.004)
    assert at.mean_length < 0.10 and at.coverage > 0.92
    assert below.coverage < 0.25
    assert "converge encore" in scene(30, 0.5, 0.1).sentence
    assert "aucun effectif" in scene(24, 0.5, 0.1).sentence


def test_a_short_exponential_follow_up_is_not_enough_for_rare_events():
    rare, even = study(survival=[0.95, 0.5], medians=20, censoring="exponential").coverage
    assert rare < 0.93 < even


def test_planned_size_gives_the_wanted_length(shown):
    n = sl.sample_size(length=0.10, survival=0.5, median=60)
    shown(n, "554")
    assert study(survival=0.5, medians=60, n=n).mean_length[0] == pytest.approx(0.10, rel=0.01)


def test_two_thirds_fail_after_a_short_accrual():
    plan = {"censoring": "staggered", "accrual": 24, "replications": 4000}
    at_two_thirds, with_a_quarter = study(survival=0.5, medians=[40, 54], **plan).coverage
    assert at_two_thirds < 0.8
    assert with_a_quarter > 0.935


@pytest.mark.parametrize(
    "design", [{"medians": 20}, {"medians": 60, "censoring": "informative", "dependence": 0.3}]
)
def test_more_subjects_make_a_biased_interval_worse(design):
    small, large = study(survival=0.5, n=[246, 1000], replications=2000, **design).coverage
    assert large + 0.2 < small < 0.9


def test_zero_counts_lose_coverage_on_designs_that_did_not_choose_the_criteria():
    plans = [{"shape": 2}, {"censoring": "exponential"}, {"censoring": "staggered", "accrual": 12}]
    rng, hit, least = np.random.default_rng(3), [], []
    for plan, s, median, n in product(plans, [0.97, 0.7, 0.2], [45, 70], [40, 150, 400]):
        runs = sl.simulate_estimates(
            survival=s, median=median, n=n, replications=1000, seed=rng, **plan
        )
        lower, upper = runs.interval()
        hit.extend((lower <= s) & (s <= upper))
        least.extend(np.minimum(runs.at_risk, runs.events))
    hit, least = np.array(hit), np.array(least)
    assert hit[least >= 10].mean() == pytest.approx(0.95, abs=0.01)
    assert hit[(least > 0) & (least < 10)].mean() > 0.945
    assert hit[least == 0].mean() < 0.6


def uncensored_bounds(n):
    """The log-log and the exact bounds for 0, 1... n deaths among n subjects."""
    curves = [sl.kaplan_meier([1, 2], [1, 0], weights=[d, n - d]) for d in range(n + 1)]
    return np.transpose([[*km.interval(1), *km.exact_interval(1)] for km in curves])


def test_with_very_rare_events_every_log_log_interval_misses(shown):
    _, upper, _, exact_upper = uncensored_bounds(45)
    assert np.nanmax(upper) < 0.997 < exact_upper[1]
    shown([100 * (1 - 0.997**45), exact_upper[1]], "13 0.9994")


@pytest.mark.parametrize("n", [20, 45, 100, 246])
def test_the_exact_interval_loses_its_guarantee_if_kept_for_counts_under_ten(n):
    bounds, deaths = uncensored_bounds(n), np.arange(n + 1)
    s = np.linspace(0.0005, 0.9995, 2000)[:, None]

    def worst(lower, upper):
        return np.sum(binom.pmf(deaths, n, 1 - s) * ((lower <= s) & (s <= upper)), axis=1).min()

    switched = np.where(np.minimum(deaths, n - deaths) < 10, bounds[2:], bounds[:2])
    assert 0.92 < worst(*switched) < 0.94 < 0.95 <= worst(*bounds[2:])


def test_no_event_gives_no_exact_interval_once_nobody_is_at_risk():
    with pytest.raises(sl.DataError, match="personne"):
        sl.kaplan_meier([10, 50], [0, 0]).exact_interval(60)


def test_three_deaths_in_forty_five_have_an_exact_interval(shown):
    patients = sl.load_dataset("cancersein")
    shown(sl.kaplan_meier(patients.temps, patients.mort).exact_interval(24), "0.817 0.986")


def test_a_peak_at_the_horizon_defeats_the_three_criteria():
    coverage = 0
    for lapsed in range(13):
        time, event, weights = [12, 48, 60, 60], [1, 0, 1, 0], [200, 788, lapsed, 12 - lapsed]
        lower, upper = sl.kaplan_meier(time, event, weights=weights).interval(60)
        coverage += binom.pmf(lapsed, 12, 0.1) * (lower <= 0.72 <= upper)
    assert coverage < 0.72


def test_the_cohort_of_246_is_covered_but_is_no_binomial_sample():
    runs = sl.simulate_estimates(survival=0.95, median=48.6, seed=1)
    lower, upper = runs.interval()
    assert np.mean((lower <= 0.95) & (upper >= 0.95)) == pytest.approx(0.95, abs=0.01)
    assert np.mean(runs.events < 10) > 0.6
    lower, upper = sl.clopper_pearson(246 - runs.events, 246)
    assert np.mean((lower <= 0.95) & (upper >= 0.95)) < 0.9


def test_a_small_share_at_risk_is_enough_in_a_large_cohort():
    registry = study(survival=0.5, medians=33, n=2000, replications=4000).iloc[0]
    series = study(survival=0.5, medians=120, n=25, replications=4000).iloc[0]
    assert registry.coverage == pytest.approx(0.95, abs=0.01)
    assert registry.mean_length < series.mean_length / 4


def test_the_exact_bound_without_events_needs_independent_censoring():
    # Survival is 0.9, but the ten subjects who will die leave the study first.
    km = sl.kaplan_meier([30, 60], [0, 0], weights=[10, 90])
    assert km.exact_interval(60)[0] > 0.95

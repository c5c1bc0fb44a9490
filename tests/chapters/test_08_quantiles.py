import numpy as np
import pytest
from numpy.testing import assert_array_equal

import survlib as sl
from survlib.course.grading.question import question_set


@pytest.fixture(scope="module")
def miniature():
    data = sl.load_dataset("miniature")
    return {"time": data.temps, "event": data.evenement}


def test_breast_cancer_quartiles(shown):
    data = sl.load_dataset("cancersein")
    km = sl.kaplan_meier(data.temps, data.mort)
    first, median, third = map(km.quantile, [0.25, 0.5, 0.75])
    shown([first.value, first.lower, first.upper], "51 34 67")
    shown([median.value, median.lower], "89 66")
    assert np.isnan([median.upper, third.value]).all()


def test_breastfeeding_mean(shown):
    data = sl.load_dataset("allaitement")
    mean = sl.kaplan_meier(data.duree, data.delta).restricted_mean(data.duree.max())
    shown([100 * (1 - data.delta.mean()), mean.value, mean.std_error], "3.78 16.89 0.614")


def test_miniature(shown, miniature):
    km = sl.kaplan_meier(**miniature)
    median = km.median(method="log")
    shown([median.value, median.lower, km.restricted_mean(14).value], "9.2 7.6 8.44")
    assert np.isnan(median.upper)


def test_the_curve_jumps_over_one_half(shown, miniature):
    km = sl.kaplan_meier(**miniature)
    assert_array_equal(km.event_times[-2:], [7.6, 9.2])
    shown(km([7.6, 9.2]), "0.583 0.292")


def test_interpolated_and_shifted_medians(shown, miniature):
    km = sl.kaplan_meier(**miniature)([9.2, 7.6])
    breslow = sl.nelson_aalen(**miniature).survival([9.2, 7.6])
    shown(np.interp(0.5, km, [9.2, 7.6]), "8.06")
    shown([np.interp(0.5, curve, [14, 9.2]) for curve in (km, breslow)], "10.57 11.48")


def simulate(rng, n, mean, censoring):
    lifetime = rng.exponential(mean, n)
    return sl.kaplan_meier(np.minimum(lifetime, censoring), lifetime <= censoring)


def test_a_censored_last_time_does_not_hide_the_mean():
    rng = np.random.default_rng(8)
    curves = [simulate(rng, 2000, 10, rng.exponential(30, 2000)) for _ in range(400)]
    ends = [(km, km.table.time[-1]) for km in curves]
    areas = [km.restricted_mean(end).value for km, end in ends if km(end) > 0]
    assert len(areas) / 400 == pytest.approx(1 / 4, abs=0.06)
    assert np.mean(areas) == pytest.approx(10, abs=0.1)


def test_a_curve_that_reaches_zero_does_not_reveal_the_mean():
    rng = np.random.default_rng(8)
    curves = [simulate(rng, 20, 40, rng.uniform(0, 60, 20)) for _ in range(400)]
    areas = [km.restricted_mean(60).value for km in curves if km(km.table.time[-1]) == 0]
    assert len(areas) > 40 and np.mean(areas) < 30  # the mean is 40


def test_the_region_of_a_quantile_is_open_on_the_right():
    km = sl.kaplan_meier(np.arange(1, 41), np.ones(40))
    median = km.median()
    lower, upper = km.interval([median.lower, median.upper - 0.01, median.upper])
    assert list((lower <= 0.5) & (upper >= 0.5)) == [True, True, False]


def test_an_early_quantile_is_badly_covered():
    rng, true = np.random.default_rng(8), -np.log(0.95)
    found = [simulate(rng, 20, 1, np.inf).quantile(0.05) for _ in range(500)]
    assert np.mean([q.lower <= true and not q.upper < true for q in found]) < 1 - 0.95**20


def test_the_interval_of_a_median_ignores_rounding():
    rng, true = np.random.default_rng(8), 3.5
    rounded = np.ceil(rng.exponential(true / np.log(2), (100, 2000)))
    found = [sl.kaplan_meier(time, np.ones(2000)).median() for time in rounded]
    assert np.mean([q.lower <= 4 <= q.upper for q in found]) > 0.95
    assert np.mean([q.lower == q.upper != true for q in found]) > 0.9


def test_the_restricted_mean_needs_events_before_its_horizon():
    rng, true = np.random.default_rng(8), 40 * (1 - np.exp(-1 / 40))
    found = [simulate(rng, 60, 40, rng.uniform(0, 60, 60)).restricted_mean(1) for _ in range(500)]
    assert np.mean([m.lower <= true <= m.upper for m in found]) < 0.75
    assert any(m.lower == m.upper == 1 for m in found)


def test_the_early_quantile_question_bounds_a_simulated_coverage():
    bound = question_set("quantiles")["quantiles/quantile-precoce"].form.answer
    samples = np.random.default_rng(0).random((1000, 15))  # the true quantile is 0.1
    lower = np.array([sl.kaplan_meier(x, np.ones(15)).quantile(0.1).lower for x in samples])
    assert np.mean(lower <= 0.1) == pytest.approx(bound, abs=0.03)

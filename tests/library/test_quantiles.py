"""Quantiles and restricted means: by hand, edge cases, R's values, properties, bad input."""

from itertools import pairwise

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import survlib as sl

NAN = np.nan
NAMES = ["cancersein", "allaitement", "greffe", "olmsted", "retraite", "olmsted_by_age"]
METHODS = ["plain", "log", "log-log", "logit", "arcsine", "peto", "rothman"]


def triple(result):
    return [result.value, result.lower, result.upper]


@pytest.fixture
def miniature():
    data = sl.load_dataset("miniature")
    return sl.kaplan_meier(data.temps, data.evenement)


def test_quantiles_by_hand(miniature):
    values = [miniature.quantile(p).value for p in (0.1, 0.2, 0.25, 0.5, 0.75)]
    assert_array_equal(values, [0.8, 1, 7.6, 9.2, NAN])
    assert_array_equal(triple(miniature.median(method="log")), [9.2, 7.6, NAN])
    assert_array_equal(triple(miniature.median()), [9.2, 0.8, NAN])


def test_restricted_mean_by_hand(miniature):
    mean = miniature.restricted_mean(14, level=0.9)
    areas = np.array([344 / 45, 112 / 15, 7 / 3, 7 / 5])
    std_error = np.sqrt(np.sum(areas**2 / [72, 56, 12, 2]))
    margin = 1.6448536269514722 * std_error
    assert_allclose(mean.std_error, std_error)
    assert_allclose(triple(mean), [76 / 9, 76 / 9 - margin, 76 / 9 + margin])


def test_display(miniature):
    text = repr(miniature.median(method="log", level=0.9))
    assert text.startswith("Médiane, intervalle log à 90")
    assert "9,2" in text and text.endswith("non atteinte")
    assert repr(miniature.quantile(0.25)).startswith("Quantile d'ordre 0,25")
    assert repr(miniature.restricted_mean(9.5)).startswith("Moyenne restreinte à 9,5")
    assert list(miniature.median().to_frame()) == ["value", "lower", "upper"]


def test_plateau_at_the_level_up_to_rounding():
    km = sl.kaplan_meier(np.arange(1, 25), np.ones(24))
    assert [km.quantile(p).value for p in (0.25, 0.5, 0.75)] == [6.5, 12.5, 18.5]


@pytest.mark.parametrize(
    "event, median",
    [([1, 1, 1, 1], 9.5), ([1, 1, 0, 1], 13), ([1, 1, 0, 0], 7), ([1, 0, 0, 0], NAN)],
)
def test_only_an_event_ends_a_plateau(event, median):
    assert_array_equal(sl.kaplan_meier([3, 7, 12, 19], event).median().value, median)


def test_no_event_at_all():
    km = sl.kaplan_meier([3, 8, 8, 13], [0, 0, 0, 0])
    assert_array_equal(triple(km.median()), [NAN, NAN, NAN])
    assert_array_equal(triple(km.restricted_mean(10)), [10, 10, 10])


def test_events_at_time_zero():
    km = sl.kaplan_meier([0, 0, 4], [1, 1, 0])
    mean = km.restricted_mean(3)
    assert km.median().value == 0
    assert_allclose([mean.value, mean.std_error**2], [1, 2 / 3])


def test_bounds_are_not_read_where_the_curve_is_zero():
    km = sl.kaplan_meier([1, 2], [1, 1], weights=[10, 90])
    assert_array_equal(triple(km.median()), [2, NAN, NAN])


def test_standard_error_is_the_estimators_not_the_lifetimes():
    km = sl.kaplan_meier([2, 4, 5, 7, 9, 12, 14, 18], [1, 1, 0, 1, 0, 1, 0, 0])
    mean = km.restricted_mean(15)
    assert_allclose([mean.value, mean.std_error], [10.2, 1.8202335015])


@pytest.mark.parametrize("tau", [16, 100])
def test_mean_of_a_curve_that_reaches_zero(tau):
    mean = sl.kaplan_meier([2, 5, 5, 9, 16], [1, 1, 0, 1, 1]).restricted_mean(tau)
    variance = 6.9**2 / 20 + 4.5**2 / 12 + 2.1**2 / 2
    assert_allclose([mean.value, mean.std_error**2], [8.9, variance])


def test_horizon_past_the_follow_up_warns(miniature):
    with pytest.warns(sl.EstimationWarning, match="s'arrête au temps 14"):
        assert_allclose(miniature.restricted_mean(38).value, 76 / 9 + 7)


def test_conditional_curve_counts_time_from_the_origin():
    km = sl.kaplan_meier(
        [62, 70, 73, 77, 80], [1, 1, 0, 1, 0], entry=[60, 65, 65, 66, 67], start=65
    )
    assert km.median().value == 77
    assert_allclose(km.restricted_mean(80).value, 70 + 7 * 3 / 4 + 3 * 3 / 8)


@pytest.mark.parametrize("name", NAMES)
@pytest.mark.parametrize("method", METHODS[:5])
def test_quantiles_against_r(cohorts, from_r, name, method):
    expected, km = from_r("quantiles")[name], sl.kaplan_meier(**cohorts[name])
    ours = [triple(km.quantile(p, method=method, level=0.9)) for p in expected["p"]]
    theirs = np.array(expected[method.replace("arcsine", "arcsin")], dtype=float)
    assert_allclose(ours, theirs.T, rtol=1e-8)


@pytest.mark.parametrize("name", NAMES)
def test_restricted_means_against_r(cohorts, from_r, name):
    expected, km = from_r("quantiles")[name], sl.kaplan_meier(**cohorts[name])
    means = [km.restricted_mean(tau) for tau in expected["tau"]]
    assert_allclose([mean.value for mean in means], expected["mean"], rtol=1e-8)
    assert_allclose([mean.std_error for mean in means], expected["mean_se"], rtol=1e-8)


def test_without_censoring_they_are_the_usual_summaries(tied):
    time = tied["time"]
    km = sl.kaplan_meier(time, np.ones(time.size))
    for p in (0.1, 0.25, 0.5, 0.75):
        assert km.quantile(p).value == np.quantile(time, p, method="averaged_inverted_cdf")
    for tau in (6, 7.5, 20, 30):
        mean, lived = km.restricted_mean(tau), np.minimum(time, tau)
        assert_allclose([mean.value, mean.std_error**2], [lived.mean(), lived.var() / time.size])


@pytest.mark.parametrize("method", METHODS)
def test_intervals_are_nested_around_the_estimate(tied, method):
    km = sl.kaplan_meier(**tied)
    narrow, wide = (km.quantile(0.4, method=method, level=level) for level in (0.8, 0.99))
    times = [wide.lower, narrow.lower, narrow.value, narrow.upper, wide.upper]
    assert np.isfinite(narrow.value)
    assert all(a <= b for a, b in pairwise(np.where(np.isnan(times), np.inf, times)))


@pytest.mark.parametrize("scale", [1, 1 / 365.25, 1e9])
def test_row_order_weights_and_time_scale(tied, rng, scale):
    weights = np.append([1, 1], rng.integers(1, 4, tied["time"].size - 2))
    rows = rng.permutation(np.repeat(np.arange(weights.size), weights))
    km = sl.kaplan_meier(**tied, weights=weights)
    time, event, entry = (tied[name][rows] for name in ("time", "event", "entry"))
    other = sl.kaplan_meier(scale * time, event, entry=scale * entry)
    assert_allclose(triple(other.median()), np.multiply(scale, triple(km.median())))
    assert_allclose(
        triple(other.restricted_mean(9 * scale)), np.multiply(scale, triple(km.restricted_mean(9)))
    )


@pytest.mark.parametrize("p", [0, 1, 50, -0.5, NAN, "0.5", None, [0.25, 0.5]])
def test_bad_order(miniature, p):
    with pytest.raises(sl.DataError, match="« p »"):
        miniature.quantile(p)


@pytest.mark.parametrize("tau", [0, -1, np.inf, NAN, "14", None, [5, 10]])
def test_bad_horizon(miniature, tau):
    with pytest.raises(sl.DataError, match="« tau »"):
        miniature.restricted_mean(tau)


def test_bad_options(miniature):
    with pytest.raises(sl.DataError, match="« method »"):
        miniature.median(method="loglog")
    with pytest.raises(sl.DataError, match="« level »"):
        miniature.median(level=95)
    with pytest.raises(sl.DataError, match="« level »"):
        miniature.restricted_mean(14, level=95)


def test_a_lower_bound_is_never_later_than_the_median():
    shown = repr(sl.kaplan_meier([2, 4], [0, 1]).median())
    assert shown.split()[-5:] == ["4", "non", "défini", "non", "atteinte"]


def test_without_an_event_the_lower_bound_is_not_said_to_lie_beyond_the_follow_up():
    """Three survivors of three happen one time in eight when the median is already reached."""
    assert "non défini" in repr(sl.kaplan_meier([5, 5, 5], [0, 0, 0]).median())
    assert "non défini" not in repr(sl.kaplan_meier(range(1, 51), [1] + [0] * 49).median())

import warnings

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.stats import kstwobign

import survlib as sl
from survlib.bands import hall_wellner_value

BANDS = ["hall-wellner", "equal-precision"]


@pytest.mark.parametrize("level", [0.5, 0.9, 0.95, 0.999])
def test_on_the_whole_bridge_the_critical_value_is_kolmogorovs(level):
    assert hall_wellner_value(1e-7, 1 - 1e-7, level) == pytest.approx(kstwobign.ppf(level), 1e-5)


def test_without_censoring_hall_wellner_has_constant_width():
    band = sl.kaplan_meier(np.arange(100), np.ones(100)).band(transform="plain", between=(30, 70))
    assert_allclose(band.upper - band.lower, 2 * band.critical_value / 10)


@pytest.mark.filterwarnings("ignore:Une bande à précision égale")
@pytest.mark.parametrize("method", BANDS)
def test_a_band_contains_the_pointwise_intervals(tied, method):
    km = sl.kaplan_meier(**tied)
    band = km.band(method=method)
    lower, upper = km.interval(band.time)
    assert np.all((band.lower >= 0) & (band.lower < lower) & (upper < band.upper))


@pytest.mark.filterwarnings("ignore:Une bande à précision égale")
@pytest.mark.parametrize("method", BANDS)
def test_at_a_single_time_a_band_is_the_interval(method):
    km = sl.kaplan_meier([1, 2, 3, 4], [0, 1, 0, 0])
    band = km.band(method=method)
    assert_allclose([band.lower[0], band.upper[0]], km.interval(2))


@pytest.mark.parametrize("between", [None, (1, 20), (4.5, 20)])
def test_equal_precision_before_the_fifth_event_warns(between):
    km = sl.kaplan_meier(np.arange(1, 41), np.ones(40))
    with pytest.warns(sl.EstimationWarning, match="between"):
        km.band(method="equal-precision", between=between)
    with warnings.catch_warnings(action="error"):
        km.band(method="equal-precision", between=(5, 20))
        km.band(between=between)


@pytest.mark.parametrize("method", BANDS)
def test_simultaneous_coverage(method):
    rng, hits = np.random.default_rng(1), 0
    for _ in range(400):
        lifetime, censoring = rng.exponential(size=300), rng.uniform(0, 3, 300)
        km = sl.kaplan_meier(np.minimum(lifetime, censoring), lifetime <= censoring)
        band = km.band(method=method, level=0.9, between=(0.15, 1.5))
        truth = np.exp(-band.time)
        hits += np.all(truth <= band.upper) and np.all(truth[1:] >= band.lower[:-1])
    assert hits / 400 == pytest.approx(0.9, abs=0.05)


@pytest.mark.parametrize(
    "options, message",
    [
        ({"between": (0, 3)}, "premier événement"),
        ({"between": (2, 4)}, "tombe à 0"),
        ({"between": (3, 2)}, "au moins 3"),
        ({"between": 3}, "couple"),
        ({"method": "nair"}, "equal-precision"),
        ({"transform": "peto"}, "arcsine"),
        ({"method": "equal-precision", "level": 0.5}, "au moins 0.8"),
    ],
)
def test_refusals(options, message):
    with pytest.raises(sl.DataError, match=message):
        sl.kaplan_meier([1, 2, 3, 4], [1, 1, 1, 1]).band(**options)


def test_no_band_without_events():
    with pytest.raises(sl.DataError, match="Pas de bande"):
        sl.kaplan_meier([1, 2], [0, 0]).band()

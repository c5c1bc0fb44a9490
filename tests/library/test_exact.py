"""Exact intervals: closed forms, the guarantee itself by enumeration, refusals, then R."""

import itertools

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.stats import binom, poisson

import survlib as sl


def test_closed_forms_at_the_edges():
    assert_allclose(sl.clopper_pearson(20, 20), [0.025 ** (1 / 20), 1])
    assert_allclose(sl.clopper_pearson(0, 20, level=0.9), [0, 1 - 0.05 ** (1 / 20)])
    assert_allclose(sl.poisson_interval(0, 35), [0, -np.log(0.025) / 35])
    assert sl.poisson_interval(1)[0] == pytest.approx(-np.log(0.975))


def test_numbers_give_floats_and_arrays_give_arrays():
    assert {type(bound) for bound in (*sl.clopper_pearson(1, 3), *sl.poisson_interval(1))} == {
        float
    }
    assert_allclose(np.array(sl.clopper_pearson([0, 1], 3))[:, 1], sl.clopper_pearson(1, 3))
    assert_allclose(np.array(sl.poisson_interval(4, [1, 2]))[:, 1], sl.poisson_interval(4, 2))


@pytest.mark.parametrize("n", [1, 2, 7, 45, 246])
def test_each_binomial_bound_misses_at_most_half_the_risk(n):
    k, p = np.arange(n + 1), np.linspace(0.0005, 0.9995, 2000)[:, None]
    lower, upper = sl.clopper_pearson(k, n)
    for missed in (p < lower, p > upper):
        assert 0.023 < np.sum(binom.pmf(k, n, p) * missed, axis=1).max() <= 0.025


def test_each_poisson_bound_misses_at_most_half_the_risk():
    d, mean = np.arange(200), np.geomspace(0.001, 80, 3000)[:, None]
    lower, upper = sl.poisson_interval(d)
    for missed in (mean < lower, mean > upper):
        assert 0.024 < np.sum(poisson.pmf(d, mean) * missed, axis=1).max() <= 0.025


def test_a_curve_is_read_as_a_binomial_count_until_the_first_censoring():
    km = sl.kaplan_meier([2, 5, 5, 9, 16], [1, 1, 0, 1, 1])
    expected = sl.clopper_pearson([5, 4, 3, 3], 5, level=0.9)
    assert_allclose(km.exact_interval([0, 2, 5, 5 + 1e-13], level=0.9), expected)
    with pytest.raises(sl.DataError, match=r"au temps 5,5 .* censuré dès le temps 5\."):
        km.exact_interval([2, 9, 5.5])


def test_without_an_event_only_the_subjects_still_followed_count():
    km = sl.kaplan_meier([1, 2, 3, 4, 8], [0, 0, 0, 1, 0])
    assert_allclose(km.exact_interval([1, 2.5, 3]), sl.clopper_pearson([5, 3, 3], [5, 3, 3]))
    with pytest.raises(sl.DataError, match="personne n'est suivi au-delà du temps 2"):
        sl.kaplan_meier([1, 2], [0, 0]).exact_interval(3)


def test_a_curve_that_reaches_zero_keeps_an_upper_bound():
    km = sl.kaplan_meier([1, 2], [1, 1], weights=[2, 3])
    assert_allclose(km.exact_interval([2, 99]), [[0, 0], [1 - 0.025 ** (1 / 5)] * 2])


@pytest.mark.parametrize("lost", [0, 1, 3])
def test_the_guarantee_holds_over_both_cases_together(lost):
    """Six subjects read at time 3, of whom some are due to be lost at time 2."""
    censoring = np.array([2] * lost + [4] * (6 - lost))
    s, early = np.linspace(0.01, 0.99, 99)[:, None], np.array([0, 0.5, 1])
    chance = {1: (1 - s) * early, 2.5: (1 - s) * (1 - early), 5: s + 0 * early}
    too_high, too_low = 0, 0
    for lifetimes in itertools.product(chance, repeat=6):
        km = sl.kaplan_meier(np.minimum(lifetimes, censoring), lifetimes <= censoring)
        try:
            lower, upper = km.exact_interval(3)
        except sl.DataError:
            continue
        probability = np.prod([chance[lifetime] for lifetime in lifetimes], axis=0)
        too_high, too_low = (
            too_high + probability * (s < lower),
            too_low + probability * (s > upper),
        )
    assert 0.02 < too_high.max() <= 0.025
    assert too_low.max() <= 0.025


def test_late_entry_is_refused_unless_all_enter_before_the_start():
    data = {"time": [3, 5, 6, 9], "event": [1, 1, 0, 0], "entry": [0, 1, 1, 2]}
    with pytest.raises(sl.DataError, match="entrées tardives"):
        sl.kaplan_meier(**data).exact_interval(5)
    assert sl.kaplan_meier(**data, start=4).exact_interval(5) == sl.clopper_pearson(2, 3)
    assert sl.kaplan_meier(**data | {"entry": [1] * 4}).exact_interval(5) == sl.clopper_pearson(
        2, 4
    )


@pytest.mark.parametrize(
    "call, message",
    [
        (lambda: sl.clopper_pearson(3, 2), "ne peut pas dépasser"),
        (lambda: sl.clopper_pearson(0.93, 45), "« successes » doit être un entier.*0,93"),
        (lambda: sl.clopper_pearson(0, 0), "« trials ».*strictement positif"),
        (lambda: sl.clopper_pearson([1, 2], [3, 4, 5]), "même longueur"),
        (lambda: sl.clopper_pearson("1", 2), "successes"),
        (lambda: sl.clopper_pearson(1, 2, level=95), "level"),
        (lambda: sl.poisson_interval([2, -1]), "« events ».*et non [−-]1"),
        (lambda: sl.poisson_interval(np.nan), "events"),
        (lambda: sl.poisson_interval(1, 0), "« exposure ».*strictement positif"),
        (lambda: sl.poisson_interval(1, np.inf), "« exposure » doit être un nombre fini"),
        (lambda: sl.kaplan_meier([1], [1]).exact_interval(None), "« t »"),
    ],
)
def test_bad_input(call, message):
    with pytest.raises(sl.DataError, match=message):
        call()


@pytest.mark.parametrize(
    "law, interval, names",
    [
        ("binomial", sl.clopper_pearson, ["k", "n"]),
        ("poisson", sl.poisson_interval, ["d", "exposure"]),
    ],
)
def test_against_r(from_r, law, interval, names):
    cases = from_r("exact")[law]
    rows = zip(*(cases[name] for name in [*names, "level"]), strict=True)
    bounds = [interval(count, size, level=level) for count, size, level in rows]
    assert_allclose(np.transpose(bounds), [cases["lower"], cases["upper"]], rtol=1e-9)

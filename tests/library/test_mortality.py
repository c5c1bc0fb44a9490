"""Mortality rates by age: fractions worked by hand, edge cases, properties, then R."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy.stats import chi2, norm

import survlib as sl

METHODS = ["hoem", "kaplan-meier", "constant-hazard"]
SIX = (
    [79.25, 79.5, 80.5, 79.75, 80.25, 79.5],
    [81.5, 80.25, 81.75, 80.5, 80.75, 81.5],
    [0, 1, 0, 0, 1, 1],
)
COUNTS = ["deaths", "central_exposure", "initial_exposure"]
ESTIMATES = ["q", "std_error", "lower", "upper"]


def rates(*arguments, **options):
    return sl.mortality_rates(*arguments, **options).to_frame()


@pytest.fixture
def lives(rng):
    """Simulated ages in whole months, many on a birthday; someone is at risk from 60 to 70."""
    entry = rng.integers(720, 790, 80)
    exit = entry + rng.integers(1, 50, 80)
    event = rng.random(80) < 0.6
    entry[0], exit[0], event[0] = 720, 840, False
    return entry / 12, exit / 12, event


def test_exposures_by_hand():
    assert_allclose(
        rates(*SIX, [79, 80, 81])[COUNTS], [[0, 2, 2], [2, 15 / 4, 19 / 4], [1, 7 / 4, 9 / 4]]
    )


@pytest.mark.parametrize(
    "method, q, variance",
    [
        ("hoem", 8 / 19, 8 / 19 * 11 / 19 * 4 / 19),
        ("kaplan-meier", 7 / 16, (9 / 16) ** 2 * (1 / 12 + 1 / 12)),
        ("constant-hazard", 1 - np.exp(-8 / 15), np.exp(-16 / 15) * 2 * (4 / 15) ** 2),
    ],
)
def test_estimates_by_hand(method, q, variance):
    margin = norm.ppf(0.9) * variance**0.5
    row = rates(*SIX, 80, method=method, level=0.8).iloc[0]
    assert_allclose(row[ESTIMATES], [q, variance**0.5, q - margin, q + margin])
    assert_array_equal(rates(*SIX, 80, method=method, level=0.999)[["lower", "upper"]], [[0, 1]])


@pytest.mark.parametrize("birthday", [61, 61 + 1e-13, 61 - 1e-13])
@pytest.mark.parametrize("method", METHODS)
def test_death_on_a_birthday_belongs_to_the_year_that_ends(birthday, method):
    table = rates([60, 60, birthday], [birthday, 62, 62], [1, 0, 0], [60, 61], method=method)
    assert_allclose(table[COUNTS], [[1, 2, 2], [0, 2, 2]])
    assert_allclose(table.q, [1 - np.exp(-0.5) if method == "constant-hazard" else 0.5, 0])


@pytest.mark.parametrize("birthday", [61, 61 + 1e-13, 61 - 1e-13])
@pytest.mark.parametrize("method", METHODS)
def test_by_age_last_birthday_it_belongs_to_the_year_that_begins(birthday, method):
    data = [60, 60, 60], [birthday, 62, 62], [1, 0, 0], [60, 61]
    table = rates(*data, method=method, closed="left")
    assert_allclose(table[COUNTS], [[0, 3, 3], [1, 2, 3]])
    assert_allclose(table.q, [0, 1 - np.exp(-0.5) if method == "constant-hazard" else 1 / 3])
    assert "âge révolu" in repr(sl.mortality_rates(*data, closed="left"))


@pytest.mark.parametrize("method", ["hoem", "kaplan-meier"])
def test_the_last_subject_dying_on_a_birthday_still_counts(method):
    assert_allclose(rates([60], [61], [1], [60, 61], method=method, closed="left").q, [0, 1])


def test_deaths_by_age_last_birthday_are_counted_by_rounding_down(lives):
    entry, exit, event = lives
    ages = np.arange(60, 70)
    table, x = rates(*lives, ages, closed="left"), ages[:, None]
    dies = event & (np.floor(exit) == x)
    start, stop = np.clip(entry, x, x + 1), np.clip(exit, x, x + 1)
    expected = [dies, stop - start, np.where(dies, x + 1, stop) - start]
    assert_allclose(table[COUNTS].T, np.sum(expected, axis=2))


@pytest.mark.parametrize("method", METHODS)
def test_the_exact_interval_is_that_of_the_rate_whatever_the_method(method):
    table = rates(*SIX, [70, 80], method=method, interval="exact", level=0.9)
    rate = np.array([chi2.ppf(0.05, 4), chi2.ppf(0.95, 6)]) / 2 / (15 / 4)
    assert_allclose(table[["lower", "upper"]], [[np.nan] * 2, 1 - np.exp(-rate)])
    assert_allclose(table[ESTIMATES[:2]], rates(*SIX, [70, 80], method=method)[ESTIMATES[:2]])


def test_without_a_death_the_exact_interval_is_the_binomial_one():
    row = rates([60] * 35, [61] * 35, [0] * 35, 60, interval="exact").iloc[0]
    assert_allclose(row[["lower", "upper"]], sl.clopper_pearson(0, 35))


@pytest.mark.parametrize("method", METHODS)
def test_no_death_gives_zero_and_no_exposure_gives_nan(method):
    table = rates([3, 3], [8, 13], [0, 0], [2, 5, 13], method=method)
    assert_array_equal(table[ESTIMATES], [[np.nan] * 4, [0] * 4, [np.nan] * 4])
    assert "non défini" in repr(sl.mortality_rates([3], [8], [0], 2, method=method))


def test_everybody_dying_gives_exactly_one_despite_rounding(rng):
    for size in range(1, 20):
        row = rates(np.zeros(size), rng.random(size), np.ones(size), 0).iloc[0]
        assert_array_equal(row[ESTIMATES], [1, 0, 1, 1])


def test_hoem_above_one_warns():
    with pytest.warns(sl.EstimationWarning, match="À 60 ans.*dépasse 1"):
        row = rates([60.5, 60.5], [60.6, 60.7], [1, 1], 60).iloc[0]
    assert_allclose(row[ESTIMATES], [2, np.nan, np.nan, np.nan])


def test_kaplan_meier_warns_about_a_gap_within_the_year():
    with pytest.warns(sl.EstimationWarning, match="À 60 ans, personne"):
        table = rates([60, 60, 60.75], [60.25, 60.5, 62], [1, 0, 0], 60, method="kaplan-meier")
    assert_allclose(table.q, 0.5)


def test_kaplan_meier_outlives_an_earlier_empty_risk_set():
    data = [60, 65, 65, 66, 67], [62, 70, 73, 77, 80], [1, 1, 0, 1, 0]
    table = rates(*data, [61, 63, 69, 76], method="kaplan-meier")
    assert_allclose(table.q, [1, np.nan, 1 / 4, 1 / 2])
    assert np.isnan(table.std_error[0])


@pytest.mark.parametrize("first", [60, 60.5])
def test_exposures_are_sums_over_subjects(lives, first):
    entry, exit, event = lives
    ages = first + np.arange(10)
    table, x = rates(*lives, ages), ages[:, None]
    dies = event & (x < exit) & (exit <= x + 1)
    start, stop = np.clip(entry, x, x + 1), np.clip(exit, x, x + 1)
    expected = [dies, stop - start, np.where(dies, x + 1, stop) - start]
    assert_allclose(table[COUNTS].T, np.sum(expected, axis=2))
    assert_array_equal(table.age, ages)
    assert table.deaths.sum() > 0


def test_kaplan_meier_rates_multiply_back_to_the_curve(lives):
    entry, exit, event = lives
    table = rates(*lives, range(60, 70), method="kaplan-meier")
    km = sl.kaplan_meier(exit, event, entry=entry)
    survival = np.cumprod(1 - table.q)
    assert_allclose(survival, km(table.age + 1))
    greenwood = np.cumsum((table.std_error / (1 - table.q)) ** 2)
    assert_allclose(survival * np.sqrt(greenwood), km.std_error(table.age + 1))


@pytest.mark.parametrize("method", METHODS)
def test_order_shift_and_repetition(lives, rng, method):
    entry, exit, event = lives
    ages, rows = np.arange(60, 70), rng.permutation(np.tile(np.arange(entry.size), 4))
    once = rates(*lives, ages, method=method)
    again = rates(entry[rows] - 60, exit[rows] - 60, event[rows], ages[::-1] - 60, method=method)
    assert_allclose(again.q[::-1], once.q)
    assert_allclose(again.std_error[::-1], once.std_error / 2)


def test_hoem_is_kaplan_meier_on_whole_years(lives):
    entry, exit, event = lives
    whole = np.floor(entry), np.where(event, exit, np.ceil(exit)), event, range(60, 70)
    assert_allclose(rates(*whole), rates(*whole, method="kaplan-meier"), atol=1e-12)


@pytest.mark.parametrize(
    "change, message",
    [
        ({"entry": [0, 5, 6, 6]}, "ne précède pas la sortie à la ligne 2"),
        ({"entry": None}, "entry"),
        ({"entry": [0, 0, 6]}, "même longueur"),
        ({"exit": [8, -4, 10, 14]}, "« exit » est négatif à la ligne 2"),
        ({"exit": [8, None, 10, None]}, "« exit » aux lignes 2 et 4"),
        ({"event": [2, 1, 1, 2]}, "statut == 2"),
        (
            {"exit": pd.Series([8, 5, 10, 14]), "event": pd.Series([1] * 4, index=[3, 2, 1, 0])},
            "index",
        ),
        *[({"ages": ages}, "ages") for ages in ([], [-1], [np.nan], "60", None, [[6, 7]])],
        ({"method": "balducci"}, "constant-hazard"),
        ({"interval": "wilson"}, '"normal" et "exact"'),
        ({"closed": "both"}, '"right" et "left"'),
        ({"level": 95}, "level"),
    ],
)
def test_bad_input(change, message):
    good = {"entry": [0, 0, 6, 6], "exit": [8, 5, 10, 14], "event": [1, 1, 1, 0], "ages": [7]}
    with pytest.raises(sl.DataError, match=message):
        sl.mortality_rates(**good | change)


@pytest.mark.parametrize("name, per_year", [("retraite", 12), ("olmsted_by_age", 1)])
@pytest.mark.parametrize("method", METHODS)
def test_against_r(cohorts, from_r, name, per_year, method):
    data, expected = cohorts[name], from_r("mortality")[name]
    entry, exit = data["entry"] / per_year, data["time"] / per_year
    table = rates(entry, exit, data["event"], expected["age"], method=method)
    for column in COUNTS:
        assert_allclose(table[column], expected[column], rtol=1e-8)
    assert_allclose(table.central_exposure, expected["person_years"], rtol=1e-8)
    for column in ("q", "std_error"):
        assert_allclose(table[column], expected[method][column], rtol=1e-8)

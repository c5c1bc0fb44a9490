"""The measures of follow-up: fractions worked by hand, edge cases, properties, then R."""

from dataclasses import asdict, astuple

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import survlib as sl
from survlib.followup import korn_curve

SEVEN = (
    np.array([20.0, 8, 34, 3, 26, 5, 14]),
    np.array([1, 0, 0, 1, 0, 1, 0]) == 1,
    np.array([42.0, 38, 34, 30, 26, 22, 14]),
)
TIES = [3, 6, 6, 6, 6, 10, 14], [1, 1, 1, 0, 0, 0, 0]


@pytest.fixture
def study(rng):
    """A simulated study in whole months, where deaths, losses and the closing date often tie."""
    end = rng.integers(0, 20, 60) * 1.0
    censoring, death = np.minimum(end, rng.integers(0, 30, 60)), rng.integers(0, 30, 60)
    return np.minimum(death, censoring), death <= censoring, end


def test_six_measures_by_hand():
    measures = sl.followup_measures(*SEVEN)
    assert astuple(measures) == (14, 20, 30, 26, 26, 26)
    assert_array_equal(measures.to_frame()["median"], astuple(measures))
    assert_allclose(sl.reverse_kaplan_meier(*SEVEN[:2])([7, 8, 14, 26]), [1, 4 / 5, 3 / 5, 3 / 10])


def test_korn_curve_by_hand():
    times, curve = korn_curve(*SEVEN)
    assert_array_equal(times, [8, 14, 22, 26, 30, 34, 38, 42])
    assert_allclose(curve, [4 / 5, 9 / 14, 15 / 28, 8 / 21, 2 / 7, 1 / 7, 1 / 7, 0])


@pytest.mark.parametrize(
    "ties, curve, median", [("deaths-first", [1 / 2, 1 / 4, 0], 8), ("flip", [2 / 3, 1 / 3, 0], 10)]
)
def test_deaths_tied_to_censorings(ties, curve, median):
    assert_allclose(sl.reverse_kaplan_meier(*TIES, ties=ties)([6, 10, 14]), curve)
    assert sl.median_followup(*TIES, ties=ties).value == median


def test_tied_deaths_leave_every_variance():
    reverse = sl.reverse_kaplan_meier(*TIES)
    untied = sl.kaplan_meier([3, 5.9, 5.9, 6, 6, 10, 14], [0, 0, 0, 1, 1, 1, 1])
    assert reverse.std_error(6) == pytest.approx(1 / 4)
    assert_allclose(reverse.interval(6, method="peto"), untied.interval(6, method="peto"))
    assert_allclose(reverse.restricted_mean(12).std_error, untied.restricted_mean(12).std_error)


def test_curve_ended_by_a_tie_is_known_to_stay_at_zero():
    assert sl.reverse_kaplan_meier([1, 2, 2], [1, 1, 0])(5) == 0


def test_curve_ended_by_a_death_is_not_identified_beyond():
    with pytest.warns(sl.EstimationWarning, match="pas estimée"):
        assert sl.reverse_kaplan_meier([1, 2], [0, 1])(5) == 0.5


def test_nobody_censored():
    measures = sl.followup_measures([1, 2, 3], [1, 1, 1], [5, 7, 9])
    assert_array_equal(astuple(measures), [2, np.nan, 7, 7, np.nan, 7])
    shown = repr(sl.median_followup([1, 2, 3], [1, 1, 1]))
    assert "Suivi médian" in shown and "non atteinte" in shown


def test_leaving_on_the_closing_date_up_to_rounding_is_not_a_loss():
    time, end = np.array([0.3, 0.1 + 0.2, 0.5]), np.array([0.1 + 0.2, 0.3, 0.5])
    assert_allclose(korn_curve(time, np.zeros(3, bool), end), [[0.3, 0.5], [1 / 3, 0]])
    assert sl.followup_measures(time, [0, 0, 0], end).korn == pytest.approx(0.3)


def test_the_two_curves_multiply_to_the_share_still_observed(study):
    time, dead, _ = study
    product = sl.kaplan_meier(time, dead)(time) * sl.reverse_kaplan_meier(time, dead)(time)
    assert_allclose(product, [np.mean(time > t) for t in time], atol=1e-14)


def test_korn_curve_is_one_reverse_curve_per_time(study):
    time, dead, end = study
    times, curve = korn_curve(*study)
    for t, value in zip(times[:-1], curve, strict=False):
        kept = end > t
        reverse = sl.reverse_kaplan_meier(time[kept], dead[kept])
        assert value == pytest.approx(kept.mean() * reverse(min(t, time[kept].max())))
    assert curve[-1] == 0


def test_without_deaths_only_the_time_to_the_end_differs(study):
    time, _, end = study
    measures = asdict(sl.followup_measures(time, np.zeros(time.size), end))
    assert measures.pop("end_of_study") == np.median(end)
    assert set(measures.values()) == {np.median(time)}


def test_without_losses_korn_is_the_time_to_the_end(study):
    time, dead, end = study
    measures = sl.followup_measures(np.where(dead, time, end), dead, end)
    assert measures.korn == measures.known == np.median(end)


@pytest.mark.parametrize("scale", [1e-9, 1 / 12, 1e9])
def test_row_order_and_time_scale(study, rng, scale):
    time, dead, end = study
    rows = rng.permutation(time.size)
    changed = sl.followup_measures(time[rows] * scale, dead[rows], end[rows] * scale)
    assert_allclose(astuple(changed), np.multiply(astuple(sl.followup_measures(*study)), scale))


@pytest.mark.parametrize(
    "change, message",
    [
        ({"time_to_end": [9, 4, 9, 14]}, "après la date de point à la ligne 2"),
        ({"time_to_end": [9, None, 9, 14]}, "« time_to_end » à la ligne 2"),
        ({"time_to_end": [9, 9, 9]}, "même longueur"),
        ({"time_to_end": pd.to_datetime(["2020-12-31"] * 4)}, "dates"),
        ({"time": [6, -4, 9, 14]}, "négatif à la ligne 2"),
        ({"event": [2, 1, 1, 2]}, "statut == 2"),
        (
            {"time": pd.Series([6] * 4), "time_to_end": pd.Series([9] * 4, index=[3, 2, 1, 0])},
            "index",
        ),
    ],
)
def test_bad_input(change, message):
    good = {"time": [6, 5, 9, 14], "event": [1, 1, 0, 1], "time_to_end": [9, 9, 9, 14]}
    with pytest.raises(sl.DataError, match=message):
        sl.followup_measures(**good | change)


@pytest.mark.parametrize("option, value", [("ties", "first"), ("method", "wald"), ("level", 95)])
def test_bad_option(option, value):
    with pytest.raises(sl.DataError, match=option):
        sl.median_followup(*TIES, **{option: value})


@pytest.mark.parametrize("name", ["cancersein", "allaitement", "greffe", "olmsted"])
@pytest.mark.parametrize("ties", ["deaths-first", "flip"])
def test_reverse_curve_against_r(cohorts, from_r, name, ties):
    t, expected = (from_r("followup")[name][key] for key in ("time", ties))
    curve = sl.reverse_kaplan_meier(**cohorts[name], ties=ties)
    assert_allclose(curve(t), expected["survival"], rtol=1e-8)
    assert_allclose(curve.std_error(t), expected["std_error"], rtol=1e-8)
    median = sl.median_followup(**cohorts[name], ties=ties)
    assert_allclose(astuple(median)[:3], np.array(expected["median"], dtype=float), rtol=1e-8)


def test_stanford_dates_against_r(from_r):
    data, expected = sl.load_dataset("greffe"), from_r("followup")["stanford"]
    end = (pd.Timestamp("1974-04-01") - data.date_origine).dt.days
    assert asdict(sl.followup_measures(data.jours, data.mort, end)) == expected["medians"]
    curve = korn_curve(data.jours.to_numpy(float), data.mort.to_numpy(bool), end.to_numpy(float))
    assert_allclose(curve, [expected["time"], expected["korn_curve"]], rtol=1e-8)

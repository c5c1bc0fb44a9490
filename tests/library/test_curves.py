"""Kaplan-Meier and Nelson-Aalen: fractions worked by hand, edge cases, then properties."""

import dataclasses

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import survlib as sl

NAN = np.nan
METHODS = ["plain", "log", "log-log", "logit", "arcsine", "peto", "rothman"]


def test_miniature_by_hand():
    data, t = sl.load_dataset("miniature"), [0.8, 1, 7.6, 9.2]
    km = sl.kaplan_meier(data.temps, data.evenement)
    assert_allclose(km(t), [8 / 9, 7 / 9, 7 / 12, 7 / 24])
    assert_allclose((km.std_error(t) / km(t)) ** 2, np.cumsum([1 / 72, 1 / 56, 1 / 12, 1 / 2]))
    na = sl.nelson_aalen(data.temps, data.evenement)
    assert_allclose(na(t), np.cumsum([1 / 9, 1 / 8, 1 / 4, 1 / 2]))
    assert_allclose(na.std_error(t) ** 2, np.cumsum([1 / 81, 1 / 64, 1 / 16, 1 / 4]))
    binomial = sl.nelson_aalen(data.temps, data.evenement, variance="binomial")
    assert_allclose(binomial.std_error(t) ** 2, np.cumsum([8 / 729, 7 / 512, 3 / 64, 1 / 8]))


def test_right_continuous_and_time_zero():
    km = sl.kaplan_meier([0, 2, 2, 3], [1, 1, 0, 0])
    assert_allclose(km([-1, 0, 1.999, 2]), [1, 3 / 4, 3 / 4, 1 / 2])
    assert type(km(2)) is float
    assert km([[0, 2]]).shape == (1, 2)


@pytest.mark.parametrize("scale", [1, 1e-12, 1e12])
def test_times_equal_up_to_rounding(scale):
    time = np.array([0.30000000000000004, 0.3, 0.5, 0.7, 0.9]) * scale
    km = sl.kaplan_meier(time, [1, 0, 1, 0, 1])
    assert km.table.time.size == 4
    assert_allclose(km(np.array([0.3, 0.7 - 0.4, 0.4]) * scale), 0.8)


def test_entry_tied_with_an_event_up_to_rounding_is_not_at_risk():
    table = sl.risk_table([0.1 + 0.2, 1, 1], [1, 0, 0], entry=[0, 0, 0.3])
    assert_array_equal(table.at_risk, [2, 2])


def test_curve_reaching_zero():
    time, event, t = [2, 5, 5, 9, 16], [1, 1, 0, 1, 1], [2, 5, 9, 16]
    km = sl.kaplan_meier(time, event)
    assert_allclose(km(t), [0.8, 0.6, 0.3, 0])
    assert_allclose(km.std_error(t), [0.1788854382, 0.219089023002, 0.238746727726, NAN])
    lower, upper = km.interval(t)
    assert_allclose(lower, [0.203809263268, 0.125730182994, 0.0123015294254, NAN])
    assert_allclose(upper, [0.969179788867, 0.881756407394, 0.71921802081, NAN])
    assert_allclose(sl.nelson_aalen(time, event)(t), [0.2, 0.45, 0.95, 1.95])
    assert km(100) == 0
    assert np.isnan([km.interval(16, method=method) for method in METHODS]).all()
    assert "non défini" in repr(km)


@pytest.mark.parametrize("method", METHODS)
def test_no_event_at_all(method):
    km = sl.kaplan_meier([3, 8, 8, 13], [0, 0, 0, 0])
    assert (km(10), km.std_error(10)) == (1, 0)
    bound = 1 if method in ("plain", "log", "peto") else NAN
    assert_array_equal(km.interval(10, method=method), [bound, bound])


@pytest.mark.parametrize("estimator", [sl.kaplan_meier, sl.nelson_aalen])
@pytest.mark.parametrize("reading", ["__call__", "std_error", "interval"])
def test_past_the_last_follow_up(estimator, reading):
    read = getattr(estimator([2, 5], [1, 0]), reading)
    with pytest.warns(sl.EstimationWarning, match="pas estimée") as caught:
        assert read(6) == read(5)
    assert [warning.filename for warning in caught] == [__file__]


def test_late_entry():
    km = sl.kaplan_meier([8, 10, 14], [1, 1, 0], entry=[0, 6, 6])
    assert_allclose(km([8, 10]), [2 / 3, 1 / 3])
    assert_array_equal(km.table.at_risk_at([0, 6, 6.5, 8, 9, 15]), [0, 1, 3, 3, 2, 0])


@pytest.mark.parametrize("first", [0, 1])
def test_risk_set_empties_before_later_entries(first):
    data = {"time": [62, 70, 73, 77, 80], "event": [first, 1, 0, 1, 0]}
    data["entry"] = [60, 65, 65, 66, 67]
    with pytest.warns(sl.EstimationWarning, match="start=65"):
        sl.kaplan_meier(**data)
    km = sl.kaplan_meier(**data, start=65)
    assert_allclose(km([70, 77]), [0.75, 0.375])
    assert "1 sortie avant" in repr(km)


def test_curve_falls_to_zero_as_others_enter():
    data = {"time": [5, 8, 9], "event": [1, 1, 0], "entry": [0, 5, 5]}
    with pytest.warns(sl.EstimationWarning, match="start=8"):
        sl.kaplan_meier(**data)
    assert sl.kaplan_meier(**data, start=8)(8) == 0.5


def test_counts_too_large_for_integer_products():
    data = {"time": [1, 2, 3], "event": [1, 1, 0]}
    data["weights"] = np.array([700, 1300, 2498000], dtype=np.int32)
    km, na = sl.kaplan_meier(**data), sl.nelson_aalen(**data)
    assert_allclose(km([1, 2]), [0.99972, 0.9992])
    assert_allclose(km.std_error([1, 2]), [1.05815235198e-05, 1.78813869708e-05])
    assert_allclose(na([1, 2]), [0.00028, 0.000800145640779])
    assert_allclose(na.std_error([1, 2]), [1.05830052443e-05, 1.78918006064e-05])
    binomial = sl.nelson_aalen(**data, variance="binomial")
    assert_allclose(binomial.std_error([1, 2]), [1.05815235198e-05, 1.78878986478e-05])


def test_hazard_intervals():
    na, z = sl.nelson_aalen([1, 2], [1, 0]), 1.959963984540054
    assert_allclose(na.interval(1), [0.5 * np.exp(-z), 0.5 * np.exp(z)])
    assert_allclose(na.interval(1, method="plain"), [0, 0.5 + 0.5 * z])
    assert np.isnan(na.interval(0.5)).all()


def test_results_are_frozen_and_own_their_data():
    time = np.array([1.0, 2.0])
    km = sl.kaplan_meier(time, [1, 0])
    time[0] = 5
    assert km(1) == 0.5
    with pytest.raises(dataclasses.FrozenInstanceError):
        km.table = None
    with pytest.raises(ValueError, match="read-only"):
        km.table.at_risk[0] = 3


def test_risk_table_against_its_definition(tied):
    table, (time, event, entry) = sl.risk_table(**tied), tied.values()
    assert_array_equal(table.at_risk, [np.sum((entry < t) & (t <= time)) for t in table.time])
    assert_array_equal(table.events, [np.sum(event & (time == t)) for t in table.time])
    assert table.events.sum() + table.censored.sum() == time.size


@pytest.mark.parametrize("estimator", [sl.kaplan_meier, sl.nelson_aalen])
def test_row_order_time_scale_and_weights(estimator, tied, rng):
    def frame(data):
        return estimator(**data).to_frame().drop(columns="time").to_numpy()

    size = tied["time"].size
    order, weights = rng.permutation(size), np.append(1, rng.integers(0, 4, size - 1))
    assert_allclose(frame({k: v[order] for k, v in tied.items()}), frame(tied))
    rescaled = {**tied, "time": tied["time"] / 365.25, "entry": tied["entry"] * (1 / 365.25)}
    assert_allclose(frame(rescaled), frame(tied))
    repeated = {k: np.repeat(v, weights) for k, v in tied.items()}
    assert_allclose(frame({**tied, "weights": weights}), frame(repeated))


def test_without_censoring_greenwood_is_binomial(rng):
    time = rng.integers(0, 15, 40)
    km, t = sl.kaplan_meier(time, np.ones(40)), np.arange(time.max())
    share = (time > t[:, None]).mean(axis=1)
    assert_allclose(km(t), share)
    assert_allclose(km.std_error(t), np.sqrt(share * (1 - share) / 40))


def test_breslow_is_above_kaplan_meier(tied):
    km = sl.kaplan_meier(**tied)
    assert np.all(sl.nelson_aalen(**tied).survival(km.event_times) > km(km.event_times))


@pytest.mark.parametrize("method", METHODS)
def test_intervals_are_nested_within_zero_and_one(tied, method):
    km = sl.kaplan_meier(**tied)
    t = km.event_times
    wide, narrow = km.interval(t, method=method, level=0.99), km.interval(t, method=method)
    chain = [0 * t, wide[0], narrow[0], km(t), narrow[1], wide[1], 1 + 0 * t]
    assert np.all(np.diff(chain, axis=0) >= 0)

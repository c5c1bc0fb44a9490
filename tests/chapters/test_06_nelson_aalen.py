from collections.abc import Callable

import numpy as np
import pytest
from numpy.typing import ArrayLike
from scipy import stats

import survlib as sl

Shown = Callable[[ArrayLike, str], None]
Sample = tuple[ArrayLike, ArrayLike]

EVENT_TIMES = [0.8, 1, 7.6, 9.2]


@pytest.fixture
def miniature() -> Sample:
    data = sl.load_dataset("miniature")
    return data.temps, data.evenement


def test_cumulative_hazard(shown: Shown, miniature: Sample) -> None:
    shown(sl.nelson_aalen(*miniature)(EVENT_TIMES), "0.111 0.236 0.486 0.986")


def test_breslow_survival(shown: Shown, miniature: Sample) -> None:
    shown(sl.nelson_aalen(*miniature).survival(EVENT_TIMES), "0.895 0.790 0.615 0.373")


def test_area_to_the_last_time(shown: Shown, miniature: Sample) -> None:
    heights = sl.nelson_aalen(*miniature).survival([0, *EVENT_TIMES])
    shown(np.diff([0, *EVENT_TIMES, 14]) @ heights, "8.97")


def test_survival_error_with_aalen_variance(shown: Shown, miniature: Sample) -> None:
    na = sl.nelson_aalen(*miniature)
    shown(na.survival(EVENT_TIMES) * na.std_error(EVENT_TIMES), "0.0994 0.1321 0.1850 0.2177")


def test_survival_error_with_greenwood_sum(shown: Shown, miniature: Sample) -> None:
    km = sl.kaplan_meier(*miniature)
    gamma = km.std_error(EVENT_TIMES) / km(EVENT_TIMES)
    shown(sl.nelson_aalen(*miniature).survival(EVENT_TIMES) * gamma, "0.105 0.141 0.209 0.293")


@pytest.mark.parametrize("size", [1, 2, 15, 200])
def test_gap_to_kaplan_meier_without_ties(size: int) -> None:
    rng = np.random.default_rng(size)
    time, event = np.arange(1, size + 1), rng.random(size) < 0.8
    event[0] = True
    km = sl.kaplan_meier(time, event)
    gap = sl.nelson_aalen(time, event).survival(time) - km(time)
    assert np.all(gap > 0)
    assert np.all(gap <= 1 / (2 * km.table.at_risk_at(time) - 1))


@pytest.mark.parametrize(
    ("survival", "plain", "log"), [(0.99, 0.45, 0.43), (0.95, 0.81, 0.92), (0.5, 0.94, 0.95)]
)
def test_the_intervals_need_a_few_events(survival: float, plain: float, log: float) -> None:
    deaths, truth = np.arange(1, 61), -np.log(survival)
    na, weights = sl.nelson_aalen(deaths, np.ones(60)), stats.binom.pmf(deaths, 60, 1 - survival)
    for method, coverage in [("plain", plain), ("log", log)]:
        lower, upper = na.interval(deaths, method=method)
        assert weights @ ((lower <= truth) & (truth <= upper)) == pytest.approx(coverage, abs=0.006)


def test_the_log_interval_only_wins_from_three_expected_deaths() -> None:
    deaths, expected = np.arange(1, 61), np.r_[2, 2.8, np.arange(300, 3001) / 100][:, None]
    na, truth = sl.nelson_aalen(deaths, np.ones(60)), -np.log1p(-expected / 60)
    weights = stats.binom.pmf(deaths, 60, expected / 60)
    plain, log = (
        (weights * ((lower <= truth) & (truth <= upper))).sum(axis=1)
        for lower, upper in (na.interval(deaths, method=method) for method in ("plain", "log"))
    )
    assert np.all(plain[:2] > log[:2])
    assert [plain[2:].min(), log[2:].min()] == pytest.approx([0.81, 0.92], abs=0.005)


def test_late_entry_keeps_the_curves_apart_however_many_are_at_risk() -> None:
    time, entry = np.r_[1, np.full(1001, 3)], np.r_[0, 0, np.full(1000, 2)]
    km = sl.kaplan_meier(time, time == 1, entry=entry)
    na = sl.nelson_aalen(time, time == 1, entry=entry)
    assert km.table.at_risk_at(3) == 1001
    assert na.survival(3) - km(3) == pytest.approx(np.exp(-1 / 2) - 1 / 2)


def test_the_two_variances_differ_in_a_large_cohort_with_coarse_dates() -> None:
    data = sl.load_dataset("allaitement")
    aalen = sl.nelson_aalen(data.duree, data.delta)
    binomial = sl.nelson_aalen(data.duree, data.delta, variance="binomial")
    assert aalen.table.at_risk_at(48) > 50
    assert binomial.std_error(48) / aalen.std_error(48) == pytest.approx(0.88, abs=0.005)


def test_the_gap_follows_the_size_of_the_steps_and_not_the_number_of_ties() -> None:
    def gap(dates: int) -> float:
        """Half of a million subjects die, in equal numbers on each date."""
        time = np.arange(1, dates + 2)
        weights = [500_000 // dates] * dates + [500_000]
        na = sl.nelson_aalen(time, time <= dates, weights=weights)
        return na.survival(dates) - sl.kaplan_meier(time, time <= dates, weights=weights)(dates)

    assert gap(500) < 3e-4  # a thousand ties on every date
    assert gap(2) > 0.05


def test_a_rising_and_a_falling_hazard_give_the_same_estimates() -> None:
    lifetime, censoring = np.random.default_rng(6).exponential(size=(2, 15))
    readings = np.minimum(-np.log([0.9, 0.7, 0.5]), np.minimum(lifetime, censoring).max())
    curves = []
    for shape in (0.5, 2):  # Weibull lifetimes, with the censoring on the same clock
        time, at = (10 * x ** (1 / shape) for x in (np.minimum(lifetime, censoring), readings))
        event = lifetime <= censoring
        curves.append([sl.kaplan_meier(time, event)(at), sl.nelson_aalen(time, event).survival(at)])
    assert 0 < np.min(curves) < 0.9
    np.testing.assert_array_equal(*curves)


def test_rounding_the_exits_up_hides_deaths() -> None:
    rng = np.random.default_rng(6)
    lifetime, censoring = rng.exponential(1 / 0.2, 200_000), rng.exponential(1 / 0.8, 200_000)
    na = sl.nelson_aalen(np.ceil(np.minimum(lifetime, censoring)), lifetime <= censoring)
    assert na(1) == pytest.approx(0.2 * (1 - np.exp(-1)), abs=0.002)

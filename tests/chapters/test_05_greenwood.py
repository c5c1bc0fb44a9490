import numpy as np
import pytest
from scipy import stats

import survlib as sl


def test_miniature(shown):
    data = sl.load_dataset("miniature")
    km = sl.kaplan_meier(data.temps, data.evenement)
    shown(km.std_error(km.event_times), "0.105 0.139 0.198 0.229")


def test_breast_cancer(shown):
    data = sl.load_dataset("cancersein")
    km = sl.kaplan_meier(data.temps, data.mort)
    shown(km.std_error([19, 22, 23, 25]), "0.0220 0.0307 0.0372 0.0424")


def test_drop_out(shown):
    data = sl.load_dataset("abandon_mensuel")
    km = sl.kaplan_meier(data.mois, data.abandon, weights=data.effectif)
    shown(km.std_error([0, 1, 2]), "0.00377 0.00650 0.01327")


def rounded_up(steps: int) -> sl.KaplanMeier:
    """The limiting curve when T and C are Exp(1) and min(T, C) is rounded up to 1/steps.

    The weights are the exact probabilities: deaths and censorings share each step's exits.
    """
    dates = np.arange(1, steps + 1) / steps
    exits = -np.diff(np.exp(-2 * np.r_[0, dates]))
    weights = np.round(1e9 * np.r_[exits / 2, exits / 2, np.exp(-2)])
    return sl.kaplan_meier(
        np.r_[dates, dates, 2], np.arange(2 * steps + 1) < steps, weights=weights
    )


def test_rounding_up_to_the_year_moves_the_limit(shown):
    shown([rounded_up(1)(1), np.exp(-1)], "0.568 0.368")


@pytest.mark.parametrize("steps", [12, 52, 365])
def test_the_rounding_bias_shrinks_with_the_step(steps):
    # A censored subject stays half a step too long, so that a share h/2 of the hazard is lost.
    assert 1 + np.log(rounded_up(steps)(1)) == pytest.approx(1 / (2 * steps), rel=0.01)


def test_a_coarse_grid_is_exact_when_subjects_leave_only_on_its_dates():
    lifetime, censoring = np.ceil(np.random.default_rng(5).exponential(size=(2, 100_000)))
    km = sl.kaplan_meier(np.minimum(lifetime, censoring), lifetime <= censoring)
    dates = np.array([1, 2, 3])
    assert np.all(abs(km(dates) - np.exp(-dates)) < 3 * km.std_error(dates))


def test_a_coarse_grid_is_exact_when_the_lost_are_censored_at_their_last_visit():
    lifetime, censoring = np.random.default_rng(5).exponential(size=(2, 100_000))
    lifetime, censoring = np.ceil(lifetime), np.floor(censoring)
    km = sl.kaplan_meier(np.minimum(lifetime, censoring), lifetime <= censoring)
    dates = np.array([1, 2, 3])
    assert np.all(abs(km(dates) - np.exp(-dates)) < 3 * km.std_error(dates))


def test_a_weekly_step_biases_a_very_large_cohort_by_more_than_its_error():
    km = rounded_up(52)
    error = km.std_error(1) * np.sqrt(1e9 / 100_000)
    assert (km(1) - np.exp(-1)) / error == pytest.approx(1.7, abs=0.05)


def test_the_actuarial_half_weight_reduces_the_rounding_bias():
    deaths = censored = (1 - np.exp(-2)) / 2
    assert np.exp(-1) < 1 - deaths / (1 - censored / 2) < rounded_up(1)(1) - 0.1


def test_the_actuarial_half_weight_worsens_the_bias_when_events_come_early_in_the_step():
    rng = np.random.default_rng(5)
    lifetime = np.where(rng.random(200_000) < 0.3, rng.uniform(0, 1 / 12, 200_000), 5)
    censoring = rng.uniform(0, 2, 200_000)
    time, died = np.minimum(lifetime, censoring), lifetime <= censoring
    assert sl.kaplan_meier(np.ceil(time), died)(1) == pytest.approx(0.706, abs=0.004)
    assert sl.life_table(time, died, [0, 1])(1) == pytest.approx(0.642, abs=0.004)


def test_rare_events_shrink_the_error_although_everyone_is_at_risk():
    deaths = np.arange(20)
    errors = sl.kaplan_meier(np.arange(1, 61), np.ones(60)).std_error(deaths)
    ratio = stats.binom.pmf(deaths, 60, 0.01) @ errors / np.sqrt(0.99 * 0.01 / 60)
    assert ratio == pytest.approx(0.65, abs=0.01)


def test_rare_survivors_inflate_the_error_where_it_is_defined():
    deaths = np.arange(60)
    errors = sl.kaplan_meier(np.arange(1, 61), np.ones(60)).std_error(deaths)
    mean = np.average(errors, weights=stats.binom.pmf(deaths, 60, 0.99))
    assert mean / np.sqrt(0.99 * 0.01 / 60) == pytest.approx(1.45, abs=0.01)


def test_late_entry_breaks_the_telescoping_without_any_censoring():
    km = sl.kaplan_meier([1, 3, 4, 5], [1, 1, 1, 1], entry=[0, 0, 2, 2])
    assert km(3) == pytest.approx(1 / 3)
    assert km.std_error(3) ** 2 == pytest.approx((1 / 2 + 1 / 6) / 9)
    assert km.std_error(3) ** 2 > 1.3 * km(3) * (1 - km(3)) / 4

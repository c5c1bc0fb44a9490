import numpy as np
import pandas as pd
import pytest
from scipy.integrate import quad
from scipy.special import gamma

import survlib as sl
from survlib.course import content
from survlib.course.grading.question import question_set

censure = content.load("explorers", "censure")
lois = content.load("explorers", "lois")

CLOSING = pd.Timestamp("1974-04-01")


def test_the_eight_files_at_two_years():
    eight = sl.load_dataset("greffe").iloc[[6, 13, 25, 32, 50, 81, 68, 83]]
    days = (eight.date_nouvelles - eight.date_origine).dt.days
    state = np.select([days > 730, eight.mort == 1], ["alive", "dead"], "unknown")
    assert " ".join(state) == "dead alive alive alive dead unknown unknown dead"
    assert (days[eight.mort == 1] > 730).mean() == 1 / 4


def test_means_of_the_four_laws_from_their_closed_forms(shown):
    weibull = [12 / np.log(2) ** (1 / k) * gamma(1 + 1 / k) for k in (1, 2, 0.5)]
    shown([*weibull, 12 * np.exp(0.5)], "17.31 12.77 49.95 19.78")


def test_the_naive_estimates_are_near_their_limits(shown):
    rng = np.random.default_rng(1)
    lifetime, censoring = rng.exponential(24, 20_000), rng.uniform(0, 60, 20_000)
    time, event = np.minimum(lifetime, censoring), lifetime <= censoring
    found = [np.mean(time > 24), np.mean(time[event] > 24), sl.kaplan_meier(time, event)(24)]

    def kept_beyond(t):
        return quad(lambda u: np.exp(-u / 24) * (1 - u / 60), t, 60)[0]

    limits = [np.exp(-1) * (1 - 24 / 60), kept_beyond(24) / kept_beyond(0), np.exp(-1)]
    assert found == pytest.approx(limits, abs=0.01)
    shown(found, "0.220 0.169 0.367")


def test_sensitivity_to_the_two_lost_patients(shown):
    data = sl.load_dataset("greffe")
    lost = (data.mort == 0) & (data.date_nouvelles < CLOSING)
    potential = (CLOSING - data.date_origine).dt.days
    worst = sl.kaplan_meier(data.jours + lost, (data.mort == 1) | lost)
    best = sl.kaplan_meier(np.where(lost, potential, data.jours), data.mort)
    assert lost.sum() == 2 and 1 / 4 < worst(730) < best(730) < 1 / 3
    shown([worst(730), best(730)], "0.277 0.290")


def test_an_immediate_death_of_the_lost_is_not_the_lowest_estimate():
    data = sl.load_dataset("greffe")
    lost = (data.mort == 0) & (data.date_nouvelles < CLOSING)
    at_once, late = (
        sl.kaplan_meier(np.where(lost, death, data.jours), (data.mort == 1) | lost)(730)
        for death in (data.jours + 1, np.maximum(data.jours + 1, 730))
    )
    assert 1 / 4 < late < at_once - 0.004


def test_dropping_the_censored_is_the_worse_bias_in_the_explorer():
    for n in (200, 20_000):
        marks = censure.scene(50, n).panels[0].marks[1:4]
        truth, as_deaths, dropped = (np.interp(12, *mark.coordinates) for mark in marks)
        assert dropped < as_deaths < truth - 0.1


def test_the_hazard_doubles_while_the_density_falls_fourfold_in_the_explorer():
    hazard, density = (m.coordinates for m in lois.scene("weibull", 2, 12).panels[1].marks[1:3])
    assert np.interp(24, *hazard) / np.interp(12, *hazard) == pytest.approx(2)
    assert np.interp(24, *density) / np.interp(12, *density) == pytest.approx(1 / 4)


def test_dropping_the_censored_overestimates_when_the_frail_are_withdrawn():
    lifetime = np.repeat([2, 2, 6], [30, 20, 50])
    censoring = np.repeat([1, np.inf], [30, 70])
    time, event = np.minimum(lifetime, censoring), lifetime <= censoring
    assert np.mean(time > 4) == np.mean(lifetime > 4) == 1 / 2
    assert [np.mean(time[event] > 4), sl.kaplan_meier(time, event)(4)] == pytest.approx([5 / 7] * 2)


def test_a_survey_on_one_day_favours_long_spells():
    start, length = np.meshgrid(np.arange(-23.5, 0), [2, 2, 2, 12])
    answer = question_set("durees")["durees/un-jour-donne"].form.answer
    assert length[start + length > 0].mean() == pytest.approx(answer)

"""Answers of the first chapters' questions, found again by another route than their own."""

from itertools import product

import numpy as np
import pytest
from scipy import optimize, stats

import survlib as sl
from survlib.course.grading.question import find_question


def answer(name):
    return find_question(name).form.answer


def test_the_smallest_proportion_alive_by_trying_every_fate():
    dead_before, unknown, seen_after = 6, 2 + 4, 3 + 1 + 4
    fates = product([0, 1], repeat=unknown)
    alive = [np.mean([0] * dead_before + [*fate] + [1] * seen_after) for fate in fates]
    assert answer("durees/encadrement") == pytest.approx(min(alive))


def test_the_weibull_survival_by_solving_for_its_scale():
    scale = optimize.brentq(lambda b: stats.weibull_min(0.5, scale=b).median() - 6, 1, 100)
    assert answer("durees/weibull") == pytest.approx(stats.weibull_min(0.5, scale=scale).sf(24))


def test_the_relative_error_of_a_rate_by_simulation():
    rng = np.random.default_rng(0)
    deaths, censored, _ = rng.multinomial(10_000, [0.0016, 0.4, 0.5984], size=200_000).T
    rates = deaths / (10_000 - censored / 2 - deaths / 2)
    expected = pytest.approx(rates.std() / rates.mean(), abs=0.002)
    assert answer("actuarielle/precision-du-taux") == expected


def test_slutsky_with_two_dependent_sequences():
    x = np.random.default_rng(0).normal(0, 2, 400_000)
    y = 3 + x / np.sqrt(10**6)
    assert answer("delta/slutsky") == pytest.approx(np.std(x * y + y), abs=0.03)


def test_breslow_stays_under_the_bound_in_such_a_cohort():
    """The deaths come as late as they can, which makes the gap the widest."""
    time = np.arange(1, 401)
    event = (time > 357) & (time <= 387)
    km, breslow = sl.kaplan_meier(time, event), sl.nelson_aalen(time, event).survival(388)
    assert km.table.at_risk_at(388) == 13 and km(388) == pytest.approx(0.30, abs=0.005)
    assert km(388) < breslow < answer("nelson-aalen/ecart-maximal") == pytest.approx(0.34)


def test_the_monte_carlo_error_from_the_successes_themselves():
    successes = np.repeat([1, 0, 0], [1780, 120, 100])
    assert answer("intervalles/monte-carlo") == pytest.approx(stats.sem(successes, ddof=0))
    assert 0.95 - successes.mean() > 8 * stats.sem(successes)

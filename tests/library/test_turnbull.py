import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.optimize import isotonic_regression

import survlib as sl


def test_by_hand():
    fit = sl.turnbull([0, 1, 3, 4], [2, 5, 6, np.inf])
    assert (fit.lower.tolist(), fit.upper.tolist()) == ([1, 4], [2, 5])
    assert_allclose(fit([0, 1, 1.5, 2, 4, 4.5, 5]), [1, 1, np.nan, 2 / 3, 2 / 3, np.nan, 0])
    assert fit.log_likelihood == pytest.approx(np.log(4 / 27))


def test_an_interval_is_open_on_the_left_and_closed_on_the_right():
    fit = sl.turnbull([0, 0.3, 0.1 + 0.2], [0.3, 0.3, 1])
    assert_allclose([fit.lower, fit.upper, fit.mass], [[0.3, 0.3], [0.3, 1], [2 / 3, 1 / 3]])
    assert fit(0.3) == pytest.approx(1 / 3)


@pytest.mark.parametrize("lower, upper", [(0, 0), (2, 2), (0, 3), (2, np.inf), (0, np.inf)])
def test_one_subject(lower, upper):
    fit = sl.turnbull([lower], [upper])
    assert fit.to_frame().to_numpy().tolist() == [[lower, upper, 1, 0]]


def test_right_censoring_gives_kaplan_meier(tied):
    time, event = tied["time"], tied["event"]
    fit, t = sl.turnbull(time, np.where(event, time, np.inf)), np.arange(0, 20, 0.5)
    assert_allclose(fit(t), sl.kaplan_meier(time, event)(t), atol=1e-7)


def test_one_visit_each_gives_the_isotonic_regression(rng):
    visit = np.sort(rng.uniform(0, 3, 2000))
    seen = rng.exponential(size=2000) <= visit
    fit = sl.turnbull(np.where(seen, 0, visit), np.where(seen, visit, np.inf))
    assert_allclose(1 - fit(visit), isotonic_regression(1.0 * seen).x, atol=1e-7)


def test_no_mass_anywhere_would_raise_the_likelihood(rng):
    life, counts = rng.weibull(1.5, 300), rng.integers(0, 4, 300)
    lower = np.maximum(life - rng.exponential(0.4, 300), 0)
    upper = np.where(rng.random(300) < 0.3, np.inf, life + rng.exponential(0.4, 300))
    fit = sl.turnbull(lower, upper, weights=counts)
    lower, upper = lower.repeat(counts), upper.repeat(counts)
    p = fit(lower) - fit(upper)
    assert fit.log_likelihood == pytest.approx(np.log(p).sum())
    inside = (lower < upper[:, None]) & (upper[:, None] <= upper)
    assert np.max(inside @ (1 / p)) == pytest.approx(counts.sum(), rel=1e-7)


def test_radiotherapy_alone():
    df = sl.load_dataset("retraction").query("chimio == 0")
    survival = sl.turnbull(df.apres, df.avant)([12, 25, 34, 40])
    assert_allclose(survival, [0.761, 0.668, 0.586, 0.466], atol=5e-4)


def test_the_plot_has_a_box_where_the_curve_is_unknown():
    import matplotlib.pyplot as plt

    ax = sl.turnbull([1, 3, 4], [2, 3, np.inf]).plot()
    (box,) = ax.collections
    assert_allclose(box.get_paths()[0].get_extents().get_points(), [[1, 2 / 3], [2, 1]])
    assert np.nanmax(ax.lines[0].get_xdata()) == 4
    plt.close(ax.figure)

import numpy as np
import pytest
from scipy.stats import binom

import survlib as sl
from survlib.course import content

largeur = content.load("explorers", "largeur")


def table_of(counts):
    total = counts.groupby("debut")[["evenements", "censures"]].sum()
    breaks = [*total.index, counts.fin.max()]
    return sl.life_table_from_counts(total.evenements, total.censures, breaks)


@pytest.fixture(scope="module")
def breast():
    return table_of(sl.load_dataset("cancersein_groupe"))


def test_breast_cancer(shown, breast):
    rows = breast.to_frame()
    shown(rows.survival[:10], "1.000 0.998 0.983 0.966 0.935 0.919 0.904 0.872 0.872 0.859")
    shown(breast.std_error([12, 24, 36]), "0.00124 0.00408 0.00605")
    shown([rows.density[1], rows.hazard[1]], "0.001267 0.001279")


def test_drop_out(shown):
    table, months = table_of(sl.load_dataset("abandon")), [12, 24, 36]
    shown(table(months), "0.777 0.691 0.622")
    shown(table.std_error(months), "0.0256 0.0284 0.0298")
    shown(table.interval(12, method="plain"), "0.727 0.827")


@pytest.mark.parametrize(
    "sex, published", [("homme", "0.807 0.719 0.649"), ("femme", "0.755 0.669 0.602")]
)
def test_drop_out_by_sex(shown, sex, published):
    counts = sl.load_dataset("abandon")
    shown(table_of(counts[counts.sexe == sex])([12, 24, 36]), published)


def test_tree(shown):
    table = table_of(sl.load_dataset("tree"))
    shown(table([2, 3, 4, 5, 6]), "0.935 0.891 0.862 0.846 0.837")
    shown(table.std_error([2, 6]), "0.00478 0.00798")


def test_rate_used_as_a_probability(shown, breast):
    wrong = np.cumprod(1 - 12 * breast.to_frame().hazard.to_numpy())
    shown(wrong[[0, 1, 2, -1]], "0.9982 0.9829 0.9657 0.8577")


def test_mean_and_the_curve_forced_to_zero(shown, breast):
    forced = np.append(breast.to_frame().survival, 0)
    shown([breast.mean(), np.trapezoid(forced, breast.breaks)], "131.5 126.3")


def test_first_decile_and_the_row_number_read_as_a_time(shown, breast):
    seventh, eighth = breast.to_frame().survival[6:8].round(3)
    wrong = 7 + (seventh - 0.9) / (seventh - eighth)
    shown([breast.quantile(0.1) / 12, wrong], "6.13 7.125")


def test_limit_of_the_estimated_probability(shown):
    """Uniform events and censorings, each in the interval with probability 1/2: q* = 6/13."""
    lifetime, censoring = np.random.default_rng(2).uniform(0, 2, (2, 400_000))
    table = sl.life_table(np.minimum(lifetime, censoring), lifetime <= censoring, [0, 1])
    assert 1 - table(1) == pytest.approx(6 / 13, abs=0.003)
    shown(6 / 13, "0.4615")


def test_narrow_intervals_blur_the_hazard_and_spare_the_survival():
    narrow, wide = largeur.table_of(5), largeur.table_of(180)
    assert narrow.std_error(360) == pytest.approx(wide.std_error(360), rel=0.02)
    assert narrow.to_frame().hazard_se.median() > 4 * wide.to_frame().hazard_se.max()
    assert largeur.table_of(30).quantile(0.5) == pytest.approx(narrow.quantile(0.5), abs=3)


def test_intervals_finer_than_the_dates_keep_the_bias():
    grid = (np.arange(200) + 0.5) / 100
    lifetime, censoring = (x.ravel() for x in np.meshgrid(grid, grid + 0.001))
    time, event = np.minimum(lifetime, censoring), lifetime <= censoring
    fine = np.linspace(0, 1, 13)
    assert sl.life_table(time, event, fine)(1) == pytest.approx(1 / 2, abs=0.003)
    assert sl.life_table(np.floor(time), event, fine)(1) == pytest.approx(7 / 13, abs=0.003)


def test_under_heavy_censoring_uneven_deaths_bias_the_survival_at_the_bound():
    """Half die at 0.9; censoring is uniform on [0, 1], as H1 asks."""
    lifetime, censoring = (x.ravel() for x in np.meshgrid([0.9, 5], (np.arange(100) + 0.5) / 100))
    table = sl.life_table(np.minimum(lifetime, censoring), lifetime <= censoring, [0, 1])
    assert table(1) - 0.5 > 0.4 and 1 - table(0.5) < 0.05


@pytest.mark.parametrize(("expected_deaths", "coverage"), [(50, 0.942), (5, 0.871)])
def test_the_plain_interval_needs_events_rather_than_subjects(expected_deaths, coverage):
    truth, deaths = 1 - expected_deaths / 1000, np.arange(1, 120)  # no death: no coverage
    lower, upper = np.transpose(
        [
            sl.life_table_from_counts([d], [0], [0, 1], n=1000).interval(1, method="plain")
            for d in deaths
        ]
    )
    covered = (lower <= truth) & (truth <= upper)
    assert binom.pmf(deaths, 1000, 1 - truth) @ covered == pytest.approx(coverage, abs=0.001)


def test_one_or_two_deaths_put_the_plain_interval_too_high():
    lower = [
        sl.life_table_from_counts([d], [0], [0, 1], n=1000).interval(1, method="plain")[0]
        for d in (1, 2, 3)
    ]
    assert lower[0] > lower[1] > 0.995 > lower[2]
    assert binom.pmf([1, 2], 1000, 0.005).sum() > 0.9 * (1 - 0.871)


def test_under_heavy_censoring_narrow_intervals_trade_bias_for_variance():
    rng = np.random.default_rng(2)
    lifetime, censoring = rng.exponential(2, 100_000), rng.uniform(0, 1.1, 100_000)
    time, event = np.minimum(lifetime, censoring), lifetime <= censoring
    wide, narrow = (sl.life_table(time, event, np.linspace(0, 1, k + 1)) for k in (1, 50))
    assert narrow.std_error(1) > 1.3 * wide.std_error(1)
    assert narrow(1) == pytest.approx(np.exp(-0.5), abs=0.01)
    assert wide(1) > np.exp(-0.5) + 0.03


def test_twenty_subjects_often_leave_the_hazard_without_a_standard_error():
    rng = np.random.default_rng(0)
    lifetime, censoring = rng.exponential(60, (400, 20)), rng.uniform(0, 96, (400, 20))
    errors = [
        sl.life_table(np.minimum(t, c), t <= c, [0, 36, 48]).to_frame().hazard_se.get(1, np.nan)
        for t, c in zip(lifetime, censoring, strict=True)
    ]
    assert np.isnan(errors).mean() == pytest.approx(0.31, abs=0.06)

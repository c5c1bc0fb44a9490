"""Chapter 19. The figures were computed with R (glm, lm, svd, poisson.test); none is published."""

import numpy as np
import pytest
from scipy import stats

import survlib as sl
from survlib.course.exploring.explorer import find_explorer

MEN = sl.load_dataset("danemark").query("sexe == 'homme' and age <= 98")
YEAR = MEN.query("annee == 2012 and age >= 30")
X, D, E = (YEAR[name].to_numpy() for name in ("age", "deces", "exposition"))
FRANCE = sl.load_dataset("tables_france")
TH = sl.mortality_table(FRANCE.age, survivors=FRANCE.th_00_02)
FITS = {
    "gompertz": sl.makeham(X, D, E, constant=False),
    "makeham": sl.makeham(X, D, E),
    "whittaker": sl.whittaker_henderson(X, D, E, 1e5),
    "smr": sl.smr(X, D, E, TH),
    "brass": sl.brass(X, D, E, TH),
}


def test_the_crude_rates(shown):
    shown([len(X), *divmod(D.sum(), 1000), (D / E)[35]], "69 25 410 0.01451")
    assert (D / E)[38 - 30] < (D / E)[37 - 30]
    assert np.all(np.diff((D / E)[(X >= 51) & (X <= 86)]) > 0)


def test_the_two_laws(shown):
    law, errors = FITS["gompertz"].parameters, FITS["gompertz"].std_error
    shown([*np.log([law["b"], law["c"]]), errors["c"] / law["c"]], "-10.7644 0.10044 0.00050")
    law = FITS["makeham"].parameters
    shown([law["a"] * 1e4, law["b"] * 1e5, law["c"]], "1.509 1.888 1.10717")


@pytest.mark.parametrize(
    ("name", "figures"),
    [
        ("gompertz", "0.01521 145.1 67.0 43 18"),
        ("makeham", "0.01501 137.1 66.0 36 23"),
        ("whittaker", "0.01480 52.1 62.6 34 32"),
        ("smr", "0.01534 571.3 68 27 8"),
        ("brass", "0.01407 164.3 67 29 15"),
    ],
)
def test_the_five_tables(shown, name, figures):
    tests = FITS[name].validation()
    pearson = tests.chi_square
    shown([FITS[name].mu[35], pearson.statistic, pearson.df, tests.above, tests.runs], figures)
    assert (pearson.pvalue > 0.05) == (name == "whittaker")


def test_makeham_passes_the_signs_and_fails_pearson(shown):
    tests = FITS["makeham"].validation()
    shown([tests.sign_pvalue, tests.chi_square.pvalue * 1e7], "0.81 6.7")


def test_degrees_of_freedom_and_overfitting(shown):
    fits = [sl.whittaker_henderson(X, D, E, h) for h in (10, 1e3, 1e5)]
    shown([fit.df for fit in fits], "55.6 19.5 6.4")
    shown(fits[0].validation().chi_square.statistic, "4.3")


def test_unweighted_least_squares(shown):
    expected = E @ np.exp(np.polyval(np.polyfit(X, np.log(D / E), 1), X))
    shown(divmod(expected, 1000), "25 907")


def test_positioning(shown):
    ratio, expected = FITS["smr"], -E * np.log(1 - TH.q[X])
    shown(divmod(expected.sum(), 1000), "28 724.9")
    shown([ratio.value, ratio.lower, ratio.upper], "0.8846 0.8738 0.8955")
    shown([D[part].sum() / expected[part].sum() for part in (X < 60, X >= 60)], "0.670 0.931")
    shown(D.sum() / (E @ TH.q[X]), "0.915")
    shown([FITS["brass"].parameters[name] for name in "ab"], "0.2108 1.1041")


def test_closing(shown):
    closed = sl.close_table(X, 1 - np.exp(-D / E))
    shown([closed.c, *closed.q[[100 - 30, 110 - 30]]], "-0.001068 0.382 0.652")
    shown([FITS["whittaker"].q[-1], closed.q[99 - 30]], "0.367 0.358")


def test_gompertz_outside_its_ages(shown):
    mu = -np.log(1 - TH.q[:91])
    line = stats.linregress(np.arange(40, 91), np.log(mu[40:]))
    shown(np.exp(line.intercept + line.slope * np.array([20, 0])), "0.00042 0.00008")
    shown(mu[[20, 0]], "0.00102 0.0049")


def test_lee_carter(shown):
    cells = MEN.query("age >= 50").sort_values(["age", "annee"])
    logs = np.log(cells.deces / cells.exposition).to_numpy().reshape(49, 39)
    a = logs.mean(axis=1, keepdims=True)
    values, vectors = np.linalg.eigh((logs - a) @ (logs - a).T)
    b = vectors[:, -1] / vectors[:, -1].sum()
    k = b @ (logs - a) / (b @ b)
    drift = np.diff(k).mean()
    shown([100 * values[-1] / values.sum(), k[0], k[-1], drift], "83.9 6.842 -14.994 -0.5746")
    for step, figures in [(0, "17.24 14.65"), (drift, "18.10 15.22")]:
        alive, lived, price = 1, 0, 0
        for j in range(34):
            mu = np.exp(a[15 + j, 0] + b[15 + j] * (k[-1] + j * step))
            lived, price = lived - alive * np.expm1(-mu) / mu, price + alive / 1.02**j
            alive *= np.exp(-mu)
        shown([lived, price], figures)


def test_the_remainder_of_makehams_differences_lies_between_two_cumulative_hazards():
    a, b, c, ages = 0.002, 2e-5, 1.11, np.arange(30, 111)
    q = 1 - np.exp(-a) * np.exp(-b / np.log(c)) ** (c**ages * (c - 1))
    remainder = ages[:-1] * np.log(c) + np.log(b * (c - 1) ** 2 / np.log(c) / np.diff(q))
    assert np.all((-np.log(1 - q[:-1]) < remainder) & (remainder < -np.log(1 - q[1:])))


def test_smoothing_logarithms_expects_too_many_deaths_when_they_are_rare():
    assert 1 < FITS["whittaker"].expected.sum() / D.sum() < 1.002
    draws = np.random.default_rng(1).poisson(FITS["whittaker"].expected / 250, (40, 69))
    excess = [sl.whittaker_henderson(X, d, E / 250, 1e4).expected.sum() / d.sum() for d in draws]
    assert min(excess) > 1.1


def test_a_smoothed_table_need_not_increase():
    assert np.diff(sl.whittaker_henderson(X, D, E, 10).mu).min() < 0
    assert np.diff(FITS["whittaker"].mu).min() > 0


def test_the_library_rejects_as_often_as_the_page_says(shown):
    draws = np.random.default_rng(19).poisson(FITS["gompertz"].expected, (1000, 69))
    tests = [sl.whittaker_henderson(X, deaths, E, 1e5).validation() for deaths in draws]
    pvalues = [(t.chi_square.pvalue, t.sign_pvalue, t.runs_pvalue) for t in tests]
    shown(100 * np.mean(np.array(pvalues) < 0.05, axis=0), "3.9 0.2 0.7")


def test_a_smoother_leaves_less_than_n_minus_its_trace():
    expected = FITS["gompertz"].expected
    second = np.diff(np.eye(69), 2, axis=0)
    hat = np.linalg.solve(np.diag(expected) + 1e3 * second.T @ second, np.diag(expected))
    draws = np.random.default_rng(2).poisson(expected, (300, 69))
    mean = np.mean([np.sum(sl.whittaker_henderson(X, d, E, 1e3).residuals ** 2) for d in draws])
    assert mean == pytest.approx(69 - 2 * np.trace(hat) + np.trace(hat @ hat), abs=1.5)
    assert mean < 69 - np.trace(hat) - 3


def test_five_expected_deaths_a_class_are_enough_for_pearson_but_not_for_the_signs():
    expected = 5.05
    draws = np.random.default_rng(3).poisson(expected, (10_000, 30))
    pearson = stats.chi2.sf(np.sum((draws - expected) ** 2 / expected, axis=1), 30)
    assert np.mean(pearson < 0.05) == pytest.approx(0.05, abs=0.015)
    above = np.sum(draws > expected, axis=1)
    assert np.mean(2 * stats.binom.cdf(np.minimum(above, 30 - above), 30, 0.5) < 0.05) > 0.15


def test_the_other_half_prefers_a_line_to_the_crude_rates_and_a_smoother_to_both():
    marks = find_explorer("lissage").draw(power=8).panels[1].marks
    own, other = (mark.coordinates[1] for mark in marks[:2])
    assert np.all(np.diff(own) > 0)
    assert other[-1] < other[0] and other.argmin() in (4, 5)


def test_the_smr_wins_in_small_portfolios_only():
    marks = find_explorer("positionnement").draw(size=50).panels[1].marks
    sizes = np.exp(marks[0].coordinates[0]).round()
    smr, smoother, law = (mark.coordinates[1] for mark in marks[:3])
    assert list(sizes[smr < smoother]) == [50, 100, 200, 500]
    assert list(sizes[smr < law]) == [50, 100, 200]
    assert law[1] < smoother[1]

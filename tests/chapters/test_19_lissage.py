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
CELLS = MEN.query("age >= 50").sort_values(["age", "annee"])
LOGS = np.log(CELLS.deces / CELLS.exposition).to_numpy().reshape(49, 39)


def five_tables(*data):
    return {
        "gompertz": sl.makeham(*data, constant=False),
        "makeham": sl.makeham(*data),
        "whittaker": sl.whittaker_henderson(*data, 1e5),
        "smr": sl.smr(*data, TH),
        "brass": sl.brass(*data, TH),
    }


FITS = five_tables(X, D, E)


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


def lee_carter(logs):
    a = logs.mean(axis=1, keepdims=True)
    values, vectors = np.linalg.eigh((logs - a) @ (logs - a).T)
    b = vectors[:, -1] / vectors[:, -1].sum()
    return a[:, 0], b, b @ (logs - a) / (b @ b), 100 * values[-1] / values.sum()


def lived_and_price(logs):
    alive, lived, price = 1, 0, 0
    for j, mu in enumerate(np.exp(logs[65 - 50 :])):
        lived, price = lived - alive * np.expm1(-mu) / mu, price + alive / 1.02**j
        alive *= np.exp(-mu)
    return lived, price


def column_and_diagonal(a, b, k):
    ahead = np.arange(len(a)) - (65 - 50)
    return [lived_and_price(a + b * (k[-1] + step * ahead)) for step in (0, np.diff(k).mean())]


def test_lee_carter(shown):
    a, b, k, share = lee_carter(LOGS)
    shown([share, k[0], k[-1], np.diff(k).mean()], "83.9 6.842 -14.994 -0.5746")
    shown(np.ravel(column_and_diagonal(a, b, k)), "17.24 14.65 18.10 15.22")


def test_lee_carter_overstates_the_old_ages_of_2012(shown):
    a, b, k, _ = lee_carter(LOGS)
    shown(lived_and_price(LOGS[:, -1])[0], "17.40")
    assert np.mean((a + b * k[-1] > LOGS[:, -1])[70 - 50 : 95 - 50]) > 0.8


def test_no_verdict_rests_on_age_98(shown):
    def verdicts(fit):
        tests = fit.validation()
        pvalues = tests.chi_square.pvalue, tests.deviance.pvalue
        return [p < 0.05 for p in (*pvalues, tests.sign_pvalue, tests.runs_pvalue)]

    shown(E[-1], "206")
    shorter = five_tables(X[:-1], D[:-1], E[:-1])
    for name, fit in FITS.items():
        assert verdicts(shorter[name]) == verdicts(fit)
    shown([np.sum(shorter[name].residuals ** 2) for name in ("makeham", "whittaker")], "136.7 50.3")


def test_the_closing_does_not_rest_on_age_98(shown):
    closed = sl.close_table(X[:-1], 1 - np.exp(-D / E)[:-1]).q
    q = np.r_[sl.whittaker_henderson(X[:-1], D[:-1], E[:-1], 1e5).q, closed[98 - 30 :]]
    annuity = 1 + np.cumprod((1 - q[95 - 30 :]) / 1.02).sum()
    shown([q[100 - 30], annuity, q[97 - 30], q[98 - 30]], "0.383 2.962 0.342 0.335")


def test_the_projection_does_not_rest_on_age_98(shown):
    a, b, k, share = lee_carter(LOGS[:-1])
    (_, column), (_, diagonal) = column_and_diagonal(a, b, k)
    shown([share, np.diff(k).mean(), 100 * (diagonal / column - 1)], "87.2 -0.5736 3.9")


def test_the_starting_values_depend_on_the_ages_chosen(shown):
    steps = np.diff(1 - np.exp(-D / E))
    ranges = [np.arange(first, 86) for first in (51, 60)]
    slopes = [stats.linregress(ages, np.log(steps[ages - 30])).slope for ages in ranges]
    shown(np.exp(slopes), "1.107 1.129")


def test_weighting_by_rare_deaths_overstates_the_total_more_than_not_weighting():
    def excess(deaths, power):
        seen, exposure = deaths > 0, E / 100
        logs = np.log(deaths[seen] / exposure[seen])
        line = np.polyfit(X[seen], logs, 1, w=deaths[seen] ** power)
        return exposure @ np.exp(np.polyval(line, X)) / deaths.sum() - 1

    draws = np.random.default_rng(4).poisson(FITS["gompertz"].expected / 100, (100, 69))
    weighted, plain = (np.mean([excess(d, power) for d in draws]) for power in (0.5, 0))
    assert weighted > 0.1 and abs(plain) < 0.05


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

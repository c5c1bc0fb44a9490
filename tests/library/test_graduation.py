"""Graduation, positioning and their tests: fractions by hand, properties, refusals, then R."""

import itertools
import pickle
from fractions import Fraction

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from scipy.optimize import minimize

import survlib as sl

FLAT = sl.mortality_table(range(60, 70), q=np.full(10, 1 - np.exp(-0.01)))
RISING = sl.mortality_table(range(60, 70), q=[0, *np.linspace(0.01, 0.03, 8), 1])
X, D, E = [61, 62, 63, 64], [10, 14, 25, 41], [1000] * 4
METHODS = {
    "gompertz": lambda data, reference: sl.makeham(*data, constant=False),
    "makeham": lambda data, reference: sl.makeham(*data),
    "whittaker_2": lambda data, reference: sl.whittaker_henderson(*data, 1000),
    "whittaker_3": lambda data, reference: sl.whittaker_henderson(*data, 1e5, order=3),
    "smr": lambda data, reference: sl.smr(*data, reference, level=0.9),
    "brass": lambda data, reference: sl.brass(*data, reference),
}
CASES = ["men", "women", "men_1985", *(f"small_{seed}" for seed in range(1, 6))]


def french(name):
    tables = sl.load_dataset("tables_france")
    return sl.mortality_table(tables.age, survivors=tables[name])


@pytest.fixture(scope="module")
def men():
    rows = sl.load_dataset("danemark").query("sexe == 'homme' & annee == 2012 & 30 <= age <= 98")
    return rows.age, rows.deces, rows.exposition


@pytest.fixture
def portfolio(rng):
    age, exposure = np.arange(40, 91), rng.uniform(20, 200, 51)
    return age, rng.poisson(exposure * (0.001 + 3e-5 * 1.1**age)), exposure


def against_flat(deaths):
    return sl.smr(range(60, 60 + len(deaths)), deaths, [1000] * len(deaths), FLAT)


def test_makeham_through_three_ages():
    fit = sl.makeham([0, 1, 2], [30, 50, 130], [1000] * 3)
    assert fit.parameters == pytest.approx({"a": 7 / 300, "b": 1 / 300, "c": 4})
    assert_allclose(fit.q, 1 - np.exp([-0.03, -0.05, -0.13]))


def test_gompertz_through_two_ages():
    fit = sl.makeham([0, 1], [40, 10], [100, 100], constant=False)
    assert fit.parameters == pytest.approx({"b": 4 / 5, "c": 1 / 4})
    assert fit.std_error["c"] == pytest.approx(np.sqrt(1 / 40 + 1 / 10) / 4)
    assert sl.makeham(X, [5] * 4, E, constant=False).parameters["c"] == pytest.approx(1)


def test_makeham_on_its_boundary_is_gompertz():
    concave = X, [10, 30, 45, 50], E
    fit, gompertz = sl.makeham(*concave), sl.makeham(*concave, constant=False)
    assert fit.parameters == pytest.approx({"a": 0, **gompertz.parameters})
    assert fit.std_error == pytest.approx({"a": np.nan, **gompertz.std_error}, nan_ok=True)
    assert fit.df == 2
    assert "maximum au bord" in repr(fit) and "au bord" not in repr(gompertz)


def test_no_start_beats_makeham(portfolio):
    age, deaths, exposure = portfolio
    fit = sl.makeham(*portfolio)

    def loss(mu):
        return exposure @ mu - deaths @ np.log(mu)

    for start in ([0, -4, 1], [10, -6, 3], [10, -5, -1]):
        other = minimize(
            lambda p: loss(p[0] / 1000 + np.exp(p[1] + p[2] * (age - 70) / 10)),
            start,
            bounds=[(0, 100), (-30, 0), (-9, 9)],
        )
        assert loss(fit.mu) <= other.fun + 1e-9
    a, b, c = fit.parameters.values()
    assert_allclose(fit.mu, a + b * c ** (age + 0.5))


def test_makeham_takes_the_higher_of_two_peaks():
    """A bathtub has a peak with c < 1 and one with c > 1."""
    bathtub = np.array([60, 35, 22, 20, 20, 24, 40, 80])
    rising, falling = (sl.makeham(range(8), d, [1000] * 8) for d in (bathtub, bathtub[::-1]))
    assert rising.parameters["c"] > 1
    assert_allclose(falling.mu, rising.mu[::-1])


def test_whittaker_by_hand():
    """With W = I and one difference k, the smoother is I − h k k′ / (1 + 6h)."""
    fit = sl.whittaker_henderson([0, 1, 2], [1, 1, 1], np.exp([3, 1, 6]), 1)
    assert_allclose(np.log(fit.mu), [-2, -3, -5])
    assert fit.df == pytest.approx(15 / 7)


@pytest.mark.parametrize("order", [1, 2, 3])
def test_whittaker_keeps_the_weighted_moments(portfolio, order):
    age, deaths, exposure = portfolio
    mu, seen = sl.whittaker_henderson(*portfolio, 300, order=order).mu, deaths > 0
    gaps = deaths[seen] * np.log(deaths / (exposure * mu), where=seen, out=np.zeros(51))[seen]
    moments = gaps @ np.vander((age[seen] - 65) / 25, order + 1, increasing=True)
    assert_allclose(moments[:-1], 0, atol=1e-9)
    assert abs(moments[-1]) > 1e-4


def test_whittaker_between_its_two_limits(men):
    age, deaths, exposure = men
    crude = sl.whittaker_henderson(*men, 0)
    assert_allclose([*crude.mu, crude.df], [*deaths / exposure, 69], rtol=1e-12)
    for order, h in itertools.product([1, 2, 3, 4], [1e24, 1e300]):
        fit = sl.whittaker_henderson(*men, h, order=order)
        limit = np.polynomial.Polynomial.fit(age, np.log(crude.mu), order - 1, w=np.sqrt(deaths))
        assert_allclose([*np.log(fit.mu), fit.df], [*limit(age), order], rtol=1e-8)


@pytest.mark.parametrize("h", [1e-14, 1, 1e8, 1e14])
@pytest.mark.parametrize("order", [2, 4])
def test_whittaker_against_exact_arithmetic(h, order):
    deaths = np.array([0, 3, 1, 0, 0, 7, 2, 40, 900, 0, 15, 4, 0, 0])
    n, y = deaths.size, np.log(np.maximum(deaths, 1) / 1000)
    K, W = np.diff(np.eye(n, dtype=int), order, axis=0), np.diag(deaths).astype(object)
    rows = np.hstack([W + Fraction(h) * (K.T @ K).astype(object), W])
    for i in range(n):  # Gauss-Jordan, in fractions
        pivot = rows[i] / rows[i, i]
        rows -= np.outer(rows[:, i], pivot)
        rows[i] = pivot
    hat = rows[:, n:].astype(float)
    fit = sl.whittaker_henderson(range(n), deaths, [1000] * n, h, order=order)
    assert_allclose([*np.log(fit.mu), fit.df], [*hat @ y, hat.trace()], rtol=1e-10)
    assert "poids nul pour 6 âges sans décès" in repr(fit)


def test_smr_by_hand():
    fit = against_flat([4, 12])
    assert fit.parameters == pytest.approx({"smr": 4 / 5}) == {"smr": fit.value}
    assert fit.std_error == pytest.approx({"smr": 1 / 5})
    assert_allclose([fit.expected, fit.residuals], [[8, 8], [-(2**0.5), 2**0.5]])


def test_an_smr_without_deaths_has_an_upper_bound():
    fit = against_flat([0, 0])
    assert_allclose([fit.value, fit.lower, fit.upper], [0, 0, -np.log(0.025) / 20])
    assert "0 décès pour 20,0 selon la référence" in repr(fit)


def test_brass_recovers_an_exact_relation():
    odds = 2 * (RISING.q[1:5] / (1 - RISING.q[1:5])) ** 1.5
    fit = sl.brass(X, [3, 0, 5, 9], [3, 1, 5, 9] / np.log1p(odds), RISING)
    assert fit.parameters == pytest.approx({"a": np.log(2), "b": 1.5})
    assert_allclose(fit.q, odds / (1 + odds))
    assert np.isnan(sl.brass(X, [3, 0, 0, 9], E, RISING).std_error["b"])


def test_validation_by_hand():
    """Ten deaths are expected at each age; the signs are + + 0 + − −."""
    deaths = np.array([13, 14, 10, 13, 9, 1])
    tests = against_flat(deaths).validation()
    assert (tests.chi_square.statistic, tests.chi_square.df) == pytest.approx((116 / 10, 5))
    assert tests.deviance.statistic == pytest.approx(2 * deaths @ np.log(deaths / 10))
    assert (tests.above, tests.sign_pvalue, tests.runs) == pytest.approx((3, 1, 2))
    assert (tests.expected_runs, tests.runs_pvalue) == pytest.approx((17 / 5, 2 / 10))
    assert_allclose(tests.to_frame().expected, [5, 5, 1, 5 / 2, 17 / 5])


@pytest.mark.parametrize("above", [1, 3, 4])
def test_the_law_of_runs_by_enumeration(above):
    orders = [np.isin(range(8), rows) for rows in itertools.combinations(range(8), above)]
    runs = np.array([len(list(itertools.groupby(order))) for order in orders])
    for order, count in zip(orders, runs, strict=True):
        tests = against_flat(5 + order).validation()
        found = tests.runs, tests.expected_runs, tests.runs_pvalue
        assert found == pytest.approx((count, runs.mean(), np.mean(runs <= count)))


def test_residuals_on_one_side_or_on_none():
    tests = sl.whittaker_henderson(range(8), [1] + [0] * 7, [50] * 8, 1, order=1).validation()
    assert (tests.above, tests.runs, tests.expected_runs, tests.runs_pvalue) == (0, 1, 1, 1)
    assert tests.sign_pvalue == pytest.approx(2 / 2**7)
    tests = against_flat([7, 7, 7]).validation()
    assert (tests.runs, tests.expected_runs, tests.runs_pvalue, tests.sign_pvalue) == (0, 0, 1, 1)
    assert tests.deviance.pvalue == pytest.approx(1)


@pytest.mark.parametrize("method", METHODS)
def test_an_age_without_exposure_changes_nothing(method):
    fit = METHODS[method]((X, D, E), RISING)
    longer = METHODS[method](([*X, 65], [*D, 0], [*E, 0]), RISING)
    assert_allclose(longer.mu[:-1], fit.mu)
    assert longer.mu[-1] > 0 and np.isnan(longer.residuals[-1])
    pd.testing.assert_frame_equal(longer.validation().to_frame(), fit.validation().to_frame())


def test_results_are_frozen_and_print_in_french(men):
    fit = sl.makeham(*men)
    fit.parameters["c"] = 0
    with pytest.raises(ValueError, match="read-only"):
        fit.mu[0] = 0
    assert "c = 1,10717" in repr(pickle.loads(pickle.dumps(fit)))
    assert repr(fit.validation().chi_square).split()[-5:-3] == ["137,091", "66"]
    smooth = sl.whittaker_henderson(*men, 1e5).validation().chi_square
    assert repr(smooth).split()[-3:] == ["52,052", "62,6", "0,826"]


def test_the_figures_of_the_chapter(men):
    th = french("th_00_02")
    fits = [
        (sl.makeham(*men, constant=False), [0.01521, 145.1, 67, 43, 18]),
        (sl.makeham(*men), [0.01501, 137.1, 66, 36, 23]),
        (sl.whittaker_henderson(*men, 1e5), [0.01480, 52.1, 62.6, 34, 32]),
        (sl.smr(*men, th), [0.01534, 571.3, 68, 27, 8]),
        (sl.brass(*men, th), [0.01407, 164.3, 67, 29, 15]),
    ]
    for fit, figures in fits:
        tests = fit.validation()
        found = [fit.mu[35], tests.chi_square.statistic, tests.chi_square.df, tests.above]
        assert [*map(round, found, [5, 1, 1, 0]), tests.runs] == figures
    assert [round(sl.whittaker_henderson(*men, h).df, 1) for h in (10, 1000)] == [55.6, 19.5]
    closed = sl.close_table(men[0], 1 - np.exp(-men[1] / men[2]))
    assert [round(closed.c, 6), *closed.q[[70, 80]].round(3)] == [-0.001068, 0.382, 0.652]


@pytest.mark.parametrize("method", ["makeham", "whittaker_2", "smr", "brass"])
@pytest.mark.parametrize(
    "data, message",
    [
        (([61, 63, 62, 64], D, E), "L'âge diminue à la ligne 3"),
        (([61, 62, 61, 62], D, E), "se répète aux lignes 3 et 4"),
        (([61.5, 62, 63, 64], D, E), "« ages » n'est pas entier"),
        (([61, 62, 63, 1e30], D, E), "démesuré"),
        ((X, D[1:], E), "pas la même longueur"),
        ((X, pd.Series(D), pd.Series(E, X)), "index"),
        ((X, [1, None, 3, 4], E), "Il manque une valeur dans « deaths » à la ligne 2"),
        ((X, [1, "2", 3, 4], E), "autre chose que des nombres"),
        ((X, [1, -2, 3, 4], E), "« deaths » est négatif"),
        ((X, [1, 2.5, 3, 4], E), "« deaths » n'est pas entier"),
        ((X, D, [9, np.inf, 9, 9]), "« exposure » est infini"),
        ((X, D, [9, 0, 9, 9]), "À l'âge 62, il y a des décès sans exposition"),
        ((X, [0] * 4, [0] * 4), "Toutes les expositions sont nulles"),
    ],
)
def test_bad_columns(method, data, message):
    with pytest.raises(sl.DataError, match=message):
        METHODS[method](data, RISING)


@pytest.mark.parametrize(
    "call, message",
    [
        (lambda: sl.makeham(X, [0, 0, 3, 4], E), "Makeham : 2, .* au moins 3"),
        (lambda: sl.makeham(X, [0, 0, 0, 4], E, constant=False), "Gompertz : 1, .* au moins 2"),
        (lambda: sl.makeham(X, [5, 5, 5, 5], E), "pas identifiables"),
        (lambda: sl.makeham(X, [5, 5, 5, 50], E), "pas de maximum"),
        (lambda: sl.makeham(X, [50, 4, 5, 6], E), "pas de maximum"),
        (lambda: sl.makeham([0, 1, 2, 999], [5, 15, 50, 0], [9, 9, 9, 0]), "999, .* démesuré"),
        (lambda: sl.makeham([900, 901, 902], [30, 50, 130], E[1:]), "Comptez les âges"),
        (lambda: sl.makeham(X, D, E, constant=0.001), "True ou False"),
        (lambda: sl.whittaker_henderson(X, D, E, -1), "« h »"),
        (lambda: sl.whittaker_henderson(X, D, E, np.inf), "« h »"),
        (lambda: sl.whittaker_henderson(X, D, E, 1, order=0), "« order »"),
        (lambda: sl.whittaker_henderson(X, D, E, 1, order=4), "au moins 5 âges"),
        (lambda: sl.whittaker_henderson([1, 2, 3, 5], D, E, 1), "À l'âge 4, il manque"),
        (lambda: sl.whittaker_henderson(X, [0, 0, 0, 4], E, 1), "Trop peu d'âges"),
        (lambda: sl.whittaker_henderson(X, [1, 0, 3, 4], E, 0), "À l'âge 62, .* h > 0"),
        (lambda: sl.whittaker_henderson(range(60), [1, 9] + [0] * 58, [99] * 60, 1), "diverge"),
        (lambda: sl.whittaker_henderson(X, D, E, 0).validation(), "il n'en reste aucun"),
        (lambda: against_flat([0, 0]).validation(), "aucun décès"),
        (lambda: sl.smr(X, D, E, [0.01] * 4), "mortality_table"),
        (lambda: sl.smr(X, D, E, FLAT, level=95), "« level »"),
        (lambda: sl.smr([59, 61, 62, 70], D, E, FLAT), "Aux âges 59 et 70, .* pas de quotient"),
        (lambda: sl.smr([1], [1], [9], sl.mortality_table([0, 1], survivors=[9, 8])), "pas de q"),
        (lambda: sl.smr([69], [1], [9], RISING), "À l'âge 69, .* vaut 1"),
        (lambda: sl.brass([60, 61], [1, 1], [9, 9], RISING), "À l'âge 60, .* est nul"),
        (lambda: sl.brass(X, [0, 0, 0, 4], E, RISING), "Trop peu d'âges"),
        (lambda: sl.brass(X, D, E, FLAT), "pas identifiable"),
    ],
)
def test_refusals(call, message):
    with pytest.raises(sl.DataError, match=message):
        call()


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("name", CASES)
def test_against_r(from_r, name, method):
    case = from_r("graduation")[name]
    fit = METHODS[method](
        (case["age"], case["deaths"], case["exposure"]), french(case["reference"])
    )
    tests = fit.validation()
    found = {
        "mu": fit.mu[[0, 19, -1]],
        "df": fit.df,
        "parameters": list(fit.parameters.values()),
        "std_error": list(fit.std_error.values()),
        "tests": [
            *(tests.chi_square.statistic, tests.deviance.statistic),
            *(tests.chi_square.pvalue, tests.deviance.pvalue),
            *(tests.observed_over_expected, tests.above, tests.sign_pvalue, tests.runs),
        ],
    }
    if method == "smr":
        found["bounds"] = [fit.lower, fit.upper]
    for key, expected in case[method].items():
        assert_allclose(found[key], np.array(expected, dtype=float), rtol=1e-5, err_msg=key)


@pytest.mark.parametrize("name", CASES)
def test_closing_against_r(from_r, name):
    case = from_r("graduation")[name]
    q = 1 - np.exp(-np.divide(case["deaths"], np.maximum(case["exposure"], 1)))
    assert sl.close_table(case["age"], q, start=86, omega=125).c == pytest.approx(case["closing"])


def test_r_met_the_boundary_and_the_interior(from_r):
    assert {from_r("graduation")[name]["makeham"]["df"] for name in CASES} == {2, 3}


def test_gompertz_has_a_maximum_wherever_glm_finds_one():
    steep = sl.makeham([0, 1], [1, 999], [9, 9], constant=False)
    assert steep.parameters["c"] == pytest.approx(999)
    one_age = sl.makeham([0, 1, 2], [0, 5, 0], [9, 9, 4], constant=False)
    assert one_age.parameters == pytest.approx({"b": 0.129602633, "c": 1.5})

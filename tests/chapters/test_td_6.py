"""TD 6, by other routes: R's values, quadrature, root finding, enumeration, simulation."""

import re
from itertools import combinations, groupby
from pathlib import Path

import numpy as np
import pytest
from scipy import integrate, optimize, stats

from survlib.course.grading.question import question_set

PAGE = (Path(__file__).parents[2] / "exercises" / "td-6.md").read_text(encoding="utf-8")
QUESTIONS = question_set("td-6")


def answer(name):
    return QUESTIONS[f"td-6/{name}"].form.answer


@pytest.fixture(scope="module")
def page():
    """The variables that the page's hidden cells define."""
    names = {}
    cells = re.findall(r":tags: \[remove-input\]\n(.*?)```", PAGE, re.DOTALL)
    exec("\n".join(cells).replace("use_style()", ""), names)
    return names


def survival(hazard, start, end):
    birthdays = np.arange(np.floor(start) + 1, end)
    return np.exp(-integrate.quad(hazard, start, end, points=birthdays, limit=200)[0])


def test_the_arrays_are_indexed_by_age(page):
    assert list(page["danoises"].age) == list(range(100))
    assert (page["lx"][0], page["lx"][65]) == (100_000, 90_797)


def test_fractional_ages_from_the_two_hazards(page):
    q = page["qx"]
    hazards = {
        "uniforme": lambda t: q[int(t)] / (1 - t % 1 * q[int(t)]),
        "constant": lambda t: -np.log(1 - q[int(t)]),
    }
    for name, hazard in hazards.items():
        alive = page[name]
        assert alive(92.75) / alive(90.25) == pytest.approx(survival(hazard, 90.25, 92.75))
    uniform = hazards["uniforme"]
    assert answer("trimestre") == pytest.approx(1 - survival(uniform, 90.75, 91))
    assert survival(uniform, 90.25, 90.25 + answer("mediane")) == pytest.approx(0.5)
    assert page["age_median"] == pytest.approx(90.25 + answer("mediane"))
    assert page["q_civil"] == pytest.approx(np.average(q[90:92], weights=page["lx"][90:92]))
    assert all(uniform(x - 1e-9) > uniform(x) and q[x] > q[x - 1] for x in range(91, 95))


def test_the_smr_is_that_of_r_and_reverses_the_classes(page):
    # R 4.2.2: poisson.test(171, 217); chisq.test(c(54, 40, 77), p = c(90, 50, 77) / 217).
    assert [page["smr_a"], answer("smr")] == pytest.approx([171 / 217] * 2)
    assert page["exact"] == pytest.approx([0.67433195, 0.91538408])
    assert [page["termes"].sum(), answer("proportionnalite")] == pytest.approx([8.4374269] * 2)
    assert np.all(page["deces_b"] / page["expo_b"] < page["deces_a"] / page["expo_a"])
    assert page["smr_b"] > page["smr_a"]


def test_the_annuity_from_the_law_of_its_payments(page):
    lx, dx = page["lx"], page["dx"]
    values = np.cumsum(1.02 ** -np.arange(len(lx) - 65))
    cost = stats.rv_discrete(values=(values, dx[65:] / lx[65]))
    assert page["a65"] == pytest.approx(cost.mean(), abs=5e-5)
    assert page["sigma"] == pytest.approx(cost.std(), abs=1e-3)
    assert page["a66"] == pytest.approx(values[:-1] @ dx[66:] / lx[66], abs=1e-4)
    deferred = values @ dx[65:] / lx[60] / 1.02**5
    paid = values[np.minimum(np.arange(len(lx) - 60), 4)] @ dx[60:] / lx[60]
    assert [page["differee"], page["primes"]] == pytest.approx([deferred, paid], abs=1e-4)
    assert answer("differee") == pytest.approx(2e4 * paid / deferred, abs=0.1)
    dates = np.arange(0, 49, 0.5)
    alive = np.interp(65 + dates, np.arange(114), [*lx, 0]) / lx[65]
    assert page["semestrielle"] == pytest.approx(alive @ 1.02**-dates / 2, abs=1e-4)


def test_pooling_works_only_if_the_table_is_known(page):
    rng, lx = np.random.default_rng(6), page["lx"]
    values = np.cumsum(1.02 ** -np.arange(len(lx) - 65))

    def mean_costs(size, factor):
        law = -np.diff((lx[65:] / lx[65]) ** factor, append=0)
        return rng.multinomial(size, law, 20_000) @ values / size

    price = 1.02 * page["a65"]
    size = round((1.96 * page["sigma"] / (price - page["a65"])) ** 2)
    assert np.mean(mean_costs(size, 1) <= price) == pytest.approx(0.975, abs=0.005)
    uncertain = np.append(mean_costs(10_000, 0.9), mean_costs(10_000, 1.1))
    assert answer("longevite") == pytest.approx(uncertain.std(), abs=0.002)
    assert np.mean(uncertain <= price) == pytest.approx(0.5, abs=0.005)
    assert round(page["sigma"], 1) == QUESTIONS["td-6/longevite"].values["sigma"]


def test_makeham_meets_its_three_ages_and_merges_two_lives(page):
    def hazard(x):
        return page["a"] + page["b"] * page["c"] ** x

    for x in (40, 60, 80):
        assert 1 - survival(hazard, x, x + 1) == pytest.approx(page["qx"][x])
    assert answer("makeham") == pytest.approx(1 - survival(hazard, 90, 91))
    assert all(page["q_makeham"](x) < page["qx"][x] for x in range(90, 103))
    shift = np.log((page["c"] - 1) / np.log(page["c"])) / np.log(page["c"])
    assert hazard(60 + shift) == pytest.approx(page["mx"][60])
    y = page["age_commun"]
    for t in (1, 20):
        both = survival(hazard, 60, 60 + t) * survival(hazard, 70, 70 + t)
        assert both == pytest.approx(survival(hazard, y, y + t) ** 2)


def test_the_sign_of_makehams_constant_and_its_precision(page):
    m, middle, last = rates = page["bruts"]
    constant = (m * last - middle**2) / (m - 2 * middle + last)
    assert page["trois_ages"](rates)[0] == pytest.approx(constant)
    assert constant < 0 and -1.645 < page["contraste"] / page["se_contraste"] < 0
    draws = np.random.default_rng(6).poisson([22, 213, 778], (100_000, 3))
    assert answer("contraste") == pytest.approx(np.std(np.log(draws) @ [1, -2, 1]), rel=0.05)
    assert answer("contraste") == pytest.approx(page["se_contraste"])


def minimiser(y, h):
    def terms(g):
        return np.append(np.sqrt(180) * (y - g), np.sqrt(h) * np.diff(g, 2))

    return optimize.least_squares(terms, y, jac="3-point", xtol=1e-14, ftol=1e-14).x


def test_the_smoothing_by_direct_minimisation(page):
    g = minimiser(page["y"], 90)
    assert page["g"] == pytest.approx(g) and np.all(np.diff(g) > 0)
    assert QUESTIONS["td-6/lissage"].form.columns["lissé"] == pytest.approx(g)
    assert np.diff(minimiser(page["y"], page["h_limite"]))[1] == pytest.approx(0, abs=1e-7)
    smoother = np.transpose([minimiser(unit, 90) for unit in np.eye(4)])
    assert np.allclose(12 * smoother[:2], [[10, 3, 0, -1], [3, 6, 3, 0]], atol=1e-6)
    assert np.trace(smoother) == pytest.approx(8 / 3)


@pytest.mark.parametrize("eta", [0.01, 0.5, 40])
def test_the_error_of_the_smoothing(page, eta):
    truth, smoother = np.array([0.3, -0.1, 0.2, 0.6]), page["lisseur"](eta)
    error = np.sum(smoother**2) / 180 + np.sum((smoother @ truth - truth) ** 2)
    f = 1 / (1 + eta * np.array([2, 10]))
    beta = np.array([truth @ [1, -1, -1, 1] / 2, truth @ [-1, 3, -3, 1] / np.sqrt(20)])
    assert error == pytest.approx((2 + f @ f) / 180 + np.sum(((1 - f) * beta) ** 2))
    assert (error < 4 / 180) == (eta == 0.01)
    assert np.all(np.sum(smoother**2, axis=1) < 1) and smoother[0, 3] < 0


def runs(signs):
    return len(list(groupby(signs)))


@pytest.mark.parametrize(("n", "plus"), [(2, 1), (5, 1), (7, 3), (12, 8)])
def test_few_runs_by_enumeration(n, plus):
    few = sum(runs(i in chosen for i in range(n)) <= 3 for chosen in combinations(range(n), plus))
    assert few == n


def test_the_french_table_is_rejected(page):
    assert "".join("+" if r > 0 else "-" for r in page["residus"]) == "+----+++++++"
    assert stats.chi2.sf(np.sum(page["residus"] ** 2), 12) < 0.05 and page["ecart_total"] > 1.96


def test_the_typed_printout_is_the_poisson_fit(page):
    deaths, exposure = page["D"][85:97], page["E"][85:97]
    design = np.column_stack([np.ones(12), np.arange(85, 97) - 89.5])
    coef = optimize.fsolve(lambda b: (deaths - exposure * np.exp(design @ b)) @ design, [-2, 0.1])
    fitted = exposure * np.exp(design @ coef)
    errors = np.sqrt(np.diag(np.linalg.inv(design.T * fitted @ design)))
    flat = exposure * deaths.sum() / exposure.sum()
    typed = re.findall(r"-?\d+\.\d+", re.search(r"```text(.*?)```", PAGE, re.DOTALL)[1])
    assert typed[:4] == [f"{x:.6f}" for x in (coef[0], errors[0], coef[1], errors[1])]
    assert typed[4:] == [f"{2 * deaths @ np.log(deaths / mean):.3f}" for mean in (flat, fitted)]
    assert [page["niveau"], page["pente"]] == pytest.approx(coef, abs=5e-7)


def test_the_closure_year_by_year(page):
    def rates(drop):
        return page["m96"] * np.cumprod(np.exp(page["pente"] - drop * np.arange(1, 15)))

    closed = rates(optimize.brentq(lambda drop: rates(drop)[-1] - 0.8, 0, 1))
    assert page["fermeture"](np.arange(97, 111)) == pytest.approx(closed)
    assert answer("fermeture") == pytest.approx(1 - np.exp(-closed[3]), abs=1e-4)
    t = np.linspace(0, 40, 40_001)
    cumulative = np.interp(t, [*range(15), 40], np.cumsum([0, *closed, 26 * 0.8]))
    assert page["e97"] == pytest.approx(integrate.trapezoid(np.exp(-cumulative), t))


def test_the_exposure_at_98_counts_the_open_class(page):
    # Epi 2.47, N.dk: women aged 97 and 98 in 2012, then aged 98 and 99 or more in 2013.
    assert page["E"][98] == pytest.approx(1119 / 6 + 719 / 3 + 804 / 3 + 1340 / 6)
    assert page["residu"](98, page["E"][98]) < -4
    assert abs(page["residu"](98, page["expo_98"])) < 1.96

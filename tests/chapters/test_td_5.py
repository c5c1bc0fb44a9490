"""TD 5, solved again: R, quadrature, numerical derivatives and simulation."""

import json
import re
from pathlib import Path
from types import SimpleNamespace

import matplotlib.pyplot as plt
import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import integrate, optimize, stats

from survlib.course import content
from survlib.course.grading.forms import Grid, Number
from survlib.course.grading.question import question_set

ROOT = Path(__file__).parents[2]
PAGE = (ROOT / "exercises" / "td-5.md").read_text(encoding="utf-8")
R = json.loads((ROOT / "tests" / "reference" / "td_5.json").read_text())
R_LINES = (ROOT / "tests" / "reference" / "td_5.txt").read_text().expandtabs().splitlines()
QUESTIONS = question_set("td-5")
sheet = content.load("questions", "td-5")


def form(name):
    return QUESTIONS[f"td-5/{name}"].form


@pytest.fixture(scope="module")
def page():
    """The variables of the page's hidden cells."""
    scope = {}
    with plt.rc_context():
        for cell in re.findall(r":tags: \[remove-input\]\n(.*?)```", PAGE, re.S):
            exec(cell, scope)
    return SimpleNamespace(**scope)


def argmax(f, low, high):
    options = {"xatol": 1e-10}
    return optimize.minimize_scalar(lambda x: -f(x), bounds=(low, high), options=options).x


def derivative(f, axis, step=1e-4):
    shift = step * np.eye(2)[axis]
    return lambda x: (f(x + shift) - f(x - shift)) / (2 * step)


@pytest.mark.parametrize("name", QUESTIONS)
def test_known_mistakes_lie_two_tolerances_from_the_answer(name):
    if isinstance(QUESTIONS[name].form, Number | Grid):
        key = QUESTIONS[name].key()
        for mistake in key["mistakes"]:
            assert np.any(np.abs(np.subtract(mistake, key["right"])) > 2 * np.r_[key["tolerances"]])


# Problem 1


def test_exposures_counted_month_by_month_from_the_typed_table(page):
    rows = re.findall(r"^\| [A-J] \| (\d+) \| (\d+)(\+?) \|$", PAGE, re.M)
    entry, leaving, left = np.transpose([(int(a), int(b), not plus) for a, b, plus in rows])
    assert_allclose([page.entree, page.sortie, page.demission], [entry, leaving, left])
    assert_allclose([sheet.ENTRY, sheet.EXIT, sheet.LEFT], [entry, leaving, left])
    months = [((entry < month) & (month <= leaving)).sum() for month in range(1, 25)]
    assert_allclose(form("expositions").columns["exposition"], np.add.reduceat(months, [0, 6, 12]))


def test_pieces_against_r_s_poisson_fit_and_quadrature(page):
    rates = np.array(R["pieces"]["rates"])
    assert_allclose(page.taux, rates)
    assert page.rapport == pytest.approx(R["pieces"]["test"])
    assert page.se_cumul**2 == pytest.approx(36 * rates @ R["pieces"]["covariance"] @ rates)

    def survival(t):
        return np.exp(-rates @ np.clip(t - np.array([0, 6, 12]), 0, [6, 6, np.inf]))

    assert survival(form("mediane").answer) == pytest.approx(0.5)
    assert survival(18) == pytest.approx(np.exp(-page.cumul))
    area = integrate.quad(survival, 0, 24, points=[6, 12])[0]
    tail = integrate.quad(survival, 24, np.inf)[0]
    assert_allclose([page.aires.sum(), page.bords[3] / page.taux[2]], [area, tail], rtol=1e-6)
    assert tail > area


# Problem 2


def test_the_printout_is_r_s_own():
    printout = sheet.study.survreg()
    left_out = ("Call", "survreg", "Number of Newton")
    theirs = [line.rstrip() for line in R_LINES if line and not line.startswith(left_out)]
    assert [line for line in printout.complete.splitlines() if line] == theirs
    words = zip(repr(printout).split(), printout.complete.split(), strict=True)
    assert [shown for shown, true in words if shown != true] == ["[q]", "[r]", "[s]"]


def test_what_the_student_recovers_from_the_rounded_printout(page):
    (mu, gamma), sigma = R["weibull"]["coef"], R["weibull"]["scale"]
    laws = [stats.weibull_min(1 / sigma, scale=np.exp(mu + gamma * x)) for x in (0, 1)]
    ratio = laws[1].logsf(50) / laws[0].logsf(50)
    assert form("rapports").answer == pytest.approx(ratio, abs=0.005)
    assert page.ln_mediane == pytest.approx(R["log_median"][1], abs=1e-3)
    assert page.se_mediane == pytest.approx(R["log_median_error"][1], abs=1e-4)
    assert round(laws[0].median() / 12) == 13
    assert_allclose(np.log(page.E2 / page.D2), np.cumsum(R["exponential"]["coef"]))
    assert page.ln_exponentielle == pytest.approx(R["exponential"]["log_likelihood"])
    assert page.dernier == 86 and page.km(189) > 0.5
    assert page.attendus == pytest.approx(np.sum(laws[0].logsf(86) - laws[0].logsf(page.tardifs)))


# Problem 3


def test_inspections_against_survreg(page):
    assert_allclose([page.lam, form("inspections").answer], np.exp(-R["seals"]["coef"]))
    assert page.se_lam / page.lam == pytest.approx(R["seals"]["std_error"])


@pytest.mark.parametrize("h", [0.25, 1, 3])
def test_the_share_of_information_against_the_multinomial_s(page, h):
    def classes(rate):
        return -np.diff(np.exp(-rate * np.arange(0, 3 + h / 2, h)), append=0)

    rate = 0.4
    grouped = np.sum(((classes(rate + 1e-6) - classes(rate - 1e-6)) / 2e-6) ** 2 / classes(rate))
    exact = integrate.quad(lambda t: (1 / rate - t) ** 2 * rate * np.exp(-rate * t), 0, 3)[0]
    exact += 9 * np.exp(-3 * rate)
    assert page.part_gardee(rate * h) == pytest.approx(grouped / exact)


def test_right_truncation_by_direct_maximisation(page):
    def log_likelihood(rate, counts=(30, 20, 14)):
        cdf = stats.expon.cdf([0, 1, 2, 3], scale=1 / rate)
        return np.log(np.diff(cdf) / cdf[3]) @ counts

    rate = argmax(log_likelihood, 0.01, 3)
    assert np.exp(-rate) == pytest.approx(page.p_tronque)
    curvature = np.diff([log_likelihood(rate + step) for step in (-1e-3, 0, 1e-3)], 2)[0] / 1e-6
    assert page.se_tronque == pytest.approx((-curvature) ** -0.5, rel=1e-5)
    rising = [log_likelihood(rate, (14, 20, 30)) for rate in np.geomspace(1e-4, 5, 50)]
    assert np.all(np.diff(rising) < 0)


# Problem 4


def test_type_two_trials_by_simulation(page):
    times = np.sort(np.random.default_rng(1).exponential(1000, (200_000, 12)))
    exposure = np.minimum(times, times[:, [4]]).sum(axis=1)
    assert stats.kstest(2 * exposure / 1000, stats.chi2(10).cdf).statistic < 0.005
    assert np.mean(5 / exposure) == pytest.approx(1.25e-3, rel=0.01)
    assert times[:, 4].mean() == pytest.approx(page.duree_12, rel=0.01)
    longest = integrate.quad(lambda t: 1 - (1 - np.exp(-t)) ** 5, 0, np.inf)[0]
    assert page.duree_5 == pytest.approx(1000 * longest)


def test_the_exact_bound_leaves_its_tail_probability(page):
    exposure = np.arange(12, 7, -1) @ np.diff([0, 40, 110, 190, 310, 450])
    assert exposure == page.E_II and exposure + 7 * 50 == page.E_I
    tail = stats.gamma.sf(exposure, 5, scale=form("borne-exacte").answer)
    assert tail == pytest.approx(0.025, abs=1e-5)


# Problem 5


@pytest.mark.parametrize("t", [1, 10])
def test_efficiency_by_simulation(page, t):
    rng = np.random.default_rng(2)
    time, censoring = rng.exponential(10, (8000, 300)), rng.exponential(20, (8000, 300))
    order = np.argsort(np.minimum(time, censoring))
    observed = np.take_along_axis(np.minimum(time, censoring), order, 1)
    event = np.take_along_axis(time <= censoring, order, 1)
    product = np.prod(1 - (event & (observed <= t)) / np.arange(300, 0, -1), axis=1)
    model = np.exp(-t * event.sum(axis=1) / observed.sum(axis=1))
    assert model.var() / product.var() == pytest.approx(page.efficacite(0.15 * t), rel=0.06)


def test_the_best_efficiency_and_the_sample_size(page):
    assert argmax(page.efficacite, 0.1, 10) == pytest.approx(page.y_max)
    assert 1.593 < page.y_max < 1.595
    greenwood = integrate.quad(lambda u: 0.1 * np.exp(0.15 * u), 0, 10)[0]
    assert form("effectif").answer == pytest.approx(100 * greenwood * 2 / 3)


def test_type_one_efficiency_and_the_wrong_law_by_simulation(page):
    time = np.random.default_rng(3).exponential(size=(8000, 300))
    model = np.exp(-0.5 * (time <= 0.5).sum(axis=1) / np.minimum(time, 0.5).sum(axis=1))
    ratio = model.var() / (time > 0.5).mean(axis=1).var()
    assert ratio == pytest.approx(page.part_gardee(0.5), abs=0.01)
    fitted = np.exp(-np.median(time**0.5) / np.mean(time**0.5))
    assert_allclose([page.limite, form("mauvais-modele").answer], fitted, atol=1e-3)


# Problem 6


@pytest.mark.parametrize("time", [[3, 5, 6, 7, 9, 10, 10, 10], [1, 2, 30, 45, 70, 200, 200, 200]])
def test_score_and_information_by_numerical_derivatives(page, time):
    time = np.array(time)

    def log_likelihood(x):
        law = stats.weibull_min(x[1], scale=np.exp(x[0]))
        return law.logpdf(time[:6]).sum() + law.logsf(time[6:]).sum()

    null = np.array([np.log(time.sum() / 6), 1])
    score = [derivative(log_likelihood, i) for i in (0, 1)]
    information = [[-derivative(u, j)(null) for j in (0, 1)] for u in score]
    a, b, u, v = page.score_de_forme(time)
    assert_allclose([part(null) for part in score], [0, u], atol=1e-6)
    assert_allclose(information, [[6, -a], [-a, 6 + b]], atol=1e-5)
    assert 1 / v == pytest.approx(np.linalg.inv(information)[1, 1], rel=1e-5)


def test_the_bearings_wear_by_a_narrow_margin(page):
    assert form("usure").answer == pytest.approx(page.Z) and 1.645 < page.Z < 1.96
    assert page.ajuste.scale == pytest.approx(R["bearings"]["scale"])
    assert 0.04 < page.depassent / page.R < 0.048
    assert np.mean(page.Z_simule > 1.645) > 0.06
    assert np.all(page.V_simule >= 6)


def test_the_score_s_variance_without_censoring(page):
    moments = [stats.expon.expect(lambda x, j=j: x * np.log(x) ** j) for j in (1, 2)]
    assert_allclose([page.moment_1, page.moment_2], moments, rtol=1e-6)
    time = np.random.default_rng(4).exponential(size=(20_000, 200))
    r = time / time.mean(axis=1, keepdims=True)
    score = 200 + np.sum((1 - r) * np.log(r), axis=1)
    assert score.var() / 200 == pytest.approx(np.pi**2 / 6, rel=0.04)

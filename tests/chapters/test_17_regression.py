"""Chapter 17: its figures, its own NumPy fits against R's, and the limits of its statements."""

import json
import re
from pathlib import Path
from types import SimpleNamespace

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import optimize, stats

import survlib as sl
from survlib.course import content
from survlib.course.grading.question import question_set

ROOT = Path(__file__).parents[2]
R = json.loads((ROOT / "tests/reference/regression_glm.json").read_text(encoding="utf-8"))
LAWS = ["exponential", "weibull", "log-normal", "log-logistic"]
larynx, mothers = sl.load_dataset("larynx"), sl.load_dataset("allaitement")
CUTS = [4, 12, 24, 48]


@pytest.fixture(scope="module")
def page():
    """The variables of the chapter's own cells, figures and style left out."""
    text = (ROOT / "chapters/17-regression.md").read_text(encoding="utf-8")
    names = {}
    for cell in re.findall(r"```\{code-cell\} ipython3\n(.*?)```", text, re.DOTALL):
        if "plt.show()" not in cell:
            exec(re.sub(r"^(:tags:.*|use_style\(\))$", "", cell, flags=re.MULTILINE), names)
    return SimpleNamespace(**names)


def fit_larynx(law="weibull"):
    return sl.parametric(larynx.annees, larynx.mort, larynx[["stade", "age"]], law=law)


def fit_mothers(cuts):
    return sl.piecewise_exponential(mothers.duree, mothers.delta, cuts, mothers[["tabac"]])


def test_the_lung_model_of_the_vignette(page, shown):
    shown(page.complet.coef, "5.326 -0.00891 0.3702 0.00926")
    shown(page.complet.scale, "0.7551")
    shown([page.complet.log_likelihood, page.vide.log_likelihood], "-1138.7 -1147.5")


def test_the_printout_is_made_of_lines_that_r_prints(page):
    ours = page.sorties.survreg(page.complet, page.vide, ["age", "sex", "ph.karno"])
    lines = [line.strip() for line in ours.complete.splitlines() if line]
    assert len(lines) == 10
    assert set(lines) <= {line.strip() for line in R["printout"]}


def test_predict_is_neither_the_median_nor_the_mean(page, shown):
    assert_allclose([page.echelle, page.mediane], [R["predict"], R["median"]], rtol=1e-6)
    assert page.moyenne == pytest.approx(page.complet.mean(page.homme))
    shown([page.echelle, page.mediane, page.moyenne], "366 278 337")


def test_the_larynx_model(page, shown):
    fit = fit_larynx()
    shown([*fit.coef, fit.scale], "3.5288 -0.1477 -0.5866 -1.5441 -0.0175 0.8848")
    shown(np.exp(fit.coef[3]), "0.214")
    shown([page.beta, page.se_beta], "1.745 0.415")
    shown([page.cox.coef[2], page.cox.std_error[2]], "1.706 0.422")
    shown(np.exp([-fit.coef[3] / fit.scale, -fit.coef[3]]), "5.73 4.68")
    shown([fit_larynx(law).aic for law in LAWS], "293.80 294.85 294.78 295.18")


def test_newton_on_the_hazard_scale_agrees_with_the_conversion_and_the_delta_method(page):
    fit = fit_larynx()
    assert_allclose(page.theta, np.r_[-fit.coef, 1] / fit.scale, atol=1e-6)
    assert np.sqrt(np.linalg.inv(page.I)[3, 3]) == pytest.approx(page.se_beta, rel=1e-5)


def test_the_residuals_add_up_to_the_deaths_of_each_stage():
    totals = (larynx.mort - fit_larynx().cox_snell).groupby(larynx.stade).sum()
    assert_allclose(totals, 0, atol=1e-6)


def test_the_checks_of_the_two_models_support_the_text(page):
    assert page.khi2 == pytest.approx(16.5275, abs=1e-4)
    assert 0.05 < page.p_sigma < 0.1
    assert_allclose([page.avant.coef[2], page.apres.coef[2]], [-0.034561, -0.002673], atol=1e-6)


@pytest.mark.parametrize("law", LAWS)
def test_every_law_scales_its_quantiles_and_only_weibull_its_hazard(law):
    fit, t = fit_larynx(law), np.array([0.5, 2, 8])
    early, late = {"stade": "I", "age": 65}, {"stade": "IV", "age": 65}
    p = np.array([0.1, 0.5, 0.9])
    assert_allclose(fit.quantile(p, late) / fit.quantile(p, early), np.exp(fit.coef[3]))
    ratio = fit.hazard(t, late) / fit.hazard(t, early)
    assert np.allclose(ratio, np.exp(-fit.coef[3] / fit.scale)) == (law in LAWS[:2])


def test_log_logistic_odds_are_proportional_and_its_hazard_ratio_fades():
    fit, t = fit_larynx("log-logistic"), np.array([1e-4, 1, 1e5])
    early, late = {"stade": "I", "age": 65}, {"stade": "IV", "age": 65}
    odds = (1 / fit.survival(t, late) - 1) / (1 / fit.survival(t, early) - 1)
    assert_allclose(odds, np.exp(-fit.coef[3] / fit.scale), rtol=1e-6)
    ratio = fit.hazard(t, late) / fit.hazard(t, early)
    assert_allclose(ratio[[0, 2]], [odds[0], 1], rtol=1e-4)


def test_one_factor_does_not_force_a_weibull_law():
    def cumulative(t):
        return t * np.exp(np.sin(2 * np.pi * np.log2(t)) / 10)

    t = np.geomspace(0.01, 100, 5000)
    assert np.all(np.diff(cumulative(t)) > 0)
    assert_allclose(cumulative(2 * t) / cumulative(t), 2)
    assert np.ptp(np.log(cumulative(1.5 * t) / cumulative(t))) > 0.3


def test_the_two_group_question_maximises_the_likelihood():
    time, event = np.array([1, 2, 3, 4, 3, 5, 7, 9]), np.array([1, 0, 1, 0, 1, 1, 1, 0]) == 1

    def loss(theta):
        law = stats.weibull_min(2, scale=np.exp(theta[0] + theta[1] * (np.arange(8) > 3)))
        return -np.where(event, law.logpdf(time), law.logsf(time)).sum()

    ratio = np.exp(optimize.minimize(loss, [1, 0]).x[1])
    assert ratio == pytest.approx(np.sqrt(164 / 45), rel=1e-4)
    question = question_set("regression")["regression/deux-groupes"]
    assert "1,91" in question.text(question.correction)


def test_the_five_subjects_by_hand():
    fit = sl.piecewise_exponential([2, 4, 6, 9, 13], [1, 1, 0, 1, 0], [4])
    assert_allclose(fit.rates, [2 / 18, 1 / 16])


def test_breastfeeding_by_pieces(page, shown):
    fit = fit_mothers(CUTS)
    assert_allclose([page.d.sum(axis=0), page.e.sum(axis=0)], [fit.events, fit.exposure])
    shown(fit.events, "267 261 178 141 45")
    assert list(fit.exposure) == [3271, 4226, 3604, 3007, 888]
    assert np.count_nonzero(page.e) == 2179
    shown([fit.coef[0], fit.std_error[0], page.efron.coef[0]], "0.2154 0.0737 0.2270")
    shown(page.sans_decalage[0][-1], "-0.872")
    likelihoods = [page.par_lignes[2], page.par_cellules[2], fit.log_likelihood]
    shown(likelihoods, "-2053.6 -30.5 -3384.7")


def test_drop_out_by_year(page, shown):
    shown([page.cloglog[0][-1], page.cloglog[1][-1], page.logit[0][-1]], "0.1723 0.2045 0.1848")


@pytest.mark.parametrize(
    ("variable", "reference"),
    [
        ("par_lignes", "rows"),
        ("par_cellules", "cells"),
        ("sans_decalage", "no_offset"),
        ("cloglog", "cloglog"),
        ("logit", "logit"),
    ],
)
def test_the_page_s_newton_fits_are_those_of_glm(page, variable, reference):
    fit = getattr(page, variable)
    for ours, name in zip(fit, ["coef", "std_error", "log_likelihood"], strict=False):
        assert_allclose(ours, R[reference][name], rtol=0, atol=1e-5)


def test_the_poisson_constant_is_that_of_the_theorem(page):
    constant = np.log(page.e[page.d == 1]).sum()
    assert page.par_lignes[2] - constant == pytest.approx(page.morceaux.log_likelihood)


def test_weekly_pieces_give_breslow(page, shown):
    assert page.hebdomadaire[0][-1] == pytest.approx(page.breslow.coef[0], abs=1e-8)
    jumps = np.exp(page.hebdomadaire[0][:-1])
    assert_allclose(jumps.cumsum(), page.breslow.baseline_hazard(page.semaines), rtol=1e-6)
    shown(page.breslow.coef, "0.2188")


def test_a_fine_grid_gives_breslow_only_if_its_pieces_end_on_the_events():
    time, event, x = np.array([2, 4, 5, 7, 10, 12]), [1, 1, 0, 1, 1, 1], [1, 0, 1, 1, 0, 0]
    breslow = sl.cox(time, event, x, ties="breslow").coef[0]

    def coefficient(shift):
        edges = np.r_[0, np.arange(1, 1202) / 100 + shift]
        spent = np.clip(time[:, None] - edges[:-1], 0, np.diff(edges))
        own = np.searchsorted(edges, time)[np.array(event) == 1] - 1

        def loss(beta):
            totals = np.exp(beta * np.array(x)) @ spent
            return np.log(totals[own]).sum() - beta * np.dot(event, x)

        return optimize.minimize_scalar(loss).x

    assert coefficient(0) == pytest.approx(breslow, abs=1e-6)
    assert abs(coefficient(0.005) - breslow) > 0.05


def test_the_explorer_goes_from_the_exponential_to_breslow_at_almost_no_cost():
    explorer = content.load("explorers", "morceaux")
    fits = {n: explorer.fit(np.r_[0, cuts, explorer.LAST]) for n, cuts in explorer.CUTS.items()}
    exponential = sl.parametric(mothers.duree, mothers.delta, mothers.tabac, law="exponential")
    five, breslow = fit_mothers(CUTS), explorer.breslow
    assert_allclose(fits[1][:2], [-exponential.coef[1], exponential.std_error[1]], rtol=1e-5)
    assert_allclose(fits[5][:2], [five.coef[0], five.std_error[0]], rtol=1e-5)
    assert_allclose(fits[192][:2], [breslow.coef[0], breslow.std_error[0]], rtol=1e-5)
    assert all(1 <= fit[1] / fits[1][1] < 1.01 for fit in fits.values())


def test_too_wide_a_piece_invents_an_effect_under_unequal_follow_up(page):
    # The limit of D/E for Λ(t) = √t and a follow-up c is F(c) / ∫ S.
    root = np.sqrt([0.5, 5])
    rates = (1 - np.exp(-root)) / (2 * (1 - (1 + root) * np.exp(-root)))
    one, two = page.un_morceau, page.deux_morceaux
    assert one.coef[0] == pytest.approx(np.log(rates[0] / rates[1]), abs=3 * one.std_error[0])
    assert one.coef[0] > 10 * one.std_error[0]
    assert abs(two.coef[0]) < 2 * two.std_error[0]


def test_pieces_cost_precision_when_the_groups_are_seldom_at_risk_together():
    x = np.arange(400) % 2
    lifetime = np.random.default_rng(17).exponential(size=400)
    entry = 0.95 * x
    data = entry + np.minimum(lifetime, 1), lifetime <= 1
    one = sl.parametric(*data, x, law="exponential", entry=entry)
    three = sl.piecewise_exponential(*data, [0.95, 1], x, entry=entry)
    assert three.std_error[0] > 3 * one.std_error[1]


@pytest.mark.parametrize("ratio", [0.2, 0.8, 2, 5])
def test_grouping_pushes_the_odds_ratio_further_from_one_than_the_hazard_ratio(page, ratio):
    q = 1 - np.array([0.4, 0.4**ratio])
    design, n = np.array([[1.0, 0], [1, 1]]), np.array([1000, 1000])
    cloglog = page.binomiale(design, n * q, n, stats.gumbel_l)[0][1]
    logit = page.binomiale(design, n * q, n, stats.logistic)[0][1]
    assert cloglog == pytest.approx(np.log(ratio))
    assert logit / cloglog > 1.1

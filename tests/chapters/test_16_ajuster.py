import numpy as np
import pytest
from scipy import optimize, stats

import survlib as sl
from survlib.course.exploring.explorer import find_explorer

ARM = sl.load_dataset("leucemie").query("traitement == '6-MP'")
X, DELTA = ARM.semaines.to_numpy(), ARM.rechute.to_numpy()
LAWS = ["exponential", "weibull", "log-normal", "log-logistic"]
Z = stats.norm.ppf(0.975)


def test_the_constant_hazard_and_its_wrong_versions(shown):
    fit = sl.parametric(X, DELTA, law="exponential")
    rate = fit.hazard(1)
    shown([DELTA.sum(), X.sum(), rate, rate * fit.std_error[0]], "9 359 0.02507 0.00836")
    shown([fit.mean(), fit.quantile(0.5)], "39.89 27.65")
    shown([1 / X.mean(), 1 / X[DELTA == 1].mean(), rate / np.sqrt(21)], "0.0585 0.0826 0.00547")


def test_three_intervals(shown):
    rate, margin = 9 / 359, np.array([-Z, Z]) / 3
    shown(rate * (1 + margin), "0.00869 0.04145")
    shown(rate * np.exp(margin), "0.01304 0.04818")

    def excess(value):
        return 2 * (9 * np.log(rate / value) - 359 * (rate - value)) - Z**2

    bounds = [optimize.brentq(excess, 1e-4, rate), optimize.brentq(excess, rate, 1)]
    shown(bounds, "0.01205 0.04519")


def test_four_laws(shown):
    fits = [sl.parametric(X, DELTA, law=law) for law in LAWS]
    shown([fit.log_likelihood for fit in fits], "-42.175 -41.659 -40.680 -41.144")
    shown([fit.aic for fit in fits], "86.35 87.32 85.36 86.29")
    shown([fit.survival(35) for fit in fits[1:3]], "0.350 0.359")
    shown([fit.mean() for fit in fits[1:3]], "30.9 39.7")
    statistic = 2 * (fits[1].log_likelihood - fits[0].log_likelihood)
    shown([statistic, stats.chi2.sf(statistic, 1)], "1.032 0.31")


def test_weibull(shown):
    fit = sl.parametric(X, DELTA)
    shown([1 / fit.scale, np.exp(fit.coef[0]), fit.scale], "1.354 33.77 0.739")
    shown([fit.cox_snell.sum(), fit.log_likelihood + DELTA @ np.log(X)], "9.000 -20.47")
    shown([fit.quantile(0.5), *fit.quantile_interval(0.5)], "25.8 15.8 42.0")


def test_gompertz_with_and_without_late_entry(shown):
    data = sl.load_dataset("retraite").query("age_sortie > age_entree")
    fit = sl.parametric(data.age_sortie / 12, data.mort, law="gompertz", entry=data.age_entree / 12)
    shift = np.array([[1, 80], [0, 1]])
    shown([len(data), *shift @ fit.coef, fit.log_likelihood], "458 -2.9616 0.09455 -647.983")
    shown(np.sqrt(np.diag(shift @ fit.covariance @ shift.T)), "0.0827 0.01147")
    shown([fit.hazard(80), np.log(2) / fit.coef[1]], "0.0517 7.3")
    wrong = sl.parametric(data.age_sortie / 12, data.mort, law="gompertz")
    shown([wrong.hazard(80), np.log(2) / wrong.coef[1]], "0.0257 4.1")


def test_intervals_between_visits(shown):
    data = sl.load_dataset("retraction")
    fit = sl.parametric_intervals(data.apres, data.avant, data[["chimio"]])
    shown([*fit.coef, fit.std_error[1], fit.scale], "3.8872 -0.5664 0.1678 0.5960")
    shown(fit.log_likelihood, "-149.757")
    seen = np.isfinite(data.avant)
    late = sl.parametric(data.avant.where(seen, data.apres), seen, data[["chimio"]])
    shown([fit.quantile(0.5, [1]), late.quantile(0.5, [1])], "22.3 26.7")
    alone = data.query("chimio == 0")
    shown(sl.turnbull(alone.apres, alone.avant)([12, 25, 34, 40]), "0.761 0.668 0.586 0.466")


def test_kolmogorov_smirnov_with_an_estimated_rate(shown):
    samples = np.random.default_rng(1969).exponential(size=(10_000, 50))
    scaled = samples / samples.mean(axis=1, keepdims=True)
    distance = stats.ks_1samp(scaled, stats.expon.cdf, axis=1, method="asymp").statistic
    level = np.mean(distance > stats.kstwo.ppf(0.95, 50))
    assert level == pytest.approx(0.005, abs=0.0015)
    shown(100 * level, "0.6")


def test_the_score_is_centred_and_its_variance_is_the_information_but_the_rate_is_biased():
    rng = np.random.default_rng(16)
    lifetime, censoring = rng.exponential(size=(100_000, 5)), rng.uniform(0, 2, (100_000, 5))
    events = (lifetime <= censoring).sum(axis=1)
    exposure = np.minimum(lifetime, censoring).sum(axis=1)
    assert np.mean(events - exposure) == pytest.approx(0, abs=0.02)
    assert np.var(events - exposure) == pytest.approx(events.mean(), rel=0.02)
    assert np.mean(events / exposure) > 1.1


def test_with_nine_events_wald_misses_low_and_the_likelihood_ratio_is_balanced():
    lifetime = np.random.default_rng(1).exponential(size=(50_000, 21))
    end = -np.log(1 - 9 / 21)
    events, exposure = (lifetime <= end).sum(axis=1), np.minimum(lifetime, end).sum(axis=1)
    rate, events = (events / exposure)[events > 0], events[events > 0]
    margin = Z / np.sqrt(events)
    assert np.mean(rate * (1 + margin) < 1) > 5 * np.mean(rate * (1 - margin) > 1)
    assert np.mean(rate * np.exp(-margin) > 1) > 2 * np.mean(rate * np.exp(margin) < 1)
    missed = 2 * events * (np.log(rate) - 1 + 1 / rate) > Z**2
    sides = [np.mean(missed & (rate < 1)), np.mean(missed & (rate > 1))]
    assert sides == pytest.approx([0.025, 0.025], abs=0.004)


def test_rarer_visits_look_protective_unless_the_intervals_are_kept():
    rare = np.arange(4000) % 2
    lifetime, gap = 20 * np.random.default_rng(16).weibull(1.5, 4000), 2 + 10 * rare
    found = gap * np.ceil(lifetime / gap)
    naive = sl.parametric(found, np.ones(4000), rare)
    right = sl.parametric_intervals(found - gap, found, rare)
    assert naive.coef[1] > 5 * naive.std_error[1]
    assert abs(right.coef[1]) < 3 * right.std_error[1]


def test_a_shared_parameter_costs_precision_but_not_consistency():
    rng, n, beta = np.random.default_rng(16), 400, 2
    lifetime, censoring = rng.exponential(size=(4000, n)), rng.exponential(1 / beta, (4000, n))
    exposure = np.minimum(lifetime, censoring).sum(axis=1)
    usual, full = (lifetime <= censoring).sum(axis=1) / exposure, n / ((1 + beta) * exposure)
    assert [usual.mean(), full.mean()] == pytest.approx([1, 1], abs=0.01)
    assert [n * usual.var(), n * full.var()] == pytest.approx([1 + beta, 1], rel=0.08)


def test_the_shift_goes_to_the_first_event_and_past_an_earlier_censoring():
    time, event = np.array([1, 2, 5, 8]), np.array([False, True, True, False])
    shifts = np.arange(0, 3, 0.25)
    laws = [stats.expon(shift, 4) for shift in shifts]
    heights = [np.where(event, law.pdf(time), law.sf(time)).prod() for law in laws]
    assert shifts[np.argmax(heights)] == 2


def test_the_shape_needs_an_event_before_the_largest_time():
    with pytest.raises(sl.DataError):
        sl.parametric([1, 2, 3, 3], [0, 0, 1, 1])
    time = np.array([1, 2, 3, 4])
    shape = 1 / sl.parametric(time, [0, 0, 1, 0]).scale
    assert np.average(np.log(time), weights=time**shape) - 1 / shape == pytest.approx(np.log(3))


def test_weibull_residuals_sum_to_the_events_even_when_the_law_is_wrong():
    time = np.r_[np.linspace(1, 2, 20), np.linspace(100, 101, 20)]
    assert sl.parametric(time, np.arange(40) % 4 > 0).cox_snell.sum() == pytest.approx(30)


def test_late_entry_is_taken_off_the_residuals():
    rng = np.random.default_rng(16)
    entry, time = rng.uniform(0, 2, 10_000), 2 * rng.weibull(2, 10_000)
    entry, time = entry[time > entry], time[time > entry]
    fit = sl.parametric(time, np.ones(len(time)), entry=entry)
    assert stats.kstest(fit.cox_snell, "expon").statistic < 0.02
    assert stats.kstest(fit.cumulative_hazard(time), "expon").statistic > 0.1


def test_with_three_events_the_interval_of_the_median_misses_over_one_time_in_ten():
    end, missed = -np.log(1 - 3 / 21), []
    for lifetime in np.random.default_rng(16).exponential(size=(500, 21)):
        if lifetime.min() < end:
            fit = sl.parametric(np.minimum(lifetime, end), lifetime < end)
            lower, upper = fit.quantile_interval(0.5)
            missed.append(not lower <= np.log(2) <= upper)
    assert sum(missed) > 0.13 * 500


def test_a_zero_shift_is_nested_but_its_likelihood_ratio_has_the_wrong_level():
    lifetime = np.random.default_rng(16).exponential(size=(10_000, 200))
    statistic = -2 * 200 * np.log(1 - lifetime.min(axis=1) / lifetime.mean(axis=1))
    assert np.mean(statistic > Z**2) > 0.13


def test_one_late_retraction_brings_turnbull_down_to_zero():
    data = sl.load_dataset("retraction").query("chimio == 0")
    late = np.isfinite(data.avant) & (data.avant > data.apres.max())
    assert late.sum() == 1
    assert sl.turnbull(data.apres, data.avant)(48) == pytest.approx(0, abs=1e-9)
    assert sl.turnbull(data.apres[~late], data.avant[~late])(46) > 0.4
    assert sl.turnbull(data.apres[~late], data.avant[~late]).upper[-1] == np.inf


def test_a_self_consistent_law_need_not_be_the_maximum():
    lower, upper = [0, 2, 0, 0, 0, 1, 1, 1], [1, 3, 2, 2, 2, 3, 3, 3]
    cells = np.arange(3)
    inside = (np.c_[lower] <= cells) & (cells < np.c_[upper])
    stuck = np.array([0.5, 0, 0.5])
    assert (inside * stuck / np.c_[inside @ stuck]).mean(axis=0) == pytest.approx(stuck)
    assert sl.turnbull(lower, upper).log_likelihood > np.log(inside @ stuck).sum() + 1


def test_turnbull_by_hand():
    assert sl.turnbull([0, 0, 1, 3], [2, 2, 5, 6])(2.5) == pytest.approx(1 / 3)


def test_one_pass_over_each_slider_stops_short_of_the_summit():
    controls = find_explorer("sommet").controls

    def height(k, b):
        law = stats.weibull_min(k, scale=b)
        return np.where(DELTA, law.logpdf(X), law.logsf(X)).sum()

    k, path = controls["k"].start, []
    for _ in range(5):
        b = max(controls["b"].options, key=lambda b: height(k, b))
        k = max(controls["k"].options, key=lambda k: height(k, b))
        path.append((k, b))
    assert (path[0], path[-1]) == ((0.9, 66), (1.35, 34))


def test_the_contours_are_level():
    for mark, drop in zip(
        find_explorer("sommet").first_scene().panels[1].marks[:4], [0.1, 0.5, 1.5, 3], strict=True
    ):
        k, b = mark.coordinates
        law = stats.weibull_min(np.c_[k], scale=np.c_[b])
        heights = np.where(DELTA, law.logpdf(X), law.logsf(X)).sum(axis=1)
        assert heights == pytest.approx(-41.6587 - drop, abs=1e-3)


def test_every_law_fitted_early_is_too_pessimistic_on_the_colon_trial():
    data = sl.load_dataset("colon").query("critere == 'deces'")
    years, died = data.jours / 365.25, data.evenement == 1
    km = sl.kaplan_meier(years, died)
    for end in (2, 5):
        fits = [sl.parametric(years.clip(0, end), died & (years <= end), law=law) for law in LAWS]
        assert max(fit.survival(7) for fit in fits) < km(7)
        if end == 2:
            assert np.argmax([fit.aic for fit in fits]) == 0
            assert np.argmax([fit.survival(7) for fit in fits]) == 0
    yearly = -np.diff(np.log(km(np.arange(8))))
    assert yearly.argmax() == 1 and yearly[4:].max() < 0.6 * yearly[1]

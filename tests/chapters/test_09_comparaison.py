from collections.abc import Callable
from itertools import combinations
from typing import Any

import numpy as np
import pytest
from numpy.typing import ArrayLike
from scipy import stats

import survlib as sl
from survlib.core.arrays import FloatArray
from survlib.course import content

puissance = content.load("explorers", "puissance")

Shown = Callable[[ArrayLike, str], None]


def buildings(**options: Any) -> sl.LogRankTest:
    data = sl.load_dataset("immeubles")
    return sl.logrank(data.temps, data.evenement, data.immeuble, weights=data.effectif, **options)


def test_expected_counts(shown: Shown) -> None:
    expected = buildings().details.to_frame().expected_1
    shown(expected, "2.375 0.429 0.824 1.931 0.833 1.667 1.600 2.727 0.500 1.000")


def test_logrank_and_its_shortcut(shown: Shown) -> None:
    test = buildings()
    shown([test.expected[0], test.score[0], test.covariance[0, 0]], "13.885 -1.885 5.827")
    shown([test.statistic, test.shortcut], "0.610 0.477")


def test_weighted_tests(shown: Shown) -> None:
    shown(buildings(weighting="gehan").statistic, "0.318")
    tarone_ware = buildings(weighting="tarone-ware")
    assert tarone_ware.statistic < 0.001
    shown(tarone_ware.pvalue, "0.996")


def test_breast_cancer(shown: Shown) -> None:
    data = sl.load_dataset("cancersein")
    shown(sl.logrank(data.temps, data.mort, data.repimmuno).statistic, "5.494")


def test_not_rejecting_is_not_accepting(shown: Shown) -> None:
    late = buildings(weighting="fleming-harrington", gamma=1)
    shown([buildings().pvalue, late.pvalue], "0.435 0.010")

    rng, group = np.random.default_rng(0), np.arange(40) % 2
    time = rng.exponential(24 / 0.6**group, (400, 40))
    end = rng.uniform(24, 48, time.shape)
    trials = zip(np.minimum(time, end), time <= end, strict=True)
    missed = np.mean([sl.logrank(*trial, group).pvalue > 0.05 for trial in trials])
    assert missed == pytest.approx(0.73, abs=0.07)


def test_immortal_time(shown: Shown) -> None:
    data = sl.load_dataset("greffe")
    wait = (data.date_greffe - data.date_origine).dt.days
    shown(sl.logrank(data.jours, data.mort, wait.notna()).statistic, "33.242")

    kept = data.jours > 30
    shown(sl.logrank(data.jours[kept], data.mort[kept], wait[kept] <= 30).pvalue, "0.75")

    rows = []
    for days, dead, delay in zip(data.jours, data.mort, wait, strict=True):
        if np.isnan(delay):
            rows.append((0, days + 0.5, dead, 0))
        else:
            rows += [(0, delay, 0, 0), (delay, days + 0.5, dead, 1)]
    entry, time, event, group = np.transpose([row for row in rows if row[0] < row[1]])
    shown(sl.logrank(time, event, group, entry=entry).pvalue, "0.82")


def test_the_explorer_runs_the_library_tests() -> None:
    rng, group = np.random.default_rng(1), np.repeat([1, 2], 30)
    time, end = rng.exponential(24, (3, 60)), rng.uniform(24, 48, (3, 60))
    options: list[dict[str, Any]] = [{"weighting": w} for w in ("logrank", "gehan", "tarone-ware")]
    options.append({"weighting": "fleming-harrington", "gamma": 1})
    trials = list(zip(np.minimum(time, end), time <= end, strict=True))
    expected = [[sl.logrank(*trial, group, **o).statistic for trial in trials] for o in options]
    assert puissance.statistics(time, end) == pytest.approx(np.array(expected))


def test_what_the_explorer_says_of_power() -> None:
    logrank, gehan, _, late = puissance.power(*puissance.RATIOS["croisement"], 8, 400)
    assert logrank < 0.08 and min(gehan, late) > 0.7
    earlier = puissance.power(*puissance.RATIOS["croisement"], 4, 400)
    assert earlier[0] > 0.9 and earlier.argmin() == 1
    effects = "proportionnel", "précoce", "tardif"
    assert [puissance.power(*puissance.RATIOS[e], 8, 100).argmax() for e in effects] == [0, 1, 3]


def fixed_date_pvalues(s: FloatArray, variance: FloatArray) -> tuple[FloatArray, FloatArray]:
    """On the plain scale, then the log-log one. The first axis is the group."""
    with np.errstate(divide="ignore", invalid="ignore"):
        plain = (s[0] - s[1]) / np.sqrt(variance.sum(axis=0))
        loglog = np.log(np.log(s[0]) / np.log(s[1]))
        loglog /= np.sqrt(np.sum(variance / (s * np.log(s)) ** 2, axis=0))
    return 2 * stats.norm.sf(np.abs(plain)), 2 * stats.norm.sf(np.abs(loglog))


def fixed_date_sizes(n1: int, n2: int, survivals: list[float]) -> FloatArray:
    """Exact sizes without censoring: one row per scale, one column per common survival."""
    alive, n = np.mgrid[: n1 + 1, : n2 + 1], np.reshape([n1, n2], (2, 1, 1))
    pvalues = fixed_date_pvalues(alive / n, alive * (n - alive) / n**3)
    laws = [stats.binom.pmf(alive, n, s).prod(axis=0) for s in survivals]
    return np.array([[law[p <= 0.05].sum() for law in laws] for p in pvalues])


def test_three_tests_at_ten_years(shown: Shown) -> None:
    data = sl.load_dataset("cancersein")
    assert data.temps[data.mort == 0].min() > 120
    alive, n = np.bincount(data.repimmuno, data.temps > 120), np.bincount(data.repimmuno)
    exact = stats.fisher_exact([alive, n - alive]).pvalue
    shown([*fixed_date_pvalues(alive / n, alive * (n - alive) / n**3), exact], "0.001 0.008 0.025")


def test_the_plain_scale_rejects_too_often(shown: Shown) -> None:
    plain, loglog = 100 * fixed_date_sizes(36, 9, [0.5, 0.7, 0.8, 0.9])
    shown(plain, "8.5 9.2 14.5 19.6")
    shown(loglog, "3.6 3.6 3.4 1.9")


def test_a_larger_second_group_does_not_help_the_plain_scale() -> None:
    assert 0.2 < fixed_date_sizes(60, 6, [0.8])[0, 0] < fixed_date_sizes(600, 6, [0.8])[0, 0]


def test_the_loglog_scale_is_only_approximate() -> None:
    assert fixed_date_sizes(50, 50, [0.5])[1, 0] > 0.055
    assert fixed_date_sizes(500, 5, [0.98])[1, 0] > 0.085


@pytest.mark.parametrize("sizes", [(36, 9), (20, 20), (100, 10)])
@pytest.mark.parametrize("survival", [0.3, 0.5, 0.8])
def test_the_loglog_scale_under_censoring(sizes: tuple[int, int], survival: float) -> None:
    rng, estimates = np.random.default_rng(2), []
    for size in sizes:
        time = rng.exponential(-1 / np.log(survival), (5000, size))
        end, n = np.minimum(rng.uniform(0, 2, time.shape), 1), np.arange(size, 0, -1)
        d = np.take_along_axis(time <= end, np.argsort(np.minimum(time, end)), axis=1)
        s = np.prod(1 - d / n, axis=1)
        estimates.append([s, s**2 * (d @ (1 / (n * np.maximum(n - 1, 1))))])
    plain, loglog = fixed_date_pvalues(*np.swapaxes(estimates, 0, 1))
    assert np.mean(loglog <= 0.05) < 0.06 < np.mean(plain <= 0.05)


def rejection_rate(n1: int, n2: int, ratio: float, end: float, trials: int = 3000) -> float:
    """Exponential lifetimes, of rate 1 in group 2, all censored at `end`."""
    first, n = np.arange(n1 + n2) < n1, np.arange(n1 + n2, 0, -1)
    time = np.random.default_rng(3).exponential(np.where(first, 1 / ratio, 1), (trials, n1 + n2))
    d, z = np.sort(time) <= end, first[np.argsort(time)]
    share = np.cumsum(z[:, ::-1], axis=1)[:, ::-1] / n
    u, v = np.sum(d * (z - share), axis=1), np.sum(d * share * (1 - share), axis=1)
    return float(np.mean(u**2 > stats.chi2.isf(0.05, 1) * v))


@pytest.mark.parametrize(("n1", "n2", "size"), [(3, 3, 0.1), (5, 5, 18 / 252), (1, 99, 0.17)])
def test_exact_size_of_the_logrank_in_tiny_groups(n1: int, n2: int, size: float) -> None:
    ranks = np.arange(n1 + n2)
    groups = [np.isin(ranks, chosen) for chosen in combinations(ranks, n1)]
    pvalues = np.array([sl.logrank(ranks + 1, 0 * ranks + 1, g).pvalue for g in groups])
    assert np.mean(pvalues < 0.05) == pytest.approx(size)


def test_many_events_do_not_make_up_for_a_tiny_group() -> None:
    assert rejection_rate(2, 198, 1, np.inf) > 0.1
    assert rejection_rate(100, 100, 1, np.inf) < 0.06


def test_expected_events_count_only_while_both_groups_are_followed() -> None:
    # Ten subjects are followed until they die, and a thousand only until 1 % of them have.
    small = np.arange(1010) < 10
    time, end = np.random.default_rng(0).exponential(1, (600, 1010)), np.where(small, np.inf, 0.01)
    tests = [sl.logrank(np.minimum(t, end), t <= end, small) for t in time]
    assert np.mean([test.expected for test in tests], axis=0) == pytest.approx([10, 10], abs=0.5)
    assert np.mean([test.pvalue < 0.05 for test in tests]) > 0.075


def planned_power(ratio: float, share: float, factor: float, end: float) -> float:
    """The power of a trial sized for 80 % by the number-of-events formula."""
    events = factor * (stats.norm.ppf([0.975, 0.8]).sum() / np.log(ratio)) ** 2
    shares = np.array([share, 1 - share])
    n1, n2 = np.round(shares * events / (shares @ -np.expm1([-ratio * end, -end]))).astype(int)
    return rejection_rate(n1, n2, ratio, end)


def test_the_events_formula_needs_equal_groups_and_a_moderate_effect() -> None:
    assert planned_power(0.5, 0.5, 4, 1.5) == pytest.approx(0.8, abs=0.025)
    assert planned_power(0.1, 0.5, 4, 0.2) < 0.7
    assert planned_power(0.5, 0.1, 4, 1.5) < 0.35
    assert planned_power(0.5, 0.1, 1 / 0.09, 1.5) < 0.75
    assert planned_power(2, 0.1, 1 / 0.09, 1.5) > 0.84


def test_pairwise_comparisons_of_breastfeeding(shown: Shown) -> None:
    data = sl.load_dataset("allaitement")
    pairs = [data[data.ethnie != left_out] for left_out in ("autre", "blanche", "noire")]
    shown([sl.logrank(g.duree, g.delta, g.ethnie).pvalue for g in pairs], "0.309 0.201 0.005")
    assert sl.logrank(pairs[2].duree, pairs[2].delta, pairs[2].ethnie).score[0] > 0


def test_a_global_test_protects_three_groups_but_not_four() -> None:
    # The groups of a pair share a law, and the pairs are so far apart that the global test rejects.
    time = np.random.default_rng(4).exponential(1, (2, 5000, 200))
    wrong = [puissance.statistics(t, t + 1)[0] > stats.chi2.isf(0.05, 1) for t in time]
    assert np.mean(wrong[0]) == pytest.approx(0.05, abs=0.01)
    assert np.mean(wrong[0] | wrong[1]) == pytest.approx(1 - 0.95**2, abs=0.015)


def test_the_male_excess_is_over_both_sexes_pooled(shown: Shown) -> None:
    data = sl.load_dataset("olmsted")
    test = sl.logrank(data.jours, data.mort, data.sexe, strata=data.age)
    shown(test.score[1], "206")
    rows = test.details.to_frame().query("at_risk_femme > 0")
    at_female_rates = rows.at_risk_homme * rows.events_femme / rows.at_risk_femme
    assert np.sum(rows.events_homme - at_female_rates) > 300


def test_fisher_needs_subjects_followed_from_the_origin() -> None:
    # The same constant hazard and no censoring; the second group enters at 0 or at mid-horizon.
    alive = np.arange(21)
    p = np.array(
        [[stats.fisher_exact([[a, 20 - a], [b, 20 - b]])[1] for b in alive] for a in alive]
    )
    first = stats.binom.pmf(alive, 20, 0.5)
    assert first @ (p <= 0.05) @ first < 0.05
    assert first @ (p <= 0.05) @ stats.binom.pmf(alive, 20, 0.5**0.5) > 0.15


def test_the_weighting_question_names_the_most_powerful_test():
    weighting = puissance.TESTS.index("FH(0, 1)")
    assert puissance.power(1, 0.45, 8, 100).argmax() == weighting
    assert puissance.power(0.3, 1, 8, 100).argmin() == weighting

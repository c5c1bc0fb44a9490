import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import special, stats

import survlib as sl
from survlib.course import content
from survlib.course.grading.question import question_set

exposition = content.load("explorers", "exposition")

Z = stats.norm.ppf(0.975)


@pytest.fixture(scope="module")
def residents():
    data = sl.load_dataset("retraite").query("age_sortie > age_entree")
    return data.age_entree / 12, data.age_sortie / 12, data.mort


def rates(cohort, ages, method="hoem", **options):
    return sl.mortality_rates(*cohort, ages, method=method, **options).to_frame().set_index("age")


def normal_coverage(q, exposure, subjects, risk):
    estimate = np.arange(exposure + 1) / exposure
    inside = (estimate - q) ** 2 <= Z**2 * estimate * (1 - estimate) / exposure
    return stats.binom.pmf(np.flatnonzero(inside), subjects, risk).sum()


def wilson_coverage(q, n):
    deaths = np.arange(n + 1)
    return stats.binom.pmf(deaths[(deaths / n - q) ** 2 <= Z**2 * q * (1 - q) / n], n, q).sum()


def closed_cohort_coverage(q, n):
    """Of the Poisson interval, for n subjects followed for a year under a constant hazard.

    The central exposure is n - d plus d exponential times cut at 1, whose sum has a law given by
    inclusion-exclusion. The alternating sum loses its digits beyond a few dozen subjects.
    """
    mu = -np.log1p(-q)
    coverage = np.exp(-mu * n) * (mu * n <= sl.poisson_interval(0)[1])
    for d in range(1, n + 1):
        k = np.arange(d + 1)[:, None]
        weights = special.comb(n, d) * (-1.0) ** k * special.comb(d, k) * np.exp(-mu * (n - d + k))
        below_lower, below_upper = (
            np.where(
                bound >= mu * n,
                stats.binom.pmf(d, n, q),
                np.sum(weights * special.gammainc(d, np.maximum(bound - mu * (n - d + k), 0)), 0),
            )
            for bound in sl.poisson_interval(d)
        )
        coverage += below_upper - below_lower
    return coverage


def poisson_coverage(q, windows, cohorts):
    mu = -np.log1p(-q)
    lifetimes = np.random.default_rng(3).exponential(1 / mu, (cohorts, windows.size))
    deaths, mean = np.sum(lifetimes <= windows, 1), mu * np.minimum(lifetimes, windows).sum(1)
    lower, upper = sl.poisson_interval(np.arange(windows.size + 1))
    return np.mean((lower[deaths] <= mean) & (mean <= upper[deaths]))


def library_coverage(q, lifetimes, **options):
    """Each row of lifetimes is a cohort, which lives in a year of age of its own."""
    age = np.arange(len(lifetimes))[:, None] + 0 * lifetimes
    cohort = age, age + np.minimum(lifetimes, 1), lifetimes <= 1
    table = rates(map(np.ravel, cohort), range(len(lifetimes)), **options)
    return np.mean((table.lower <= q) & (q <= table.upper))


def regular_cohort(quantile, entry, censoring, size=100_000):
    """Deaths at evenly spaced quantiles of a law, seen through one window."""
    death = quantile((np.arange(size) + 0.5) / size)
    death = death[death > entry]
    return np.full(death.size, entry), np.minimum(death, censoring), death <= censoring


def test_six_residents(shown):
    shown([7 / 16, 9 / 16 / 6**0.5, 8 / 19, 1 - np.exp(-8 / 15)], "0.438 0.230 0.421 0.413")


def test_the_two_estimators_agree_on_the_residents(shown, residents):
    hoem, km = (rates(residents, range(70, 96), method) for method in ("hoem", "kaplan-meier"))
    for table in (hoem, km):
        shown(table.loc[84, ["q", "lower", "upper"]], "0.118 0.064 0.173")
    shown((abs(hoem.q - km.q) / hoem.std_error).max(), "0.10")


def test_the_normal_interval_fails_with_few_deaths(shown, residents):
    old = rates(residents, range(95, 100))
    assert list(old.index[old.upper == 0]) == [96, 98]
    assert ((old.lower == 0) | (old.upper == 1)).all()
    shown(Z**2 / (old.initial_exposure[96] + Z**2), "0.35")
    cases = [(0.4, 6), (0.4, 8), (0.005, 500), (0.005, 200)]
    shown([100 * normal_coverage(q, n, n, q) for q, n in cases], "91.2 84.4 91.4 63.2")


def test_wrong_quantile(shown, residents):
    wrong = stats.norm.ppf(0.475)
    shown(wrong, "-0.063")
    at_five_percent = sl.mortality_rates(*residents, 84, level=0.05).to_frame().iloc[0]
    shown(at_five_percent[["lower", "upper"]], "0.117 0.120")


def test_central_rate_is_not_a_probability(shown):
    data = sl.load_dataset("olmsted").query("jours > 0")
    cohort = data.age, data.age + data.jours / 365.25, data.mort
    table = rates(cohort, [60, 97, 104], "constant-hazard")
    shown(table.deaths / table.central_exposure, "0.0064 0.6658 2.7308")
    shown(table.q, "0.0064 0.4861 0.9348")


def test_half_years_are_not_binomial(shown):
    levels = [normal_coverage(q, 500, 1000, 1 - (1 - q) ** 0.5) for q in (0.05, 0.1, 0.2, 0.4)]
    shown(100 * np.array(levels), "93.3 93.8 89.7 38.6")
    death = 0.5 + np.random.default_rng(0).exponential(-1 / np.log(0.6), 200_000)
    cohort = np.full(death.size, 0.5), np.minimum(death, 1), death <= 1
    assert rates(cohort, 0).q[0] == pytest.approx(0.4508, abs=0.006)
    assert rates(cohort, 0, "constant-hazard").q[0] == pytest.approx(0.4, abs=0.006)


def test_the_greenwood_sums_are_subtracted(shown, residents):
    entry, exit, dead = residents
    km = sl.kaplan_meier(exit, dead, entry=entry)
    before, after = (km.std_error([84, 85]) / km([84, 85])) ** 2
    right, wrong = km(85) / km(84) * np.sqrt([after - before, after + before])
    assert right == pytest.approx(rates(residents, 84, "kaplan-meier").std_error[84])
    shown([right, wrong], "0.0279 0.1980")


def test_initial_exposure_is_exact_under_balducci():
    rng, q, size = np.random.default_rng(1), 0.4, 400_000
    entry, censoring = np.sort(rng.random((2, size)), axis=0)
    death = (1 - q) / q * (1 / rng.random(size) - 1)
    seen = death > entry
    cohort = entry[seen], np.minimum(death, censoring)[seen], (death <= censoring)[seen]
    assert rates(cohort, 0).q[0] == pytest.approx(q, abs=0.005)


@pytest.mark.parametrize("method", ["hoem", "kaplan-meier", "constant-hazard"])
def test_standard_errors_match_the_spread_with_late_entries(method):
    """Each of 1000 simulated cohorts lives in a year of age of its own."""
    rng, shape, q = np.random.default_rng(2), (1000, 600), 0.1
    entry = np.maximum(rng.uniform(-0.5, 0.5, shape), 0)
    censoring = np.minimum(rng.uniform(0.6, 1.5, shape), 1)
    death = entry + rng.exponential(-1 / np.log(1 - q), shape)
    age = np.arange(1000)[:, None]
    cohort = age + entry, age + np.minimum(death, censoring), death <= censoring
    table = rates(map(np.ravel, cohort), range(1000), method)
    assert_allclose(table.q.mean(), q, rtol=0.02)
    assert_allclose(table.std_error.mean(), table.q.std(), rtol=0.07)
    assert 0.925 < np.mean((table.lower <= q) & (q <= table.upper)) < 0.97


def test_the_explorer_computes_the_library_estimators():
    # Four subjects from the birthday on, eight from mid-year; one death, then three.
    entry, exit = np.repeat([0, 0.5], [4, 8]), np.array([0.2, 0.7, 1, 1, 0.6, 0.9, *[1] * 6])
    counts = np.array([[[4.0], [11]], [[1], [3]]])
    found = exposition.estimates(*counts, np.sum(exit - entry, keepdims=True), 8)[:, :, 0]
    for i, method in enumerate(["hoem", "kaplan-meier", "constant-hazard"]):
        table = rates((entry, exit, exit < 1), 0, method)
        assert_allclose(found[:, i], table.loc[0, ["q", "std_error"]])


def test_what_the_explorer_says_of_coverage():
    (_, _, _, small), (mean, _, _, large) = (exposition.simulate(0.4, e) for e in (50, 1000))
    assert large[0] < 0.7 < 0.85 < small[0]
    assert_allclose([small[1:3], large[1:3]], 0.95, atol=0.02)
    assert_allclose(large[1:3], 0.95, atol=0.015)
    assert_allclose(mean, [0.2 + 1 - 0.6**0.5, 0.4, 0.4, -np.log(0.6)], atol=0.003)
    assert exposition.simulate(0.01, 50)[3].max() < 0.5


@pytest.mark.parametrize(
    ("quantile", "exact"),
    [
        (lambda u: u / 0.4, [True, False]),
        (lambda u: 1.5 * u / (1 - u), [False, True]),
        (lambda u: np.log1p(-u) / np.log(0.6), [False, False]),
    ],
    ids=["uniform", "balducci", "constant"],
)
def test_proportionality_never_holds_for_both_half_years(quantile, exact):
    assert rates(regular_cohort(quantile, 0, 1), 0).q[0] == pytest.approx(0.4, abs=1e-4)
    risks = [regular_cohort(quantile, *window)[2].mean() for window in [(0, 0.5), (0.5, 1)]]
    assert [abs(risk - 0.2) < 1e-4 for risk in risks] == exact


def test_initial_exposure_is_biased_for_exits_under_uniform_deaths():
    cohort = regular_cohort(lambda u: u / 0.4, 0, 0.5)
    assert rates(cohort, 0).q[0] == pytest.approx(1 / 3, abs=1e-4)


def test_a_small_quotient_is_not_enough_for_proportionality():
    # The hazard doubles at mid-year, and only the second half is observed.
    cohort = regular_cohort(lambda u: np.interp(u, [0, 0.001, 0.003, 1], [0, 0.5, 1, 99]), 0.5, 1)
    assert rates(cohort, 0).q[0] == pytest.approx(0.003 * 4 / 3, rel=0.01)


def test_whole_years_favour_hoem_over_a_constant_hazard():
    cohort = regular_cohort(lambda u: u / 0.4, 0, 1)
    found = [rates(cohort, 0, method).q[0] for method in ("hoem", "constant-hazard")]
    assert_allclose(found, [0.4, 1 - np.exp(-0.5)], atol=1e-4)


def test_the_bias_of_a_moderate_quotient_shows_in_a_large_cohort():
    assert normal_coverage(0.1, 50_000, 100_000, 1 - 0.9**0.5) < 0.55


def test_the_relative_bias_outgrows_half_of_a_large_quotient():
    cohort = regular_cohort(lambda u: np.log1p(-u) / np.log(0.4), 0.9, 1)
    assert rates(cohort, 0).q[0] / 0.6 - 1 > 1.5 * 0.6 / 2


def test_age_last_birthday(shown, residents):
    entry, exit, dead = residents
    right, left = (rates(residents, range(60, 101), closed=side) for side in ("right", "left"))
    moved = (right.deaths.cumsum() - left.deaths.cumsum()).sum()
    assert left.deaths.sum() == right.deaths.sum()
    shown([moved, right.deaths.sum()], "22 176")
    shown([right.q[99], left.q[99]], "0.75 0.25")
    assert [np.sum((entry < 100) & (exit > 99)), dead[exit == 100].sum()] == [4, 2]


@pytest.mark.parametrize(("rounding", "closed"), [(np.floor, "left"), (np.ceil, "right")])
def test_the_convention_follows_the_rounding(rounding, closed):
    death = 1 + (np.arange(2400) + 0.5) / 1200
    cohort = np.zeros(2400), rounding(12 * death) / 12, np.ones(2400)
    for side in ("left", "right"):
        deaths = rates(cohort, range(4), "constant-hazard", closed=side).deaths
        assert (list(deaths) == [0, 1200, 1200, 0]) == (side == closed)


def test_five_expected_deaths_do_not_give_the_normal_interval_its_level(shown):
    shown(100 * normal_coverage(0.005, 1000, 1000, 0.005), "87.1")


def test_wilson_fails_below_one_expected_death(shown):
    lower, upper = sl.clopper_pearson(np.arange(36), 35)
    exact = stats.binom.pmf(np.flatnonzero((lower <= 0.005) & (upper >= 0.005)), 35, 0.005).sum()
    shown([100 * wilson_coverage(0.005, 35), 100 * exact], "83.9 98.7")
    assert wilson_coverage(0.005, 40) > 0.98
    assert wilson_coverage(0.995, 35) == pytest.approx(wilson_coverage(0.005, 35))
    cases = [(0.4, n) for n in range(3, 76)] + [(0.005, n) for n in range(200, 2000)]
    shown(100 * min(wilson_coverage(q, n) for q, n in cases), "91.2")


def test_the_poisson_interval_keeps_its_level_over_a_fixed_exposure():
    deaths, mean = np.arange(150)[:, None], np.geomspace(0.001, 60, 3000)
    lower, upper = sl.poisson_interval(deaths.ravel())
    assert_allclose(2 * lower[1:], stats.chi2.ppf(0.025, 2 * deaths[1:, 0]))
    assert_allclose(2 * upper, stats.chi2.ppf(0.975, 2 * deaths[:, 0] + 2))
    for missed in (mean < lower[:, None], mean > upper[:, None]):
        assert 0.0245 < np.sum(missed * stats.poisson.pmf(deaths, mean), axis=0).max() <= 0.025


def test_the_exact_interval_of_the_oldest_residents(shown, residents):
    table = rates(residents, [84, 96, 99], "constant-hazard", interval="exact")
    shown([-np.log(0.025), 1 - 0.025 ** (12 / 85)], "3.69 0.406")
    shown(table.lower, "0.069 0.000 0.169")
    shown(table.upper, "0.184 0.406 0.928")
    shown(stats.chi2.ppf([0.025, 0.975], [6, 8]) / (2 * 40 / 12), "0.19 2.63")


def test_the_poisson_interval_keeps_its_level_in_a_closed_cohort():
    for n in [*range(1, 16), 20, 30]:
        # The worst case is the smallest quotient that an absence of deaths rules out.
        q = np.append(np.linspace(0.001, 0.999, 500), 1 - 0.024999 ** (1 / n))
        lowest = closed_cohort_coverage(q, n).min()
        assert 0.95 - 1e-9 <= lowest < (0.9501 if n <= 4 else 0.965), n


def test_the_closed_cohort_formula_agrees_with_a_simulation():
    exact = closed_cohort_coverage(np.array([0.9]), 3)[0]
    assert poisson_coverage(0.9, np.ones(3), 400_000) == pytest.approx(exact, abs=0.001)


@pytest.mark.parametrize("q", [0.005, 0.4, 0.9])
def test_the_poisson_interval_keeps_its_level_with_partial_years(q):
    for n in (2, 10, 30):
        assert poisson_coverage(q, np.arange(1, n + 1) / (n + 1), 50_000) > 0.95


def test_the_poisson_interval_needs_a_constant_hazard():
    lifetimes = np.random.default_rng(5).random((500, 100)) / 0.8
    assert library_coverage(0.8, lifetimes, interval="exact") < 0.7
    assert library_coverage(0.8, lifetimes, method="kaplan-meier") > 0.91


def test_with_few_survivors_too_the_poisson_interval_needs_a_constant_hazard():
    """Fifteen lives and a quotient of 0.95; four of them enter after a quarter of the year."""
    rng, q, entry = np.random.default_rng(6), 0.95, np.repeat([0, 0.25], [11, 4])
    mu, uniform = -np.log1p(-q), rng.random((4000, 15))
    lower, upper = sl.poisson_interval(np.arange(16))

    def coverage(death):
        deaths, mean = np.sum(death <= 1, 1), mu * np.sum(np.minimum(death, 1) - entry, 1)
        return np.mean((lower[deaths] <= mean) & (mean <= upper[deaths]))

    assert coverage(entry - np.log(uniform) / mu) > 0.95
    assert coverage(entry + uniform * (1 / q - entry)) < 0.8


def test_many_deaths_are_not_enough_without_survivors():
    assert normal_coverage(0.98, 50, 50, 0.98) == pytest.approx(0.64, abs=0.005)
    assert normal_coverage(0.5, 100, 100, 0.5) > 0.94


def test_kaplan_meier_needs_many_at_risk_throughout_the_year():
    # Three subjects are there from their birthday; the others enter at mid-year.
    rng, entry = np.random.default_rng(0), np.repeat([80, 80.5], [3, 1997])
    covered = []
    for _ in range(100):
        death = entry + rng.exponential(-1 / np.log(0.8), entry.size)
        row = rates((entry, np.minimum(death, 81), death <= 81), [80], "kaplan-meier").loc[80]
        assert 150 < row.deaths < 300
        covered.append(row.lower <= 0.2 <= row.upper)
    assert np.mean(covered) < 0.4


def test_kaplan_meier_needs_a_risk_set_of_the_same_order_throughout_the_year():
    """Some fifty deaths for a quotient of 0.01, with or without a crowd entering at mid-year."""
    rng = np.random.default_rng(1)

    def coverage(from_birthday, from_mid_year):
        entry, covered = np.repeat([80, 80.5], [from_birthday, from_mid_year]), []
        for _ in range(100):
            death = entry + rng.exponential(-1 / np.log(0.99), entry.size)
            row = rates((entry, np.minimum(death, 81), death <= 81), [80], "kaplan-meier").loc[80]
            assert row.deaths > 25
            covered.append(row.lower <= 0.01 <= row.upper)
        return np.mean(covered)

    assert coverage(100, 10_000) < 0.55
    assert coverage(3400, 3400) > 0.88


@pytest.mark.parametrize(("column", "closed"), [("chapitre", "right"), ("révolu", "left")])
def test_the_birthday_question_counts_as_the_library(column, closed):
    death = np.array([1008, 1013, 1020, 1020, 1020, 1027, 1032, 1032]) / 12
    counted = rates((np.full(8, 80), death, np.ones(8)), [84, 85], closed=closed).deaths
    asked = question_set("mortalite")["mortalite/age-revolu"].form.columns[column]
    assert list(asked) == list(counted)

import numpy as np
import pytest
from scipy.stats import binom, norm

import survlib as sl
from survlib.intervals import METHODS, survival_bounds

Z = norm.ppf(0.975)


@pytest.fixture(scope="module")
def breast_cancer():
    data = sl.load_dataset("cancersein")
    return sl.kaplan_meier(data.temps, data.mort)


@pytest.fixture(scope="module")
def transplant():
    data = sl.load_dataset("greffe")
    return sl.kaplan_meier(data.jours, data.mort)


def test_miniature_log_lower_bounds(shown):
    data = sl.load_dataset("miniature")
    km = sl.kaplan_meier(data.temps, data.evenement)
    shown(km.interval(km.event_times, method="log")[0], "0.7056 0.5485 0.3000 0.0627")


def test_breast_cancer_at_five_years(shown, breast_cancer):
    shown(breast_cancer(60), "0.6889")
    last_event = breast_cancer.event_times[breast_cancer.event_times <= 60][-1]
    shown(breast_cancer.table.at_risk_at(last_event), "32")


@pytest.mark.parametrize(
    ("method", "published"),
    [
        ("plain", "0.5536 0.8242"),
        ("log", "0.5661 0.8383"),
        ("log-log", "0.5320 0.8025"),
        ("logit", "0.5409 0.8063"),
        ("arcsine", "0.5475 0.8142"),
        ("peto", "0.5558 0.8220"),
        ("rothman", "0.5434 0.8047"),
    ],
)
def test_breast_cancer_intervals(shown, breast_cancer, method, published):
    shown(breast_cancer.interval(60, method=method), published)


def test_drop_out_with_and_without_the_factor_in_petos_error(shown):
    data = sl.load_dataset("abandon_mensuel")
    km = sl.kaplan_meier(data.mois, data.abandon, weights=data.effectif)
    s = km(11)  # the first year is months 0 to 11
    margin = Z * np.sqrt((1 - s) / km.table.at_risk_at(12))
    shown([s - s * margin, s + s * margin], "0.727 0.827")
    shown([s - margin, s + margin], "0.713 0.842")


def test_closed_forms_match_the_library(transplant):
    s = transplant(730)
    gamma, signs = transplant.std_error(730) / s, np.array([-1, 1])
    angle = np.arcsin(np.sqrt(s)) + signs * Z * gamma / 2 * np.sqrt(s / (1 - s))
    eta = Z**2 * s * gamma**2 / (1 - s)
    root = np.sqrt(eta * s * (1 - s) + eta**2 / 4)
    expected = {
        "log": s * np.exp(signs * Z * gamma),
        "log-log": s ** np.exp(-signs * Z * gamma / abs(np.log(s))),
        "logit": s / (s + (1 - s) * np.exp(-signs * Z * gamma / (1 - s))),
        "arcsine": np.sin(angle) ** 2,
        "rothman": (s + eta / 2 + signs * root) / (1 + eta),
    }
    for method, bounds in expected.items():
        assert transplant.interval(730, method=method) == pytest.approx(bounds), method


def test_effective_size_is_a_weighted_harmonic_mean(transplant):
    times = transplant.event_times
    s = transplant(times)
    before = np.append(1, s[:-1])
    sizes, weights = transplant.table.at_risk_at(times) / before, 1 / s - 1 / before
    effective = s * (1 - s) / transplant.std_error(times) ** 2
    assert effective == pytest.approx(np.cumsum(weights) / np.cumsum(weights / sizes))
    assert sizes[-1] < effective[-1] < sizes[0]


def uncensored_bounds(n, method):
    """The interval for 0, 1, ..., n survivors, when all the deaths share one date."""
    s = np.arange(n + 1) / n
    return survival_bounds(s, np.sqrt(s * (1 - s) / n), n, method, Z)


def binomial_coverage(bounds, survival):
    n, s = len(bounds[0]) - 1, np.reshape(survival, (-1, 1))
    return np.sum(binom.pmf(np.arange(n + 1), n, s) * ((bounds[0] <= s) & (s <= bounds[1])), axis=1)


def test_petos_two_conventions_on_grouped_data(shown):
    km = sl.kaplan_meier([12, 24], [1, 0], weights=[59, 206])
    peto = (km(12) - km.interval(12, method="peto")[0]) / Z
    shown([peto, km.std_error(12)], "0.0225 0.0256")


def test_peto_is_not_cautious_with_heavy_ties():
    assert binomial_coverage(uncensored_bounds(1000, "peto"), 0.5) < 0.85


def test_exact_intervals_of_the_breast_cancer_cohort(shown, breast_cancer):
    shown(breast_cancer.exact_interval(24), "0.817 0.986")
    shown(breast_cancer.exact_interval(12)[0], "0.921")


@pytest.mark.parametrize("n", [1, 2, 10, 45, 200])
def test_each_miss_of_the_exact_interval_is_rare(n):
    lower, upper = sl.clopper_pearson(np.arange(n + 1), n)
    worst = np.clip([*(lower - 1e-9), *(upper + 1e-9)], 0, 1)  # just outside each bound
    for one_sided in [(lower, np.ones(n + 1)), (np.zeros(n + 1), upper)]:
        assert binomial_coverage(one_sided, worst).min() == pytest.approx(0.975, abs=1e-5)


def test_log_log_against_exact_coverage(shown):
    log_log, exact = uncensored_bounds(45, "log-log"), sl.clopper_pearson(np.arange(46), 45)
    shown(100 * binomial_coverage(log_log, 0.95), "87.7")
    shown(100 * binomial_coverage(exact, 0.7), "96.6")


@pytest.mark.parametrize("n", [12, 19, 45, 200, 1000])
def test_log_log_with_five_expected_deaths_and_survivors(n):
    survival = np.linspace(5 / n, 1 - 5 / n, 500)
    coverage = binomial_coverage(uncensored_bounds(n, "log-log"), survival)
    assert coverage.min() > 0.91 and coverage.mean() == pytest.approx(0.95, abs=0.01)


@pytest.mark.parametrize("method", METHODS)
def test_a_large_cohort_does_not_make_up_for_rare_events(method):
    assert binomial_coverage(uncensored_bounds(1000, method), 0.999) < 0.64


def test_going_exact_only_when_nobody_dies_has_no_guarantee():
    log_log = np.array(uncensored_bounds(45, "log-log"))
    mixed = np.where(np.isnan(log_log), sl.clopper_pearson(np.arange(46), 45), log_log)
    assert binomial_coverage(mixed, 0.997) < 0.88


def test_going_exact_only_when_nobody_dies_has_no_guarantee_under_censoring():
    rng, true, covered = np.random.default_rng(7), 0.997, []
    for _ in range(1000):
        lifetime, censoring = rng.exponential(-20 / np.log(true), 45), rng.uniform(0, 60, 45)
        km = sl.kaplan_meier(np.minimum(lifetime, censoring), lifetime <= censoring)
        lower, upper = km.exact_interval(20) if km(20) == 1 else km.interval(20)
        covered.append(lower <= true <= upper)
    assert np.mean(covered) < 0.92


def test_no_censoring_by_chance_only_bounds_the_joint_risk():
    # Half of the subjects die at 1, then each survivor is censored with probability 1/2.
    # Among those who are not censored, one in three is alive.
    covered = binomial_coverage(sl.clopper_pearson(np.arange(21), 20), 0.5)
    lower, upper = sl.clopper_pearson(np.arange(21), 20)
    given_no_censoring = binom.pmf(np.arange(21), 20, 1 / 3) @ ((lower <= 0.5) & (upper >= 0.5))
    assert given_no_censoring < 0.75
    assert 0.75**20 * (1 - given_no_censoring) <= 1 - covered <= 0.05


def test_the_rule_of_three_is_one_sided():
    n = np.array([10, 45, 1000])
    one_sided, two_sided = (1 - sl.clopper_pearson(n, n, level=x)[0] for x in (0.9, 0.95))
    assert np.all(one_sided < 3 / n) and np.all(3 / n < two_sided)
    assert one_sided[-1] == pytest.approx(3 / 1000, rel=0.01)


def test_the_bound_without_events_under_censoring():
    # Each subject is censored at 1 or followed past 2, and deaths fall at 1.5: the worst case,
    # as the censored are then never at risk of dying.
    n, survival = 30, np.linspace(0.01, 0.999, 1000)[:, None]
    followed = np.arange(1, n + 1)
    lower = np.array(
        [
            sl.kaplan_meier([1] * (n - k) + [3] * k, [0] * n).exact_interval(2)[0]
            for k in followed.tolist()
        ]
    )
    assert lower == pytest.approx(0.025 ** (1 / followed))
    assert 0.024 < np.max(survival**followed * (lower > survival)) <= 0.025
    # Counting all the enrolled instead would be too high most of the time.
    assert np.max(survival**5 * (lower[-1] > survival)) > 0.5


def test_counting_survivors_after_censorings_fails():
    rng = np.random.default_rng(7)
    lifetime, censoring = rng.exponential(40, (2000, 60)), rng.uniform(0, 60, (2000, 60))
    dead = np.sum(lifetime <= np.minimum(censoring, 30), axis=1)
    alive = np.sum(np.minimum(lifetime, censoring) > 30, axis=1)
    assert np.mean(sl.clopper_pearson(60 - dead, 60)[0] > np.exp(-0.75)) > 0.3
    assert np.mean(sl.clopper_pearson(alive, alive + dead)[1] < np.exp(-0.75)) > 0.15


@pytest.mark.filterwarnings("ignore::survlib.EstimationWarning")
def test_the_equal_precision_band_needs_a_later_start(breast_cancer):
    # 45 uncensored subjects whose survival is that of the cohort at 36 and 120 months.
    rng, (start, end) = np.random.default_rng(7), -np.log(breast_cancer([36, 120]))
    curves = [sl.kaplan_meier(rng.exponential(size=45), np.ones(45)) for _ in range(1000)]

    def covers(km, first):
        if km.event_times[0] > first:
            return False
        band = km.band(method="equal-precision", between=(first, end))
        true = np.exp(-band.time)
        return np.all(true <= band.upper) and np.all(band.lower[:-1] <= true[1:])

    assert np.mean([covers(km, start) for km in curves]) == pytest.approx(0.95, abs=0.02)
    assert np.mean([covers(km, km.event_times[0]) for km in curves]) < 0.92


@pytest.mark.filterwarnings("ignore::survlib.EstimationWarning")
@pytest.mark.parametrize(("end", "least", "most"), [(44, 0.92, 0.97), (54, 0.65, 0.85)])
def test_a_band_needs_several_subjects_at_its_end(end, least, most):
    # Of 60 subjects, 5.3 are expected at risk at 44 months and 1.6 at 54.
    rng, covered = np.random.default_rng(7), 0
    for _ in range(600):
        lifetime, censoring = rng.exponential(40, 60), rng.uniform(0, 60, 60)
        km = sl.kaplan_meier(np.minimum(lifetime, censoring), lifetime <= censoring)
        if km.event_times[0] <= 5 and km.table.time[-1] > end:
            band = km.band(method="equal-precision", between=(5, end))
            true = np.exp(-band.time / 40)
            covered += np.all(true <= band.upper) and np.all(band.lower[:-1] <= true[1:])
    assert least < covered / 600 < most


@pytest.mark.filterwarnings("ignore::survlib.EstimationWarning")
@pytest.mark.parametrize(("at_risk", "least", "most"), [(5, 0.8, 0.91), (50, 0.92, 0.98)])
def test_a_band_needs_more_subjects_under_heavy_censoring(at_risk, least, most):
    # Of 1000 subjects, 95 % are censored; five events are expected before the start.
    rng, covered = np.random.default_rng(7), 0
    start, end = -np.log([1 - 5 * 21 / 1000, at_risk / 1000]) / 21
    for _ in range(600):
        lifetime, censoring = rng.exponential(1, 1000), rng.exponential(1 / 20, 1000)
        km = sl.kaplan_meier(np.minimum(lifetime, censoring), lifetime <= censoring)
        if km.event_times[0] <= start and km.table.time[-1] > end:
            band = km.band(method="equal-precision", between=(start, end))
            true = np.exp(-band.time)
            covered += np.all(true <= band.upper) and np.all(band.lower[:-1] <= true[1:])
    assert least < covered / 600 < most


def test_the_exact_interval_needs_subjects_followed_from_the_origin():
    # Constant hazard and no censoring; 5 subjects enter at 0, and 95 at 0.95 of the horizon.
    true, survivors = 0.9, np.arange(101)
    law = np.convolve(binom.pmf(range(6), 5, true), binom.pmf(range(96), 95, true**0.05))
    lower, upper = sl.clopper_pearson(survivors, 100)
    assert law[(lower <= true) & (true <= upper)].sum() < 0.03
    assert lower[-1] > true
    assert law[-1] == pytest.approx(0.36, abs=0.005)


def late_entry_coverage(at_origin, method):
    """Coverage of S(1) without censoring, when 300 more subjects may enter at 0.2."""
    rng, covered = np.random.default_rng(7), 0
    entry = np.repeat([0, 0.2], [at_origin, 300])
    for _ in range(600):
        lifetime = rng.exponential(1, entry.size)
        seen = lifetime > entry
        km = sl.kaplan_meier(lifetime[seen], np.ones(seen.sum()), entry=entry[seen])
        lower, upper = km.interval(1, method=method)
        covered += lower <= np.exp(-1) <= upper
    return covered / 600


@pytest.mark.filterwarnings("ignore::survlib.EstimationWarning")
def test_with_late_entry_the_first_risk_sets_must_be_large():
    assert late_entry_coverage(5, "log-log") < 0.8
    assert late_entry_coverage(30, "log-log") > 0.92


@pytest.mark.filterwarnings("ignore::survlib.EstimationWarning")
@pytest.mark.parametrize(("staying", "least", "most"), [(5, 0.5, 0.7), (100, 0.92, 0.98)])
def test_with_late_entry_the_risk_set_must_not_dip(staying, least, most):
    # Two waves of 200, at 0 and 24 months; the first leaves at 12, but for those staying.
    rng, covered = np.random.default_rng(7), 0
    entry = np.repeat([0, 24], 200)
    censoring = np.repeat([12, 36], [200 - staying, 200 + staying])
    for _ in range(500):
        lifetime = rng.exponential(60, 400)
        seen = lifetime > entry
        time, event = np.minimum(lifetime, censoring), lifetime <= censoring
        lower, upper = sl.kaplan_meier(time[seen], event[seen], entry=entry[seen]).interval(36)
        covered += lower <= np.exp(-36 / 60) <= upper
    assert least < covered / 500 < most


@pytest.mark.parametrize(("at_origin", "least", "most"), [(100, 0.65, 0.82), (1000, 0.92, 0.98)])
def test_with_late_entry_the_risk_set_must_not_surge(at_origin, least, most):
    # No censoring and a dozen or more expected events; 1000 more subjects may enter halfway.
    rng, true, covered = np.random.default_rng(7), 0.98, 0
    entry = np.repeat([0, 0.5], [at_origin, 1000])
    for _ in range(500):
        lifetime = rng.exponential(-1 / np.log(true), entry.size)
        seen = lifetime > entry
        km = sl.kaplan_meier(np.minimum(lifetime, 1)[seen], lifetime[seen] <= 1, entry=entry[seen])
        lower, upper = km.interval(1)
        covered += lower <= true <= upper
    assert least < covered / 500 < most


def test_peto_needs_subjects_followed_from_the_origin():
    assert late_entry_coverage(30, "peto") < 0.88


def test_a_band_ignores_the_rounding_of_the_lifetimes():
    rng, on_the_grid, throughout = np.random.default_rng(7), 0, 0
    for _ in range(200):
        quarters = 3 * np.ceil(rng.exponential(40, 400) / 3)
        band = sl.kaplan_meier(quarters, np.ones(400)).band(between=(12, 48))
        true = np.exp(-band.time / 40)
        inside = np.all((band.lower <= true) & (true <= band.upper))
        on_the_grid += inside
        throughout += inside and np.all(band.lower[:-1] <= true[1:])
    assert on_the_grid / 200 > 0.93
    assert throughout / 200 < 0.75

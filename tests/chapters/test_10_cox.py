from collections.abc import Callable

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from numpy.typing import ArrayLike
from scipy import stats

import survlib as sl
from survlib.course import content
from survlib.course.grading.question import question_set

vraisemblance = content.load("explorers", "vraisemblance")

Shown = Callable[[ArrayLike, str], None]


@pytest.fixture
def data() -> pd.DataFrame:
    return sl.load_dataset("cancersein")


@pytest.fixture
def model(data: pd.DataFrame) -> sl.CoxModel:
    return sl.cox(data.temps, data.mort, data.repimmuno)


def test_five_subjects_by_hand(shown: Shown) -> None:
    model, root = sl.cox([2, 3, 5, 6, 8], [1, 0, 1, 0, 1], [1, 0, 0, 1, 0]), np.sqrt(3)
    shown(model.coef, "0.5493")
    jumps = [1 / (2 * root + 3), 1 / (root + 2), 1]
    assert_allclose(model.baseline_hazard([2, 5, 8]), np.cumsum(jumps))


def test_breast_cancer(shown: Shown, model: sl.CoxModel) -> None:
    shown([model.coef[0], model.std_error[0]], "0.9802 0.4349")


def test_three_tests(shown: Shown, model: sl.CoxModel) -> None:
    tests = model.wald_test, model.likelihood_ratio_test, model.score_test
    shown([test.statistic for test in tests], "5.080 4.446 5.494")


def test_null_baseline_is_nelson_aalen(shown: Shown, data: pd.DataFrame) -> None:
    # Two copies of the cohort, one per group, have a coefficient of exactly zero.
    null = sl.cox(np.tile(data.temps, 2), np.tile(data.mort, 2), np.repeat([0, 1], len(data)))
    hazard = sl.nelson_aalen(data.temps, data.mort)(data.temps)
    assert_allclose(null.baseline_hazard(data.temps), hazard)
    shown(null.baseline_hazard([19, 115]), "0.0222 0.7496")


def test_hazard_ratio_is_not_a_ratio_of_probabilities(shown: Shown, model: sl.CoxModel) -> None:
    negative, positive = (1 - model.survival(120, x) for x in (0, 1))
    assert np.exp(model.coef[0]) * negative > 1
    shown([np.exp(model.coef[0]), positive / negative], "2.66 1.77")


def test_crossing_hazards_give_a_ratio_that_depends_on_follow_up(shown: Shown) -> None:
    # The chapter draws this trial after 100 cohorts of 200 subjects.
    time, treated = np.random.default_rng(10).exponential(24, 20_600)[-600:], np.arange(600) % 2
    time = np.where(treated, np.where(time < 16, time / 2, 2 * time - 24), time)
    coef = [sl.cox(np.minimum(time, end), time <= end, treated).coef[0] for end in (8, 16, 24, 48)]
    shown(np.exp(coef), "2.54 1.52 1.32 1.10")

    early = sl.cox(np.minimum(time, 8), time <= 8, treated)
    assert abs(early.coef[0] - np.log(2)) < 1.96 * early.std_error[0], "the gap to 2 is only noise"


def test_proportionality(shown: Shown, data: pd.DataFrame, model: sl.CoxModel) -> None:
    # R's cox.zph(transform = "identity") gives the same statistic.
    time, residual = model.schoenfeld.to_frame().to_numpy().T
    share = data.query("mort == 1").sort_values("temps").repimmuno.to_numpy() - residual
    variance = share * (1 - share)
    spread = variance @ (time - np.average(time, weights=variance)) ** 2
    shown((time @ residual) ** 2 / spread, "1.30")


def test_the_explorer_peaks_at_the_fitted_model(model: sl.CoxModel) -> None:
    beta = model.coef[0]
    assert vraisemblance.log_likelihood(beta) == pytest.approx(model.log_likelihood)
    assert_allclose(vraisemblance.jumps(beta).cumsum(), model.baseline_hazard(vraisemblance.dates))
    baselines = [vraisemblance.jumps(b).sum() for b in vraisemblance.BETAS]
    assert np.all(np.diff(baselines) < 0), "the negative group's curve rises with the coefficient"


def test_olmsted_fails_its_checks_but_the_effect_of_sex_survives(shown: Shown) -> None:
    data = sl.load_dataset("olmsted")
    years, x = data.jours / 365.25, pd.DataFrame({"male": data.sexe == "homme", "age": data.age})
    model = sl.cox(years, data.mort, x)
    wider = [sl.cox(years, data.mort, x.assign(term=t)) for t in (x.age**2, x.age * x.male)]
    gains = [2 * (fit.log_likelihood - model.log_likelihood) for fit in wider]
    shown(stats.chi2.sf(gains, 1), "0.0035 0.12")

    # R's cox.zph(transform = "identity") gives these p-values, without averaging the variances.
    residuals = model.schoenfeld.to_frame().to_numpy()
    time = residuals[:, 0] - residuals[:, 0].mean()
    information = np.diag(np.linalg.inv(model.covariance))
    trend = (time @ residuals[:, 1:]) ** 2 / (time.var() * information)
    shown(stats.chi2.sf(trend, 1), "0.40 0.001")

    late = years > 5
    variants = [
        model,
        wider[0],
        sl.cox(np.minimum(years, 5), data.mort * ~late, x),
        sl.cox(years[late], data.mort[late], x[late]),
        sl.cox(data.age + years + 0.5 / 365.25, data.mort, x.male, entry=data.age),
    ]
    shown([np.exp(fit.coef[0]) for fit in variants], "1.49 1.51 1.56 1.44 1.50")


def test_the_group_with_fewer_events_limits_precision() -> None:
    rng = np.random.default_rng(0)
    for exposed in (3, 30, 1000):
        x = np.arange(2000) < exposed
        fit = sl.cox(rng.exponential(1 / 2**x), np.ones(2000), x)
        assert 1 <= fit.std_error[0] / np.sqrt(1 / exposed + 1 / (2000 - exposed)) < 1.1


def test_wald_collapses_as_the_evidence_grows() -> None:
    # The exposed all die first. Only the first one's slightly lower dose prevents separation.
    def fit(gap: float) -> sl.CoxModel:
        return sl.cox(np.arange(1, 21), np.ones(20), [1 - gap] + [1] * 9 + [0] * 10)

    near, nearer = fit(0.1), fit(0.001)
    assert nearer.likelihood_ratio_test.statistic > near.likelihood_ratio_test.statistic > 15
    assert nearer.wald_test.pvalue > near.wald_test.pvalue > 0.05


def test_no_test_keeps_its_size_when_a_group_expects_few_events(shown: Shown) -> None:
    def rejections(events: int, exposed: int) -> np.ndarray:
        """In a cohort of 10,000, for 1, 2, ... events among the exposed."""
        x, rows = np.arange(10_000) < exposed, []
        for k in range(1, 7):
            dead = np.isin(np.arange(10_000), np.r_[:k, 10_000 - events + k : 10_000])
            fit = sl.cox(np.ones(10_000), dead, x, ties="breslow")
            tests = fit.wald_test, fit.likelihood_ratio_test, fit.score_test
            rows.append([test.pvalue < 0.05 for test in tests])
        return np.array(rows)

    def sizes(events: int, share: float) -> np.ndarray:
        # With no exposed event the fit is refused, but two of the statistics have a closed form.
        none = np.array([0, -2 * events * np.log1p(-share), events * share / (1 - share)]) > 3.84
        law = stats.binom(events, share)
        inside = law.pmf(np.arange(1, 7)) @ rejections(events, round(10_000 * share))
        return 100 * (law.pmf(0) * none + inside + law.sf(6))

    shown(sizes(20, 0.1), "4.3 13.3 4.3")
    shown(sizes(10, 0.01), "9.6 0.4 9.6")


def test_few_ties_can_carry_most_of_the_risk() -> None:
    x, dead = np.arange(1000) < 6, np.isin(np.arange(1000), [0, 1, 2, 3, 4, 999])
    breslow, efron = (sl.cox(np.ones(1000), dead, x, ties=t).coef[0] for t in ("breslow", "efron"))
    assert dead.mean() < 0.01 and np.exp(efron - breslow) > 1.5


def test_efron_shrinks_less_but_is_not_always_closer() -> None:
    rng, x = np.random.default_rng(1), np.arange(30) % 2
    cohorts = np.ceil(rng.exponential(2 / 1.2**x, (150, 30)))
    breslow, efron = (
        np.array([sl.cox(time, np.ones(30), x, ties=ties).coef[0] for time in cohorts])
        for ties in ("breslow", "efron")
    )
    assert np.abs(efron).mean() > np.abs(breslow).mean()
    assert np.any(np.abs(efron) < np.abs(breslow) - 0.001), "it shrinks less only on average"
    assert np.mean((efron - np.log(1.2)) ** 2) > np.mean((breslow - np.log(1.2)) ** 2)


def test_heavy_ties_inflate_predicted_survival(shown: Shown) -> None:
    x = np.arange(20_000) % 2
    time = np.random.default_rng(1).exponential(12 / 2**x)
    exact = sl.cox(np.minimum(time, 24), time <= 24, x)
    rounded = sl.cox(np.minimum(np.ceil(time / 6) * 6, 24), time <= 24, x)
    assert exact.survival(12, 0) == pytest.approx(np.exp(-1), abs=0.01)
    assert rounded.coef[0] == pytest.approx(np.log(2), abs=0.05)
    shown([rounded.survival(12, 0), np.exp(-1)], "0.49 0.37")


def test_a_trend_test_misses_an_effect_that_rises_then_falls() -> None:
    # The hazard ratio is 1, then 3 between times 0.3 and 0.6, then 1 again until the end at 1.
    x, hazard = np.arange(1000) % 2, np.random.default_rng(2).exponential(1, 1000)
    time = np.where(x, np.interp(hazard, [0, 0.3, 1.2, 101.2], [0, 0.3, 0.6, 100.6]), hazard)
    fit = sl.cox(np.minimum(time, 1), time <= 1, x)
    dates, residual = fit.schoenfeld.to_frame().to_numpy().T

    def pvalue(g: np.ndarray) -> float:
        return float(stats.chi2.sf((g @ residual * fit.std_error[0]) ** 2 / g.var(), 1))

    assert pvalue(dates) > 0.05 and pvalue(1.0 * ((dates > 0.3) & (dates < 0.6))) < 1e-6


def test_late_entry_makes_proportional_cumulative_hazards_cross() -> None:
    # The hazard ratio is 2 throughout, but the exposed only enter at time 12.
    rng, entry = np.random.default_rng(0), np.full(5000, 12)
    control, exposed = rng.exponential(24, 5000), entry + rng.exponential(12, 5000)
    first = sl.nelson_aalen(np.minimum(control, 48), control <= 48)
    second = sl.nelson_aalen(np.minimum(exposed, 48), exposed <= 48, entry=entry)
    dates = [15, 24, 48]
    assert_allclose(second(dates) / first(dates), [0.4, 1, 1.5], rtol=0.1)


def test_the_three_statistics_of_the_question_come_from_a_cohort():
    """Twenty deaths among a thousand subjects, half of whom are exposed at each of them."""
    exposed, died = np.arange(20) < 16, np.arange(1, 21)
    fit = sl.cox(
        np.r_[died, np.full(999, 21)],
        np.r_[np.ones(20), np.zeros(999)],
        np.r_[exposed, np.arange(999) < 500],
        entry=np.r_[died - 1, np.zeros(999)],
    )
    tests = fit.wald_test, fit.likelihood_ratio_test, fit.score_test
    asked = question_set("cox")["cox/trois-tests"].form.columns["statistique"]
    assert_allclose(asked, [test.statistic for test in tests], rtol=0.02)

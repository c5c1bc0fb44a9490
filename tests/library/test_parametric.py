import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from scipy import integrate, stats

import survlib as sl

LOG_TIME = ["exponential", "weibull", "log-normal", "log-logistic"]
LAWS = [*LOG_TIME, "gompertz"]
REAL = {
    "leucemie": ("traitement == '6-MP'", "semaines", "rechute", []),
    "larynx": ("age > 0", "annees", "mort", ["stade", "age"]),
    "poumon": ("karnofsky > 0", "jours", "mort", ["age", "sexe", "karnofsky"]),
    "allaitement": ("duree > 0", "duree", "delta", ["ethnie", "tabac", "annee_naissance"]),
    "olmsted": ("jours > 0", "jours", "mort", ["age", "sexe"]),
}
SEEDED = [name + kind for name in ("small", "half", "rare") for kind in ("", "_intervals")]


def fitted(name, law, samples):
    """The fit that tests/reference/parametric.R makes, and its second subject."""
    if name in REAL:
        rows, time, event, terms = REAL[name]
        df = sl.load_dataset(name).query(rows)
        x = df[terms] if terms else None
        return sl.parametric(df[time], df[event], x, law=law), x.iloc[[1]] if terms else None
    if name == "retraction":
        df = sl.load_dataset(name)
        return sl.parametric_intervals(df.apres, df.avant, df.chimio, law=law), df.chimio[1]
    df = pd.DataFrame(samples[name.removesuffix("_intervals")])
    x = df[["u", "v"]]
    if name in samples:
        return sl.parametric(df.time, df.event, x, law=law), x.iloc[1]
    upper = df.upper.fillna(np.inf)
    return sl.parametric_intervals(df.lower, upper, x, law=law, weights=df.w), x.iloc[1]


def assert_same_covariance(found, expected):
    std_error = np.sqrt(np.diag(expected))
    scale = np.outer(std_error, std_error)
    assert_allclose(found / scale, expected / scale, atol=2e-6)


@pytest.mark.parametrize("law", LOG_TIME)
@pytest.mark.parametrize("name", [*REAL, "retraction", *SEEDED])
def test_agrees_with_survreg(from_r, name, law):
    reference = from_r("parametric")
    fit, subject = fitted(name, law, reference["samples"])
    r = reference["survreg"][name][law]
    assert_allclose(fit.coef, r["coef"], rtol=1e-6)
    assert_allclose(fit.std_error, np.sqrt(np.diag(r["covariance"]))[: fit.coef.size], rtol=1e-6)
    assert_same_covariance(fit.covariance, r["covariance"])
    assert_allclose([fit.scale, fit.log_likelihood], [r["scale"], r["log_likelihood"]], rtol=1e-7)
    assert fit.aic == pytest.approx(r["aic"])
    p, factor = [0.1, 0.5, 0.9], np.exp(stats.norm.ppf(0.95) * np.array(r["log_error"]))
    assert_allclose(fit.quantile(p, subject), r["quantile"], rtol=1e-6)
    bounds = r["quantile"] / factor, r["quantile"] * factor
    assert_allclose(fit.quantile_interval(p, subject, level=0.9), bounds, rtol=1e-6)


@pytest.mark.parametrize("law", LOG_TIME[1:])
def test_late_entry_agrees_with_r(from_r, cohorts, law):
    r = from_r("parametric")["late"][law]
    sex = sl.load_dataset("retraite").query("age_sortie > age_entree").sexe
    fit = sl.parametric(**cohorts["retraite"], covariates=sex, law=law)
    assert_allclose([*fit.coef, np.log(fit.scale)], r["parameters"], rtol=1e-6)
    assert_same_covariance(fit.covariance, r["covariance"])
    assert fit.log_likelihood == pytest.approx(r["log_likelihood"], rel=1e-9)


@pytest.mark.parametrize("name", ["retraite", "allaitement", "retraction"])
def test_gompertz_agrees_with_r(from_r, cohorts, name):
    r = from_r("parametric")["gompertz"][name]
    if name == "retraction":
        df = sl.load_dataset(name)
        fit = sl.parametric_intervals(df.apres / 100, df.avant / 100, law="gompertz")
    else:
        data = {key: x if key == "event" else x / 100 for key, x in cohorts[name].items()}
        fit = sl.parametric(**data, law="gompertz")
    assert_allclose(fit.coef, r["parameters"], rtol=1e-6)
    assert_same_covariance(fit.covariance, r["covariance"])
    assert fit.aic == pytest.approx(4 - 2 * r["log_likelihood"], rel=1e-9)


def test_the_exponential_by_hand():
    fit = sl.parametric([2, 4, 6, 12], [1, 1, 0, 1], law="exponential", entry=[0, 1, 2, 6])
    assert fit.hazard(1) == pytest.approx(3 / 15) and fit.std_error[0] == pytest.approx(3**-0.5)
    assert fit.log_likelihood == pytest.approx(3 * np.log(3 / 15) - 3)
    assert_allclose(fit.cox_snell, np.array([2, 3, 4, 6]) / 5)
    factor = np.exp(stats.norm.ppf(0.975) / np.sqrt(3))
    assert_allclose(fit.interval(5), np.exp([-factor, -1 / factor]))
    assert fit.interval(0) == (1, 1) and fit.survival(0) == 1


def draw(rng, n=300, censored=0.4):
    x = np.column_stack([rng.normal(size=n), rng.integers(2, size=n)])
    life = 20 * np.exp(x @ [0.3, -0.4]) * rng.weibull(1.5, n)
    end = np.quantile(life, 1 - censored) * rng.uniform(0.5, 1.5, n)
    return np.minimum(life, end), life <= end, x


@pytest.mark.parametrize("law", LAWS)
def test_the_functions_of_a_law_agree(law):
    time, event, _ = draw(np.random.default_rng(1))
    fit = sl.parametric(time, event, law=law)
    assert integrate.quad(fit.hazard, 0, 25)[0] == pytest.approx(-np.log(fit.survival(25)))
    assert integrate.quad(fit.survival, 0, np.inf)[0] == pytest.approx(fit.mean(), rel=1e-6)
    assert_allclose(fit.survival(fit.quantile([[0.01, 0.5, 0.999]])), [[0.99, 0.5, 0.001]])
    density = fit.hazard(time) ** event * fit.survival(time)
    assert fit.log_likelihood == pytest.approx(np.log(density).sum())


@pytest.mark.parametrize("law", LOG_TIME[1:])
def test_the_interval_of_a_survival_is_the_delta_method(law):
    w = {"weibull": stats.gumbel_l, "log-normal": stats.norm, "log-logistic": stats.logistic}[law]
    fit = sl.parametric(*draw(np.random.default_rng(2)), law=law)

    def log_log(p):
        return np.log(-w.logsf((np.log(15) - p[:3] @ [1, 0.5, 1]) / np.exp(p[3])))

    p = np.append(fit.coef, np.log(fit.scale))
    g = np.array([log_log(p + h) - log_log(p - h) for h in 1e-6 * np.eye(4)]) / 2e-6
    margin = stats.norm.ppf(0.975) * np.sqrt(g @ fit.covariance @ g)
    expected = np.exp(-np.exp(log_log(p) + np.array([margin, -margin])))
    assert_allclose(fit.interval(15, [0.5, 1]), expected, rtol=1e-7)


@pytest.mark.parametrize("law", LAWS)
@pytest.mark.parametrize("censored", [0.3, 0.95])
def test_units_change_nothing(rng, law, censored):
    time, event, x = draw(rng, 1000, censored)
    unit, stretch, shift = 10.0 ** rng.integers(-9, 10), np.array([1e-8, 1e9]), np.array([1e-5, 0])
    plain = law == "gompertz"
    entry = np.where(rng.random(1000) < 0.3, time / 3, 0)
    one = sl.parametric(time, event, None if plain else x, law=law, entry=entry)
    moved = None if plain else x * stretch + shift
    two = sl.parametric(unit * time, event, moved, law=law, entry=unit * entry)
    factor = unit if plain else stretch
    assert_allclose(two.coef[1:] * factor, one.coef[1:], rtol=1e-7)
    assert_allclose(two.std_error[1:] * factor, one.std_error[1:], rtol=1e-7)
    assert two.log_likelihood + event.sum() * np.log(unit) == pytest.approx(one.log_likelihood)
    a, b = (None, None) if plain else (x[0], moved[0])
    assert_allclose(two.interval(3 * unit, b), one.interval(3, a), rtol=1e-7)
    assert_allclose(np.divide(two.quantile_interval(0.02, b), unit), one.quantile_interval(0.02, a))


def test_intervals_cover_under_95_percent_censoring():
    rng, hits = np.random.default_rng(3), []
    for _ in range(300):
        fit = sl.parametric(*draw(rng, 1000, 0.95))
        lower, upper = fit.interval(2, [0, 0])
        hits.append(
            [lower < np.exp(-(0.1**1.5)) < upper, abs(fit.coef[1] - 0.3) < 1.96 * fit.std_error[1]]
        )
    assert_allclose(np.mean(hits, axis=0), 0.95, atol=0.035)


@pytest.mark.parametrize("law", LAWS)
def test_weights_are_repeated_rows_and_intervals_hold_right_censoring(law):
    rng = np.random.default_rng(4)
    (time, event, _), counts = draw(rng, 60), rng.integers(0, 4, 60)
    repeated = sl.parametric(time.repeat(counts), event.repeat(counts), law=law)
    time[counts == 0] = 1e200
    lower, upper = np.append(time, 0), np.append(np.where(event, time, np.inf), np.inf)
    for fit in (
        sl.parametric(time, event, law=law, weights=counts),
        sl.parametric_intervals(lower, upper, law=law, weights=np.append(counts, 5)),
    ):
        assert_allclose(fit.coef, repeated.coef)
        assert_allclose(fit.covariance, repeated.covariance)
        assert fit.log_likelihood == pytest.approx(repeated.log_likelihood)


@pytest.mark.parametrize("law", LAWS)
def test_narrow_intervals_are_exact_times_and_a_huge_bound_is_infinite(law):
    time, event, _ = draw(np.random.default_rng(5), 80)
    exact = sl.parametric(time, event, law=law)
    narrow = sl.parametric_intervals(time, np.where(event, time * (1 + 1e-7), 1e9), law=law)
    assert_allclose(narrow.coef, exact.coef, rtol=1e-5)


def test_a_falling_gompertz_hazard_leaves_survivors():
    rng = np.random.default_rng(6)
    life = np.where(rng.random(400) < 0.5, rng.exponential(1, 400), np.inf)
    fit = sl.parametric(np.minimum(life, 3000), life < 3000, law="gompertz")
    assert fit.coef[1] < 0 and fit.survival(1e6) == pytest.approx(np.isinf(life).mean(), abs=0.01)
    assert fit.mean() == fit.quantile(0.9) == np.inf
    assert np.isnan(fit.quantile_interval(0.9)).all()


def test_a_log_logistic_mean_can_be_infinite():
    time = np.exp(2 * np.random.default_rng(7).logistic(size=50))
    assert sl.parametric(time, np.ones(50), law="log-logistic").mean() == np.inf


T, D = np.arange(1.0, 9), np.array([1, 1, 0, 1, 1, 0, 1, 0])


@pytest.mark.parametrize("law", LOG_TIME)
@pytest.mark.parametrize(
    "arguments, message",
    [
        ((T, 0 * D), "aucun événement"),
        ((T - 1, D), "« time » est nul à la ligne 1"),
        ((T, D, {"g": list("bbacbacb")}), "aucun événement quand « g » vaut a"),
        ((T, D, {"g": list("aacbacac")}), "aucun événement quand « g » vaut c"),
        ((T, D, {"g": 1 - D}), "aucun événement quand « g » vaut 1"),
        ((T, D, {"a": T % 3, "b": T**2, "c": 2 * (T % 3) + 1}), "« a » et « c ».*colinéarité"),
        ((T, D, {"a": T % 3, "b": 0 * T + 0.1}), "pour « b » : une colonne est constante"),
        ((T, D, {"a": T % 2, "b": (1 - D) * T}), "Pas de maximum.*« b »"),
        ((T, D, {"a": [1, 2, 3, np.nan, 1, 2, 3, 4]}), "Il manque une valeur dans « a »"),
    ],
)
def test_refusals(law, arguments, message):
    with pytest.raises(sl.DataError, match=message):
        sl.parametric(*arguments, law=law)


@pytest.mark.parametrize("law", LAWS[1:])
@pytest.mark.parametrize(
    "lower, upper",
    [
        ([5], [5]),
        ([5, 5, 2], [5, 5, np.inf]),  # every event at the last time
        ([1, 2, 3], [6, 5, 7]),  # a time common to every interval
        ([0, 0, 4, 4], [4, 4, np.inf, np.inf]),  # one visit, two parameters
    ],
)
def test_no_spread_can_be_estimated(law, lower, upper):
    with pytest.raises(sl.DataError, match="Pas de maximum.*au même temps"):
        sl.parametric_intervals(lower, upper, law=law)


@pytest.mark.parametrize(
    "lower, upper, message",
    [
        ([1, 2], [3, np.nan], "« upper » manque à la ligne 2.*np.inf"),
        ([None, 2], [3, 4], "« lower » manque à la ligne 1.*lower = 0"),
        ([1, 5], [3, 4], "« upper » précède « lower » à la ligne 2"),
        ([-1, 2], [3, 4], "« lower » est négatif"),
        ([np.inf, 2], [np.inf, 4], "« lower » est infini"),
        ([0, 2], [0, 4], "« upper » est nul à la ligne 1"),
        ([0, 0], [3, 4], "Aucun sujet n'est vu sans événement"),
        ([1, 2], [np.inf, np.inf], "aucun événement"),
        ([1, 2], [3], "même longueur"),
    ],
)
def test_bad_bounds(lower, upper, message):
    with pytest.raises(sl.DataError, match=message):
        sl.parametric_intervals(lower, upper)


def test_bad_questions():
    plain, adjusted = sl.parametric(T, D), sl.parametric(T, D, {"age": T % 3})
    for call, message in [
        (lambda: sl.parametric(T, D, law="gamma"), '"log-normal"'),
        (lambda: sl.parametric(T, D, T % 2, law="gompertz"), "sans covariable"),
        (lambda: plain.survival(1, [2]), "pas de covariable"),
        (lambda: adjusted.survival(1), "une valeur pour age"),
        (lambda: plain.survival(-1), "positif"),
        (lambda: plain.quantile(50), "entre 0 et 1"),
        (lambda: sl.parametric_intervals(T, T + 1).cox_snell, "sans date exacte"),
    ]:
        with pytest.raises(sl.DataError, match=message):
            call()


def test_gompertz_accepts_a_time_of_zero():
    assert sl.parametric(T - 1, D, law="gompertz").cox_snell.sum() == pytest.approx(D.sum())


def test_a_law_is_drawn_over_its_curve():
    import matplotlib.pyplot as plt

    fit = sl.parametric(T, D)
    ax = fit.plot(ax=sl.kaplan_meier(T, D).plot(label="KM"), label="$loi", until=20, interval=True)
    steps, law = ax.lines[0], ax.lines[-1]
    assert law.get_xdata()[-1] == 20 and law.get_color() != steps.get_color()
    assert_allclose(law.get_ydata(), fit.survival(law.get_xdata()))
    assert [text.get_text() for text in ax.get_legend().get_texts()] == ["KM", r"\$loi"]
    plt.close(ax.figure)


def test_late_entry_finds_the_highest_log_logistic_peak():
    """R's optim, from 200 random starts, stops at −5.210, −5.504, −5.665 or −5.699."""
    time, entry = [1.9, 1, 2.54, 1.88, 3.3, 1.58], [1.07, 0.96, 1.07, 1.05, 1.14, 0.94]
    x = [1.2, -0.2, 0.1, -1.3, -1.6, -2.2]
    fit = sl.parametric(time, [0, 1, 1, 1, 1, 0], x, law="log-logistic", entry=entry)
    assert fit.log_likelihood == pytest.approx(-5.20951121)
    assert_allclose([*fit.coef, np.log(fit.scale)], [-3.563476, -2.922950, -0.790991], rtol=1e-4)


def test_a_peak_lower_than_an_asymptote_is_no_maximum():
    time = [1.171, 8.552, 0.763, 0.961, 1.915, 1.943]
    entry, x = [1.16, 8.276, 0.695, 0.915, 1.902, 1.523], [-0.9, 1.1, 0.1, 0.6, -1.5, -1.1]
    with pytest.raises(sl.DataError, match="Pas de maximum.*entrées tardives"):
        sl.parametric(time, [1, 1, 1, 1, 0, 1], x, law="log-logistic", entry=entry)


@pytest.mark.parametrize("law", LOG_TIME[1:])
@pytest.mark.parametrize("weights", [[3, 1, 1, 3], [1, 1, 1, 1], [1, 0, 0, 1]])
def test_single_visits_need_a_rising_share_of_events(law, weights):
    with pytest.raises(sl.DataError, match="ne croît pas assez avec le temps de la visite"):
        sl.parametric_intervals([0, 0, 1, 2], [1, 2, np.inf, np.inf], law=law, weights=weights)


@pytest.mark.parametrize("law", LOG_TIME)
@pytest.mark.parametrize("outlier", [999_999, 99_999_999])
def test_a_censored_outlier_whose_survival_is_one_changes_nothing(law, outlier):
    time, event, x = draw(np.random.default_rng(8), 60)
    without = sl.parametric(time, event, x[:, 0], law=law)
    fit = sl.parametric([*time, 10], [*event, 0], [*x[:, 0], outlier], law=law)
    assert_allclose([fit.coef, fit.std_error], [without.coef, without.std_error], rtol=1e-6)


def test_rows_of_weight_zero_are_not_blamed_for_their_values():
    fit = sl.parametric([0, *T], [1, *D], weights=[0] + [1] * 8)
    assert_allclose(fit.coef, sl.parametric(T, D).coef)
    with pytest.raises(sl.DataError, match="« g » vaut c, chaque ligne a un poids nul"):
        sl.parametric(T, D, {"g": list("cbaababa")}, weights=[0] + [1] * 7)


def test_gompertz_far_from_the_origin_is_a_shifted_law():
    near, far = (sl.parametric(T + shift, D, law="gompertz") for shift in (200, 10_000))
    assert far.quantile(0.5) - 10_000 == pytest.approx(near.quantile(0.5) - 200)
    assert far.mean() - 10_000 == pytest.approx(near.mean() - 200)
    assert near.mean() == pytest.approx(integrate.quad(near.survival, 0, 300, points=[200])[0])


def test_intervals_far_from_the_data():
    fit = sl.parametric(T, D, law="exponential")
    assert fit.interval(1e200) == (0, 0)
    ratios = np.divide(fit.quantile_interval([1e-200, 0.5]), fit.quantile([1e-200, 0.5]))
    assert_allclose(ratios[:, 0], ratios[:, 1])
    for x in (-1e6, 1e6):
        assert np.isnan(sl.parametric(T, D, T % 3).quantile_interval(0.5, x)).all()

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

import survlib as sl

MODELS = {
    "allaitement": ("duree", "delta", None, ["ethnie", "tabac", "scolarite"]),
    "larynx": ("annees", "mort", None, ["stade", "age"]),
    "poumon": ("jours", "mort", None, ["age", "sexe", "karnofsky"]),
    "retraite": ("age_sortie", "mort", "age_entree", ["sexe"]),
    "half": ("time", "event", None, ["u", "v"]),
    "rare": ("time", "event", None, ["u", "v"]),
}


@pytest.mark.parametrize("name", MODELS)
def test_agrees_with_a_poisson_glm(from_r, name):
    reference, (time, event, entry, terms) = from_r("parametric"), MODELS[name]
    r, samples = reference["pieces"][name], reference["samples"]
    df = pd.DataFrame(samples[name]) if name in samples else sl.load_dataset(name).dropna()
    df = df[df[time] > df[entry]] if entry else df
    fit = sl.piecewise_exponential(df[time], df[event], r["cuts"], df[terms], entry=df.get(entry))
    assert_allclose([*np.log(fit.rates), *fit.coef], r["coef"], rtol=1e-6)
    assert_allclose([*fit.rate_std_error / fit.rates, *fit.std_error], r["std_error"], rtol=1e-6)
    assert fit.aic == pytest.approx(2 * len(r["coef"]) - 2 * r["log_likelihood"])


def test_by_hand_with_times_on_the_cuts():
    fit = sl.piecewise_exponential([2, 0.1 + 3.9, 6, 12], [1, 1, 0, 1], [4, 8], entry=[0, 1, 4, 3])
    assert fit.events.tolist() == [2, 0, 1] and fit.exposure.tolist() == [6, 6, 4]
    assert_allclose(fit.rates, [1 / 3, 0, 1 / 4])
    assert_allclose(fit.rate_std_error, [np.sqrt(2) / 6, np.nan, 1 / 4])
    assert_allclose(fit.survival([0, 3, 7, 20]), np.exp([0, -1, -4 / 3, -4 / 3 - 3]))
    assert fit.to_frame().end.tolist() == [4, 8, np.inf]


def test_no_cut_is_the_exponential(tied, rng):
    x = rng.normal(size=tied["time"].size)
    pieces = sl.piecewise_exponential(**tied, cuts=[], covariates=x)
    law = sl.parametric(**tied, covariates=x, law="exponential")
    assert_allclose([*pieces.coef, *pieces.std_error], [-law.coef[1], law.std_error[1]])
    assert pieces.survival(5, 1.5) == pytest.approx(law.survival(5, 1.5))
    assert pieces.aic == pytest.approx(law.aic)


def test_a_cut_at_every_time_is_cox_with_breslow_s_ties(tied, rng):
    x = rng.normal(size=tied["time"].size)
    pieces = sl.piecewise_exponential(**tied, cuts=np.arange(1, 20), covariates=x)
    cox = sl.cox(**tied, covariates=x, ties="breslow")
    assert_allclose([pieces.coef, pieces.std_error], [cox.coef, cox.std_error], rtol=1e-6)
    assert_allclose(pieces.survival([3, 8], 1), cox.survival([3, 8], 1), rtol=1e-6)


def test_units_change_nothing():
    df = sl.load_dataset("larynx")
    one = sl.piecewise_exponential(df.annees, df.mort, [2, 4], df.age)
    two = sl.piecewise_exponential(df.annees * 3e7, df.mort, [6e7, 12e7], df.age / 1e9 + 1e-3)
    assert_allclose([two.coef, two.std_error], [1e9 * one.coef, 1e9 * one.std_error], rtol=1e-6)
    assert two.survival(9e7, 1e-3 + 6e-8) == pytest.approx(one.survival(3, 60))


T, D = np.arange(1.0, 9), np.array([1, 1, 0, 1, 1, 0, 1, 0])


@pytest.mark.parametrize(
    "arguments, message",
    [
        ((T, 0 * D, [4]), "aucun événement"),
        ((T, D, [4, 4]), "strictement croissants"),
        ((T, D, [0, 4]), "strictement positif"),
        ((T, D, [4, 8]), "morceau qui commence en 8"),
        ((T, D, [4], {"g": 1 - D}), "aucun événement quand « g » vaut 1"),
        ((T, D, [4], {"a": T, "b": -T}), "colinéarité"),
        ((T, D, [4], {"a": T % 2, "b": (1 - D) * T}), "Pas de maximum.*« b »"),
    ],
)
def test_refusals(arguments, message):
    with pytest.raises(sl.DataError, match=message):
        sl.piecewise_exponential(*arguments)


def test_a_covariate_that_only_names_the_piece_is_refused():
    with pytest.raises(sl.DataError, match="Pas de maximum.*« tard »"):
        sl.piecewise_exponential(T, D, [4], {"tard": T > 4}, entry=4.0 * (T > 4))


@pytest.mark.parametrize("outlier", [999_999, 99_999_999])
def test_a_censored_outlier_whose_risk_is_zero_changes_nothing(outlier):
    rng = np.random.default_rng(1)
    x = rng.normal(size=60)
    time, event = rng.exponential(np.exp(x)), rng.random(60) < 0.7
    without = sl.piecewise_exponential(time, event, [1], x)
    fit = sl.piecewise_exponential([*time, 2], [*event, 0], [1], [*x, outlier])
    assert_allclose([fit.coef, fit.std_error], [without.coef, without.std_error], rtol=1e-6)
    assert_allclose(fit.rates, without.rates, rtol=1e-6)

"""Cox's model: likelihoods solved by hand, values from R, properties, then bad input."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

import survlib as sl

TIES = ["efron", "breslow"]
NAMES = ["cancersein", "allaitement", "greffe", "olmsted", "retraite", "olmsted_by_age"]


def test_three_subjects_by_hand():
    # With r = exp(beta), the likelihood r / ((2r + 1)(r + 1)) peaks at r = 1 / sqrt(2).
    model, r = sl.cox([1, 2, 3], [1, 1, 1], [1, 0, 1]), 2**-0.5
    assert_allclose(np.exp(model.coef), r)
    assert_allclose(model.std_error**-2, 2 * r / (2 * r + 1) ** 2 + r / (r + 1) ** 2)
    assert model.log_likelihood == pytest.approx(np.log(r / (2 * r + 1) / (r + 1)))
    assert model.score_test.statistic == pytest.approx(1 / 17)
    baseline = np.cumsum([0, 1 / (2 * r + 1), 1 / (r + 1), 1 / r])
    assert_allclose(model.baseline_hazard([0.5, 1, 2, 3]), baseline)
    assert_allclose(model.survival([0.5, 1, 2, 3], 1), np.exp(-r * baseline))
    residuals = model.schoenfeld.to_frame().residual_x1
    assert_allclose(residuals, [1 / (2 * r + 1), -r / (r + 1), 0], atol=1e-9)


@pytest.mark.parametrize("ties, ratio", [("breslow", 2), ("efron", 6**0.5)])
def test_tied_deaths_by_hand(ties, ratio):
    # Breslow: r / (r + 2)^2. Efron: r / ((r + 2)(r + 3) / 2).
    assert_allclose(np.exp(sl.cox([1, 1, 2], [1, 1, 0], [1, 0, 0], ties=ties).coef), ratio)


def test_null_coefficient_gives_nelson_aalen(tied):
    twice = {key: np.tile(values, 2) for key, values in tied.items()}
    model = sl.cox(**twice, covariates=np.repeat([0, 1], tied["time"].size))
    assert_allclose(model.coef, 0, atol=1e-12)
    assert_allclose(model.baseline_hazard(tied["time"]), sl.nelson_aalen(**tied)(tied["time"]))


@pytest.mark.parametrize("ties", TIES)
@pytest.mark.parametrize("name", NAMES)
def test_against_r(cohorts, from_r, name, ties):
    expected, data = from_r("cox")[name][ties], cohorts[name]
    frame = sl.load_dataset(name.removesuffix("_by_age")).loc[data["time"].index]
    frame["homme"] = frame.get("sexe") == "homme"
    model = sl.cox(**data, covariates=frame[list(expected["profile"])], ties=ties)

    sums = model.schoenfeld.to_frame().set_index("time")
    found = {
        "coef": model.coef,
        "covariance": model.covariance,
        "log_likelihood": model.log_likelihood,
        "wald": model.wald_test.statistic,
        "score": model.score_test.statistic,
        "ratio": model.likelihood_ratio_test.statistic,
        "baseline": model.baseline_hazard(expected["time"]),
        "survival": model.survival(expected["time"], expected["profile"]),
    }
    for key, values in {"residual_sums": sums, "residual_squares": sums**2}.items():
        by_time = values.groupby("time").sum()
        found[key] = by_time.iloc[by_time.index.searchsorted(np.array(expected["time"]) - 1e-8)]
    for key, value in found.items():
        tolerance = 1e-9 if key.startswith("residual") else 0
        assert_allclose(value, expected[key], rtol=1e-6, atol=tolerance, err_msg=key)
    assert model.wald_test.df == len(expected["profile"])


@pytest.fixture
def study(rng, tied):
    return {**tied, "covariates": rng.normal(size=(tied["time"].size, 2))}


@pytest.mark.parametrize("ties", TIES)
def test_row_order_and_time_scale_do_not_matter(rng, study, ties):
    order = rng.permutation(study["time"].size)
    other = {key: values[order] for key, values in study.items()}
    other |= {key: np.sqrt(other[key]) for key in ("time", "entry")}
    assert_allclose(sl.cox(**other, ties=ties).coef, sl.cox(**study, ties=ties).coef, rtol=1e-6)


def test_units_and_origin_of_covariates_do_not_change_predictions(study):
    scale, shift, x = np.array([1e-6, 1e6]), np.array([1, 1e10]), study["covariates"]
    model, moved = sl.cox(**study), sl.cox(**study | {"covariates": x * scale + shift})
    assert_allclose(moved.coef * scale, model.coef, rtol=1e-6)
    predicted = moved.survival([3, 8], x[0] * scale + shift)
    assert_allclose(predicted, model.survival([3, 8], x[0]), rtol=1e-6)


@pytest.mark.parametrize("ties", TIES)
def test_splitting_follow_up_changes_nothing(study, ties):
    cut = np.floor((study["entry"] + study["time"]) / 2)
    cut = np.where(cut > study["entry"], cut, cut + 0.5)
    split = sl.cox(
        np.append(cut, study["time"]),
        np.append(0 * cut, study["event"]),
        np.tile(study["covariates"], (2, 1)),
        entry=np.append(study["entry"], cut),
        ties=ties,
    )
    whole = sl.cox(**study, ties=ties)
    assert_allclose(split.coef, whole.coef, rtol=1e-6)
    assert_allclose(split.covariance, whole.covariance, rtol=1e-6)


def test_without_ties_the_score_test_is_the_logrank(rng):
    time, event, group = rng.exponential(size=60), rng.random(60) < 0.8, np.arange(60) % 3
    model = sl.cox(time, event, {"b": group == 1, "c": group == 2}, entry=time / 4)
    expected = sl.logrank(time, event, group, entry=time / 4).statistic
    assert model.score_test.statistic == pytest.approx(expected)


@pytest.mark.parametrize("ties", TIES)
def test_schoenfeld_residuals_sum_to_zero(study, ties):
    residuals = sl.cox(**study, ties=ties).schoenfeld.to_frame().set_index("time")
    assert len(residuals) == study["event"].sum()
    assert_allclose(residuals.sum(), 0, atol=1e-6)


def test_breslow_baseline_expects_the_observed_number_of_events(study):
    model = sl.cox(**study)
    exposure = model.baseline_hazard(study["time"]) - model.baseline_hazard(study["entry"])
    expected = exposure @ np.exp(study["covariates"] @ model.coef)
    assert expected == pytest.approx(study["event"].sum())


@pytest.mark.parametrize("outlier", [1e3, 1e5, 1e9])
def test_subject_never_at_risk_at_an_event_has_no_influence(outlier):
    model = sl.cox([0.5, 1, 2, 3], [0, 1, 1, 1], [-outlier, 1, 0, 1])
    assert_allclose(np.exp(model.coef), 2**-0.5)
    assert model.baseline_hazard(1) == pytest.approx(1 / (2**0.5 + 1))


@pytest.mark.parametrize("gap", [10, 30])
def test_late_entrants_with_far_higher_risks(gap):
    # Two copies of the three subjects, on separate periods: the shift cancels in each.
    x = np.array([1, 0, 1, 1 - gap, -gap, 1 - gap])
    model = sl.cox([1, 2, 3, 5, 6, 7], [1] * 6, x, entry=[0, 0, 0, 4, 4, 4])
    single = sl.cox([1, 2, 3], [1, 1, 1], [1, 0, 1])
    assert_allclose(model.coef, single.coef, rtol=1e-6)
    assert_allclose(model.covariance, single.covariance / 2, rtol=1e-6)


def test_prediction_by_name_and_past_the_follow_up():
    frame = pd.DataFrame({"a": [1, 0, 1, 1, 0, 0], "b": [3, 1, 2, 1, 4, 2]})
    model = sl.cox([2, 4, 5, 7, 10, 12], [1, 1, 0, 1, 1, 0], frame)
    assert model.survival(7, {"b": 3, "a": 1}) == model.survival(7, [1, 3])
    assert model.survival(7, frame.iloc[0]) == model.survival(7, [1, 3])
    with pytest.warns(sl.EstimationWarning, match="pas estimée"):
        assert model.survival(50, [1, 3]) == model.survival(12, [1, 3])
    for profile in ([1], {"a": 1}, [1, np.inf]):
        with pytest.raises(sl.DataError, match="a et b"):
            model.survival(7, profile)


@pytest.mark.parametrize("ties", TIES)
def test_group_without_events_is_not_estimable(ties):
    time, event = [2, 5, 8, 11, 6, 9, 13, 17], [1, 1, 1, 0, 0, 0, 0, 0]
    columns = {"groupe": [0] * 4 + [1] * 4, "age": [50, 62, 55, 57, 41, 70, 66, 48]}
    with pytest.raises(sl.DataError, match=r"pour « groupe » :.*séparation"):
        sl.cox(time, event, columns, ties=ties)


X = [1, 0, 1, 1, 0, 0]


@pytest.mark.parametrize(
    "change, message",
    [
        ({"covariates": {"a": X, "b": [7] * 6}}, "pour « b » :.*colinéarité"),
        ({"covariates": {"a": X, "b": 1 - np.array(X)}}, "« a » et « b » :.*colinéarité"),
        ({"covariates": {"rang": [6, 5, 4, 3, 2, 1]}}, "« rang » :.*séparation"),
        ({"covariates": {"a": [1, 0, None, 1, 0, 0]}}, "« a » à la ligne 3"),
        ({"covariates": [1, np.inf, 1, 1, 0, 0]}, "infinie à la ligne 2"),
        ({"covariates": list("121122")}, "nombres écrits en texte"),
        ({"covariates": [61, 72, "?", 58, 66, 70]}, "des nombres et du texte"),
        ({"covariates": ["1,5", "2,5", "NA", "3", "4", "7"]}, "Si c'est une mesure"),
        ({"covariates": list("aaaaaa")}, "1 modalité"),
        ({"covariates": ["a", "b", None, "a", " ", "b"]}, "aux lignes 3 et 5"),
        ({"covariates": pd.Categorical([1, 3, None, 1, 3, 1])}, "à la ligne 3"),
        ({"covariates": {"g": list("aacbab")}}, "« g=c »"),
        ({"covariates": {"g": list("aabbab"), "g=b": X}}, "le même nom"),
        ({"covariates": X[:5]}, "même longueur"),
        ({"covariates": {}}, "aucune colonne"),
        ({"event": [0] * 6}, "0 événement"),
        ({"entry": [2, 0, 0, 0, 0, 0]}, "ne précède pas la sortie"),
        ({"ties": "exact"}, "les choix sont"),
    ],
)
def test_bad_input(change, message):
    data = {"time": [2, 4, 5, 7, 10, 12], "event": [1, 1, 0, 1, 1, 1], "covariates": X}
    with pytest.raises(sl.DataError, match=message):
        sl.cox(**data | change)

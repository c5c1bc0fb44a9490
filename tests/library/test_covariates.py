"""A qualitative covariate becomes indicators against its first level."""

import numpy as np
import pandas as pd
import polars as pl
import pytest
from numpy.testing import assert_allclose

import survlib as sl

TIME = [2, 3, 5, 6, 8, 9, 11, 14, 15, 18, 20, 23]
EVENT = [1, 1, 1, 0, 1, 1, 0, 1, 1, 0, 1, 0]
G = list("BCABCABCABCA")
X = [1.2, 0.4, 2.2, 0.1, 1.7, 0.3, 0.9, 1.1, 0.2, 1.4, 0.6, 0.8]
R = [-0.7780840, 0.3589641, 0.6194267]  # coxph(Surv(t, e) ~ factor(g) + x)
CODES = ["ABC".index(g) + 1 for g in G]
FORMS = {
    "list": {"g": G, "x": X},
    "array": {"g": np.array(G), "x": X},
    "rows": list(zip(G, X, strict=True)),
    "pandas text": pd.DataFrame({"g": G, "x": X}),
    "pandas codes": pd.DataFrame({"g": pd.Categorical(CODES), "x": X}),
    "ordered": pd.DataFrame({"g": pd.Categorical(CODES, ordered=True), "x": X}),
    "unused level": {"g": pd.Categorical(G, categories=list("ZABC")), "x": X},
    "classes": {"g": pd.cut(CODES, [0, 1, 2, 3]), "x": X},
    "polars text": pl.DataFrame({"g": G, "x": X}),
    "polars categorical": pl.DataFrame({"g": pl.Series(G, dtype=pl.Categorical), "x": X}),
    "polars enum": pl.DataFrame({"g": pl.Series(G, dtype=pl.Enum(list("ABC"))), "x": X}),
}


@pytest.mark.parametrize("form", FORMS)
def test_every_form_gives_r_s_coefficients(form):
    assert_allclose(sl.cox(TIME, EVENT, FORMS[form]).coef, R, atol=1e-6)


@pytest.mark.parametrize(
    "g", [pd.Categorical(G, categories=list("CAB")), pl.Series(G, dtype=pl.Enum(list("CAB")))]
)
def test_the_declared_order_chooses_the_reference(g):
    model = sl.cox(TIME, EVENT, {"g": g, "x": X})
    assert model.names == ("g=A", "g=B", "x")
    assert_allclose(model.coef, [-R[1], R[0] - R[1], R[2]], atol=1e-6)


def test_real_data_against_r(from_r):
    expected, frame = from_r("cox")["factors"], sl.load_dataset("olmsted")
    columns = frame[["age", "sexe", "groupe_flc"]].astype({"groupe_flc": "category"})
    model = sl.cox(frame.jours, frame.mort, columns)
    assert_allclose(model.coef, expected["coef"], rtol=1e-6)
    assert_allclose(model.covariance, expected["covariance"], rtol=1e-6, atol=1e-12)
    subject = {"sexe": "homme", "groupe_flc": 4, "age": 70}
    assert_allclose(model.survival([1000, 4000], subject), expected["survival"], rtol=1e-6)


def test_a_subject_in_each_form():
    model = sl.cox(TIME, EVENT, FORMS["list"])
    expected = np.exp(-model.baseline_hazard(10) * np.exp(model.coef @ [0, 1, 0.5]))
    one = {"x": [0.5], "g": ["C"]}
    for x in (
        *(["C", 0.5], {"g": "C", "x": 0.5}, pd.Series({"g": "C", "x": 0.5})),
        *(pd.DataFrame(one), pl.DataFrame(one), [0, 1, 0.5], {"g=B": 0, "g=C": 1, "x": 0.5}),
    ):
        assert model.survival(10, x) == pytest.approx(expected)
    for x, message in (
        (["D", 1], "ne peut pas valoir 'D'"),
        ([1, 1], "ne peut pas valoir 1"),
        ({"x": 1}, "pour g et x"),
        (FORMS["pandas text"], "un seul sujet, et non 12"),
    ):
        with pytest.raises(sl.DataError, match=message):
            model.survival(10, x)


def test_a_one_row_table_of_numbers():
    year = [2020, 2018, 2019, 2020, 2017, 2018, 2016, 2017, 2015, 2016, 2016, 2015]
    model = sl.cox(TIME, EVENT, {"x": X, "yr": year})
    subject = pd.DataFrame({"yr": [2017], "x": [1]})
    assert model.survival(10, subject) == pytest.approx(0.6244682)  # survfit(…, ctype = 1)


def test_a_category_that_is_an_indicator_keeps_its_name():
    arm = [0, 1, 1, 0, 1, 0, 0, 1, 0, 1, 1, 0]
    plain, declared = (sl.cox(TIME, EVENT, {"a": a}) for a in (arm, pd.Categorical(arm)))
    assert declared.names == ("a",) and declared.coef == plain.coef


@pytest.mark.parametrize(
    "time, event",
    [([100, None, 200], [1, 0, 1]), ([100, 300, 200], [1, None, 1])],
)
def test_the_estimators_never_advise_removing_the_censored(time, event):
    with pytest.raises(sl.DataError, match="sujets censurés.*gardez-les"):
        sl.kaplan_meier(time, event)


@pytest.mark.parametrize("twin", ["homme ", "Homme", "hommé"])
def test_two_spellings_of_a_level_are_asked_about(twin):
    sex = ["homme", "femme", twin] * 3
    time, event = [1, 2, 3, 6, 5, 4, 8, 9, 7], [1] * 9
    with pytest.raises(sl.DataError, match="de la même façon"):
        sl.cox(time, event, {"sexe": sex})
    assert len(sl.cox(time, event, {"sexe": pd.Categorical(sex)}).names) == 2

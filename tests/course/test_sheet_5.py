"""Sheet 5 types its real data, which the page cannot load, and draws conclusions from them."""

import numpy as np
import pytest

import survlib as sl
from tests.course.solutions import CELL, FOLDER


@pytest.fixture(scope="module")
def page():
    names = {}
    for _, code in CELL.findall((FOLDER / "feuille-5.md").read_text(encoding="utf-8")):
        exec(code, names)
        names["check"] = lambda *_: None
    return names


@pytest.mark.parametrize(
    ("dataset", "rows", "columns", "arrays"),
    [
        ("leucemie", "traitement == '6-MP'", "semaines rechute", "semaines rechute"),
        ("tables_france", "age >= 90 and th_00_02 > 0", "age th_00_02", "grands_ages th"),
        ("retraction", "chimio == 0", "apres avant", "apres avant"),
    ],
)
def test_the_typed_rows_are_the_data_set_s(page, dataset, rows, columns, arrays):
    table = sl.load_dataset(dataset).query(rows)[columns.split()]
    typed = zip(*(page[name] for name in arrays.split()), strict=True)
    assert sorted(typed) == sorted(map(tuple, table.to_numpy()))


def test_the_danish_ages_are_typed_in_order(page):
    table = sl.load_dataset("danemark").query("sexe == 'homme' & annee == 2012 & 1 <= age <= 30")
    assert page["morts"].tolist() == table.deces.tolist()
    assert page["annees"] == pytest.approx(table.exposition.to_numpy(), abs=0.5)


def test_a_thousand_steps_reach_turnbull_s_estimator(page):
    lower, upper, months = page["apres"], page["avant"], page["mois"]
    masses, estimator = page["turnbull"](lower, upper, months, 1000), sl.turnbull(lower, upper)
    assert months[masses > 1e-4].tolist() == estimator.upper[estimator.mass > 1e-4].tolist()
    assert masses[months > 12].sum() == pytest.approx(estimator(12), abs=1e-4)


def test_a_constant_rate_passes_the_sign_test_alone(page):
    deaths, exposure = page["morts"], page["annees"]
    flat = sl.mortality_table(np.arange(40), q=np.full(40, 0.001))
    fit = sl.smr(np.arange(1, 31), deaths, exposure, flat)
    tests = fit.validation()
    expected = tests.chi_square.statistic, tests.sign_pvalue, tests.runs, tests.expected_runs
    assert page["validation"](deaths, fit.expected) == pytest.approx(expected)
    assert max(tests.chi_square.pvalue, tests.runs_pvalue) < 0.05 < tests.sign_pvalue

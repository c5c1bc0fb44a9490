"""Mortality tables and their closing: fractions by hand, identities, French tables, refusals."""

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy.integrate import quad

import survlib as sl

AGES = [90, 91, 92, 93]
SMALL = sl.mortality_table(AGES, survivors=[100, 60, 20, 0])
OPEN_Q = sl.mortality_table(AGES[:2], q=[2 / 5, 2 / 3])
OPEN_L = sl.mortality_table(AGES[:3], survivors=[100, 60, 20])


def french(name, start=0):
    tables = sl.load_dataset("tables_france")[start:]
    return sl.mortality_table(tables.age, survivors=tables[name])


@pytest.fixture
def table(rng):
    q = [*rng.uniform(0, 0.5, 11), 1]
    q[rng.integers(11)] = 0
    return sl.mortality_table(range(50, 62), q=q)


def test_columns_by_hand():
    assert SMALL.to_frame().to_dict("list") == {
        "age": [90, 91, 92],
        "survivors": [100, 60, 20],
        "deaths": [40, 40, 20],
        "q": [2 / 5, 2 / 3, 1],
    }


def test_ages_that_nobody_reaches_are_dropped():
    for given in ({"survivors": [1e5, 5e4, 0, 0]}, {"q": [0.5, 1, 1, 1]}):
        frame = sl.mortality_table(AGES, **given).to_frame()
        assert frame.to_numpy().tolist() == [[90, 1e5, 5e4, 0.5], [91, 5e4, 5e4, 1]]


def test_survival_by_hand():
    assert_allclose(SMALL.survival([0, 0.5, 2, 2.5, 3, 1e300], 90), [1, 0.8, 0.2, 0.1, 0, 0])
    assert SMALL.survival(1, 90.5) == pytest.approx(40 / 80)
    forced = SMALL.survival([0.5, 2, 2.01, 9], 90, fractional="constant-force")
    assert_allclose(forced, [0.6**0.5, 0.2, 0, 0])


def test_a_rounding_error_does_not_pass_a_birthday():
    table, t = sl.mortality_table([0, 1, 2, 3], q=[0, 0, 0.5, 1]), (0.1 + 0.2) * 10
    assert t > 3
    assert table.survival(t, 0, fractional="constant-force") == 0.5


def test_expectancies_by_hand():
    assert_allclose(SMALL.expectancy([90, 91, 92], method="curtate"), [4 / 5, 1 / 3, 0])
    assert_allclose(SMALL.expectancy([90, 91, 92]), [13 / 10, 5 / 6, 1 / 2])
    forced = SMALL.expectancy([90, 91, 92], method="constant-force")
    assert_allclose(forced, [0.4 / np.log(5 / 3) + 0.4 / np.log(3), 2 / 3 / np.log(3), 0])


def test_annuities_by_hand():
    assert_allclose(SMALL.annuity([90, 91, 92], 1), [27 / 20, 7 / 6, 1])
    assert SMALL.annuity(90, 1, term=2) == pytest.approx(13 / 10)
    assert SMALL.annuity(90, 1, deferral=1) == pytest.approx(7 / 20)
    assert SMALL.annuity(90, 1, deferral=1, term=1) == pytest.approx(3 / 10)
    assert SMALL.annuity(90, -0.5, term=5000) == pytest.approx(3)
    assert SMALL.annuity(90, 1, term=0) == SMALL.annuity(90, 1, deferral=3) == 0


def test_numbers_give_floats_and_arrays_keep_their_shape():
    for read in (
        SMALL.expectancy,
        lambda x: SMALL.annuity(x, 0.02),
        lambda x: SMALL.survival(1, x),
    ):
        assert type(read(90)) is float
        assert read([[91], [90]]).tolist() == [[read(91)], [read(90)]]
        assert read([]).shape == (0,)


@pytest.mark.parametrize("rule", ["uniform", "constant-force"])
def test_the_expectancy_is_the_area_under_the_survival(table, rule):
    years = [quad(lambda t: table.survival(t, 56, fractional=rule), k, k + 1)[0] for k in range(7)]
    assert table.expectancy(56, method=rule) == pytest.approx(sum(years))


def test_recursions_and_splitting(table, rng):
    x, p = table.age, 1 - table.q[:-1]
    e, a = table.expectancy(x, method="curtate"), table.annuity(x, 0.03)
    assert_allclose(e[:-1], p * (1 + e[1:]))
    assert_allclose(a[:-1], 1 + p * a[1:] / 1.03)
    assert_allclose(table.annuity(x, 0), 1 + e)
    assert_allclose(table.annuity(x, 0.03, term=4) + table.annuity(x, 0.03, deferral=4), a)
    s, t = rng.uniform(0, 5, 2)
    product = table.survival(s, 50) * table.survival(t, 50 + s)
    assert table.survival(s + t, 50) == pytest.approx(product)


@pytest.mark.parametrize(
    "name, figures",
    [
        ("th_00_02", [79926, 0.01719, 75.51, 16.90, 14.364]),
        ("tf_00_02", [90797, 0.00697, 82.99, 21.42, 17.498]),
        ("td_88_90", [74720, 0.02202, 72.52, 15.39, 13.297]),
        ("tv_88_90", [88978, 0.00845, 80.69, 19.76, 16.412]),
    ],
)
def test_french_tables(name, figures):
    table = french(name)
    found = [table.survivors[65], table.q[65], *table.expectancy([0, 65]), table.annuity(65, 0.02)]
    assert list(map(round, found, [0, 5, 2, 2, 3])) == figures


def test_a_last_survivor_closes_a_table_only_if_negligible():
    assert french("tf_00_02", 65).expectancy(65) == french("tf_00_02").expectancy(65)
    assert sl.mortality_table([0, 1], survivors=[10_000, 1]).q[-1] == 1
    assert np.isnan(sl.mortality_table([0, 1], survivors=[9_999, 1]).q[-1])


@pytest.mark.parametrize("table", [OPEN_Q, OPEN_L])
def test_an_open_table_answers_only_what_it_knows(table):
    assert "non fermée" in repr(table)
    assert_allclose(table.survival([1.5, 2], 90), [0.4, 0.2])
    assert table.annuity(90, 1, term=3) == pytest.approx(27 / 20)
    for call in (
        lambda: table.survival(2.01, 90),
        lambda: table.expectancy(90),
        lambda: table.annuity(90, 0.02),
        lambda: table.annuity(90, 0.02, term=4),
        lambda: table.annuity([90, 91], 0.02, term=3),
        lambda: table.annuity(90, 0.02, term=3, deferral=1),
    ):
        with pytest.raises(sl.DataError, match="n'est pas fermée.*l'âge 92"):
            call()


def test_a_table_is_frozen_and_leaves_its_input_alone():
    q = np.array([0.5, 1])
    table = sl.mortality_table([0, 1], q=q)
    q[0] = 0.1
    assert table.q[0] == 0.5
    with pytest.raises(ValueError, match="read-only"):
        table.q[0] = 0.1


def test_closing_by_hand():
    closed = sl.close_table([96, 97, 98], [0, np.exp(-9), np.exp(-2)], start=97, omega=100)
    c = -(9 * 9 + 4 * 2) / (9**2 + 4**2)
    assert closed.c == pytest.approx(c)
    assert_array_equal(closed.age, range(96, 101))
    assert_allclose(closed.q, [0, *np.exp(c * np.array([9, 4, 1, 0]))])
    assert_array_equal(closed.table.q, closed.q)
    assert closed.table.expectancy(100) == 0.5
    assert "ln q = −0,9175 × (100 − x)² à partir de l'âge 97" in repr(closed)


def test_closing_ages_that_all_follow_the_start():
    closed = sl.close_table([98], [1 / 16], omega=100)
    assert_allclose(closed.q, [1 / 16, 1 / 2, 1])


@pytest.mark.parametrize(
    "call, message",
    [
        (lambda: sl.mortality_table([0]), "un seul des deux"),
        (lambda: sl.mortality_table([0], q=[1], survivors=[1]), "un seul des deux"),
        (lambda: sl.mortality_table([], q=[]), "au moins un âge"),
        (lambda: sl.mortality_table(60, q=0.1), "une valeur par âge"),
        (lambda: sl.mortality_table([0, 3], q=[0.1, 1]), "Aux âges 1 et 2, il manque"),
        (lambda: sl.mortality_table([0, 1], q=[4.9, 1]), "À l'âge 0, « q » dépasse 1"),
        (lambda: sl.mortality_table([0, 1], q=[1, 0.5]), "À l'âge 0, « q » vaut 1, puis"),
        (lambda: sl.mortality_table([0, 1], q=[0.5, None]), "« q » à la ligne 2"),
        (lambda: sl.mortality_table([0, 1], survivors=[5, 6]), "À l'âge 1, .* augmente"),
        (lambda: sl.mortality_table([0, 1], survivors=[0, 0]), "sans aucun survivant"),
        (lambda: sl.mortality_table([0, 1], survivors=[5, -1]), "négatif à la ligne 2"),
        (lambda: SMALL.survival(-1, 90), "« t »"),
        (lambda: SMALL.survival(90, 1), "commence à l'âge 90"),
        (lambda: SMALL.survival([1, 2, 3], [90, 91]), "même longueur"),
        (lambda: SMALL.survival(0, 92.5, fractional="constant-force"), "plus de survivant"),
        (lambda: SMALL.survival(1, 90, fractional="balducci"), "les choix sont"),
        (lambda: SMALL.expectancy([90, 93]), "plus de survivant à l'âge 93"),
        (lambda: SMALL.expectancy(90.5), "entier"),
        (lambda: SMALL.expectancy(90, method="exact"), "les choix sont"),
        (lambda: SMALL.annuity(90, 2), "0.02 pour 2 %"),
        (lambda: SMALL.annuity(90, -1), "« rate »"),
        (lambda: SMALL.annuity(90, 0.02, term=1.5), "« term »"),
        (lambda: SMALL.annuity(90, 0.02, deferral=-1), "« deferral »"),
        (lambda: sl.close_table([80, 81], [0.1, 0.2]), "« start » vaut 85"),
        (lambda: sl.close_table([90, 91], [0.1, 0.2], omega=91), "« omega » vaut 91"),
        (lambda: sl.close_table([90, 92], [0.1, 0.2]), "À l'âge 91, il manque"),
        (lambda: sl.close_table([90, 91], [0, 0.2]), "À l'âge 90, « q » est nul"),
        (lambda: sl.close_table([90, 91], [0.1, 1]), "À l'âge 91, « q » vaut déjà 1"),
        (lambda: sl.close_table([90, 91], [0.1, 2]), "dépasse 1"),
    ],
)
def test_refusals(call, message):
    with pytest.raises(sl.DataError, match=message):
        call()


def test_an_annuity_too_large_to_write_is_infinite():
    assert sl.mortality_table(range(100), q=[0] * 99 + [1]).annuity(0, -0.9999) == np.inf

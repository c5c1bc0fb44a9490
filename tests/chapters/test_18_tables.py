import numpy as np
import pytest
from scipy import integrate, special, stats

import survlib as sl
from survlib.course.exploring.explorer import find_explorer

FRANCE = sl.load_dataset("tables_france")
TABLES = {
    name: sl.mortality_table(FRANCE.age, survivors=FRANCE[name]) for name in FRANCE.columns[1:]
}
TH = TABLES["th_00_02"]


def certain(n, rate):
    return n if rate == 0 else (1 - (1 + rate) ** -n) * (1 + rate) / rate


@pytest.mark.parametrize(
    ("name", "survivors", "figures"),
    [
        ("th_00_02", "79 926", "0.01719 75.51 16.90 14.364"),
        ("tf_00_02", "90 797", "0.00697 82.99 21.42 17.498"),
        ("td_88_90", "74 720", "0.02202 72.52 15.39 13.297"),
        ("tv_88_90", "88 978", "0.00845 80.69 19.76 16.412"),
    ],
)
def test_the_french_tables(shown, name, survivors, figures):
    table = TABLES[name]
    shown(divmod(table.survivors[65], 1000), survivors)
    shown([table.q[65], *table.expectancy([0, 65]), table.annuity(65, 0.02)], figures)


def test_the_three_shortcuts(shown):
    curtate = TH.expectancy(65, method="curtate")
    shown([TH.expectancy(0) - 65, curtate, certain(1 + curtate, 0.02)], "10.51 16.40 14.865")


def test_the_centenarians(shown):
    table = sl.mortality_table(range(100, 105), survivors=[100, 60, 30, 10, 0])
    assert table.q == pytest.approx([2 / 5, 1 / 2, 2 / 3, 1])
    assert table.expectancy(100) == pytest.approx(1.5)
    annuity = table.annuity(100, 0.25)
    shown(
        [annuity, 1 / annuity - 0.2, 1 - table.annuity(101, 0.25) / annuity], "1.7232 0.3803 0.1257"
    )
    # The endowment insurance, from the two-year annuity.
    shown(1 - 0.2 * (1 + 0.8 * table.survival(1, 100)), "0.704")


@pytest.mark.parametrize("name", TABLES)
def test_the_expectancy_falls_by_less_than_a_year_at_every_age(name):
    table = TABLES[name]
    e = table.expectancy(table.age)
    assert np.diff(e) == pytest.approx(-1 + table.q[:-1] * (e[1:] + 0.5))
    assert np.all((np.diff(e) > -1) & (np.diff(e) < 0))


def test_infant_mortality_makes_the_expectancy_rise(shown):
    table = sl.mortality_table(TH.age, q=np.r_[0.1, TH.q[1:]])
    shown(table.expectancy([0, 1]), "68.3 74.9")


def test_the_truth_may_lie_outside_the_two_interpolations():
    # Deaths grow more frequent through each year: S(t) = 1 − (t/3)², whose mean is 2.
    table = sl.mortality_table(range(4), survivors=[9, 8, 5, 0])
    assert table.expectancy(0, method="constant-force") < table.expectancy(0) < 2


@pytest.mark.parametrize("shape", [0.5, 1, 3])
def test_the_mean_residual_life_gives_back_a_weibull_law(shape):
    law, x, step = stats.weibull_min(shape), 0.8, 1e-5

    def e(u):
        return law.mean() * special.gammaincc(1 / shape, u**shape) * np.exp(u**shape)

    assert e(0) / e(x) * np.exp(-integrate.quad(lambda u: 1 / e(u), 0, x)[0]) == pytest.approx(
        law.sf(x)
    )
    slope = (e(x + step) - e(x - step)) / (2 * step)
    assert slope == pytest.approx(law.pdf(x) / law.sf(x) * e(x) - 1, abs=1e-6)


@pytest.mark.parametrize("name", TABLES)
@pytest.mark.parametrize("rate", [-0.01, 0, 0.005, 0.06])
def test_the_sign_of_the_rate_orders_the_two_annuities(name, rate):
    table = TABLES[name]
    ages = table.age[:-1]
    gap = certain(1 + table.expectancy(ages, method="curtate"), rate) - table.annuity(ages, rate)
    assert np.all(np.sign(gap.round(9)) == np.sign(rate))


@pytest.mark.parametrize("percent", [-1, 0, 2])
def test_the_explorer_draws_the_two_prices(percent):
    sentence = find_explorer("rente").draw(percent=percent, x=65, name="th_00_02").sentence
    payments = 1 + TH.expectancy(65, method="curtate")
    for price in (TH.annuity(65, percent / 100), certain(payments, percent / 100)):
        assert f"{price:.3f}".replace(".", ",") in sentence


def test_the_spread_of_one_contract(shown):
    law, cost = TH.deaths[65:] / TH.survivors[65], np.cumsum(1.02 ** -np.arange(46.0))
    shown(np.sqrt(law @ (cost - law @ cost) ** 2), "6.10")


def test_the_expectancy_splits_at_65(shown):
    temporary = TH.expectancy(0) - TH.survival(65, 0) * TH.expectancy(65)
    shown(temporary, "62.00")


def test_inhabitants_per_death_is_no_life_expectancy(shown):
    men = sl.load_dataset("danemark").query("sexe == 'homme' and annee == 2012")
    shown(men.exposition.sum() / men.deces.sum(), "107")


@pytest.mark.parametrize(("age", "entropy"), [(0, "0.157"), (65, "0.442"), (90, "0.776")])
def test_the_entropy_is_the_elasticity_of_the_expectancy(shown, age, entropy):
    survival = TH.survival(np.arange(0.001, 111 - age, 0.002), age)
    shown(np.log(np.sum(survival**0.999) / np.sum(survival**1.001)) / 0.002, entropy)


def insurance(table, age, rate):
    law = table.deaths[age:] / table.survivors[age]
    return law @ (1 + rate) ** -np.arange(1.0, len(law) + 1)


def test_the_insurance_its_premium_and_its_reserve(shown):
    shown([insurance(TH, 65, 0.02), insurance(TABLES["td_88_90"], 65, 0.02)], "0.718 0.739")
    premium = 100_000 * insurance(TH, 40, 0.02) / TH.annuity(40, 0.02)
    shown(premium, "1868")

    # What the premiums have left after the claims, shared among the survivors.
    reserve = 0
    for q in TH.q[40:65]:
        reserve = ((reserve + premium) * 1.02 - 100_000 * q) / (1 - q)
    assert reserve == pytest.approx(100_000 * (1 - TH.annuity(65, 0.02) / TH.annuity(40, 0.02)))


@pytest.mark.parametrize("rate", [-0.01, 0, 0.02])
def test_a_heavier_table_makes_the_insurance_dearer_only_at_a_positive_rate(rate):
    gap = insurance(TABLES["td_88_90"], 65, rate) - insurance(TH, 65, rate)
    assert np.sign(round(gap, 9)) == np.sign(rate)


def test_the_reserve_of_a_newborn_can_be_negative():
    table = TABLES["td_88_90"]
    premium = insurance(table, 0, 0.02) / table.annuity(0, 0.02)
    assert premium < table.q[0] / 1.02
    assert insurance(table, 1, 0.02) < premium * table.annuity(1, 0.02)


def test_the_reversion_by_the_joint_law_of_the_two_deaths(shown):
    his, hers = TH.deaths[65:], TABLES["tf_00_02"].deaths[62:]
    first, second = (certain(np.arange(1, len(law) + 1), 0.02) for law in (his, hers))
    cost = first[:, None] + 0.6 * np.maximum(second - first[:, None], 0)
    shown(his @ cost @ hers / (his.sum() * hers.sum()), "18.137")


def danish_years(year, step, excess_at_98=1):
    rows = sl.load_dataset("danemark").query(
        f"sexe == 'homme' and 65 <= age <= 98 and annee == {year} + {step} * (age - 65)"
    )
    rows = rows.sort_values("age")
    exposure = rows.exposition / np.where(rows.age == 98, excess_at_98, 1)
    # A quotient of 1 at 99 adds no time under a constant force.
    q = np.r_[1 - np.exp(-rows.deces / exposure), 1]
    return sl.mortality_table(range(65, 100), q=q).expectancy(65, method="constant-force")


def test_a_danish_generation_between_two_period_tables(shown):
    years = [danish_years(1979, 0), danish_years(1979, 1), danish_years(2012, 0)]
    shown(years, "13.70 14.10 17.40")


@pytest.mark.parametrize(("year", "step"), [(1977, 0), (1977, 1), (1979, 0), (1979, 1), (2012, 0)])
def test_the_excess_exposure_at_98_is_worth_less_than_a_day(year, step):
    # Against the mean head counts of Epi's N.dk, the men's excess is 12 to 26 %.
    assert 0 < danish_years(year, step) - danish_years(year, step, 1.26) < 1 / 365


def test_a_period_table_can_exceed_its_generation(shown):
    shown([danish_years(1977, 0), danish_years(1977, 1)], "14.05 14.00")

import numpy as np
import pandas as pd
import pytest
from scipy.optimize import brentq

import survlib as sl
from survlib.course.grading.question import question_set

TRUE_MEDIAN = brentq(lambda t: (60 - t) / 48 * np.exp(-t / 120) - 0.5, 12, 60)


def large_trial(early_median, late_median):
    """The chapter's simulated design, with losses rounded up to a tenth of a month."""
    rng, size = np.random.default_rng(0), 40_000
    end = rng.uniform(12, 60, size)
    censoring = np.minimum(end, np.ceil(rng.exponential(1200, size)) / 10)
    death = rng.exponential(np.where(end > 36, early_median, late_median) / np.log(2))
    return sl.followup_measures(np.minimum(death, censoring), death <= censoring, end)


def test_seven_patients(shown):
    shown([9 / 14, 15 / 28, 8 / 21, 2 / 7], "0.643 0.536 0.381 0.286")
    time, event = [20, 8, 34, 3, 26, 5, 14], [1, 0, 0, 1, 0, 1, 0]
    shown(sl.reverse_kaplan_meier(time, event)([8, 14, 26]), "0.800 0.600 0.300")
    measures = sl.followup_measures(time, event, [42, 38, 34, 30, 26, 22, 14])
    shown(measures.to_frame()["median"], "14 20 30 26 26 26")


@pytest.mark.parametrize("survival", [10, 40])
def test_direction_of_the_biases(shown, survival):
    shown(TRUE_MEDIAN, "29.3")
    m = large_trial(survival, survival)
    assert max(m.observation, m.censoring) < TRUE_MEDIAN - 3
    assert TRUE_MEDIAN + 1 < m.known < m.end_of_study
    assert [m.reverse_kaplan_meier, m.korn] == pytest.approx([TRUE_MEDIAN] * 2, abs=0.7)


def test_only_korn_survives_an_improving_prognosis():
    m = large_trial(10, 30)
    assert m.korn == pytest.approx(TRUE_MEDIAN, abs=0.7)
    assert m.reverse_kaplan_meier < TRUE_MEDIAN - 3


def test_stanford(shown):
    data = sl.load_dataset("greffe")
    end = (pd.Timestamp("1974-04-01") - data.date_origine).dt.days
    measures = sl.followup_measures(data.jours, data.mort, end)
    shown(measures.to_frame()["median"], "89 529 1104 1104 915 1104")
    median = sl.median_followup(data.jours, data.mort)
    shown([median.lower, median.upper], "514 1400")


def test_cost_of_censoring(shown):
    data, days = sl.load_dataset("greffe"), 365 * np.arange(1, 5)
    km = sl.kaplan_meier(data.jours, data.mort)
    ratio = len(data) * km.std_error(days) ** 2 / (km(days) * (1 - km(days)))
    shown(ratio, "1.08 1.17 1.65 1.94")
    shown(1 / sl.reverse_kaplan_meier(data.jours, data.mort)(days - 1), "1.18 1.85 2.35 5.22")


def test_median_followup_is_not_median_survival(shown):
    data = sl.load_dataset("cancersein")
    survival = sl.kaplan_meier(data.temps, data.mort).median().value
    shown([survival, sl.median_followup(data.temps, data.mort).value], "89 148")
    assert data.temps.median() == survival < data.temps[data.mort == 0].min()
    county, milk = sl.load_dataset("olmsted"), sl.load_dataset("allaitement")
    assert np.isnan(sl.kaplan_meier(county.jours, county.mort).median().value)
    assert np.isnan(sl.median_followup(milk.duree, milk.delta).value)


def test_the_sicker_group_only_seems_less_followed(shown):
    groups = [group for _, group in sl.load_dataset("cancersein").groupby("repimmuno")]
    shown([group.temps.median() for group in groups], "126.5 73.0")
    shown([sl.median_followup(group.temps, group.mort).value for group in groups], "149.5 144.0")
    assert sum(groups[1].mort == 0) == 1


def test_informative_losses_leave_the_median_followup_at_its_maximum():
    rng = np.random.default_rng(0)
    death = rng.exponential(60 / np.log(2), 20_000)
    lost = (death <= 60) & (rng.random(death.size) < 0.5)
    data = np.where(lost, 0.9 * death, np.minimum(death, 60)), (death <= 60) & ~lost
    assert sl.median_followup(*data).value == 60
    assert sl.kaplan_meier(*data)(60) == pytest.approx(0.69, abs=0.015)


def test_the_reverse_median_needs_survivors():
    rng, missing = np.random.default_rng(0), []
    for _ in range(200):
        censoring = np.minimum(rng.uniform(12, 60, 300), rng.exponential(120, 300))
        death = rng.exponential(4 / np.log(2), 300)
        median = sl.median_followup(np.minimum(death, censoring), death <= censoring)
        missing.append(np.isnan(median.value))
    assert 0.35 < np.mean(missing) < 0.65


def test_a_worsening_prognosis_reverses_the_bias_of_the_censoring_time():
    rng = np.random.default_rng(0)
    end = rng.uniform(12, 60, 20_000)
    death = rng.exponential(np.where(end > 36, 160, 10) / np.log(2))
    m = sl.followup_measures(np.minimum(death, end), death <= end, end)
    assert [m.known, m.korn] == pytest.approx([m.end_of_study] * 2)
    assert min(m.censoring, m.reverse_kaplan_meier) > m.end_of_study + 5
    assert m.observation < m.end_of_study - 5


def test_the_censoring_time_is_unbiased_when_all_share_one_followup():
    m = sl.followup_measures([2, 5, 9, 36, 36], [1, 1, 1, 0, 0], [36] * 5)
    assert (m.observation, m.censoring) == (9, 36)


def test_korn_fails_when_losses_change_with_the_prognosis():
    rng = np.random.default_rng(0)
    end = rng.uniform(12, 60, 30_000)
    censoring = np.minimum(end, np.ceil(rng.exponential(np.where(end > 45, 300, 10_000))) / 10)
    death = rng.exponential(np.where(end > 45, 5, 60) / np.log(2))
    m = sl.followup_measures(np.minimum(death, censoring), death <= censoring, end)
    assert m.korn > np.median(censoring) + 3


def test_neither_tie_rule_is_exact_for_rounded_times():
    rng = np.random.default_rng(0)
    death, censoring = rng.exponential(size=(2, 50_000))
    data = np.ceil(np.minimum(death, censoring)), death <= censoring
    each = (1 - np.exp(-2)) / 2  # the share of deaths, and of censorings, in the first period
    deaths_first, flip = (
        sl.reverse_kaplan_meier(*data, ties=t)(1) for t in ("deaths-first", "flip")
    )
    assert [deaths_first, flip] == pytest.approx([1 - each / (1 - each), 1 - each], abs=0.01)
    assert deaths_first + 0.1 < np.exp(-1) < flip - 0.1


def test_groups_followed_alike_have_different_reverse_curves_if_one_prognosis_improves():
    rng = np.random.default_rng(0)
    end = rng.uniform(12, 60, 20_000)
    deaths = (rng.exponential(np.where(end > 36, 10, late) / np.log(2)) for late in (10, 30))
    steady, improving = (sl.median_followup(np.minimum(d, end), d <= end).value for d in deaths)
    assert steady == pytest.approx(36, abs=1.5) and improving < 30


def test_the_precision_question_gives_a_bound_that_is_reached():
    """The worst case: the 144 subjects whose follow-up is short leave before any death."""
    km = sl.kaplan_meier([1, 2, 36], [0, 1, 0], weights=[144 * 5, 256 * 2, 256 * 3])
    answer = question_set("suivi")["suivi/precision"].form.answer
    assert km.std_error(36) * np.sqrt(5) == pytest.approx(answer)

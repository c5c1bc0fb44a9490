import numpy as np
import pytest
from scipy.optimize import minimize
from scipy.special import softmax

import survlib as sl
from survlib.course import content
from survlib.course.grading.question import question_set

produit_limite = content.load("explorers", "produit-limite")


def first_building():
    data = sl.load_dataset("immeubles").query("immeuble == 1")
    return np.repeat(data[["temps", "evenement"]].to_numpy(), data.effectif, axis=0).T


def test_miniature(shown):
    data = sl.load_dataset("miniature")
    km = sl.kaplan_meier(data.temps, data.evenement)
    assert km(km.event_times) == pytest.approx([8 / 9, 7 / 9, 7 / 12, 7 / 24])
    shown(km(km.event_times), "0.889 0.778 0.583 0.292")


def test_breast_cancer(shown):
    data = sl.load_dataset("cancersein")
    km = sl.kaplan_meier(data.temps, data.mort)
    shown([data.temps.mean(), data.temps.std()], "98.33 51.84")
    shown(km([19, 22, 23, 25]), "0.9778 0.9556 0.9333 0.9111")


def test_drop_out(shown):
    data = sl.load_dataset("abandon_mensuel")
    km = sl.kaplan_meier(data.mois, data.abandon, weights=data.effectif)
    shown(km([0, 1, 2, 14]), "0.996 0.989 0.951 0.770")


def test_a_free_search_over_the_masses_finds_kaplan_meier():
    time, event = first_building()
    support = np.arange(0, 12, 0.5)
    compatible = np.where(event[:, None], support == time[:, None], support > time[:, None])
    best = minimize(lambda z: -np.log(compatible @ softmax(z)).sum(), np.zeros(support.size))
    survival = 1 - np.cumsum(softmax(best.x))
    observed = support <= time.max()
    km = sl.kaplan_meier(time, event)
    assert survival[observed] == pytest.approx(km(support[observed]), abs=1e-4)


def test_tied_censorings_counted_in_full_by_half_or_not_at_all(shown):
    table = sl.risk_table(*first_building())
    n, d, w = (counts[table.time <= 8] for counts in (table.at_risk, table.events, table.censored))
    found = [np.prod(1 - d / (n - removed)) for removed in (0, w / 2, w)]
    by_hand = [11 / 14 * 8 / 10 * 5 / 6, 21 / 27 * 15 / 19 * 3 / 4, 10 / 13 * 7 / 9 * 1 / 2]
    assert found == pytest.approx(14 / 19 * np.array(by_hand))
    shown(found, "0.3860 0.3393 0.220")


@pytest.mark.parametrize(("variant", "step"), [("original", 7 / 36), ("kept", 1 / 9)])
def test_the_explorers_weights(variant, step):
    followed, taken, _ = produit_limite.scene(7.6, variant).panels[2].marks
    assert taken.coordinates[3].max() == pytest.approx(step)
    # A bar has two top corners, and no weight is lost before the last time.
    assert (followed.coordinates[3] + taken.coordinates[3]).sum() == pytest.approx(2)


def test_the_four_refused_residents_are_censored_on_entry():
    data = sl.load_dataset("retraite")
    refused = data.query("age_sortie <= age_entree")
    assert list(refused.age_sortie - refused.age_entree) == [0, 0, 0, 0]
    assert not refused.mort.any()


def test_the_mens_curve_needs_a_later_start(shown):
    men = sl.load_dataset("retraite").query("age_sortie > age_entree and sexe == 'homme'")
    with pytest.warns(sl.EstimationWarning, match="start=782"):
        km = sl.kaplan_meier(men.age_sortie, men.mort, entry=men.age_entree)
    assert list(km([776, 777, 781])) == [1, 0.5, 0]
    from_seventy = sl.kaplan_meier(men.age_sortie, men.mort, entry=men.age_entree, start=840)
    shown(from_seventy([900, 960, 1020, 1080]), "0.805 0.638 0.454 0.223")


def test_rounding_up_is_not_the_discrete_frame_but_periodic_visits_are():
    lifetime, censoring = np.random.default_rng(3).exponential(size=(2, 200_000))
    rounded = sl.kaplan_meier(np.ceil(np.minimum(lifetime, censoring)), lifetime <= censoring)
    assert rounded(1) == pytest.approx((1 + np.exp(-2)) / 2, abs=0.005)
    found, last_visit = np.ceil(lifetime), np.floor(censoring)
    visited = sl.kaplan_meier(np.minimum(found, last_visit), found <= last_visit)
    assert visited(1) == pytest.approx(np.exp(-1), abs=0.005)


def test_the_question_on_rounding():
    rng = np.random.default_rng(3)
    lifetime, censoring = rng.uniform(0, 1 / 0.4, 200_000), rng.uniform(0, 1 / 0.5, 200_000)
    km = sl.kaplan_meier(np.ceil(np.minimum(lifetime, censoring)), lifetime <= censoring)
    answer = question_set("kaplan-meier")["kaplan-meier/arrondi"].form.answer
    assert km(1) == pytest.approx(answer, abs=0.004)


def test_a_shared_parameter_costs_precision_but_no_bias():
    """T and C share one law, so the root of P(X > t) estimates S(t), with half the variance."""
    lifetime, censoring = np.random.default_rng(3).exponential(size=(2, 1000, 200))
    time, event = np.minimum(lifetime, censoring), lifetime <= censoring
    km = np.array([sl.kaplan_meier(x, delta)(0.5) for x, delta in zip(time, event, strict=True)])
    assert km.mean() == pytest.approx(np.exp(-0.5), abs=0.004)
    assert np.sqrt((time > 0.5).mean(axis=1)).var() / km.var() == pytest.approx(0.5, abs=0.08)


def test_the_life_table_joins_kaplan_meier_from_half_a_unit(shown):
    data = sl.load_dataset("miniature")
    found = [
        sl.life_table(data.temps, data.evenement, np.arange(0, 8 + 1.5 * h, h))(8 + h)
        for h in (1, 0.5, 0.25)
    ]
    assert found == pytest.approx([17 / 19 * 7 / 8 * 3 / 4, 7 / 12, 7 / 12])
    shown(found[:2], "0.5872 0.5833")


def test_breastfeeding_reaches_zero_and_its_large_steps_are_ties(shown):
    data = sl.load_dataset("allaitement")
    km = sl.kaplan_meier(data.duree, data.delta)
    assert list(km.event_times[-2:]) == [120, 192] and km.table.at_risk_at(121) == 1
    assert km(192) == 0 and km.table.at_risk_at(12) == 447
    last_censored = sl.kaplan_meier(data.duree, data.delta * (data.duree < 192))
    shown([last_censored(192), km(11) - km(12)], "0.0012 0.085")


def test_with_late_entry_a_curve_can_end_at_zero_on_a_censoring():
    with pytest.warns(sl.EstimationWarning):
        km = sl.kaplan_meier([1, 5], [1, 0], entry=[0, 2])
    assert km(5) == 0


def small_cohorts(n, followup):
    """Each cohort's estimate of S(60) = 1/2, and whether a subject is still followed then."""
    rng = np.random.default_rng(3)
    lifetime = rng.exponential(60 / np.log(2), (20_000, n))
    censoring = rng.uniform(0, followup, (20_000, n))
    time = np.minimum(lifetime, censoring)
    died = np.take_along_axis(lifetime <= np.minimum(censoring, 60), time.argsort(axis=1), axis=1)
    return np.prod(1 - died / np.arange(n, 0, -1), axis=1), time.max(axis=1) > 60


@pytest.mark.parametrize(("n", "followup", "mean"), [(30, 240, 0.5), (5, 70, 0.55)])
def test_a_small_cohort_is_unbiased_when_subjects_are_sure_to_remain(n, followup, mean):
    assert small_cohorts(n, followup)[0].mean() == pytest.approx(mean, abs=0.01)


@pytest.mark.filterwarnings("ignore::survlib.EstimationWarning")
def test_late_entry_biases_a_small_cohort_although_subjects_are_sure_to_remain():
    rng = np.random.default_rng(3)
    estimates = []
    for _ in range(1500):
        lifetime, entry = rng.weibull(0.5, 80), rng.uniform(0, 0.5, 80)
        seen = np.flatnonzero(lifetime > entry)[:15]
        assert lifetime[seen].max() > 0.7
        estimates.append(sl.kaplan_meier(lifetime[seen], np.ones(15), entry=entry[seen])(0.7))
    assert np.mean(estimates) - np.exp(-np.sqrt(0.7)) == pytest.approx(0.06, abs=0.02)


def test_keeping_the_cohorts_where_a_subject_remains_worsens_the_bias():
    estimates, followed = small_cohorts(5, 70)
    assert estimates[followed].mean() == pytest.approx(0.67, abs=0.015)


def test_with_late_entry_an_uncensored_curve_is_not_the_share_of_survivors():
    time = np.array([1, 4, 5, 6])
    km = sl.kaplan_meier(time, np.ones(4), entry=[0, 0, 2, 2])
    assert (km(3), np.mean(time > 3)) == pytest.approx((1 / 2, 3 / 4))


def test_late_entry_must_be_independent_of_the_lifetime():
    # One subject in ten is followed from the origin; the others enter as their health declines.
    rng = np.random.default_rng(3)
    lifetime = rng.exponential(1, 20_000)
    entry = np.maximum(lifetime - 0.5, 0) * (rng.random(20_000) > 0.1)
    assert sl.kaplan_meier(lifetime, np.ones(20_000), entry=entry)(1) < np.exp(-1) / 3

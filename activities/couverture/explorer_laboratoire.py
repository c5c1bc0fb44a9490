"""Le laboratoire du chapitre 14 : que vaut l'intervalle de S(60) selon le suivi ?"""

from functools import cache
from typing import Any

import numpy as np

import survlib as sl
from survlib.course.authoring import (
    BLUE,
    GREY,
    INK,
    RED,
    Axis,
    Explorer,
    FloatArray,
    Mark,
    Panel,
    Scene,
    draw,
    fill,
    menu,
    slider,
)
from survlib.intervals import METHODS

HORIZON, COHORTS, SEED = 60, 5000, 14
MEDIANS = [5, 10, 15, 20, 24, 27, 30, 32, 34, 36, 38, 40, 45, 50, 60, 80, 100, 120]


@cache
def study(survival: float, n: int) -> dict[str, Any]:
    """Pour chaque intervalle, sa couverture à tous les suivis du curseur."""
    frame = sl.coverage_study(
        survival=survival,
        medians=MEDIANS,
        n=n,
        methods=METHODS,
        replications=COHORTS,
        seed=SEED,
        progress=False,
    ).to_frame()
    return {method: frame[frame.method == method].to_records() for method in METHODS}


@cache
def hundred(survival: float, median: int, n: int) -> sl.Replications:
    """Les cent cohortes dont on montre les intervalles."""
    return sl.simulate_estimates(survival=survival, median=median, n=n, replications=100, seed=SEED)


@cache
def curves(survival: float, median: int, n: int) -> Panel:
    """Huit courbes lues tous les deux mois, reportées en tirets là où leur suivi s'arrête."""
    months = np.arange(0, HORIZON + 1, 2.0)
    marks: list[Mark] = []
    ends = []
    for seed in range(8):
        cohort = sl.simulate_cohort(survival=survival, median=median, n=n, seed=seed)
        km, last = sl.kaplan_meier(cohort.time, cohort.event), min(cohort.time.max(), HORIZON)
        t = np.append(months[months < last], last)
        label = "" if seed else "Kaplan-Meier"
        marks.append(draw.steps(t, km(t), width=1.2, opacity=0.7, label=label))
        ends.append((last, km(last)))
    x, y = np.transpose(ends)
    marks.append(draw.segments(x, y, HORIZON, y, color=RED, dash="--", width=1, label="reportée"))
    marks.append(draw.line(months, survival ** (months / HORIZON), color=INK, label="vraie"))
    time = Axis("Temps (mois)", 0, HORIZON, {t: str(t) for t in range(0, HORIZON + 1, 20)})
    return Panel("Huit cohortes", time, survival_axis(survival, "Survie"), marks)


def survival_axis(survival: float, label: str) -> Axis:
    """Près de 1, l'échelle entière écraserait les intervalles."""
    return Axis(label, 0.7 if survival > 0.9 else 0, 1)


def intervals(survival: float, lower: FloatArray, upper: FloatArray, hit: Any) -> Panel:
    """Un trait par cohorte ; un échec est plus épais, et un intervalle non défini est une croix."""
    rank, undefined = np.arange(1, 101), np.isnan(lower)
    missed = ~hit & ~undefined
    axis = survival_axis(survival, "Intervalle de S(60)")
    flat = missed & (upper == lower)  # réduit à un point, le trait ne se verrait pas
    marks = [
        draw.segments(rank[hit], lower[hit], rank[hit], upper[hit], width=1, label="couvre"),
        draw.segments(
            rank[missed], lower[missed], rank[missed], upper[missed], color=RED, label="manque"
        ),
        draw.points(rank[flat], lower[flat], color=RED, width=1.2),
        draw.points(
            rank[undefined], axis.low, marker="x", width=1.5, color=RED, label="non défini"
        ),
        draw.horizontal(survival, color=INK, dash="-", width=1.5),
    ]
    return Panel("Cent intervalles", Axis("Rang de l'estimation", 0.5, 100.5), axis, marks)


def coverage_curve(coverage: FloatArray, median: int) -> Panel:
    """La couverture selon le suivi, avec le point courant et le repère des deux tiers."""
    marks = [
        draw.horizontal(95, color=GREY, label="95 %"),
        draw.vertical(2 * HORIZON / 3, color=INK, dash="--", width=1.2, label="deux tiers"),
        draw.line(MEDIANS, 100 * coverage, color=BLUE),
        draw.points(median, 100 * coverage[MEDIANS.index(median)], color=RED, width=3),
    ]
    months = Axis("Suivi médian (mois)", 0, 120, {m: str(m) for m in range(0, 121, 40)})
    return Panel("Couverture", months, Axis("Couverture (%)", 0, 100), marks)


def reading(median: int, point: Any, extreme: float) -> str:
    """Ce qui explique la couverture ; ``extreme`` est la part des courbes qui valent 0 ou 1."""
    if 2 * median < HORIZON:
        return (
            "Personne n'est suivi au-delà de @{longest} mois : la courbe est reportée, et "
            "estime en moyenne @{mean:.2f} au lieu de @{survival:.2f}."
        )
    if point.coverage > 0.965:
        return "L'intervalle couvre plus souvent qu'annoncé : il est trop prudent."
    if point.coverage >= 0.94:
        return "La promesse des 95 % est à peu près tenue, avec une longueur de @{length:.2f}."
    if extreme >= (0.95 - point.coverage) / 2:
        return "Le déficit vient surtout des @{extreme:.1%} de courbes qui valent 0 ou 1 à 60 mois."
    if 2 * median == HORIZON:
        return "Le suivi atteint tout juste 60 mois : l'estimateur converge, mais lentement."
    return "Même quand la courbe ne vaut ni 0 ni 1, cet intervalle manque ici trop souvent."


def scene(median: int, survival: float, n: int, method: str) -> Scene:
    results = study(survival, n)[method]
    point = results[MEDIANS.index(median)]
    runs = hundred(survival, median, n)
    lower, upper = np.array(runs.interval(method=method))[:, np.argsort(runs.estimate)]
    hit = (lower <= survival) & (survival <= upper)
    extreme = study(survival, n)["log-log"][MEDIANS.index(median)].undefined
    counts = (
        "Intervalles qui contiennent la vraie survie : @{hits} sur ces 100 cohortes, et "
        "@{coverage:.1%} sur @{cohorts}. "
    )
    if point.undefined >= 0.005:
        counts += (
            "Dans @{undefined:.1%} des cohortes, l'intervalle n'existe pas ; dans les autres, il "
            "couvre à @{if_defined:.1%}. "
        )
    sentence = fill(
        counts + reading(median, point, extreme),
        {
            "hits": hit.sum(),
            "coverage": point.coverage,
            "cohorts": COHORTS,
            "longest": 2 * median,
            "mean": point.mean_estimate,
            "survival": survival,
            "length": point.mean_length,
            "undefined": point.undefined,
            "if_defined": point.coverage / (1 - point.undefined),
            "extreme": extreme,
        },
    )
    panels = [
        curves(survival, median, n),
        intervals(survival, lower, upper, hit),
        coverage_curve(results.coverage, median),
    ]
    return Scene(panels, sentence)


EXPLORER = Explorer(
    title="le laboratoire du suivi",
    predict="""Avec un suivi médian de 20 mois, bien des intervalles manquent la vraie survie à
        60 mois. Doubler l'effectif améliorera-t-il leur couverture ? Et doubler le suivi ?""",
    verify="""Avec les réglages de départ, doubler l'effectif **dégrade** la couverture. Personne
        n'est suivi au-delà de 40 mois : les intervalles se resserrent, mais autour de $S(40)$ et
        non de $S(60)$. Doubler le suivi supprime ce biais, et la couverture revient près de 95 %.
        Essayez enfin 50 sujets, une survie de 0,95 et un long suivi. L'intervalle log-log couvre
        bien quand il existe, mais les cohortes sans événement n'en ont pas : il leur faut
        l'intervalle exact du chapitre 7.""",
    caption=f"""Cohortes simulées, à durées exponentielles et censure uniforme ; intervalles à 95 %.
        La couverture est mesurée sur {COHORTS} cohortes par point, qui partagent leurs nombres
        aléatoires d'un suivi à l'autre. Les huit courbes et les cent intervalles viennent de
        tirages distincts.""",
    controls={
        "median": slider("Suivi médian", MEDIANS, 20, unit="mois"),
        "survival": slider("Vraie S(60)", [0.1, 0.3, 0.5, 0.75, 0.95], 0.5, spec=".2f"),
        "n": slider("Effectif n", [50, 120, 246, 500], 246),
        "method": menu("Intervalle", METHODS, "log-log"),
    },
    draw=scene,
)

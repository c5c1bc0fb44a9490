"""Feuille 4 : quel suivi faut-il ?"""

from ast import literal_eval
from collections.abc import Callable, Mapping
from functools import cache
from typing import Any

import numpy as np
from scipy.special import ndtr

import survlib as sl
from survlib.course.authoring import BoolArray, Exercise, FloatArray
from survlib.simulation.cohorts import Design

Density = Callable[[FloatArray], FloatArray]


def triangle(x: FloatArray) -> FloatArray:
    """la densité x ↦ 2x, sur [0, 1]"""
    return 2 * x


def flat(x: FloatArray) -> FloatArray:
    """la densité uniforme sur [0, 1]"""
    return np.ones_like(x)


def tent(x: FloatArray) -> FloatArray:
    """la densité x ↦ 1 − |x|, sur [−1, 1]"""
    return 1 - np.abs(x)


def centred(x: FloatArray) -> FloatArray:
    """la densité uniforme sur [−1, 1]"""
    return np.ones_like(x) / 2


def gamma(x: FloatArray) -> FloatArray:
    """la densité x ↦ x exp(−x)"""
    return x * np.exp(-x)


def exponential(x: FloatArray) -> FloatArray:
    """la densité x ↦ exp(−x/2) / 2"""
    return np.exp(-x / 2) / 2


def candidates(y: list[float], u: list[float], f: Density, g: Density, c: float) -> dict[str, Any]:
    return {"y": np.array(y), "u": np.array(u), "f": f, "g": g, "c": c}


def tally(lower: FloatArray, upper: FloatArray, s: float, **changes: Any) -> tuple[float, ...]:
    """Le bilan d'une simulation ; ``changes`` y remplace un calcul par sa version fausse."""
    hit = changes.get("hit", (lower <= s) & (s <= upper))
    error = changes.get("error", hit.std() / np.sqrt(hit.size))
    return hit.mean(), error, changes.get("length", np.nanmean(upper - lower))


def intervals(lower: list[float], upper: list[float], s: float) -> dict[str, Any]:
    return {"bas": np.array(lower), "haut": np.array(upper), "s": s}


def lifetimes(u: FloatArray, s: float, t: float, k: float) -> FloatArray:
    return Design(t, k, "uniform", None, None).lifetimes(-np.log1p(-u), s)


def observe(
    lifetime: FloatArray, censoring: FloatArray, rounded: Any = np.ceil, seen: Any = np.less_equal
) -> tuple[FloatArray, BoolArray]:
    lifetime, censoring = rounded(lifetime), rounded(censoring)
    return np.minimum(lifetime, censoring), seen(lifetime, censoring)


def rounded_last(lifetime: FloatArray, censoring: FloatArray) -> tuple[FloatArray, BoolArray]:
    return np.ceil(np.minimum(lifetime, censoring)), lifetime <= censoring


def uniforms(u: list[float], v: list[float], **model: float) -> dict[str, Any]:
    return {"u": np.array(u), "v": np.array(v), **model}


def size(length: float, s: float, t: float, median: float, z: float) -> float:
    if 2 * median <= t:
        return np.nan
    level = 2 * ndtr(z) - 1
    return sl.sample_size(length=length, survival=s, median=median, horizon=t, level=level)


def size_with(
    variance: Callable[[float, float], float], rounded: Any = np.ceil
) -> Callable[..., float]:
    """L'effectif que donnerait une variance tirée de la vraie et de la survie."""

    def attempt(length: float, s: float, t: float, median: float, z: float) -> float:
        if 2 * median <= t:
            return np.nan
        v = sl.asymptotic_variance(survival=s, median=median, horizon=t)
        return rounded((2 * z / length) ** 2 * variance(v, s))

    return attempt


def cohort(durations: str, t: Any) -> dict[str, Any]:
    """Les arguments d'un essai, d'après des durées où « + » marque une censure."""
    words = durations.split()
    return {
        "temps": np.array([literal_eval(word.rstrip("+")) for word in words]),
        "evenement": np.array([int(not word.endswith("+")) for word in words]),
        "t": np.array(t) if isinstance(t, list) else t,
    }


def piecewise(e: FloatArray, starts: FloatArray, rates: FloatArray) -> FloatArray:
    """Chaque réserve est dépensée morceau après morceau, jusqu'à épuisement."""
    left, lifetime = e.astype(float), np.zeros(e.size)
    for width, rate in zip(np.diff(starts, append=np.inf), rates, strict=True):
        lifetime += np.minimum(left / rate, width) if rate else width * (left > 0)
        left = np.maximum(left - rate * width, 0)
    return lifetime


def piecewise_with(
    lifetime: Callable[..., FloatArray], side: Any = "left"
) -> Callable[..., FloatArray]:
    """Une inversion fausse, d'après la réserve, puis le début, le cumul et le risque du morceau."""

    def attempt(e: FloatArray, starts: FloatArray, rates: FloatArray) -> FloatArray:
        spent = np.append(0, np.cumsum(rates[:-1] * np.diff(starts)))
        j = np.searchsorted(spent, e, side=side) - 1
        return lifetime(e, starts[j], spent[j], rates[j])

    return attempt


def criteria(time: FloatArray, event: FloatArray, t: float, **changes: Any) -> tuple[Any, ...]:
    """Les trois critères ; ``changes`` y remplace un calcul par sa version fausse."""
    median = float(np.fmin(sl.median_followup(time, event).value, time.max()))
    median = changes.get("median", median)
    at_risk = changes.get("at_risk", sl.risk_table(time, event).at_risk_at(t))
    events = changes.get("events", event[time <= t].sum())
    followed = changes.get("followed", lambda m: 3 * m >= 2 * t)(median)
    verdict = followed and np.all(np.array([at_risk, events]) >= changes.get("least", (10, 10)))
    return median, at_risk, events, verdict


def followed_for(median: int, t: int) -> dict[str, Any]:
    """Dix événements et dix sujets à risque en t : le verdict ne tient qu'au suivi médian."""
    return cohort("1 2 3 4 5 " + f"{median}+ " * 11 + f"{t} " * 5 + f"{t + 3}+ " * 5, t)


TRIAL = "2 3 5 5 6+ 7 9 10 11+ 12 14 15 16+ 18 18 20+ 21 22+ 24+ 25 26+ 28+ 30+ 31 33+ 36+"


@cache
def study(s: float, t: float, median: float, n: int, **changes: Any) -> FloatArray:
    """Couverture, part d'intervalles non définis et estimation moyenne, presque sans erreur."""
    design = {"survival": s, "horizon": t, "median": median, "n": n, **changes}
    runs = sl.simulate_estimates(**design, replications=min(2_000_000 // n, 200_000), seed=4)
    lower, upper = runs.interval()
    return np.mean([(lower <= s) & (s <= upper), np.isnan(lower), runs.estimate], axis=1)


def conditional(s: float, t: float, median: float, n: int, *_: Any) -> tuple[float, ...]:
    coverage, undefined, estimate = study(s, t, median, n)
    return coverage / (1 - undefined), undefined, estimate


def counted_on_all_cohorts(result: Any, arguments: Mapping[str, Any]) -> str | None:
    """Quels que soient les tirages, une proportion de R cohortes est un multiple de 1/R."""
    counts = np.array([result[0], result[1]], dtype=float) * arguments["R"]
    if np.allclose(counts, counts.round(), rtol=0, atol=0.01):
        return None
    return "Vos deux proportions doivent être des nombres de cohortes divisés par R, sans arrondi."


EXERCISES = [
    Exercise(
        name="rejet",
        cases={
            "des candidats uniformes": candidates(
                [0.9, 0.2, 0.6, 0.4], [0.5, 0.7, 0.1, 0.6], triangle, flat, 2
            ),
            "des candidats exponentiels": candidates(
                [0.1, 2.2, 6.0, 1.0, 3.5], [0.4, 0.9, 0.7, 0.6, 0.2], gamma, exponential, 1.5
            ),
            "un point exactement sur la courbe": candidates(
                [0.5, 0.75, 0.75], [0.5, 0.25, 0.5], triangle, flat, 2
            ),
            "un candidat improbable gardé, un candidat probable refusé": candidates(
                [0.3, 0.8, 0.3], [0.1, 0.9, 0.2], triangle, flat, 2.5
            ),
            "une constante non entière": candidates([0.5, 0.9], [0.45, 0.6], triangle, flat, 2.5),
            "aucun candidat gardé": candidates([0.0, 0.4], [0.0, 0.8], triangle, flat, 2),
            "des candidats négatifs": candidates(
                [-0.4, 0.7, -0.9], [0.5, 0.1, 0.3], tent, centred, 2
            ),
        },
        outputs=["les candidats gardés"],
        reference=lambda y, u, f, g, c: y[u < f(y) / (c * g(y))],
        mistakes=[
            (lambda y, u, f, g, c: y[u * g(y) < f(y)], "il manque la constante c de l'enveloppe."),
            (lambda y, u, f, g, c: y[u * c < f(y)], "il manque la densité g des candidats."),
            (lambda y, u, f, g, c: y[u * c * g(y) >= f(y)], "vous rendez les candidats refusés."),
            (lambda y, u, f, g, c: y[u * c * g(y) <= f(y)], "l'inégalité demandée est stricte."),
            (
                lambda y, u, f, g, c: u * c * g(y) < f(y),
                "vous rendez le résultat des comparaisons : servez-vous-en pour filtrer y.",
            ),
        ],
        hints=[
            "Les fonctions `f` et `g` acceptent tout un tableau : `f(y)`.",
            "Le point de hauteur `u * c * g(y)` est gardé s'il est sous la courbe de `f`.",
        ],
    ),
    Exercise(
        name="couverture",
        cases={
            "tous les intervalles sont définis": intervals(
                [0.3, 0.55, 0.4, 0.2, 0.35], [0.6, 0.8, 0.7, 0.45, 0.75], 0.5
            ),
            "des intervalles non définis": intervals(
                [0.7, np.nan, 0.6, 0.8, np.nan, 0.75], [0.95, np.nan, 0.85, 0.98, np.nan, 0.96], 0.9
            ),
            "des bornes égales à la vraie survie": intervals(
                [0.5, 0.25, 0.6, 0.4], [0.75, 0.5, 0.9, 0.7], 0.5
            ),
            "aucun succès": intervals([0.3, np.nan, 0.0], [0.6, np.nan, 0.1], 0.2),
            "aucun échec": intervals([0.0, 0.6], [1.0, 0.8], 0.7),
            "un intervalle réduit à un point": intervals(
                [0.7, 1.0, np.nan], [0.9, 1.0, np.nan], 0.8
            ),
        },
        outputs=["la couverture", "son erreur de Monte-Carlo", "la longueur moyenne"],
        reference=tally,
        mistakes=[
            (
                lambda a, b, s: tally(a[~np.isnan(a)], b[~np.isnan(a)], s),
                "vous écartez les intervalles non définis, qui comptent pour des échecs.",
            ),
            (
                lambda a, b, s: tally(a, b, s, hit=~((a > s) | (b < s))),
                "toute comparaison avec NaN est fausse : sa négation en fait un succès.",
            ),
            (
                lambda a, b, s: tally(a, b, s, hit=(a < s) & (s < b)),
                "un intervalle contient ses bornes.",
            ),
            (
                lambda a, b, s: tally(a, b, s, error=1.96 * tally(a, b, s)[1]),
                "vous rendez la marge : l'erreur de Monte-Carlo n'a pas le facteur z.",
            ),
            (
                lambda a, b, s: tally(a, b, s, length=np.mean(b - a)),
                "un seul NaN rend toute la moyenne indéfinie : voyez np.nanmean.",
            ),
            (
                lambda a, b, s: tally(a, b, s, length=np.nansum(b - a) / a.size),
                "la longueur moyenne ne porte que sur les intervalles définis.",
            ),
            (
                lambda a, b, s: tally(
                    a, b, s, error=np.std((a <= s) & (s <= b), ddof=1) / np.sqrt(a.size)
                ),
                "votre variance est divisée par R − 1 ; l'énoncé demande p(1 − p)/R.",
            ),
        ],
        hints=[
            "Une comparaison avec NaN est toujours fausse : `(bas <= s) & (s <= haut)` convient.",
            "`np.nanmean` fait la moyenne des seules valeurs définies.",
        ],
    ),
    Exercise(
        name="cohorte",
        cases={
            "un risque constant": uniforms(
                [0.3, 0.85, 0.08], [0.56, 0.41, 0.93], s=0.4, t=60, k=1, M=60
            ),
            "un risque croissant": uniforms(
                [0.1, 0.6, 0.35], [0.77, 0.52, 0.96], s=0.5, t=60, k=3, M=40
            ),
            "un décès et une censure le même mois": uniforms(
                [0.3, 0.2, 0.7], [0.258, 0.91, 0.33], s=0.5, t=60, k=1, M=60
            ),
            "un risque décroissant": uniforms(
                [0.05, 0.12, 0.5], [0.31, 0.83, 0.67], s=0.8, t=24, k=0.5, M=30
            ),
            "un décès juste après la censure, mais le même mois": uniforms(
                [0.3], [0.253], s=0.5, t=60, k=1, M=60
            ),
            "une censure qui tombe sur un entier, et aucun décès": uniforms(
                [0.9, 0.8], [0.25, 0.6], s=0.7, t=12, k=2, M=8
            ),
            "des temps nuls, un horizon et une médiane non entiers": uniforms(
                [0.0, 0.9, 0.39, 0.8, 0.7], [0.5, 0.81, 0.95, 0.0, 0.9], s=0.6, t=9.5, k=1, M=7.3
            ),
        },
        outputs=["les temps observés", "les indicatrices"],
        reference=lambda u, v, s, t, k, m: observe(lifetimes(u, s, t, k), 2 * m * v),
        mistakes=[
            (
                lambda u, v, s, t, k, m: observe(lifetimes(u, s, t, k), m * v),
                "une censure uniforme de médiane M va jusqu'à 2M.",
            ),
            (
                lambda u, v, s, t, k, m: observe(lifetimes(1 - u, s, t, k), 2 * m * v),
                "vous résolvez S(T) = u, alors que l'énoncé demande F(T) = u.",
            ),
            (
                lambda u, v, s, t, k, m: observe(lifetimes(u, s, t, 1 / k), 2 * m * v),
                "pour inverser la puissance k, il faut la puissance 1/k.",
            ),
            (
                lambda u, v, s, t, k, m: observe(lifetimes(u, s, t, k), 2 * m * v, np.asarray),
                "il reste à arrondir T et C au mois supérieur.",
            ),
            (
                lambda u, v, s, t, k, m: observe(lifetimes(u, s, t, k), 2 * m * v, seen=np.less),
                "si T et C sont égaux une fois arrondis, le décès est observé.",
            ),
            (
                lambda u, v, s, t, k, m: rounded_last(lifetimes(u, s, t, k), 2 * m * v),
                "vous comparez T et C avant de les arrondir : l'étude ne connaît que leurs mois.",
            ),
            (
                lambda u, v, s, t, k, m: observe(lifetimes(u, s, t, k), 2 * m * v, np.round),
                "vous arrondissez au plus proche, et non à l'entier supérieur.",
            ),
            (
                lambda u, v, s, t, k, m: observe(
                    lifetimes(u, s, t, k), 2 * m * v, lambda x: np.floor(x) + 1
                ),
                "la partie entière plus 1 décale les temps déjà entiers : utilisez np.ceil.",
            ),
        ],
        hints=[
            r"L'équation $F(T) = u$ s'écrit $(T/t)^k \ln s = \ln(1 - u)$.",
            "Arrondissez avec `np.ceil`, puis utilisez `np.minimum` et une comparaison large.",
        ],
    ),
    Exercise(
        name="effectif",
        cases={
            name: {"longueur": length, "s": s, "t": t, "M": median, "z": z}
            for name, length, s, t, median, z in [
                ("un suivi médian égal à l'horizon", 0.1, 0.5, 60, 60, 1.96),
                ("un horizon de deux ans, aux deux tiers", 0.15, 0.8, 24, 16, 1.96),
                ("un niveau de 90 %", 0.08, 0.3, 60, 100, 1.645),
                ("un suivi trop court", 0.1, 0.5, 60, 24, 1.96),
                ("un plus long recul égal à l'horizon", 0.1, 0.5, 60, 30, 1.96),
                ("un plus long recul juste au-delà de l'horizon", 0.2, 0.6, 36, 18.5, 2.576),
                ("un horizon non entier", 0.12, 0.7, 2.5, 2, 1.96),
            ]
        },
        outputs=["l'effectif"],
        reference=size,
        mistakes=[
            (size_with(lambda v, s: s * (1 - s)), "c'est l'effectif d'une étude sans censure."),
            (size_with(lambda v, s: v / 4), "la longueur vaut deux fois z erreurs types."),
            (size_with(lambda v, s: v / s**2), "il manque le facteur s² de la variance."),
            (
                lambda length, s, t, m, z: size(length, s, t, m, z) - 1,
                "l'effectif s'arrondit à l'entier supérieur.",
            ),
            (
                lambda length, s, t, m, z: np.inf if 2 * m == t else size(length, s, t, m, z),
                "quand 2M = t, la formule ne s'applique déjà plus : il faut rendre NaN.",
            ),
            (
                lambda length, s, t, m, z: size(length, s, t, m, 1.96),
                "vous utilisez 1,96 à la place de l'argument z.",
            ),
            (
                size_with(lambda v, s: v, np.round),
                "arrondi au plus proche, l'effectif peut être trop petit : utilisez np.ceil.",
            ),
        ],
        hints=[
            r"Calculez d'abord $\lambda = -\ln(s)/t$ et $d = 2M$, et traitez le cas $d \le t$.",
            r"La probabilité d'être à risque en $x$ est $\pi(x) = e^{-\lambda x}\,(1 - x/d)$.",
            r"Avec la variance limite $v$, l'effectif est `np.ceil` de $4z^2 v/\ell^2$.",
        ],
    ),
    Exercise(
        name="inverse",
        cases={
            "aucun ex æquo": cohort("3 5+ 8 11+ 14 20+", [6, 12, 15]),
            "des lectures aux dates de censure, dans le désordre": cohort(
                "9+ 2 4+ 12+ 7 15", [1, 4, 9, 12]
            ),
            "des décès et des censures ex æquo": cohort("3 6 6 6+ 6+ 10+ 14+", [5, 7, 11]),
            "un décès pour finir": cohort("2+ 2+ 5 5+ 8 8", [2, 5, 8]),
            "des temps non entiers, et une censure au temps 0": cohort(
                "1.5+ 0+ 1.25 2.5 0.5+", [0, 0.75, 1.25, 1.75]
            ),
            "aucune censure": cohort("4 1 6", [0, 5]),
            "aucun décès, et une courbe qui tombe à 0": cohort("7+ 2+ 4+", [7, 0, 3.5]),
        },
        outputs=["la courbe inversée"],
        reference=lambda time, event, t: sl.reverse_kaplan_meier(time, event)(t),
        mistakes=[
            (
                lambda time, event, t: sl.kaplan_meier(time, event)(t),
                "c'est la courbe de survie : ici, l'événement est la censure.",
            ),
            (
                lambda time, event, t: sl.kaplan_meier(time, 1 - event)(t),
                "à une même date, les décédés sortent du dénominateur avant les censures.",
            ),
            (
                lambda time, event, t: sl.reverse_kaplan_meier(time, event)(
                    np.maximum(t - 0.01, 0)
                ),
                "la courbe est continue à droite : une censure en t compte déjà.",
            ),
            (
                lambda time, event, t: np.mean(time[event == 0] > t[:, None], axis=1),
                "vous écartez les décédés, qui restent au dénominateur jusqu'à leur décès.",
            ),
            (
                lambda time, event, t: np.mean(time > t[:, None], axis=1),
                "c'est la courbe des temps d'observation, que les décès font aussi descendre.",
            ),
        ],
        hints=[
            "`np.unique(temps[evenement == 0], return_counts=True)` donne les dates de censure et "
            "les $w_j$.",
            "Le dénominateur $n_j - d_j$ est la somme de $w_j$ et du nombre de temps strictement "
            "supérieurs à $t_j$.",
        ],
    ),
    Exercise(
        name="morceaux",
        cases={
            name: {"e": np.array(e), "debuts": np.array(starts), "risques": np.array(rates)}
            for name, e, starts, rates in [
                ("un seul morceau", [0.2, 1.5], [0], [0.1]),
                ("un risque élevé, puis faible", [0.3, 0.9, 2.0], [0, 3], [0.2, 0.05]),
                ("trois morceaux", [2.5, 0.1, 0.8, 0.8], [0, 2, 10], [0.25, 0.05, 0.4]),
                ("une période sans risque", [0.25, 0.5, 0.75], [0, 2, 6], [0.25, 0, 0.5]),
                (
                    "un risque d'abord nul, et des débuts non entiers",
                    [3, 1],
                    [0, 0.5, 1.25],
                    [0, 2, 4],
                ),
            ]
        },
        outputs=["les durées"],
        reference=piecewise,
        mistakes=[
            (lambda e, starts, rates: e / rates[0], "vous gardez partout le premier risque."),
            (
                piecewise_with(lambda e, start, spent, rate: start + e / rate),
                "il faut retirer de la réserve ce que les morceaux précédents ont dépensé.",
            ),
            (
                piecewise_with(lambda e, start, spent, rate: (e - spent) / rate),
                "c'est le temps passé dans le dernier morceau : ajoutez le début de celui-ci.",
            ),
            (
                piecewise_with(lambda e, start, spent, rate: start + (e - spent) / rate, "right"),
                "l'inverse généralisée envoie le niveau d'un palier sur son début, non sur sa fin.",
            ),
        ],
        hints=[
            r"Calculez $\Lambda$ au début de chaque morceau, avec `np.diff` et `np.cumsum`.",
            "Cherchez le dernier morceau dont le cumul initial est strictement inférieur à `e` : "
            "`np.searchsorted(cumuls, e) - 1`.",
        ],
    ),
    Exercise(
        name="criteres",
        cases={
            "trop peu d'événements": cohort(TRIAL, 8),
            "les trois critères sont remplis": cohort(TRIAL, 17),
            "deux décès à l'horizon même": cohort(TRIAL, 18),
            "exactement dix sujets à risque": cohort(TRIAL, 21),
            "trop peu de sujets à risque": cohort(TRIAL, 29),
            "des décès et des censures ex æquo": cohort("2 4 4 4 4+ 4+ 4+ 9+ 12+", 3),
            "un suivi médian non atteint": cohort("1 2 3+ 4 6 7 9 15", 5),
            "un suivi médian égal aux deux tiers de l'horizon": followed_for(8, 12),
            "un suivi médian juste sous les deux tiers de l'horizon": followed_for(67, 101),
            "une censure à l'horizon, et des temps non entiers en désordre": cohort(
                "4.5+ 2.5+ 0.5 3.25 2.25 1.5+ 2.75+", 2.5
            ),
            "beaucoup de décès précoces, et aucune censure": cohort("2 " * 12 + "31 " * 10, 30),
            "exactement dix événements": cohort("1 2 3 4 5 5 6 7 8 9 " + "12+ " * 11, 10),
            "neuf événements seulement": cohort("1 2 3 4 5 5 6 7 8 " + "12+ " * 11, 10),
            "neuf sujets à risque seulement": cohort("1 2 3 4 5 5 6 7 8 8 9 " + "12+ " * 9, 10),
            "aucun événement": cohort("6+ 2+ 9+", 5),
            "aucune censure, et plus personne à l'horizon": cohort("3 1 4", 6),
        },
        outputs=["le suivi médian", "l'effectif à risque", "les événements", "le verdict"],
        reference=criteria,
        mistakes=[
            (
                lambda x, event, t: criteria(x, event, t, median=np.median(x)),
                "la médiane des temps observés n'est pas le suivi médian.",
            ),
            (
                lambda x, event, t: criteria(
                    x,
                    event,
                    t,
                    median=np.fmin(sl.kaplan_meier(x, 1 - event).median().value, max(x)),
                ),
                "dans la courbe inversée, les décès ex æquo sortent d'abord du dénominateur.",
            ),
            (
                lambda x, event, t: criteria(
                    x, event, t, median=sl.median_followup(x, event).value
                ),
                "un suivi médian non atteint se remplace par le plus grand temps observé.",
            ),
            (
                lambda x, event, t: criteria(x, event, t, at_risk=np.sum(x > t)),
                "un sujet qui sort au temps t y est encore à risque.",
            ),
            (
                lambda x, event, t: criteria(x, event, t, events=event.sum()),
                "les événements postérieurs à l'horizon ne comptent pas.",
            ),
            (
                lambda x, event, t: criteria(x, event, t, events=event[x < t].sum()),
                "les événements se comptent jusqu'au temps t inclus.",
            ),
            (
                lambda x, event, t: criteria(x, event, t, least=(11, 10)),
                "dix sujets à risque suffisent.",
            ),
            (
                lambda x, event, t: criteria(x, event, t, least=(10, 11)),
                "dix événements suffisent.",
            ),
            (
                lambda x, event, t: criteria(x, event, t, least=(9, 10)),
                "il faut au moins dix sujets à risque.",
            ),
            (
                lambda x, event, t: criteria(x, event, t, least=(10, 9)),
                "il faut au moins dix événements.",
            ),
            (
                lambda x, event, t: criteria(x, event, t, followed=lambda m: 2 * m >= t),
                "le suivi médian doit atteindre 2t/3 : votre seuil est plus bas, ou absent.",
            ),
            (
                lambda x, event, t: criteria(x, event, t, followed=lambda m: m >= t),
                "un suivi médian de 2t/3 suffit, égalité comprise : votre seuil est plus exigeant.",
            ),
            (
                lambda x, event, t: criteria(x, event, t, followed=lambda m: m >= 40),
                "le seuil du suivi médian est 2t/3 : il ne vaut 40 mois que pour t = 60.",
            ),
        ],
        hints=[
            "Le suivi médian est la première date de censure où la courbe inversée ne dépasse "
            "plus $1/2$.",
            "À chaque date de censure, le facteur vaut $r/(r + w)$, où $w$ compte les censures et "
            "$r$ les temps strictement plus longs.",
        ],
    ),
    Exercise(
        name="etude",
        cases={
            name: {"s": s, "t": t, "M": median, "n": n, "R": runs, "rng": np.random.default_rng(1)}
            for name, s, t, median, n, runs in [
                ("un suivi trop court", 0.5, 60, 15, 60, 4000),
                ("un long suivi", 0.5, 60, 90, 40, 4000),
                ("des événements rares", 0.95, 24, 24, 30, 4001),
                ("cinq sujets, dont la courbe tombe souvent à 0", 0.2, 2, 3, 5, 5000),
                # Avec deux sujets, le seul intervalle défini est [0,0060 ; 0,9104].
                ("deux sujets, et s juste sous la borne supérieure", 0.9, 5, 20, 2, 4000),
                ("deux sujets, et s juste au-dessus de la borne supérieure", 0.912, 5, 20, 2, 4000),
                (
                    "deux sujets, et s juste au-dessus de la borne inférieure",
                    0.007,
                    1,
                    0.2,
                    2,
                    4000,
                ),
                ("deux sujets, et s juste sous la borne inférieure", 0.0055, 1, 0.2, 2, 4000),
            ]
        },
        outputs=["la couverture", "la part d'intervalles non définis", "l'estimation moyenne"],
        reference=lambda s, t, m, n, *_: study(s, t, m, n),
        mistakes=[
            (
                conditional,
                "un intervalle non défini est un échec : ni un succès, ni une cohorte à écarter.",
            ),
            (
                lambda s, t, m, n, *_: study(s, t, m / 2, n),
                "une censure uniforme de médiane M va jusqu'à 2M.",
            ),
            (
                lambda s, t, m, n, *_: study(s, t, m, n, survival=s ** (2 * m / t), horizon=2 * m),
                "vous lisez la fin de la courbe : ignorez les décès postérieurs à l'horizon.",
            ),
            (
                lambda *_: (0, 1, 0),
                "tous vos sujets meurent aussitôt : rng.exponential attend la moyenne 1/λ.",
            ),
        ],
        hints=[
            "Écrivez d'abord une boucle. Une fois les temps triés, les effectifs à risque sont "
            "`np.arange(n, 0, -1)`.",
            "Seuls comptent les rangs qui portent un décès avant l'horizon. Si la survie vaut 0 ou "
            "1, notez un échec sans calculer l'intervalle.",
            r"Les bornes sont $\hat S^{\exp(\pm z\hat\sigma)}$, avec "
            r"$\hat\sigma = \hat\gamma/|\ln \hat S|$.",
        ],
        tolerance=0.04,
        audit=counted_on_all_cohorts,
    ),
]

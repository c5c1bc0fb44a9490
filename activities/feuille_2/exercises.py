"""Feuille 2 : mesurer l'incertitude."""

from ast import literal_eval
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy.special import ndtr

import survlib as sl
from survlib.course.authoring import Exercise, FloatArray
from survlib.intervals import Bounds, survival_bounds
from survlib.quantiles import crossing_time


def subjects(n: FloatArray, d: FloatArray) -> dict[str, Any]:
    """Une cohorte qui a ces effectifs aux temps 1, 2, 3… : chaque date a ses propres sujets."""
    entry, event = np.tile(np.arange(len(n)), 2), np.repeat([1, 0], len(n))
    return {"time": entry + 1, "event": event, "entry": entry, "weights": np.append(d, n - d)}


def curve(n: FloatArray, d: FloatArray) -> tuple[sl.KaplanMeier, FloatArray]:
    """La courbe de cette cohorte, et ses temps d'événement."""
    km = sl.kaplan_meier(**subjects(n, d))
    return km, km.event_times


def greenwood(n: FloatArray, d: FloatArray) -> FloatArray:
    km, t = curve(n, d)
    return km.std_error(t)


def with_sum(n: FloatArray, d: FloatArray, total: FloatArray) -> FloatArray:
    """L'erreur type que donnerait cette somme à la place de celle de Greenwood."""
    return np.cumprod(1 - d / n) * np.sqrt(total)


def slope(g: Callable[[float], float], x: float) -> float:
    return (g(x + 1e-6) - g(x - 1e-6)) / 2e-6


def square(x: float) -> float:
    """la fonction x ↦ x²"""
    return x**2


def growth(x: float) -> float:
    """la fonction x ↦ exp(3x)"""
    return np.exp(3 * x)


def odds(x: float) -> float:
    """la fonction x ↦ x / (1 − x)"""
    return x / (1 - x)


def log_log(x: float) -> float:
    """la fonction x ↦ ln(−ln x)"""
    return np.log(-np.log(x))


def nelson_aalen(n: FloatArray, d: FloatArray) -> tuple[FloatArray, FloatArray, FloatArray]:
    t = np.arange(1.0, len(n) + 1)
    binomial, aalen = (
        sl.nelson_aalen(**subjects(n, d), variance=variance) for variance in ("binomial", "aalen")
    )
    return aalen(t), binomial.std_error(t) ** 2, aalen.std_error(t) ** 2


def sums(*terms: FloatArray) -> tuple[FloatArray, ...]:
    return tuple(map(np.cumsum, terms))


def powers(s: FloatArray, margin: FloatArray) -> Bounds:
    """Les bornes log-log que donnerait cette marge."""
    return s ** np.exp(margin), s ** np.exp(-margin)


def around(centre: FloatArray, margin: FloatArray) -> Bounds:
    return centre - margin, centre + margin


def rothman(n: FloatArray, d: FloatArray, z: float) -> Bounds:
    km, t = curve(n, d)
    lower, upper = km.interval(t, method="rothman", level=2 * ndtr(z) - 1)
    return np.asarray(lower), np.asarray(upper)


def wilson(n: FloatArray, d: FloatArray, z: float, size: FloatArray) -> Bounds:
    """Les bornes que donnerait cet effectif à la place de l'effectif équivalent."""
    s = np.cumprod(1 - d / n)
    return survival_bounds(s, np.sqrt(s * (1 - s) / size), n, "rothman", z)


def recentred(n: FloatArray, d: FloatArray, z: float) -> Bounds:
    lower, upper = rothman(n, d, z)
    return around(np.cumprod(1 - d / n, dtype=float), (upper - lower) / 2)


def undivided(n: FloatArray, d: FloatArray, z: float) -> FloatArray:
    s = np.cumprod(1 - d / n)
    return np.array(rothman(n, d, z)) * (1 + z**2 * greenwood(n, d) ** 2 / (s * (1 - s)))


def first(t: FloatArray, chosen: NDArray[np.bool_]) -> float:
    return t[chosen][0] if chosen.any() else np.nan


def with_margins(t: FloatArray, s: FloatArray, p: float, above: float, below: float) -> float:
    """Le quantile lu avec ces marges, au-dessus et au-dessous du niveau."""
    start, end = first(t, s <= 1 - p + above), first(t, s < 1 - p - below)
    return start if np.isnan(end) else (start + end) / 2


def restricted_mean(t: FloatArray, n: FloatArray, d: FloatArray, tau: float) -> tuple[float, float]:
    # Les derniers survivants sont censurés après l'horizon.
    exits = np.append(t[:-1], max(t[-1], tau))
    weights = np.append(d, n - d - np.append(n[1:], 0))
    km = sl.kaplan_meier(np.append(t, exits), np.repeat([1, 0], len(t)), weights=weights)
    mean = km.restricted_mean(tau)
    return mean.value, mean.std_error


def area_with(
    variance: Callable[[FloatArray, FloatArray], float], origin: bool = True
) -> Callable[..., tuple[float, float]]:
    """Une moyenne restreinte dont la variance se tire des rectangles et des termes de Greenwood."""

    def attempt(t: FloatArray, n: FloatArray, d: FloatArray, tau: float) -> tuple[float, float]:
        t, n, d = t[t < tau], n[t < tau], d[t < tau]
        rectangles = np.cumprod(1 - d / n) * np.diff(t, append=tau)
        area = rectangles.sum() + origin * np.append(t, tau)[0]
        return area, np.sqrt(variance(rectangles, d / (n * (n - d))))

    return attempt


def remaining(rectangles: FloatArray) -> FloatArray:
    return np.cumsum(rectangles[::-1])[::-1]


def median(time: FloatArray, event: FloatArray, **options: Any) -> tuple[float, ...]:
    found = sl.kaplan_meier(time, event).median(**options)
    return found.value, found.lower, found.upper


def censored_first(time: FloatArray, event: FloatArray) -> tuple[float, ...]:
    return median(time - 0.01 * (event == 0), event)


def cohort(durations: str) -> dict[str, FloatArray]:
    """Les arguments d'un essai, d'après des durées où « + » marque une censure."""
    words = durations.split()
    return {
        "temps": np.array([literal_eval(word.rstrip("+")) for word in words]),
        "evenement": np.array([int(not word.endswith("+")) for word in words]),
    }


COUNTS = {
    "un seul temps d'événement": {"n": np.array([10]), "d": np.array([1])},
    "des censures entre les événements": {"n": np.array([9, 8, 4, 2]), "d": np.array([1, 1, 1, 1])},
    "des ex æquo": {"n": np.array([20, 15, 7]), "d": np.array([4, 5, 3])},
    "des entrées tardives font remonter l'effectif": {
        "n": np.array([3, 6, 4]),
        "d": np.array([1, 2, 3]),
    },
}

EXERCISES = [
    Exercise(
        name="delta",
        cases={
            "le carré": {"g": square, "x": 3, "se": 0.1},
            "la cote": {"g": odds, "x": 0.75, "se": 0.05},
            "une fonction décroissante": {"g": log_log, "x": 0.8, "se": 0.04},
            "une estimation nulle": {"g": growth, "x": 0, "se": 0.5},
            "une estimation négative": {"g": square, "x": -2, "se": 0.3},
        },
        outputs=["l'erreur type"],
        reference=lambda g, x, se: sl.delta_method(g, x, se).std_error,
        mistakes=[
            (lambda g, x, se: g(se), "vous appliquez g à l'erreur type, au lieu de sa pente."),
            (lambda g, x, se: slope(g, x) * se, "il manque la valeur absolue de la pente."),
            (lambda g, x, se: (slope(g, x) * se) ** 2, "vous rendez la variance."),
            (
                lambda g, x, se: np.sqrt(abs(slope(g, x))) * se,
                "vous multipliez la variance par la pente, et non par son carré.",
            ),
            (
                lambda g, x, se: 2 * abs(slope(g, x)) * se,
                "de x − h à x + h, la distance est 2h, et non h.",
            ),
        ],
        hints=[
            "L'argument `g` s'utilise comme toute fonction : `g(x + h)`.",
            "Multipliez `se` par la valeur absolue de la pente.",
        ],
        tolerance=1e-3,  # l'énoncé laisse le choix de la corde
    ),
    Exercise(
        name="greenwood",
        cases=COUNTS,
        outputs=["l'erreur type"],
        reference=greenwood,
        mistakes=[
            (lambda n, d: greenwood(n, d) ** 2, "vous rendez la variance, et non sa racine."),
            (
                lambda n, d: np.sqrt(np.cumsum(d / (n * (n - d)))),
                "c'est l'erreur type de ln Ŝ ; il reste à la multiplier par Ŝ.",
            ),
            (
                lambda n, d: with_sum(n, d, d / (n * (n - d))),
                "les termes de Greenwood ne sont pas cumulés.",
            ),
            (
                lambda n, d: with_sum(n, d, np.cumsum(d * (n - d) / n**3)),
                "vous sommez d(n − d)/n³, qui vient de la fausse approximation ln(1 − x) ≈ −x.",
            ),
            (
                lambda n, d: with_sum(n, d, np.cumsum(1 / (n * (n - 1)))),
                "vous supposez un seul événement à chaque temps ; il y en a d.",
            ),
        ],
        hints=[
            "`np.cumprod` donne la survie à chaque temps, et `np.cumsum` la somme de Greenwood.",
            r"L'erreur type est $\hat S\,\hat\gamma$ : la racine ne porte que sur la somme.",
        ],
    ),
    Exercise(
        name="nelson-aalen",
        cases=COUNTS
        | {
            "le dernier sujet meurt": {"n": np.array([5, 1]), "d": np.array([3, 1])},
            "deux sujets à risque à chaque date, et des sommes qui dépassent 1": {
                "n": np.full(9, 2),
                "d": np.full(9, 1),
            },
        },
        outputs=["le risque cumulé", "la variance binomiale", "la variance d'Aalen"],
        reference=nelson_aalen,
        mistakes=[
            (
                lambda n, d: (d / n, d * (n - d) / n**3, d / n**2),
                "les termes ne sont pas cumulés.",
            ),
            (
                lambda n, d: sums(d / n, d / n**2, d * (n - d) / n**3),
                "les deux variances sont échangées ; celle d'Aalen est la plus grande.",
            ),
            (
                lambda n, d: sums(d / n, d / (n * (n - d)), d / n**2),
                "vous prenez la somme de Greenwood pour la variance binomiale.",
            ),
            (
                lambda n, d: sums(d / n, d * (n - d) / n**3, (d / n) ** 2),
                "dans le terme d'Aalen, d n'est pas au carré.",
            ),
            (
                lambda n, d: (np.cumsum(d / n), *np.sqrt(nelson_aalen(n, d)[1:])),
                "vous rendez les erreurs types, et l'énoncé demande les variances.",
            ),
        ],
        hints=[
            "Les trois résultats sont des sommes cumulées.",
            "Les termes sont $d/n$, $d(n-d)/n^3$ et $d/n^2$.",
        ],
    ),
    Exercise(
        name="log-log",
        cases={
            "une seule date": {"s": np.array([0.6]), "se": np.array([0.1]), "z": 1.96},
            "près de 1, sur un palier, puis près de 0": {
                "s": np.array([0.95, 0.5, 0.5, 0.05]),
                "se": np.array([0.05, 0.12, 0.12, 0.04]),
                "z": 1.96,
            },
            "un niveau de 90 %": {"s": np.array([0.8, 0.3]), "se": np.array([0.04, 0.09])}
            | {"z": 1.645},
        },
        outputs=["la borne inférieure", "la borne supérieure"],
        reference=lambda s, se, z: survival_bounds(s, se, 1, "log-log", z),
        mistakes=[
            (
                lambda s, se, z: s * np.exp(around(0 * s, -z * se / (s * np.log(s)))),
                "l'exponentielle est l'exposant de Ŝ, et non un facteur.",
            ),
            (
                lambda s, se, z: powers(s, z * se / (s * np.log(s))),
                "les bornes sont échangées : le plus grand exposant donne la borne inférieure.",
            ),
            (
                lambda s, se, z: powers(s, -z * se / np.log(s)),
                "« se » est l'erreur type de Ŝ ; il faut la diviser par Ŝ pour obtenir γ.",
            ),
            (lambda s, se, z: powers(s, z * se / s), "il reste à diviser γ par |ln Ŝ|."),
            (
                lambda s, se, z: powers(s, -1.96 * se / (s * np.log(s))),
                "vous utilisez 1,96 à la place de l'argument z.",
            ),
        ],
        hints=[
            r"L'erreur type de $\ln(-\ln\hat S)$ est $\hat\sigma = \se/(\hat S\,|\ln\hat S|)$.",
            r"La borne inférieure est $\hat S$ à la puissance $\exp(+z\hat\sigma)$.",
        ],
    ),
    Exercise(
        name="rothman",
        cases={name: counts | {"z": 1.96} for name, counts in COUNTS.items()}
        | {"un niveau de 99 %": {"n": np.array([40, 25]), "d": np.array([2, 20]), "z": 2.576}},
        outputs=["la borne inférieure", "la borne supérieure"],
        reference=rothman,
        mistakes=[
            (recentred, "l'intervalle de Rothman n'est pas centré sur Ŝ."),
            (undivided, "il reste à diviser les deux bornes par 1 + η, où η = z²/n*."),
            (
                lambda n, d, z: wilson(n, d, z, n),
                "vous prenez l'effectif à risque pour l'effectif équivalent.",
            ),
            (
                lambda n, d, z: wilson(n, d, z, n[0]),
                "l'effectif initial n'est l'effectif équivalent qu'en l'absence de censure.",
            ),
            (lambda n, d, z: rothman(n, d, 1.96), "vous utilisez 1,96 à la place de l'argument z."),
        ],
        hints=[
            r"L'effectif équivalent est $n^* = (1 - \hat S)/(\hat S\,\hat\gamma^2)$.",
            r"Avec $\eta = z^2/n^*$, le centre est $(\hat S + \eta/2)/(1 + \eta)$.",
        ],
    ),
    Exercise(
        name="quantile",
        cases={
            name: {"t": np.array(t), "s": np.array(s), "p": p}
            for name, t, s, p in [
                ("la courbe saute par-dessus le niveau", [2, 5, 9, 14], [0.9, 0.7, 0.4, 0.2], 0.5),
                ("un premier quartile", [2, 5, 9, 14], [0.9, 0.7, 0.4, 0.2], 0.25),
                ("des ex æquo font tomber la courbe dès le début", [0.5, 3], [0.4, 0], 0.5),
                ("un palier exactement au niveau", [1, 3, 8, 9], [0.75, 0.5, 0.25, 0], 0.5),
                ("un palier qu'aucun événement ne termine", [4, 6], [0.75, 0.5], 0.5),
                ("un niveau jamais atteint", [2, 5, 9], [0.9, 0.8, 0.6], 0.5),
                ("un palier exact, aux arrondis près", [1, 4, 7, 12], [0.9, 0.8, 0.2, 0.1], 0.8),
                ("un autre palier exact, aux arrondis près", [2, 6, 11], [0.6, 0.3, 0.1], 0.7),
                ("des marches tout près du niveau", [3, 7, 10], [0.501, 0.499, 0.2], 0.5),
                ("un quantile nul", [0], [0.4], 0.5),
                ("aucun événement", [], [], 0.5),
            ]
        },
        outputs=["le quantile"],
        reference=lambda t, s, p: crossing_time(t, s, 1 - p),
        mistakes=[
            (
                lambda t, s, p: crossing_time(t, s, p),
                "le quantile d'ordre p se lit à la hauteur 1 − p.",
            ),
            (
                lambda t, s, p: first(t, np.isclose(s, 1 - p)),
                "vous cherchez une égalité, mais la courbe peut sauter par-dessus le niveau.",
            ),
            (
                lambda t, s, p: np.interp(p, 1 - s, t),
                "vous interpolez, mais la courbe est constante entre deux événements.",
            ),
            (
                lambda t, s, p: first(t, s <= 1 - p + 1e-9),
                "sur un palier situé au niveau, il faut prendre le milieu et non le début.",
            ),
            (
                lambda t, s, p: with_margins(t, s, p, 0, 1e-9),
                "en virgule flottante, 1 − 0,8 n'est pas exactement 0,2.",
            ),
            (
                lambda t, s, p: with_margins(t, s, p, 1e-9, 0),
                "en virgule flottante, 1 − 0,7 dépasse 0,3 : il faut une marge des deux côtés.",
            ),
        ],
        hints=[
            "Cherchez le premier temps où la courbe atteint le niveau, puis le premier où elle "
            "passe strictement dessous.",
            "Comparez `s` à `1 - p + 1e-9`, puis à `1 - p - 1e-9`. Chacune des deux sélections "
            "peut être vide.",
        ],
    ),
    Exercise(
        name="moyenne-restreinte",
        cases={
            name: {"t": np.array(t), "n": np.array(n), "d": np.array(d), "tau": tau}
            for name, t, n, d, tau in [
                ("un seul temps d'événement", [2], [10], [1], 6),
                ("des censures entre les événements", [1, 3, 7], [9, 8, 4], [1, 1, 1], 10),
                ("des ex æquo", [2, 5, 6], [20, 15, 7], [4, 5, 3], 9),
                ("un événement après l'horizon", [2, 5, 11], [12, 9, 4], [2, 3, 1], 8),
                ("un événement à l'horizon même", [2, 5, 8], [12, 9, 4], [2, 3, 1], 8),
                ("un événement au temps 0, et un horizon non entier", [0, 1], [5, 3], [1, 2], 2.5),
                ("des temps non entiers", [0.5, 1.25, 1.75], [8, 6, 3], [2, 1, 1], 3),
                ("aucun événement avant l'horizon", [4, 6], [8, 5], [1, 2], 3),
            ]
        },
        outputs=["la moyenne restreinte", "son erreur type"],
        reference=restricted_mean,
        mistakes=[
            (
                area_with(lambda areas, terms: np.sum(remaining(areas) ** 2 * terms), origin=False),
                "il manque le premier rectangle, de hauteur 1, entre 0 et le premier événement.",
            ),
            (
                area_with(lambda areas, terms: np.sum(areas**2 * np.cumsum(terms))),
                "vous additionnez les variances des rectangles, dont les hauteurs sont corrélées.",
            ),
            (
                area_with(lambda areas, terms: np.sum(areas**2 * terms)),
                "l'aire restante va jusqu'à l'horizon, et non jusqu'à l'événement suivant.",
            ),
            (
                area_with(lambda areas, terms: np.sum(remaining(areas) * terms)),
                "les aires restantes doivent être au carré.",
            ),
            (
                area_with(lambda areas, terms: np.sum(remaining(areas) ** 2 * terms) ** 2),
                "vous rendez la variance, et non sa racine.",
            ),
        ],
        hints=[
            "Ne gardez que les temps antérieurs à l'horizon. Les largeurs des rectangles sont "
            "`np.diff(t, prepend=0, append=tau)`.",
            "Pour cumuler un tableau `a` à partir de la droite : `np.cumsum(a[::-1])[::-1]`.",
        ],
    ),
    Exercise(
        name="mediane",
        cases={
            "une seule censure, à la fin": cohort("1 2 3 4 5 6 7 8 9 10 11 12 13 14 15+"),
            "une borne non atteinte, dans le désordre": cohort("9 3 12+ 5+ 1 14+ 7 10 2+ 6 15+"),
            "des censures ex æquo avec des événements": cohort(
                "1+ 1 2 3+ 3 3 4 5 5 5 6+ 6 7 8+ 9+ 9+ 9 10 10 12+"
            ),
            "une médiane non atteinte": cohort("1 2 4 4+ 6+ 7 8+ 9+ 9+ 12+ 13+"),
            "des bornes sensibles à la valeur de z": cohort("4 5 6 8 9 13 15+ 16 22 23 24 25+ 25"),
            "beaucoup d'ex æquo, au temps 0 et à un temps non entier": cohort(
                "0 0 0 1 2.5 2.5 2.5 2.5 2.5+ 2.5 6 6 7.5+"
            ),
            "aucun événement": cohort("3+ 5+ 8+"),
        },
        outputs=["la médiane", "la borne inférieure", "la borne supérieure"],
        reference=median,
        mistakes=[
            (
                lambda time, event: np.array(median(time, event))[[0, 2, 1]],
                "les bornes sont échangées : la borne inférieure de Ŝ descend la première à 1/2.",
            ),
            (
                lambda time, event: median(time, event, method="plain"),
                "vous utilisez l'intervalle linéaire de la survie, et non l'intervalle log-log.",
            ),
            (
                lambda time, event: median(time, np.ones_like(event)),
                "vous comptez les censures comme des événements.",
            ),
            (censored_first, "un sujet censuré à la date d'un événement y est encore à risque."),
            (
                lambda time, event: median(time, event, level=0.9),
                "vos bornes sont celles du niveau 90 % : prenez z = 1,96 de chaque côté.",
            ),
        ],
        hints=[
            "`np.unique(temps[evenement == 1], return_counts=True)` donne les $t_j$ et les $d_j$ ; "
            "$n_j$ compte les durées supérieures ou égales à $t_j$.",
            "Calculez trois escaliers, la survie et ses deux bornes, puis cherchez où chacun "
            "descend à $1/2$.",
        ],
    ),
]

"""Les fonctions à écrire de l'examen. Chacune prend les points de la question de même nom."""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy.special import ndtri

import survlib as sl
from survlib.course.authoring import Exercise, FloatArray, normal_quantile

Flags = NDArray[np.bool_]
Rule = Callable[[Any, Any], Any]
Rows = tuple[FloatArray, FloatArray, FloatArray]


def lives(entry: list[float], exit: list[float], died: list[int], x: int) -> dict[str, Any]:
    ages = {"entree": np.array(entry, dtype=float), "sortie": np.array(exit, dtype=float)}
    return ages | {"deces": np.array(died) == 1, "x": x}


LIVES = {
    "tous présents dès l'anniversaire": lives([80] * 4, [80.25, 80.5, 81.5, 82], [1, 1, 0, 0], 80),
    "des entrées et des censures en cours d'année": lives(
        [69.5, 69, 70.25, 70.625, 69.75], [70.5, 70.125, 70.75, 72, 71.25], [1, 0, 1, 0, 0], 70
    ),
    "deux décès, une censure et une entrée au même âge": lives(
        [90, 89.5, 89, 90.5, 89, 90], [90.5, 90.5, 90.5, 91.5, 90.75, 92], [1, 1, 0, 0, 1, 0], 90
    ),
    "des décès aux anniversaires, et des vies hors de l'année": lives(
        [58, 59, 59.5, 59, 61.5, 60.25], [59.5, 60, 61, 61.5, 63, 60.5], [1, 1, 1, 1, 0, 1], 60
    ),
    "aucun décès dans l'année": lives([74, 75.25, 74.5], [76.5, 75.75, 74.75], [1, 0, 1], 75),
}


def year_table(entry: FloatArray, exit: FloatArray, died: Flags, x: int) -> Rows:
    table = sl.risk_table(exit, died, entry=entry)
    rows = (x < table.time) & (table.time <= x + 1) & (table.events > 0)
    return table.time[rows], table.at_risk[rows], table.events[rows]


def table_with(
    entry: FloatArray,
    exit: FloatArray,
    died: Flags,
    x: int,
    *,
    year: Rule = lambda t, x: (x < t) & (t <= x + 1),
    entered: Rule = np.less,
    present: Rule = np.greater_equal,
    counted: Rule = np.logical_and,
) -> Rows:
    """La table que donnerait une autre règle."""
    t = np.unique(exit[died & year(exit, x)])
    u = t[:, None]
    return t, np.sum(entered(entry, u) & present(exit, u), 1), np.sum(counted(exit == u, died), 1)


def km_rate(n: FloatArray, d: FloatArray) -> tuple[float, float]:
    """Chaque ligne de la table devient un groupe d'assurés, observé pendant sa part de l'année."""
    group = np.repeat(np.arange(len(n)), n.astype(int))
    died = np.concatenate([np.arange(size) < deaths for size, deaths in zip(n, d, strict=True)])
    entry, exit = group / len(n), (group + 1) / len(n)
    rates = sl.mortality_rates(entry, exit, died, [0], method="kaplan-meier").to_frame()
    return rates.q[0], rates.std_error[0]


def km_with(error: Callable[..., float]) -> Callable[..., tuple[float, float]]:
    """Le bon quotient, avec l'erreur type error(q, erreur type juste, n, d)."""

    def attempt(n: FloatArray, d: FloatArray) -> tuple[float, float]:
        q, se = km_rate(n, d)
        return q, error(q, se, n, d)

    return attempt


def around(centre: float, margin: float) -> tuple[float, float]:
    return centre - margin, centre + margin


def km_bounds(q: float, gamma: float, alpha: float) -> tuple[float, float]:
    return around(q, normal_quantile(1 - alpha) * (1 - q) * gamma)


def exposure(
    entry: FloatArray, exit: FloatArray, died: Flags, x: int, kind: str = "initial_exposure"
) -> tuple[float, float]:
    rates = sl.mortality_rates(entry, exit, died, [x]).to_frame()
    return rates.deaths[0], rates[kind][0]


def exposure_plus(extra: Callable[..., Any]) -> Callable[..., tuple[float, float]]:
    """Le bon nombre de décès, avec ce que chaque assuré ajouterait à tort à l'exposition."""

    def attempt(entry: FloatArray, exit: FloatArray, died: Flags, x: int) -> tuple[float, float]:
        deaths, initial = exposure(entry, exit, died, x)
        return deaths, initial + np.sum(extra(entry - x, exit - x, died))

    return attempt


def hoem_with(
    margin: Callable[[float, float, float], float],
) -> Callable[[float, float, float], tuple[float, float, float]]:
    """L'intervalle dont la marge est margin(quotient, exposition, alpha)."""
    return lambda D, E, alpha: (D / E, *around(D / E, margin(D / E, E, alpha)))


def binomial_error(q: float, size: float) -> float:
    return np.sqrt(q * (1 - q) / size)


hoem = hoem_with(lambda q, E, a: normal_quantile(1 - a) * binomial_error(q, E))

MISPLACED = "vous prenez le quantile d'ordre (1 − α)/2, au lieu de 1 − α/2."
ONE_SIDED = "le quantile d'ordre 1 − α laisse α de chaque côté, au lieu de α/2."
FIXED_LEVEL = "votre quantile est toujours celui du niveau 95 % ; il doit dépendre de alpha."
NO_SCALE = "sans décès, la marge est nulle ; norm.interval rend NaN pour un écart type nul."
RAISED = "vous ramenez une borne à 0 ; l'énoncé demande celles de la formule, même hors de [0, 1]."
LOWERED = "vous ramenez une borne à 1 ; l'énoncé demande celles de la formule, même hors de [0, 1]."

EXERCISES = [
    Exercise(
        name="code-table",
        points=1,
        cases=LIVES,
        outputs=["les âges de décès", "les effectifs à risque", "les nombres de décès"],
        reference=year_table,
        mistakes=[
            (
                partial(table_with, year=lambda t, x: (x <= t) & (t < x + 1)),
                "l'année d'âge est ]x, x + 1], ouverte à gauche et fermée à droite.",
            ),
            (
                partial(table_with, year=lambda t, x: t > 0),
                "vous gardez des décès qui n'appartiennent pas à l'année d'âge.",
            ),
            (
                partial(table_with, entered=lambda entry, t: entry >= 0),
                "vous comptez à risque des assurés qui ne sont pas encore entrés.",
            ),
            (
                partial(table_with, entered=np.less_equal),
                "celui qui entre à l'âge d'un décès n'est pas encore à risque.",
            ),
            (
                partial(table_with, present=np.greater),
                "ceux qui sortent à un âge sont encore à risque à cet âge.",
            ),
            (
                partial(table_with, counted=lambda leaves, died: leaves),
                "vous comptez comme des décès les censures du même âge.",
            ),
        ],
        hints=[
            "`np.unique(sortie[deces])` donne les âges de décès, triés et sans doublon.",
            "À l'âge `u`, sont à risque les assurés tels que `entree < u` et `u <= sortie`.",
        ],
    ),
    Exercise(
        name="code-kaplan-meier",
        points=1,
        cases={
            "un seul décès": {"n": np.array([10]), "d": np.array([1])},
            "un effectif qui remonte": {"n": np.array([8, 11, 9]), "d": np.array([1, 1, 1])},
            "des ex æquo": {"n": np.array([20, 14, 15]), "d": np.array([3, 1, 2])},
        },
        outputs=["le quotient", "l'erreur type"],
        reference=km_rate,
        mistakes=[
            (
                lambda n, d: (1 - km_rate(n, d)[0], km_rate(n, d)[1]),
                "vous rendez la survie à un an, et non son complément.",
            ),
            (km_with(lambda q, se, n, d: se**2), "vous rendez la variance, et non sa racine."),
            (
                km_with(lambda q, se, n, d: se / (1 - q)),
                "c'est l'erreur type de ln(1 − q) ; il reste à la multiplier par 1 − q.",
            ),
            (
                km_with(lambda q, se, n, d: se * q / (1 - q)),
                "la racine de la somme de Greenwood se multiplie par 1 − q, et non par q.",
            ),
            (
                km_with(lambda q, se, n, d: (1 - q) * np.sqrt(np.sum(d * (n - d) / n**3))),
                "vous sommez d(n − d)/n³, la variance d'un facteur et non de son logarithme.",
            ),
        ],
        hints=[
            "`np.prod` donne la survie à un an, et `np.sum` la somme de Greenwood.",
            "Le quotient et la survie à un an ont la même erreur type.",
        ],
    ),
    Exercise(
        name="code-intervalle",
        points=1,
        cases={
            "un intervalle à 95 %": {"q": 0.3, "gamma": 0.05, "alpha": 0.05},
            "un intervalle à 90 %": {"q": 0.2, "gamma": 0.04, "alpha": 0.1},
            "une borne négative": {"q": 0.1, "gamma": 0.1, "alpha": 0.01},
            "une borne supérieure à 1": {"q": 0.75, "gamma": 0.875, "alpha": 0.05},
            "aucun décès": {"q": 0.0, "gamma": 0.0, "alpha": 0.05},
        },
        outputs=["la borne inférieure", "la borne supérieure"],
        reference=km_bounds,
        mistakes=[
            (
                lambda q, gamma, alpha: km_bounds(q, -gamma, alpha),
                "les bornes sont échangées ; retrancher de 1 renverse leur ordre.",
            ),
            (
                lambda q, gamma, alpha: around(q, ndtri((1 - alpha) / 2) * (1 - q) * gamma),
                MISPLACED,
            ),
            (lambda q, gamma, alpha: km_bounds(q, gamma, 2 * alpha), ONE_SIDED),
            (lambda q, gamma, alpha: km_bounds(q, gamma, 0.05), FIXED_LEVEL),
            (
                lambda q, gamma, alpha: km_bounds(q, gamma / (1 - q), alpha),
                "gamma est une erreur relative ; il faut la multiplier par 1 − q.",
            ),
            (lambda q, gamma, alpha: np.maximum(km_bounds(q, gamma, alpha), 0), RAISED),
            (lambda q, gamma, alpha: np.minimum(km_bounds(q, gamma, alpha), 1), LOWERED),
            (lambda q, gamma, alpha: km_bounds(q, gamma or np.nan, alpha), NO_SCALE),
        ],
        hints=[
            "`NormalDist().inv_cdf(p)` est le quantile $u_p$.",
            r"L'erreur type de $\hat q_x$ est $(1 - \hat q_x)\,\hat\gamma_x$.",
        ],
        tolerance=1e-4,
    ),
    Exercise(
        name="code-exposition",
        points=1,
        cases=LIVES,
        outputs=["le nombre de décès", "l'exposition initiale"],
        reference=exposure,
        mistakes=[
            (
                partial(exposure, kind="central_exposure"),
                "c'est l'exposition centrale ; les décédés de l'année comptent jusqu'à x + 1.",
            ),
            (
                lambda entry, exit, died, x: (died.sum(), exposure(entry, exit, died, x)[1]),
                "vous comptez des décès qui n'appartiennent pas à l'année d'âge.",
            ),
            (
                exposure_plus(lambda a, b, died: (1 - b) * (~died & (b > 0) & (b < 1))),
                "vous prolongez aussi les censurés jusqu'à x + 1.",
            ),
            (
                exposure_plus(lambda a, b, died: died & (b <= 0)),
                "un assuré mort avant l'année d'âge ne doit pas y être exposé.",
            ),
            (
                exposure_plus(lambda a, b, died: np.minimum(1 - a, 0)),
                "un assuré entré après x + 1 reçoit une exposition négative.",
            ),
        ],
        hints=[
            "`np.clip(entree, x, x + 1)` ramène les âges d'entrée dans l'année.",
            "Faites de même pour les sorties, puis repoussez à `x + 1` les seuls décès de l'année.",
        ],
    ),
    Exercise(
        name="code-hoem",
        points=1,
        cases={
            "des années entières": {"D": 20, "E": 100, "alpha": 0.05},
            "un intervalle à 99 %": {"D": 31, "E": 412.5, "alpha": 0.01},
            "une borne négative": {"D": 2, "E": 9.75, "alpha": 0.05},
            "une borne supérieure à 1": {"D": 3, "E": 4.5, "alpha": 0.1},
            "aucun décès": {"D": 0, "E": 12.25, "alpha": 0.05},
        },
        outputs=["le quotient", "la borne inférieure", "la borne supérieure"],
        reference=hoem,
        mistakes=[
            (hoem_with(lambda q, E, a: ndtri((1 - a) / 2) * binomial_error(q, E)), MISPLACED),
            (hoem_with(lambda q, E, a: ndtri(1 - a) * binomial_error(q, E)), ONE_SIDED),
            (hoem_with(lambda q, E, a: ndtri(0.975) * binomial_error(q, E)), FIXED_LEVEL),
            (
                hoem_with(lambda q, E, a: ndtri(1 - a / 2) * binomial_error(q, E) ** 2),
                "vous multipliez le quantile par la variance, et non par sa racine.",
            ),
            (
                hoem_with(lambda q, E, a: ndtri(1 - a / 2) * np.sqrt(q / E)),
                "il manque le facteur 1 − q dans la variance.",
            ),
            (lambda D, E, alpha: np.maximum(hoem(D, E, alpha), 0), RAISED),
            (lambda D, E, alpha: np.minimum(hoem(D, E, alpha), 1), LOWERED),
            (lambda D, E, alpha: hoem(D, E, alpha) if D else (0, np.nan, np.nan), NO_SCALE),
        ],
        hints=["Faites le calcul d'une proportion, avec `E` pour taille de l'échantillon."],
        tolerance=1e-4,
    ),
]
